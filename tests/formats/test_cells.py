"""Empty cells, groups, and the columns beside the main three."""

import networkx as nx
import pandas as pd
import pytest

import mfbp
from tests.formats.typed import read, said


@pytest.mark.parametrize(
    "cell", ["NaN", "nan", "NA", "<NA>", "None", "NULL", "[]", "#N/A", "#REF!", "-"]
)
def test_nothing_is_no_group(cell):
    network = read(f"from,to,capacity,SRLG\nx,y,1,{cell}\nx,y,1,{cell}")
    assert network.groups == {}


@pytest.mark.parametrize(
    "cell", ["a;b", "a, b", "a|b", "['a', 'b']", "[a, b]", "c(a, b)", "a;NA;b"]
)
def test_lists_of_groups(cell):
    assert read(f'from,to,capacity,Ducts\nx,y,1,"{cell}"').link(0).groups == ("a", "b")


def test_blank_cells_from_pandas():
    frame = pd.DataFrame({"source": ["s", "s"], "target": ["t", "u"], "capacity": [1, 2]})
    frame["groups"], frame["protected"], frame["cost"] = ["duct", None], [True, None], [None, 3]
    graph = nx.from_pandas_edgelist(frame, edge_attr=True)
    with pytest.warns(mfbp.InputWarning):
        found = [(x.groups, x.protected, x.cost) for x in mfbp.from_networkx(graph).links()]
    assert found == [(("duct",), True, 1), ((), False, 3)]
    graph.add_edge("s", float("nan"), capacity=1)
    with pytest.raises(mfbp.InputError, match="“nan” is no name"):
        mfbp.from_networkx(graph)


def test_a_node_called_na_is_pointed_out():
    assert "“NA” is read as a node's name" in said(read("from,to,capacity\ns,NA,1\nNA,t,1"))


def test_status_is_named_and_filters():
    text = "from,to,capacity,Status\nx,y,1,Planned\nx,y,2,Live\nx,y,4,Decommissioned"
    assert "1 “Planned”" in said(read(text))
    assert [(x.id, x.capacity) for x in read(text, status="live").links()] == [("2", 2)]
    assert read(text, status=["Live", "Planned"]).link_count == 2
    with pytest.raises(mfbp.InputError, match="No link has the status “life”"):
        read(text, status="life")


def test_an_unused_column_is_named_kept_and_can_be_chosen():
    text = "from,to,capacity,Wavelengths\nx,y,10G,4"
    network = read(text)
    assert "“Wavelengths” is not used" in said(network)
    assert network.link(0).extra == (("Wavelengths", "4"),)
    assert read(text, columns="Wavelengths=count").link(0).capacity == 4 * 10**10


def test_the_library_warns_and_keeps_its_notes():
    with pytest.warns(mfbp.InputWarning, match="“speed” is used as the capacity"):
        solution = mfbp.solve(nx.DiGraph([("s", "t", {"speed": 50})]), 0, source="s", sink="t")
    assert "“speed”" in solution.notes[0]


def test_a_file_of_nodes_names_and_places_them():
    nodes = b"Id;Label;Latitude;Longitude;Cost;Tier\n1;Bonn;50,7;7,1;4;Core\n2;Kiel;54,3N;10,1;;"
    network = read("from,to,cap\n1,2,5", nodes=nodes, demands=b"from,to,demand\n2,1,3")
    assert (network.nodes, network.geographic) == (("Bonn", "Kiel"), True)
    assert network.positions.tolist() == [[7.1, 50.7], [10.1, 54.3]]
    assert (network.node_risk("Bonn").cost, network.node_extra) == (4, {"Bonn": {"Tier": "Core"}})
    assert network.demands == [("Kiel", "Bonn", 3)]


def groups(network):
    return [link.groups for link in network.links()]


@pytest.mark.parametrize("header", ["SRLG 1,SRLG 2", "SRLG,SRLG", "srlg,srlg.1", "Duct1,Duct2"])
def test_numbered_columns_of_groups_are_merged(header):
    network = read(f"from,to,capacity,{header}\nx,y,1,a,b;c\ny,z,1,,a\nz,w,1,NA,")
    assert groups(network) == [("a", "b", "c"), ("a",), ()]
    assert "not used" not in said(network)


def test_columns_of_groups_can_be_chosen():
    text = "from,to,capacity,SRLG 1,SRLG 2,Bridge\nx,y,1,a,b,c"
    assert groups(read(text, groups_column="SRLG 2")) == [("b",)]
    (link,) = read(text, columns=["SRLG 1=groups", "Bridge=groups"]).links()
    assert (set(link.groups), link.extra) == ({"a", "c"}, (("SRLG 2", "b"),))


def test_names_that_pandas_made_floats_are_whole_again():
    network = read("from,to,capacity,SRLG\n1,2.0,5,7.0\n2,3.0,5,7;8")
    assert (network.nodes, groups(network)) == (("1", "2", "3"), [("7",), ("7", "8")])
    assert "“2.0” are read as “2”" in said(network)
    beside = {"demands": b"from,to,demand\n1.0,2.0,1", "nodes": b"id,lat,lon\n1.0,4,5"}
    for rows, names in (("1,2,5", ("1", "2")), ("1.0,2.0,5\n2.0,2.1,5", ("1.0", "2.0"))):
        network = read(f"from,to,capacity\n{rows}", **beside)
        assert (network.demands, network.geographic) == ([(*names, 1)], True)


@pytest.mark.parametrize(
    ("header", "cells", "note"),
    [
        ("SRLG", ("0", "0"), "“0” is read as a group"),
        ("SRLG", ("Duct1", "DUCT1"), "separate groups"),
        ("SRLG", ("a / b", "a"), "“a / b” is read as one group"),
        ("SRLG", ("101 102", "102"), "“101 102” is read as one group"),
        ("protected", ("yes", "#N/A"), "“#N/A” counts as empty, first in row 3"),
    ],
)
def test_doubtful_cells_are_pointed_out(header, cells, note):
    assert note in said(read("from,to,capacity,{}\nx,y,1,{}\ny,z,1,{}".format(header, *cells)))


def test_a_graphs_unused_texts_are_named_if_they_may_count():
    network = read("digraph { x -> y [capacity=1, srlg=a, duct=b, color=red] }")
    assert network.notes == ("“duct” is not used.",)


def test_a_missing_end_that_networkx_numbered_is_pointed_out():
    graph = nx.DiGraph([("s", float("nan"), {"capacity": 1})])
    assert "“NAN” is no label" in said(read("\n".join(nx.generate_gml(graph))))


def test_a_ditto_mark_is_no_node():
    with pytest.raises(mfbp.InputError, match="Row 3: the source is missing"):
        read("from,to,capacity\nx,y,1\n〃,z,1")


@pytest.mark.parametrize("header", [",lat,lon", "CLLI,GPS Lat,GPS Long"])
def test_positions_under_other_headers_and_in_minutes(header):
    network = read("from,to,cap\nx,y,1", nodes=f"{header}\nx,50°30'N,1°15'W\ny,51,2".encode())
    assert (network.positions.tolist(), network.geographic) == ([[-1.25, 50.5], [2, 51]], True)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".graphml", ".json"])
def test_an_exported_group_keeps_its_comma(suffix, tmp_path):
    network = mfbp.Network.from_links([mfbp.Link("x", "y", 1, groups=["Duct 1, north; 2.0"])])
    mfbp.write(network, path := tmp_path / f"network{suffix}")
    assert groups(mfbp.read(path)) == groups(network)


def test_no_advice_is_to_use_a_column_that_would_be_refused():
    network = read("from,to,capacity,Country,Protection\nx,y,1,DE,1+1", directed=True)
    assert network.notes == ("“Country”, “Protection” are not used.",)
