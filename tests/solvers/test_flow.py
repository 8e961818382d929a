import random

import networkx as nx
import numpy as np
import pytest

from mfbp.model.arrays import integers
from mfbp.solvers import flow


@pytest.mark.parametrize("dense_degree", [0, 1000], ids=["ties merged", "plain"])
@pytest.mark.parametrize("scale", [10, 10**10, 2**59, 10**45])
@pytest.mark.parametrize("seed", range(25))
def test_against_networkx(seed, scale, dense_degree, monkeypatch):
    monkeypatch.setattr(flow, "DENSE_DEGREE", dense_degree)
    rng, nodes = random.Random(seed), 8
    edges = [
        (*rng.sample(range(nodes), 2), rng.randrange(scale), rng.choice([0, rng.randrange(scale)]))
        for _ in range(16)
    ]
    edges += [(0, rng.randrange(2, nodes), rng.choice([1, 40]) * scale, 0) for _ in range(2)]
    edges += [(rng.randrange(2, nodes), 1, rng.choice([1, 40]) * scale, 0) for _ in range(2)]
    graph = nx.DiGraph()
    for u, v, ahead, back in edges:
        for start, end, room in ((u, v, ahead), (v, u, back)):
            graph.add_edge(
                start,
                end,
                capacity=graph.get_edge_data(start, end, {"capacity": 0})["capacity"] + room,
            )

    tail, head, forward, backward = (integers(column) for column in zip(*edges, strict=True))
    value, net, side = flow.max_flow(nodes, tail, head, forward, backward, 0, 1)

    residual = nx.flow.edmonds_karp(graph, 0, 1)
    assert value == residual.graph["flow_value"]
    open_arcs = nx.DiGraph(
        (u, v) for u, v, arc in residual.edges(data=True) if arc["flow"] < arc["capacity"]
    )
    open_arcs.add_node(0)
    assert set(np.flatnonzero(side)) == {0} | nx.descendants(open_arcs, 0)
    assert ((-backward <= net) & (net <= forward)).all()
    balance = [sum(net[tail == v].tolist()) - sum(net[head == v].tolist()) for v in range(nodes)]
    assert balance == [value, -value] + [0] * (nodes - 2)
