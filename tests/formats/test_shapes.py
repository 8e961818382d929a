"""Lists and matrices as people lay them out, and formats that are refused by name."""

import json
import re

import networkx as nx
import pytest

import mfbp
from mfbp.formats.pasting import read_pasted
from tests.formats.typed import DIAMOND, arcs, lines, read, said

NUMBERED = [(str("sabt".index(u)), str("sabt".index(v)), c) for u, v, c in DIAMOND]
MATRIX = [[0, 7, 5, 0], [0, 0, 2, 4], [0, 0, 0, 9], [0, 0, 0, 0]]


def matrix(separator, top=None, left=None, empty="0"):
    rows = [[str(cell or empty) for cell in row] for row in MATRIX]
    rows = [[name, *row] for name, row in zip(left, rows, strict=True)] if left else rows
    return "\n".join(map(separator.join, [top, *rows] if top else rows))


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
    "a numbered list": (
        "\n".join(f"{n}. {u}-{v} {c}" for n, (u, v, c) in enumerate(DIAMOND)),
        DIAMOND,
    ),
    "a function": (lines("c({},{}) = {}"), DIAMOND),
    "capacities in brackets": (lines("{}-{} ({})"), DIAMOND),
    "words": (lines("{} to {} {}"), DIAMOND),
    "a column of arcs": ("Arc,Capacity\n" + lines("{}-{},{}"), DIAMOND),
    "a column of pairs": ("Edge\tCapacity\n" + lines("({}, {})\t{}"), DIAMOND),
    "numpy's numbers": (lines("{} {} {{'capacity': np.float64({}), 'groups': nan}}"), DIAMOND),
    "pandas's numbered columns": ("0,1,2\n" + lines("{},{},{}"), DIAMOND),
    "R's row names": (
        "from to cap\n" + lines("{} {} {} {}", [(n, *x) for n, x in enumerate(DIAMOND, 1)]),
        DIAMOND,
    ),
    "a count a line": ("3\n3\n0 1 7\n0 2 5\n1 2 2", NUMBERED[:3]),
    "terminals above": ("source: s\nsink: t\n" + lines("{} {} {}"), DIAMOND),
    "terminals below": ("from,to,cap\n" + lines("{},{},{}") + "\n\nSource,s\nSink,t", DIAMOND),
    "nodes below": ("from,to,cap\n" + lines("{},{},{}") + "\n\nNode,Supply\ns,7\nt,0", DIAMOND),
    "an equation below": ("from,to,cap\n" + lines("{},{},{}") + "\nMax flow,=,11", DIAMOND),
    "files end to end": (lines("from,to,cap\n{},{},{}"), DIAMOND),
    "a header on two lines": (
        "From,,To,,Capacity\nSite,Port,Site,Port,\n" + lines("{},p1,{},p2,{}"),
        DIAMOND,
    ),
    "numpy's repr": (f"array({MATRIX})", NUMBERED),
    "C's matrix": ("{{" + matrix(",").replace("\n", "},\n{") + "}}", NUMBERED),
    "MATLAB's matrix": ("C = [" + matrix(" ").replace("\n", "; ") + "];", NUMBERED),
    "LaTeX's matrix": (matrix(" & ").replace("\n", " \\\\\n"), NUMBERED),
    "pandas's matrix": (matrix(",", top="0123"), NUMBERED),
    "R's matrix": (matrix(",", ["", "V1", "V2", "V3", "V4"], "sabt"), DIAMOND),
    "a matrix and its terminals": ("4\n" + matrix(" ") + "\n0 3", NUMBERED),
    "names on the right": ("s,a,b,t,\n0,7,5,0,s\n0,0,2,4,a\n0,0,0,9,b\n0,0,0,0,t", DIAMOND),
    "the same, in another order": (
        "a,b,t,s,Node\n7,5,0,0,s\n0,2,4,0,a\n0,0,9,0,b\n0,0,0,0,t",
        DIAMOND,
    ),
    "a matrix with gaps": (",a,b,t\n\ns,7,5\n\nt\n\na,,2,4\n\nb,,,9", DIAMOND),
    "From beside a matrix": (",,s,a,b,t\nFrom,s,,7,5\n,a,,,2,4\n,b,,,,9\n,t", DIAMOND),
    "a result under a matrix": (matrix(",", ["", *"sabt"], "sabt") + "\n\nMax flow,11", DIAMOND),
    "a remark under a matrix": (matrix(",", ["", *"sabt"], "sabt") + "\n\nSee page 4", DIAMOND),
    "totals": (",a,b,t,Total\ns,7,5,,12\na,,2,4,6\nb,,,9,9\nTotal,7,7,13,27", DIAMOND),
}


@pytest.mark.parametrize("name", SHAPES)
def test_shapes_read_as_files_and_pasted(name):
    text, expected = SHAPES[name]
    for network in (read(text), read_pasted(text).study.network):
        assert arcs(network) == expected
        assert network.table.directed.all()
        assert set(network.nodes) == {end for link in expected for end in link[:2]}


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
        ("function mpc = case9\nmpc.bus = [\n1 3 0;\n];", "MATPOWER"),
        ("[JUNCTIONS]\n1 10\n[PIPES]\n1 1 2 100 12", "EPANET"),
        ("1 A\n2 B\n#\n1 2 7", "Trivial Graph Format"),
        ("param: A: cap :=\n s t 7;", "AMPL"),
        ("graph LR\n  a -->|3| b", "Mermaid"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3", "Matrix Market"),
    ],
)
def test_known_formats_are_refused_by_name(text, name):
    with pytest.raises(mfbp.InputError, match=f"{re.escape(name)}.*does not read. [A-Z]"):
        read(text)


def test_a_matrix_under_a_list_or_another_matrix():
    network = read("from,to,cap\nx,y,9\n\nTraffic\n,x,y\nx,,3\ny,2,")
    assert (arcs(network), network.demands) == ([("x", "y", 9)], [("x", "y", 3), ("y", "x", 2)])
    network = read("Capacity\n,x,y\nx,,9\ny,,\n\nFlow\n,x,y\nx,,4\ny,,")
    assert (arcs(network), network.demands) == ([("x", "y", 9)], [])
    assert "Not read: “Flow”" in said(network)


def test_ids_with_a_dash_are_no_ends():
    with pytest.raises(mfbp.InputError, match="no “source” column"):
        read("Link,Capacity\nL-1,5\nL-2,7")


@pytest.mark.parametrize(
    "document",
    [
        nx.adjacency_data(nx.Graph([("x", "y", {"capacity": 7})])),
        {"circuits": [{"a_end": "x", "z_end": "y", "capacity": 7}]},
        {"directed": False, "edges": [["x", "y", 7]]},
        {"edges": [{"source": "x", "target": "y", "metadata": {"capacity": 7}}]},
    ],
)
def test_other_forms_of_json(document):
    network = read(json.dumps(document))
    assert (arcs(network), network.link(0).directed) == ([("x", "y", 7)], False)


def test_a_gap_does_not_part_links_whose_nodes_are_named_like_titles():
    assert read("from,to,cap\nx,1,5\n\nFrome,1,2\n1,3,4\n2,1,2").link_count == 4
    with pytest.raises(mfbp.InputError, match="no capacity; the first is row 4"):
        read("from,to,cap\nx,y,3\n\nSink,y,\ny,z,2")


def test_peers_files_as_people_edit_them():
    header = "node_object_name\tremote_node_object_name\tname\tcost\tcapacity   circuit_id"
    (link,) = read(f"INTERFACES_TABLE\n{header}\nA\tB\tab  20\t120 1\nB A ba 20 120 1").links()
    assert (link.capacity, link.metric, link.directed) == (120, 20, False)
    roads = "<END OF METADATA>\n~ init_node term_node length capacity ;\n1 2 4 900 ;"
    network = read(roads, demands=b"Origin 1\n  2 : 6.0;")
    assert (arcs(network), network.demands) == ([("1", "2", 900)], [("1", "2", 6)])
