"""Exact maximum flow for integers of any size, on OR-Tools' 64-bit push-relabel code."""

import importlib
from typing import TYPE_CHECKING

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from mfbp.errors import SolverError
from mfbp.model.arrays import INT_LIMIT, Ints, Mask, mask_of, total

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# Up to this many nodes a dense matrix is quicker than SciPy, and saves loading it.
SMALL_GRAPH = 64
# Arcs a node from which merging ties repays its few passes over the arcs.
DENSE_DEGREE = 30


def max_flow(
    nodes: int, tail: Ints, head: Ints, forward: Ints, backward: Ints, source: int, sink: int
) -> tuple[int, Ints, Mask]:
    """Push flow over edges that carry `forward` from tail to head and `backward` the other way.

    Returns the flow's value, the net flow from tail to head on each edge, and the nodes that the
    source still reaches in the residual graph: the smallest source side of a minimum cut.
    """
    ceiling = total(forward) + total(backward)
    if ceiling < INT_LIMIT:
        return _max_flow_64(nodes, tail, head, forward, backward, source, sink)

    # Capacity scaling: each round solves the top bits of the residual graph. What it rounds away
    # is under 2**shift an edge, which bounds the flow still missing and so the next round's sizes.
    forward, backward = forward.astype(object), backward.astype(object)
    value, net = 0, np.zeros(len(tail), dtype=object)
    while True:
        ahead, back = np.minimum(forward - net, ceiling), np.minimum(backward + net, ceiling)
        shift = max(0, (total(ahead) + total(back)).bit_length() - 60)
        gain, moved, _ = _max_flow_64(
            nodes, tail, head, ahead >> shift, back >> shift, source, sink
        )
        value += gain << shift
        net = net + (moved.astype(object) << shift)
        if shift == 0:
            return value, net, reach(nodes, tail, head, forward > net, backward > -net, source)
        ceiling = len(tail) << shift


def _max_flow_64(
    nodes: int, tail: Ints, head: Ints, forward: Ints, backward: Ints, source: int, sink: int
) -> tuple[int, Ints, Mask]:
    ahead = np.flatnonzero((forward > 0) & (head != source) & (tail != sink))
    back = np.flatnonzero((backward > 0) & (tail != source) & (head != sink))
    solve = _with_ties_merged if len(ahead) + len(back) > DENSE_DEGREE * nodes else _push_relabel
    value, flows, side = solve(
        nodes,
        np.concatenate([tail[ahead], head[back]], dtype=np.int32),
        np.concatenate([head[ahead], tail[back]], dtype=np.int32),
        np.concatenate([forward[ahead], backward[back]]).astype(np.int64, copy=False),
        source,
        sink,
    )
    net = np.zeros(len(tail), dtype=np.int64)
    net[ahead] = flows[: len(ahead)]
    net[back] -= flows[len(ahead) :]
    return value, net, side


def _push_relabel(
    nodes: int, tail: Ints, head: Ints, capacity: Ints, source: int, sink: int
) -> tuple[int, Ints, Mask]:
    solver = SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(tail, head, capacity)
    # OR-Tools knows only the nodes that some arc touches.
    solver.add_arc_with_capacity(source, sink, 0)
    status = solver.solve(source, sink)
    if status != solver.OPTIMAL:
        raise SolverError(f"The maximum-flow solver failed with status {status.name}.")
    side = mask_of(solver.get_source_side_min_cut(), nodes)
    return solver.optimal_flow(), solver.flows(arcs), side


def _with_ties_merged(
    nodes: int, tail: Ints, head: Ints, capacity: Ints, source: int, sink: int
) -> tuple[int, Ints, Mask]:
    """Merge into a terminal each node whose arc to it is wider than all that the node can pass on.

    Push-relabel floods such nodes, and on dense networks spends ten flows' time draining them.
    """

    def by_node(ends: Ints, values: Ints) -> Ints:
        sums = np.zeros(nodes, dtype=np.int64)
        np.add.at(sums, ends, values)
        return sums

    def ties(at_terminal: Mask, inner_end: Ints, other_end: Ints) -> Ints:
        arcs = np.flatnonzero(at_terminal & (inner_end != source) & (inner_end != sink))
        arcs = arcs[capacity[arcs] > by_node(other_end, capacity)[inner_end[arcs]]]
        return arcs[np.unique(inner_end[arcs], return_index=True)[1]]

    feeding, draining = ties(tail == source, head, tail), ties(head == sink, tail, head)
    label = np.arange(nodes, dtype=np.int32)
    label[head[feeding]], label[tail[draining]] = source, sink
    starts, ends = label[tail], label[head]
    live = np.flatnonzero((ends != source) & (starts != sink))
    flows = np.zeros(len(tail), dtype=np.int64)
    value, flows[live], side = _push_relabel(
        nodes, starts[live], ends[live], capacity[live], source, sink
    )
    supplied, received = by_node(tail, flows), by_node(head, flows)
    flows[feeding], flows[draining] = supplied[head[feeding]], received[tail[draining]]
    return value, flows, side[label]


def load_routines(nodes: int) -> None:
    """Load SciPy now if a graph of this size will need it. That takes longer than most solves."""
    if nodes > SMALL_GRAPH:
        importlib.import_module("scipy.sparse.csgraph")


def adjacency(nodes: int, tail: Ints, head: Ints) -> "csr_array":
    """The arcs as SciPy's graph routines take them."""
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(tail)), (tail, head)), shape=(nodes, nodes))


def reach(nodes: int, tail: Ints, head: Ints, ahead: Mask, back: Mask, start: int) -> Mask:
    """The nodes reached from `start` along the edges open `ahead` and against those open `back`."""
    starts, ends = (
        np.concatenate([tail[ahead], head[back]]),
        np.concatenate([head[ahead], tail[back]]),
    )
    if nodes <= SMALL_GRAPH:
        return np.asarray(_closure(nodes, starts, ends)[start])
    from scipy.sparse.csgraph import breadth_first_order

    order = breadth_first_order(adjacency(nodes, starts, ends), start, return_predecessors=False)
    return mask_of(order, nodes)


def strong_components(nodes: int, tail: Ints, head: Ints) -> Ints:
    """A number for each node, shared by the nodes that reach each other."""
    if nodes <= SMALL_GRAPH:
        reaches = _closure(nodes, tail, head)
        return np.asarray(np.unique((reaches & reaches.T).argmax(axis=1), return_inverse=True)[1])
    from scipy.sparse.csgraph import connected_components

    return np.asarray(connected_components(adjacency(nodes, tail, head), connection="strong")[1])


def _closure(nodes: int, tail: Ints, head: Ints) -> Mask:
    """Which node reaches which, by squaring the matrix of arcs."""
    reaches = np.eye(nodes, dtype=np.float32)
    reaches[tail, head] = 1
    for _ in range((nodes - 1).bit_length()):
        reaches = np.minimum(reaches @ reaches, 1)
    return reaches > 0
