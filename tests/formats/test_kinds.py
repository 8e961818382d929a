"""More files of each kind that was once misread: directions, units, empty cells and shapes."""

import json
import re
from decimal import Decimal

import networkx as nx
import pandas as pd
import pytest

import mfbp
from mfbp.formats.pasting import read_pasted

DIAMOND = [("s", "a", 7), ("s", "b", 5), ("a", "b", 2), ("a", "t", 4), ("b", "t", 9)]
NUMBERED = [(str("sabt".index(u)), str("sabt".index(v)), c) for u, v, c in DIAMOND]
MATRIX = [[0, 7, 5, 0], [0, 0, 2, 4], [0, 0, 0, 9], [0, 0, 0, 0]]


def read(text, **options):
    return mfbp.read(text.encode(), **options)


def arcs(network):
    return [(x.source, x.target, x.capacity) for x in network.links()]


def lines(form, links=DIAMOND, between="\n"):
    return between.join(form.format(*link) for link in links)


def matrix(separator, top=None, left=None, empty="0"):
    rows = [[str(cell or empty) for cell in row] for row in MATRIX]
    rows = [[name, *row] for name, row in zip(left, rows, strict=True)] if left else rows
    return "\n".join(map(separator.join, [top, *rows] if top else rows))


def said(network):
    return " ".join(network.notes)


SHAPES = {
    "dashes": (lines("{}-{} {}"), DIAMOND),
    "spaced dashes": (lines("{} - {}: {}"), DIAMOND),
    "dashes on a line": (lines("{}-{} {}", between=", "), DIAMOND),
    "triples on a line": (lines("{} {} {}", between="; "), DIAMOND),
    "an unlimited diagonal": ("inf 7 5 0\n0 inf 2 4\n0 0 inf 9\n0 0 0 inf", NUMBERED),
    "arrows": (lines("{} -> {} = {}"), DIAMOND),
    "tuples": (lines("({},{},{})"), DIAMOND),
    "tuples on a line": ("edges = [" + lines("('{}', '{}', {})", between=", ") + "]", DIAMOND),
    "pairs": (lines("({}, {}): {}"), DIAMOND),
    "JSON lists": (json.dumps(DIAMOND), DIAMOND),
    "networkx's edge list": (lines("{} {} {{'capacity': {}}}"), DIAMOND),
    "semicolons": (lines("{};{};{}"), DIAMOND),
    "tabs": (lines("{}\t{}\t{}"), DIAMOND),
    "ragged": ("from\tto\tcapacity\n" + lines("  {}\t\t{}   {} "), DIAMOND),
    "ragged without a header": (lines("\t{} \t{}\t\t{}"), DIAMOND),
    "prose in comments": ("# edges from a to b\n" + lines("{} {} {}") + "\n# the end", DIAMOND),
    "a commented header": ("# A graph\n#from,to,cap\n" + lines("{},{},{}"), DIAMOND),
    "a header after %": ("% u v capacity\n" + lines("{} {} {}"), DIAMOND),
    "SNAP": ("# Nodes: 4\n# FromNodeId\tToNodeId\tCap\n" + lines("{}\t{}\t{}"), DIAMOND),
    "row numbers": ("#,from,to,cap\n" + lines("1,{},{},{}"), DIAMOND),
    "pandas's index": (",from,to,cap\n" + lines("0,{},{},{}"), DIAMOND),
    "a commented link": ("from,to,cap\n#s,t,100\n" + lines("{},{},{}"), DIAMOND),
    "counts first": ("4 5\n" + lines("{} {} {}", NUMBERED), NUMBERED),
    "counts and terminals first": ("4 5 0 3\n" + lines("{} {} {}", NUMBERED), NUMBERED),
    "a repeated header": (
        "\n\n".join("from,to,cap\n" + lines("{},{},{}", p) for p in (DIAMOND[:2], DIAMOND[2:])),
        DIAMOND,
    ),
    "a result below": ("from,to,cap\n" + lines("{},{},{}") + "\n\nMax flow,11,", DIAMOND),
    "a remark below": ("from,to,cap\n" + lines("{},{},{}") + "\n\nSource: our survey", DIAMOND),
    "bare matrix": (matrix(" "), NUMBERED),
    "bare matrix in CSV": (matrix(","), NUMBERED),
    "Python's matrix": (str(MATRIX), NUMBERED),
    "numpy's matrix": ("[[" + matrix(" ").replace("\n", "]\n [") + "]]", NUMBERED),
    "names on top": (matrix(",", top="sabt"), DIAMOND),
    "names on the left": (matrix(" ", left="sabt"), DIAMOND),
    "no corner": (matrix("  ", "sabt", "sabt", "-"), DIAMOND),
    "a pasted sheet": (matrix("\t", ["", *"sabt"], "sabt", ""), DIAMOND),
    "a corner": ("Pipes\n" + matrix(";", ["from/to", *"sabt"], "sabt", ""), DIAMOND),
    "numbers as names": (matrix(",", ["", *"0123"], "0123"), NUMBERED),
    "numbers as names, no corner": (matrix(" ", "0123", "0123"), NUMBERED),
    "no column for the source": (",a,b,t\ns,7,5,\na,,2,4\nb,,,9", DIAMOND),
    "capitals and remarks": (
        ",S,A,B,T,Remarks\ns,,7,5,,old\na,,,2,4,\nb,,,,9,new\nt,,,,,",
        DIAMOND,
    ),
    "Markdown": (
        "```\n| from | to | cap |\n|---|---|--:|\n" + lines("| {} | {} | {} |") + "\n```",
        DIAMOND,
    ),
    "a dash for no unit": ("from,to,cap\n,,-\n" + lines("{},{},{}"), DIAMOND),
    "totals": (",a,b,t,Total\ns,7,5,,12\na,,2,4,6\nb,,,9,9\nTotal,7,7,13,27", DIAMOND),
}


@pytest.mark.parametrize("name", SHAPES)
def test_shapes_read_as_files_and_pasted(name):
    text, expected = SHAPES[name]
    for network in (read(text), read_pasted(text).study.network):
        assert arcs(network) == expected
        assert network.table.directed.all()


def test_a_doubtful_layout_is_named_and_can_be_chosen():
    text = "0 1 5\n1 0 3\n2 1 0"
    assert "matrix" in said(read(text))
    assert arcs(read(text, layout="headerless")) == [("0", "1", 5), ("1", "0", 3), ("2", "1", 0)]


def test_a_matrix_made_two_way_is_not_doubled():
    (link,) = read(",a,b\na,0,4\nb,3,0", directed=False).links()
    assert (link.capacity, link.reverse_capacity) == (4, 3)


def test_a_symmetric_matrix_is_two_way_links():
    network = read(",a,b,c\na,0,4,0\nb,4,0,2\nc,0,2,0")
    assert arcs(network) == [("a", "b", 4), ("b", "c", 2)]
    assert not network.table.directed.any()


@pytest.mark.parametrize(
    ("header", "directed"),
    [
        *((h, False) for h in ["A,B", "A,Z", "Site 1,Site 2", "node_a,node_b", "PoP A,PoP Z"]),
        *((h, False) for h in ["End A,End B", "A Location,Z Location", "Endpoint1,Endpoint2"]),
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


@pytest.mark.parametrize(
    "header", ["Capacity A-Z,Capacity Z-A", "Capacity (A→B),Capacity (B→A)", "bw,reverse_bw"]
)
def test_the_way_back(header):
    link = read(f"from,to,{header}\nx,y,10G,1G").link(0)
    assert (link.capacity, link.reverse_capacity, link.directed) == (10**10, 10**9, False)


RATES = {
    "STM-1": 155_520_000, "stm64": 9_953_280_000, "OC-3c": 155_520_000, "OC 48": 2_488_320_000,
    "E1": 2_048_000, "T1": 1_544_000, "DS-3": 44_736_000, "E3": 34_368_000, "FE": 10**8,
    "GE": 10**9, "GigE": 10**9, "10GbE": 10**10, "4x100G": 4 * 10**11, "2 × 2.5 Gb/s": 5 * 10**9,
    "100G x 2": 2 * 10**11, "2*STM-4": 1_244_160_000, "63E1": 129_024_000, "3T1": 4_632_000,
    "2xGE": 2 * 10**9, "8 x E1": 16_384_000,
}  # fmt: skip


@pytest.mark.parametrize("text", RATES)
def test_named_rates_and_bundles(text):
    tables = (f"from;to;capacity\nx;y;{text}", f'digraph {{ x -> y [capacity="{text}"] }}')
    for network in map(read, (*tables, f"x,y,{text}")):
        assert (network.link(0).capacity, network.unit) == (RATES[text], "b/s")
    assert (
        read("from,to,capacity\nx,y,1G\ny,z,", default_capacity=text).link(1).capacity
        == RATES[text]
    )


def test_a_unit_in_a_list_does_not_make_a_header():
    assert arcs(read("a b 10 Gbps\nb c 100 Mbps")) == [("a", "b", 10**10), ("b", "c", 10**8)]
    with pytest.raises(mfbp.InputError, match="Row 1: the capacity is not a number: “ten”"):
        read_pasted("a b ten")


def test_powers_of_ten_stay_numbers():
    assert [c for *_, c in arcs(read("from,to,capacity\nx,y,1E3\ny,z,2.5E1\nz,w,7"))] == [
        1000,
        25,
        7,
    ]


@pytest.mark.parametrize(
    ("header", "cell", "unit"),
    [
        ("Capacity (t)", "40", "t"),
        ("Capacity GB", "40", "GB"),
        ("Capacity [m]", "40", "m"),
        ("Capacity (GB)", "40", "GB"),
        ("Capacity", "40 t", "t"),
        ("Capacity,Unit", "40,GB", "GB"),
    ],
)
def test_other_units_are_no_bit_rates(header, cell, unit):
    network = read(f"from,to,{header}\nx,y,{cell}")
    assert (network.link(0).capacity, network.unit) == (40, unit)


@pytest.mark.parametrize(
    "rows", ["40 t,\nx,y,10G,", "40,GB\nx,y,10,Gbps", "10,Gbps\nx,y,3,furlongs"]
)
def test_units_that_do_not_convert_are_refused(rows):
    with pytest.raises(mfbp.InputError, match=r"Row \d: the capacity"):
        read(f"from,to,capacity,unit\nx,y,{rows}")


@pytest.mark.parametrize(
    ("capacity", "demand", "expected", "assumed"),
    [
        ("capacity (Gbps)\nx,y,10", "demand (Mbps)\nx,y,500", (Decimal("0.5"), "Gb/s"), False),
        ("capacity\nx,y,10G", "traffic\nx,y,500M", (5 * 10**8, "b/s"), False),
        ("capacity\nx,y,10G", "demand\nx,y,4", (4 * 10**9, "b/s"), True),
        ("capacity\nx,y,10G", "demand\nx,y,4000000000", (4 * 10**9, "b/s"), True),
        ("capacity\nx,y,10", "demand\nx,y,4G", (4, "Gb/s"), True),
        ("capacity (Mbps)\nx,y,10", "volume,unit\nx,y,2,Gbps", (2000, "Mb/s"), False),
    ],
)
def test_demands_come_in_the_links_unit(capacity, demand, expected, assumed):
    network = read(f"from,to,{capacity}", demands=f"from,to,{demand}".encode())
    assert (network.demands[0].size, network.unit) == expected
    assert ("assumed" in said(network)) == assumed


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("x,y,1\nx,yy,2", "Row 3 .*“yy” is not in the network. Did you mean “y”"),
        ("x,y,-1", "Row 2 .*negative"),
        ("x,y,1\ny,x,", "Row 3 .*no size"),
        ("x,y,4 t", "in t, which does not convert"),
    ],
)
def test_a_bad_demand_names_its_row(rows, message):
    with pytest.raises(mfbp.InputError, match=message):
        read("from,to,capacity\nx,y,1G", demands=f"from,to,demand\n{rows}".encode())


def test_demands_alone_are_never_links():
    for options in ({}, {"default_capacity": 10}):
        with pytest.raises(mfbp.InputError, match="holds demands"):
            read("source,target,demand\nx,y,3", **options)


@pytest.mark.parametrize(
    ("header", "cell", "attribute", "value"),
    [
        ("availability", "99.99%", "availability", "0.9999"),
        ("Uptime", "0.9999", "availability", "0.9999"),
        ("Availability (%)", "99,99", "availability", "0.9999"),
        ("Availability %", "99.999", "availability", "0.99999"),
        ("availability_pct", "0.9999", "availability", "0.9999"),
        ("Length (mi)", "10", "length", "16.09344"),
        ("length_m", "2500", "length", "2.5"),
        ("Distance", "12 km", "length", "12"),
        ("Miles", "1", "length", "1.609344"),
        ("MTBF (years)", "2", "mtbf", "17520"),
        ("MTTR", "30 min", "mttr", "0.5"),
        ("MTTR hours", "4,5", "mttr", "4.5"),
        ("Upgrade cost", "€1 200", "upgrade_cost", "1200"),
        ("IGP metric", "20", "metric", "20"),
    ],
)
def test_attributes_in_their_units(header, cell, attribute, value):
    link = read(f"from;to;capacity;{header}\nx;y;1;{cell}").link(0)
    assert getattr(link, attribute) == Decimal(value)


@pytest.mark.parametrize("cell", ["99.99", "101%", "-0.5"])
def test_an_availability_out_of_range_names_its_row(cell):
    with pytest.raises(mfbp.InputError, match="Row 3: the availability"):
        read(f"from,to,capacity,availability\nx,y,1,0.9\ny,z,1,{cell}")


def test_a_word_in_a_new_column_does_not_shut_a_file_that_opened_before():
    network = read("from,to,capacity,length\nx,y,1,5\ny,z,1,long")
    assert [link.length for link in network.links()] == [5, None]
    assert "“long” in row 3" in said(network)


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


def test_sections_of_one_file():
    network = read(
        "Demands\nfrom,to,bandwidth\nx,y,3\n\nLinks\nfrom,to,bandwidth\nx,y,9\n\n"
        "name,x,y\nx,0,0\ny,1,2"
    )
    assert (arcs(network), network.demands) == ([("x", "y", 9)], [("x", "y", 3)])
    assert network.positions.tolist() == [[0, 0], [1, 2]]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("---\nlinks: []", "YAML"),
        ("# net\nname: x\nlinks:\n- {source: a, target: b}", "YAML"),
        ("*Network x\n*vertices 2\n*edges\n1 2 3", "Pajek"),
        ('<?xml version="1.0"?><kml xmlns="x"/>', "KML"),
        ("<mxGraphModel><root/></mxGraphModel>", "draw.io"),
        ('{"features": [], "type": "FeatureCollection"}', "GeoJSON"),
        ("graph LR\n  a -->|3| b", "Mermaid"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3", "Matrix Market"),
    ],
)
def test_known_formats_are_refused_by_name(text, name):
    with pytest.raises(mfbp.InputError, match=f"{re.escape(name)}.*does not read. [A-Z]"):
        read(text)
