"""The compiled inner loops: repairing a known routing after failures, and listing failure sets.

A routing stays valid if the traffic on each failed arc, or through each failed node, is led round
over spare capacity. Its value, less what could not be led round, bounds what is carried
from below.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from mfbp.model.arrays import Floats, Ints
from mfbp.solvers.detours import Scratch as Scratch
from mfbp.solvers.detours import Ways, lead_round


class Graph(NamedTuple):
    """A ragged list `x` has `x_start`, and row i is x[x_start[i]:x_start[i + 1]]."""

    ways: Ways
    arcs_start: Ints
    arcs: Ints  # by element
    node: Ints  # by element, or -1
    turn_start: Ints  # by node
    turn_from: Ints  # the neighbours between which traffic passes through it
    turn_to: Ints


class Routings(NamedTuple):
    """The pool, a row a routing."""

    value: Floats
    load: Floats  # by arc
    sent: Floats  # by node: the traffic that starts there
    turn: Floats  # by turn


class Walk(NamedTuple):
    """A depth-first walk over failure sets that can be resumed. Rows are depths."""

    depth: Ints  # one entry; -1 once the walk is over
    chosen: Ints
    budget: Ints
    routing: Ints
    choices: Ints  # how many candidates the row has
    cursor: Ints
    candidates: Ints  # heaviest first; each child takes one and gives up those before it
    least: Floats  # a bound for all the sets that add candidates from here on
    weight: Floats  # one row, for sorting


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def exposure(graph: Graph, scratch: Scratch, sent: Floats, element: int) -> float:
    """All that an element's failure could lose of the routing in `scratch`."""
    node = graph.node[element]
    weight = sent[node] if node >= 0 else 0.0
    for slot in range(graph.arcs_start[element], graph.arcs_start[element + 1]):
        arc = graph.arcs[slot]
        if graph.ways.head[arc] == node or (node < 0 and not scratch.counted[arc]):
            weight += scratch.load[arc]
    return float(weight)


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def repair(
    graph: Graph, pool: Routings, scratch: Scratch, routing: int, failed: Ints, give_up: float
) -> float:
    """A lower bound after these failures, from one routing; -inf once it is below `give_up`."""
    for arc in range(len(graph.ways.tail)):
        scratch.load[arc] = pool.load[routing, arc]
        scratch.closed[arc] = scratch.counted[arc] = False
    scratch.work[0] += 1 + len(graph.ways.tail) // 16
    for element in failed:
        for slot in range(graph.arcs_start[element], graph.arcs_start[element + 1]):
            scratch.closed[graph.arcs[slot]] = True
            if graph.node[element] >= 0:
                scratch.counted[graph.arcs[slot]] = True
    value = float(pool.value[routing])
    for element in failed:
        node = graph.node[element]
        if node >= 0:
            value -= exposure(graph, scratch, pool.sent[routing], element)
            for turn in range(graph.turn_start[node], graph.turn_start[node + 1]):
                passing, start, end = (
                    pool.turn[routing, turn],
                    graph.turn_from[turn],
                    graph.turn_to[turn],
                )
                value += passing - lead_round(graph.ways, scratch, start, end, passing)
        for slot in range(graph.arcs_start[element], graph.arcs_start[element + 1]):
            arc = graph.arcs[slot]
            if not scratch.counted[arc]:
                scratch.counted[arc] = True
                value -= lead_round(
                    graph.ways,
                    scratch,
                    graph.ways.tail[arc],
                    graph.ways.head[arc],
                    scratch.load[arc],
                )
        if value < give_up:
            return -np.inf
    return value


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def best_repair(
    graph: Graph, pool: Routings, scratch: Scratch, first: int, failed: Ints, enough: float
) -> tuple[float, int]:
    """The best bound and its routing. It tries `first`, then the newest, until one is `enough`."""
    best, winner = repair(graph, pool, scratch, first, failed, -np.inf), first
    for routing in range(len(pool.value) - 1, -1, -1):
        if best >= enough:
            break
        if routing != first and pool.value[routing] > best:
            bound = repair(graph, pool, scratch, routing, failed, best)
            if bound > best:
                best, winner = bound, routing
    return best, winner


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def rank_candidates(
    graph: Graph, scratch: Scratch, sent: Floats, cost: Ints, walk: Walk, depth: int, value: float
) -> None:
    """Sort a depth's candidates by exposure, and bound what those from each one on can lose."""
    candidates, count, weight = walk.candidates[depth], walk.choices[depth], walk.weight
    for index in range(count):
        element = candidates[index]
        own, place = exposure(graph, scratch, sent, element), index
        while place and weight[place - 1] < own:  # they come nearly sorted
            candidates[place], weight[place] = candidates[place - 1], weight[place - 1]
            place -= 1
        candidates[place], weight[place] = element, own
    budget, cheapest, best_rate = walk.budget[depth], walk.budget[depth] + 1, 0.0
    for index in range(count - 1, -1, -1):
        price = cost[candidates[index]]
        cheapest = min(cheapest, price)
        best_rate = max(best_rate, weight[index] / price if price else np.inf)
        most = 0.0
        for other in range(index, min(count, index + budget // cheapest) if cheapest else count):
            most += weight[other]
        walk.least[depth, index] = value - (min(most, budget * best_rate) if cheapest else most)
    walk.cursor[depth] = 0
    scratch.work[0] += count


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def advance(
    graph: Graph,
    pool: Routings,
    scratch: Scratch,
    cost: Ints,
    walk: Walk,
    enough: float,
    steps: int,
    suspects: Ints,
    bounds: Floats,
) -> int:
    """Walk on for some steps. Sets that may leave less than `enough` go into `suspects`.

    Rows end in -1. Returns how many were written, with their lower bounds.
    """
    depth, found, until = walk.depth[0], 0, scratch.work[0] + steps
    while depth >= 0 and found < len(bounds) and scratch.work[0] < until:
        index = walk.cursor[depth]
        if index == walk.choices[depth] or walk.least[depth, index] >= enough:
            depth -= 1
            continue
        walk.cursor[depth] += 1
        element = walk.chosen[depth] = walk.candidates[depth, index]
        failed, budget = walk.chosen[: depth + 1], walk.budget[depth] - cost[element]
        value, routing = best_repair(graph, pool, scratch, walk.routing[depth], failed, enough)
        if value < enough:
            for place in range(suspects.shape[1]):
                suspects[found, place] = failed[place] if place <= depth else -1
            bounds[found] = value
            found += 1
        count = 0
        for later in walk.candidates[depth, index + 1 : walk.choices[depth]]:
            if cost[later] <= budget:
                walk.candidates[depth + 1, count] = later
                count += 1
        if count:
            if value < enough:  # the scratch holds the last routing tried, not the best
                repair(graph, pool, scratch, routing, failed, -np.inf)
            depth += 1
            walk.choices[depth], walk.budget[depth], walk.routing[depth] = count, budget, routing
            rank_candidates(graph, scratch, pool.sent[routing], cost, walk, depth, value)
    walk.depth[0] = depth
    return found
