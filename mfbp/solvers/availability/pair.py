"""The judge for one pair: an exact flow of the size needed, over reliable elements."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import njit

from mfbp.model.arrays import INT_LIMIT, Floats, Ints, Mask
from mfbp.solvers.availability.risks import DOWN, FREE, MISSES, Risks, States, Verdicts
from mfbp.solvers.control import Control


@dataclass(frozen=True)
class PairNetwork:
    """`capacity` and `unlimited` hold every link's way forward, and then every link's way back."""

    nodes: int
    source: int
    sink: int
    tail: Ints
    head: Ints
    capacity: Ints
    unlimited: Mask


class PairJudge:
    """Arc 2i is link i forward, and arc 2i + 1 is its way back."""

    def __init__(self, network: PairNetwork, risks: Risks, need: int) -> None:
        def by_arc(forward: Ints, backward: Ints) -> Ints:
            return np.column_stack([forward, backward]).ravel()

        capacity = network.capacity.astype(object)
        capacity[network.unlimited | (capacity > need)] = need
        capacity = by_arc(*np.split(capacity, 2))
        compiled = need < INT_LIMIT
        # Larger numbers go through the same code, uncompiled, as Python's integers.
        self._kernel = _judge if compiled else _judge.py_func
        self._capacity = capacity.astype(np.int64) if compiled else capacity
        tail = by_arc(network.tail, network.head)
        leaving = np.argsort(tail, kind="stable")
        starts = np.searchsorted(tail[leaving], np.arange(network.nodes + 1))
        head = by_arc(network.head, network.tail)
        self._graph = tuple(array.astype(np.int32) for array in (starts, leaving, head))
        self._ends, self._need = (network.source, network.sink), need
        self._risks = (risks.starts, risks.elements, risks.weights)
        size = len(capacity) + len(risks) + network.nodes
        self.batch = int(np.clip((2**19 if compiled else 2**12) // size, 1, 2048))

    def __call__(self, states: States, control: Control) -> Verdicts:
        counts, needed = Verdicts.room(states)
        most = self._kernel(
            self._graph, self._ends, self._capacity, self._need, self._risks, states, counts, needed
        )
        return Verdicts(counts, needed, most)


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def _judge(
    graph: tuple[Ints, Ints, Ints],
    ends: tuple[int, int],
    capacity: Ints,
    need: int,
    risks: tuple[Ints, Ints, Floats],
    states: States,
    counts: Ints,
    needed: Ints,
) -> Any:
    """Augment along cheap paths until the need is met. Returns the largest flow that fell short."""
    arcs, nodes = len(capacity), len(graph[0]) - 1
    room, price = capacity.copy(), np.empty(arcs // 2)
    cost, path = np.empty(arcs), np.empty(nodes, np.int32)
    used, is_used = np.empty(arcs // 2, np.int32), np.zeros(arcs // 2, np.bool_)
    work = (
        np.empty(nodes),
        np.empty(nodes, np.int32),
        np.empty(arcs + 1),
        np.empty(arcs + 1, np.int32),
    )
    # Makes short paths win among free ones, which keeps the number of paths polynomial.
    hop = 1e-6 * risks[2].min() if len(risks[2]) else 1.0
    most = 0
    for row in range(len(states)):
        _price_links(risks, states[row], price)
        flow, count = 0, 0
        while flow < need:
            for arc in range(arcs):
                if room[arc] == 0:
                    cost[arc] = np.inf
                else:  # a narrow link is dear, as others will be needed beside it
                    cost[arc] = hop + price[arc >> 1] * max(1.0, (need - flow) / room[arc])
            length = _cheapest_path(graph, ends, cost, work, path)
            if length == 0:
                break
            push = need - flow
            for arc in path[:length]:
                push = min(push, room[arc])
            for arc in path[:length]:
                room[arc] -= push
                room[arc ^ 1] += push
                if not is_used[arc >> 1]:
                    is_used[arc >> 1], price[arc >> 1], used[count] = True, 0.0, arc >> 1
                    count += 1
            flow += push
        carrying = 0
        for link in used[:count]:
            if room[2 * link] != capacity[2 * link]:
                used[carrying] = link
                carrying += 1
            is_used[link] = False
            room[2 * link], room[2 * link + 1] = capacity[2 * link], capacity[2 * link + 1]
        if flow < need:
            counts[row], most = MISSES, max(most, flow)
        else:
            counts[row] = _free_elements(risks, states[row], used[:carrying], needed[row])
    return most


@njit(cache=True)  # type: ignore[untyped-decorator]
def _price_links(risks: tuple[Ints, Ints, Floats], state: States, price: Floats) -> None:
    """What relying on each link adds: nothing if it is known to be up, infinity if it is down."""
    starts, elements, weights = risks
    for link in range(len(price)):
        price[link] = 0.0
        for place in range(starts[link], starts[link + 1]):
            element = elements[place]
            if state[element] == DOWN:
                price[link] = np.inf
            elif state[element] == FREE:
                price[link] += weights[element]


@njit(cache=True)  # type: ignore[untyped-decorator]
def _free_elements(
    risks: tuple[Ints, Ints, Floats], state: States, links: Ints, needed: Ints
) -> int:
    """List the free elements that these links depend on, each once, and count them."""
    starts, elements, _ = risks
    listed, count = np.zeros(len(state), np.bool_), 0
    for link in links:
        for place in range(starts[link], starts[link + 1]):
            element = elements[place]
            if state[element] == FREE and not listed[element]:
                listed[element], needed[count] = True, element
                count += 1
    return count


@njit(cache=True)  # type: ignore[untyped-decorator]
def _cheapest_path(
    graph: tuple[Ints, Ints, Ints],
    ends: tuple[int, int],
    cost: Floats,
    work: tuple[Floats, Ints, Floats, Ints],
    path: Ints,
) -> int:
    """Dijkstra's algorithm. Fills `path` with arcs and returns their number; 0 if there is none."""
    (starts, leaving, head), (source, sink), (distance, via, keys, queue) = graph, ends, work
    distance[:] = np.inf
    distance[source], keys[0], queue[0], size = 0.0, 0.0, source, 1
    while size and keys[0] < distance[sink]:
        reached, node = keys[0], queue[0]
        size -= 1
        _sift_down(keys, queue, size)
        if reached > distance[node]:
            continue
        for place in range(starts[node], starts[node + 1]):
            arc = leaving[place]
            further = reached + cost[arc]
            if further < distance[head[arc]]:
                distance[head[arc]], via[head[arc]] = further, arc
                _sift_up(keys, queue, size, further, head[arc])
                size += 1
    length, node = 0, sink
    while distance[sink] < np.inf and node != source:
        path[length], node = via[node], head[via[node] ^ 1]
        length += 1
    return length


@njit(cache=True, inline="always")  # type: ignore[untyped-decorator]
def _sift_up(keys: Floats, queue: Ints, place: int, key: float, node: int) -> None:
    """Add to a binary heap that ends at `place`."""
    while place and keys[(place - 1) >> 1] > key:
        above = (place - 1) >> 1
        keys[place], queue[place] = keys[above], queue[above]
        place = above
    keys[place], queue[place] = key, node


@njit(cache=True, inline="always")  # type: ignore[untyped-decorator]
def _sift_down(keys: Floats, queue: Ints, size: int) -> None:
    """Replace the top of a binary heap with the entry just past its end."""
    place, below = 0, 1
    while below < size:
        if below + 1 < size and keys[below + 1] < keys[below]:
            below += 1
        if keys[below] >= keys[size]:
            break
        keys[place], queue[place] = keys[below], queue[below]
        place, below = below, 2 * below + 1
    keys[place], queue[place] = keys[size], queue[size]
