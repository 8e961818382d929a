"""Which links work both ways, and which opposite arcs are one link."""

import json

import networkx as nx
import pytest

import mfbp
from tests.formats.typed import DIAMOND, arcs, lines, read, said


@pytest.mark.parametrize(
    ("header", "directed"),
    [
        *((h, False) for h in ["A,B", "A,Z", "Site 1,Site 2", "node_a,node_b", "PoP A,PoP Z"]),
        *((h, False) for h in ["End A,End B", "A Location,Z Location", "Endpoint1,Endpoint2"]),
        *((h, False) for h in ["LOC A,LOC Z", "Site (A),Site (B)", "First node,Second node"]),
        *((h, True) for h in ["source,target", "From Site,To Site", "u,v", "Origin,Destination"]),
    ],
)
def test_the_ends_names_tell_the_direction(header, directed):
    network = read(f"{header},capacity\nx,y,1")
    assert network.link(0).directed == directed
    assert ("one-way" if directed else "two-way") in network.notes[0].text
    assert read(f"{header},capacity\nx,y,1", directed=not directed).notes == ()


def test_ends_that_belong_together_win():
    assert arcs(read("Source,From,To,Capacity\nsurvey,x,y,1")) == [("x", "y", 1)]
    assert arcs(read("Start,End,A-End,Z-End,Capacity\n2020,2030,x,y,1")) == [("x", "y", 1)]
    dated = "A-End,Z-End,Capacity,From,To\nx,y,1,2020-01-01,2030-12-31"
    assert arcs(read(dated)) == [("x", "y", 1)]


def test_chosen_columns_name_a_circuit_too():
    text = "Depot A,Depot B,capacity\nx,y,1"
    assert not read(text, source_column="Depot A", target_column="Depot B").link(0).directed


def test_opposite_two_way_links_in_a_graph_are_pointed_out():
    text = "digraph { edge [bidirectional=true]; x -> y [capacity=7]; y -> x [capacity=5] }"
    assert "add up" in said(read(text))


def street(writer, tmp_path):
    graph = nx.DiGraph()
    graph.add_edge("s", "t", capacity=10, oneway=False)
    graph.add_edge("t", "s", capacity=6, oneway=False)
    graph.add_edge("t", "u", capacity=3, oneway=True)
    writer(graph, tmp_path / "street")
    return mfbp.read(tmp_path / "street")


@pytest.mark.parametrize(
    "writer",
    [
        nx.write_gml,
        nx.write_graphml,
        nx.write_gexf,
        nx.write_edgelist,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
        lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
        lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
        lambda graph, path: nx.to_pandas_edgelist(graph).to_json(path, orient="records"),
    ],
)
def test_a_street_is_one_link_in_every_format(writer, tmp_path):
    found = [(x.capacity, x.reverse_capacity, x.directed) for x in street(writer, tmp_path).links()]
    assert found == [(10, 6, False), (3, None, True)]


def test_a_circuit_listed_from_both_ends_is_one_link():
    text = "Circuit ID,From,To,Capacity,Metric\nC1,x,y,10,5\nC2,x,y,10,5\nC1,y,x,10,7"
    first, second = read(text).links()
    assert (first.id, first.directed, first.reverse_metric, second.directed) == (
        "C1",
        False,
        7,
        True,
    )
    assert read(text, directed=True).link_count == 3


def test_advice_never_doubles_a_list_of_both_arcs():
    text = "from,to,capacity\nx,y,10\ny,x,10"
    (remedy,) = read(text).notes[0].remedies
    network = read(text, **{remedy.setting: remedy.value})
    assert mfbp.solve(network, 0, source="x", sink="y").max_flow == 10
    assert "add up" in said(read(text, directed=False))


def test_a_table_of_arcs_under_a_circuits_header_is_not_doubled():
    both = [*DIAMOND, *((v, u, c) for u, v, c in DIAMOND)]
    network = read("A,B,capacity\n" + lines("{},{},{}", both))
    assert mfbp.solve(network, 0, source="s", sink="t").max_flow == 11
    assert network.link_count == 10
    network = read("A-End,Z-End,capacity\n" + lines("{},{},{}", both))
    assert (arcs(network), network.table.directed.any()) == (DIAMOND, False)


@pytest.mark.parametrize(
    "header", ["Capacity A-Z,Capacity Z-A", "Capacity (A→B),Capacity (B→A)", "bw,reverse_bw"]
)
def test_the_way_back(header):
    link = read(f"from,to,{header}\nx,y,10G,1G").link(0)
    assert (link.capacity, link.reverse_capacity, link.directed) == (10**10, 10**9, False)
