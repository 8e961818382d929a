"""A compiled kernel for both engines: lead an amount round a failure through spare capacity.

numba's cache does not notice a change here in the files that call it: touch those too.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from mfbp.model.arrays import Floats, Ints, Mask


class Ways(NamedTuple):
    """One-way arcs. Node v's arcs, in and out, are around[around_start[v]:around_start[v + 1]]."""

    tail: Ints
    head: Ints
    capacity: Floats
    around_start: Ints
    around: Ints
    dust: float  # an amount too small to lead round


class Scratch(NamedTuple):
    """Working arrays. After `repair`, `load` and `counted` describe the repaired routing."""

    load: Floats
    detour: Floats
    closed: Mask
    counted: Mask  # the closed arcs whose load is accounted for
    reached_by: Ints
    last_hop: Ints  # by node: an arc with room from it to the end, or -1
    queue: Ints
    work: Ints  # one counter of steps


def arcs_between(nodes: int, tail: Ints, head: Ints, capacity: Floats, dust: float) -> Ways:
    """The arcs, with each node's list of them."""
    tail, head = tail.astype(np.int64), head.astype(np.int64)
    ends = np.concatenate([tail, head])
    order = np.argsort(ends, kind="stable")
    starts = np.searchsorted(ends[order], np.arange(nodes + 1))
    return Ways(tail, head, capacity, starts, order % max(len(tail), 1), dust)


def scratch_for(ways: Ways) -> Scratch:
    """Working arrays of the right sizes, with no load and nothing closed."""
    arcs, nodes = len(ways.tail), len(ways.around_start) - 1
    flags, numbers = np.zeros((2, arcs), dtype=bool), np.zeros((3, nodes), dtype=np.int64)
    work = np.zeros(1, dtype=np.int64)
    return Scratch(
        np.zeros(arcs), np.zeros(arcs), flags[0], flags[1], numbers[0], numbers[1], numbers[2], work
    )


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def lead_round(ways: Ways, scratch: Scratch, start: int, end: int, amount: float) -> float:
    """Push up to `amount` through spare capacity, by augmenting paths. Returns the rest."""
    load, detour, reached_by, queue = (
        scratch.load,
        scratch.detour,
        scratch.reached_by,
        scratch.queue,
    )
    last_hop = scratch.last_hop
    if start == end or amount <= ways.dust:
        return 0.0 if start == end else amount
    detour[:] = 0.0
    while amount > ways.dust:
        # Looking one hop back from the end saves the widest level of the search.
        reached_by[:] = last_hop[:] = -1
        for slot in range(ways.around_start[end], ways.around_start[end + 1]):
            arc = ways.around[slot]
            if (
                ways.head[arc] == end
                and not scratch.closed[arc]
                and ways.capacity[arc] - load[arc] > ways.dust
            ):
                last_hop[ways.tail[arc]] = arc
        queue[0], size, visited, reached_by[end] = start, 1, 0, last_hop[start]
        while visited < size and reached_by[end] < 0:
            node = queue[visited]
            visited += 1
            for slot in range(ways.around_start[node], ways.around_start[node + 1]):
                arc = ways.around[slot]
                ahead = ways.tail[arc] == node
                other = ways.head[arc] if ahead else ways.tail[arc]
                if reached_by[other] >= 0 or other == start or scratch.closed[arc]:
                    continue
                if (ways.capacity[arc] - load[arc] if ahead else detour[arc]) > ways.dust:
                    reached_by[other], queue[size] = arc, other
                    size += 1
                    if last_hop[other] >= 0:
                        reached_by[end] = last_hop[other]
                        break
        scratch.work[0] += visited
        if reached_by[end] < 0:
            break
        step, node = amount, end
        while node != start:
            arc = reached_by[node]
            ahead = ways.head[arc] == node
            step = min(step, ways.capacity[arc] - load[arc] if ahead else detour[arc])
            node = ways.tail[arc] if ahead else ways.head[arc]
        node = end
        while node != start:
            arc = reached_by[node]
            ahead = ways.head[arc] == node
            load[arc] += step if ahead else -step
            detour[arc] += step if ahead else -step
            node = ways.tail[arc] if ahead else ways.head[arc]
        amount -= step
    return amount
