"""A random network, written by hand in each format that mfbp only reads, has networkx's flows."""

import json
import random

import networkx as nx
import pytest

import mfbp


def random_graph(seed):
    rng = random.Random(seed)
    size = rng.randint(5, 12)
    graph = nx.gnp_random_graph(size, 0.4, seed=seed, directed=True)
    graph.add_edges_from(nx.utils.pairwise(range(size)))
    for data in graph.edges.values():
        data["capacity"] = rng.choice([1, 7, 40, 123456])
    return graph


def each(graph, form):
    arcs = enumerate(graph.edges(data="capacity"))
    return "\n".join(form.format(n=n, u=u, v=v, c=c) for n, (u, v, c) in arcs)


def matrix(graph, separator):
    rows = nx.to_numpy_array(graph, weight="capacity", dtype=int).tolist()
    return [separator.join(map(str, row)) for row in rows]


WRITERS = {
    "bare matrix": lambda g: "\n".join(matrix(g, " ")),
    "named matrix": lambda g: "\n".join(
        [";" + ";".join(map(str, g)), *(f"{n};{row}" for n, row in enumerate(matrix(g, ";")))]
    ),
    "no header": lambda g: each(g, "{u} {v} {c}"),
    "dashes": lambda g: each(g, "{u}-{v} {c}"),
    "tuples": lambda g: each(g, "({u}, {v}, {c}),"),
    "DOT": lambda g: "digraph {" + each(g, "{u} -> {v} [label={c}]") + "}",
    "Cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)),
    "REPETITA": lambda g: (
        f"NODES {len(g)}\nlabel x y\n"
        + "n 0 0\n" * len(g)
        + f"EDGES {g.size()}\nlabel src dest weight bw delay\n"
        + each(g, "e{n} {u} {v} 1 {c} 1")
    ),
    "pyNTM": lambda g: (
        "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\t"
        + "capacity\n"
        + each(g, "{u}\t{v}\te{n}\t1\t{c}")
    ),
    "Net2Plan": lambda g: (
        "<network>"
        + "".join(f'<node id="{n}" xCoord="0" yCoord="0"/>' for n in g)
        + each(g, '<link id="9{n}" originNodeId="{u}" destinationNodeId="{v}" capacity="{c}"/>')
        + "</network>"
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_flows_are_those_of_the_graph(name):
    for seed in range(8):
        graph = random_graph(seed)
        network = mfbp.read(WRITERS[name](graph).encode())
        for source, sink in ((0, len(graph) - 1), (3, 1)):
            flow = mfbp.solve(network, 0, source=source, sink=sink).max_flow
            assert flow == nx.maximum_flow_value(graph, source, sink)


def test_a_matrix_longer_than_the_rows_that_tell_its_layout():
    graph = nx.complete_graph(120, nx.DiGraph)
    nx.set_edge_attributes(graph, {(u, v): 1000 * u + v for u, v in graph.edges}, "capacity")
    for name in ("bare matrix", "named matrix"):
        network = mfbp.read(WRITERS[name](graph).encode())
        assert network.table.capacity.total() == graph.size("capacity")
