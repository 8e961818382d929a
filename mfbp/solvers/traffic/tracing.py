"""Which demands cross an arc, and along which paths one demand runs.

A node treats all traffic to one destination alike, so each destination's flows tell both.
"""

import heapq
from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from mfbp.model.arrays import Floats, Ints
from mfbp.solvers.traffic.ecmp_kernel import Graph

_MOST_STEPS = 100_000


def next_hop_shares(graph: Graph, flow: Floats) -> Floats:
    """Each arc's share of what its tail sends on toward one destination."""
    sent = np.bincount(graph.tail, flow, len(graph.no_transit))[graph.tail]
    return np.asarray(np.divide(flow, sent, out=np.zeros(len(flow)), where=flow > 0))


def shares_crossing(graph: Graph, flow: Floats, arcs: Ints) -> Floats:
    """The share of each node's traffic to the destination that crosses each of `arcs`."""
    nodes, shares = len(graph.no_transit), next_hop_shares(graph, flow)
    used = np.flatnonzero(shares)
    onward = sparse.csc_array((shares[used], (graph.tail[used], graph.head[used])), (nodes, nodes))
    direct = np.zeros((nodes, len(arcs)))
    direct[graph.tail[arcs], np.arange(len(arcs))] = shares[arcs]
    crossing = spsolve(sparse.eye_array(nodes, format="csc") - onward, direct)
    return np.asarray(crossing).reshape(direct.shape)


def paths_by_share(
    graph: Graph, flow: Floats, source: int, destination: int
) -> Iterator[tuple[float, tuple[int, ...]]]:
    """Each path's share and arcs, the largest share first. There can be exponentially many."""
    shares = next_hop_shares(graph, flow)
    # Among equal shares the longest goes on first, so that some paths are finished early.
    waiting: list[tuple[float, int, tuple[int, ...], tuple[int, ...]]] = [(-1.0, 0, (), (source,))]
    for _ in range(_MOST_STEPS):
        if not waiting:
            return
        rank, _, arcs, nodes = heapq.heappop(waiting)
        if nodes[-1] == destination:
            yield -rank, arcs
        for arc in range(graph.out_start[nodes[-1]], graph.out_start[nodes[-1] + 1]):
            if shares[arc] and (head := int(graph.head[arc])) not in nodes:
                step = rank * float(shares[arc]), -len(nodes), (*arcs, arc), (*nodes, head)
                heapq.heappush(waiting, step)
