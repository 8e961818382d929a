"""The inner loops of shortest-path routing, compiled by numba.

A failure changes few of the routes to a destination. So each destination is routed once, and each
failure then repairs only the nodes that lose a next hop and the flow downstream of them.

The same code runs uncompiled on Python integers, for metrics too long for 64 bits.
"""

# mypy: disable-error-code="untyped-decorator"

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numba.extending import register_jitable

from mfbp.model.arrays import Floats, Ints, Mask


class Graph(NamedTuple):
    """Arcs in the order of their tails, and the demands in the order of their destinations."""

    tail: Ints
    head: Ints
    out_start: Ints  # node v's arcs are out_start[v] up to out_start[v + 1]
    in_start: Ints  # the same for `in_arcs`
    in_arcs: Ints
    no_transit: Mask
    destinations: Ints
    demand_start: Ints  # the same for each destination's demands
    demand_source: Ints
    demand_size: Floats


class _Routes(NamedTuple):
    """How the traffic to one destination runs."""

    distance: Ints
    next_hops: Ints  # how many arcs leave each node on a shortest path
    flow: Floats


class _Heap(NamedTuple):
    keys: Ints
    nodes: Ints


@register_jitable(_nrt=False)
def _push(heap: _Heap, size: int, key: Any, node: int) -> int:
    """Add to a binary heap of this size, and give its new size."""
    keys, nodes = heap
    place = size
    while place > 0 and keys[(place - 1) >> 1] > key:
        parent = (place - 1) >> 1
        keys[place], nodes[place] = keys[parent], nodes[parent]
        place = parent
    keys[place], nodes[place] = key, node
    return size + 1


@register_jitable(_nrt=False)
def _drop_first(heap: _Heap, size: int) -> int:
    """Remove the entry with the least key, and give the heap's new size."""
    keys, nodes = heap
    size -= 1
    place, child = 0, 1
    while child < size:
        if child + 1 < size and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= keys[size]:
            break
        keys[place], nodes[place] = keys[child], nodes[child]
        place, child = child, 2 * child + 1
    keys[place], nodes[place] = keys[size], nodes[size]
    return size


@register_jitable(_nrt=False)
def _settle(
    graph: Graph, metric: Ints, usable: Mask, distance: Ints, heap: _Heap, size: int, order: Ints
) -> int:
    """Dijkstra's search backward from the nodes in the heap. `order` gets those that it settles."""
    settled = 0
    while size:
        key, node = heap.keys[0], heap.nodes[0]
        size = _drop_first(heap, size)
        if key > distance[node]:
            continue
        order[settled] = node
        settled += 1
        for place in range(graph.in_start[node], graph.in_start[node + 1]):
            arc = graph.in_arcs[place]
            if usable[arc] and key + metric[arc] < distance[graph.tail[arc]]:
                distance[graph.tail[arc]] = key + metric[arc]
                size = _push(heap, size, key + metric[arc], graph.tail[arc])
    return settled


@register_jitable
def _start(
    graph: Graph, up: Mask, far: Any, index: int, usable: Mask, distance: Ints, offered: Floats
) -> int:
    """Set the arrays up for the destination at `index`, and give its node."""
    destination = graph.destinations[index]
    for arc in range(len(up)):
        head = graph.head[arc]
        usable[arc] = up[arc] and (head == destination or not graph.no_transit[head])
    for node in range(len(distance)):
        distance[node], offered[node] = far, 0.0
    distance[destination] = 0
    for demand in range(graph.demand_start[index], graph.demand_start[index + 1]):
        offered[graph.demand_source[demand]] += graph.demand_size[demand]
    return int(destination)


@register_jitable(_nrt=False)
def _split(
    graph: Graph, metric: Ints, usable: Mask, routes: _Routes, node: int, offered: float
) -> None:
    """Share all that a node holds equally among its next hops."""
    distance, next_hops, flow = routes
    held, count = offered, 0
    for place in range(graph.in_start[node], graph.in_start[node + 1]):
        held += flow[graph.in_arcs[place]]
    for arc in range(graph.out_start[node], graph.out_start[node + 1]):
        if usable[arc] and distance[node] == metric[arc] + distance[graph.head[arc]]:
            count += 1
    for arc in range(graph.out_start[node], graph.out_start[node + 1]):
        shortest = usable[arc] and distance[node] == metric[arc] + distance[graph.head[arc]]
        flow[arc] = held / count if shortest else 0.0
    next_hops[node] = count


@register_jitable(_nrt=False)
def _lose_next_hops(
    graph: Graph,
    metric: Ints,
    usable: Mask,
    routes: _Routes,
    failed: Ints,
    changed: Ints,
    seen: Mask,
    lost: Ints,
) -> tuple[int, int]:
    """Take arcs out. List the nodes that lose a next hop, and those that lose all; count both."""
    distance, next_hops, _ = routes
    changed_count = lost_count = 0
    # The failed arcs go first, and then the arcs into each node that has lost its distance.
    arcs, done = failed, 0
    while True:
        for arc in arcs:
            node = graph.tail[arc]
            if usable[arc] and distance[node] == metric[arc] + distance[graph.head[arc]]:
                if not seen[node]:
                    seen[node], changed[changed_count] = True, node
                    changed_count += 1
                next_hops[node] -= 1
                if next_hops[node] == 0:
                    lost[lost_count] = node
                    lost_count += 1
            if done == 0:
                usable[arc] = False
        if done == lost_count:
            return changed_count, lost_count
        arcs = graph.in_arcs[graph.in_start[lost[done]] : graph.in_start[lost[done] + 1]]
        done += 1


@register_jitable(_nrt=False)
def _find_detours(
    graph: Graph, metric: Ints, far: Any, usable: Mask, distance: Ints, lost: Ints, heap: _Heap
) -> int:
    """Put these nodes in the heap at their distances over a neighbour, and give its size."""
    for node in lost:
        distance[node] = far
    size = 0
    for node in lost:
        for arc in range(graph.out_start[node], graph.out_start[node + 1]):
            if usable[arc]:
                distance[node] = min(distance[node], metric[arc] + distance[graph.head[arc]])
        if distance[node] < far:
            size = _push(heap, size, distance[node], node)
    return size


@register_jitable(_nrt=False)
def _reroute(
    graph: Graph,
    metric: Ints,
    usable: Mask,
    routes: _Routes,
    before: Floats,
    offered: Floats,
    changed: Ints,
    count: int,
    seen: Mask,
    heap: _Heap,
) -> int:
    """Split again at the changed nodes and downstream, farthest first. Gives their new count."""
    size = 0
    for node in changed[:count]:
        for arc in range(graph.out_start[node], graph.out_start[node + 1]):
            routes.flow[arc] = 0.0
        size = _push(heap, size, -routes.distance[node], node)
    while size:
        node = heap.nodes[0]
        size = _drop_first(heap, size)
        _split(graph, metric, usable, routes, node, offered[node])
        for arc in range(graph.out_start[node], graph.out_start[node + 1]):
            head = graph.head[arc]
            if routes.flow[arc] != before[arc] and not seen[head]:
                seen[head], changed[count] = True, head
                count += 1
                size = _push(heap, size, -routes.distance[head], head)
    return count


@njit(cache=True, nogil=True)
def route(
    graph: Graph,
    metric: Ints,
    far: Any,
    up: Mask,
    starts: Ints,
    failing: Ints,
    flows: Floats,
    changes: Floats,
    stranded: Floats,
) -> None:
    """Route all demands over the arcs that are `up`, and then without each further failure.

    `far` is beyond any distance. Failure i takes down failing[starts[i]:starts[i + 1]]. Added to
    the last three arrays are: each destination's flow on each arc (or, with one row, their sum);
    each failure's change in each arc's load; and each failure's change in the traffic that has no
    path, with that traffic before any further failure as the last entry.
    """
    nodes, arcs = len(graph.no_transit), len(up)
    heap = _Heap(np.empty(nodes + arcs, metric.dtype), np.empty(nodes + arcs, np.int64))
    routes = _Routes(np.empty(nodes, metric.dtype), np.empty(nodes, np.int64), np.empty(arcs))
    usable, offered, seen = np.empty(arcs, np.bool_), np.empty(nodes), np.zeros(nodes, np.bool_)
    order, changed, lost = (
        np.empty(nodes, np.int64),
        np.empty(nodes, np.int64),
        np.empty(nodes, np.int64),
    )
    distance, next_hops, flow = routes
    for index in range(len(graph.destinations)):
        heap.nodes[0] = _start(graph, up, far, index, usable, distance, offered)
        heap.keys[0] = 0
        flow.fill(0.0)
        next_hops.fill(0)
        for place in range(_settle(graph, metric, usable, distance, heap, 1, order) - 1, 0, -1):
            _split(graph, metric, usable, routes, order[place], offered[order[place]])
        for arc in range(arcs):
            flows[index % len(flows), arc] += flow[arc]
        for node in range(nodes):
            if distance[node] == far:
                stranded[-1] += offered[node]

        before, was_usable = _Routes(distance.copy(), next_hops.copy(), flow.copy()), usable.copy()
        for failure in range(len(starts) - 1):
            failed = failing[starts[failure] : starts[failure + 1]]
            carried = 0.0
            for arc in failed:
                carried += flow[arc]
            if carried == 0:
                continue
            count, lost_count = _lose_next_hops(
                graph, metric, usable, routes, failed, changed, seen, lost
            )
            size = _find_detours(graph, metric, far, usable, distance, lost[:lost_count], heap)
            _settle(graph, metric, usable, distance, heap, size, order)
            count = _reroute(
                graph, metric, usable, routes, before.flow, offered, changed, count, seen, heap
            )
            for node in changed[:count]:
                if distance[node] == far:
                    stranded[failure] += offered[node]
                distance[node], next_hops[node] = before.distance[node], before.next_hops[node]
                seen[node] = False
                for arc in range(graph.out_start[node], graph.out_start[node + 1]):
                    changes[failure, arc] += flow[arc] - before.flow[arc]
                    flow[arc] = before.flow[arc]
            for arc in failed:
                usable[arc] = was_usable[arc]


@njit(cache=True, nogil=True)
def shortest_trees(graph: Graph, length: Floats, up: Mask) -> Floats:
    """Each destination's flow on each arc, along one tree of shortest paths. Lengths may be 0."""
    nodes, arcs = len(graph.no_transit), len(up)
    heap = _Heap(np.empty(nodes + arcs), np.empty(nodes + arcs, np.int64))
    usable, held, distance = np.empty(arcs, np.bool_), np.empty(nodes), np.empty(nodes)
    order, flows = np.empty(nodes, np.int64), np.zeros((len(graph.destinations), arcs))
    for index in range(len(graph.destinations)):
        heap.nodes[0] = _start(graph, up, np.inf, index, usable, distance, held)
        heap.keys[0] = 0
        for place in range(_settle(graph, length, usable, distance, heap, 1, order) - 1, 0, -1):
            node = order[place]
            # Forgetting its distance keeps the nodes still to come from routing back through it.
            own, distance[node] = distance[node], np.inf
            for arc in range(graph.out_start[node], graph.out_start[node + 1]):
                if usable[arc] and own == length[arc] + distance[graph.head[arc]]:
                    flows[index, arc] = held[node]
                    held[graph.head[arc]] += held[node]
                    break
    return flows
