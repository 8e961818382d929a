"""The integer problem of carried traffic, and the upper bounds that need no LP."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from mfbp.model.arrays import Floats, Ints, Mask, times, total, wide_enough

# The LP's values are sure to this share of the traffic. Each one is checked against it.
TOLERANCE = 1e-9
# Rounding in the LP and the bounds stays below this share of the traffic.
NOISE = 1e-12
# Arc prices are multiples of one over this. Sums of them are exact in floats, and it is divisible
# by every number up to 16, so the simple fractions that duals tend to be are hit exactly.
PRICE_STEPS = 720720 * 2**20


@dataclass(frozen=True, eq=False)
class TrafficProblem:
    """One-way arcs, demands between distinct pairs, and the elements that take arcs down.

    An unlimited capacity or demand is `beyond_any_flow`, so a flow that large means "unlimited".
    """

    nodes: int
    tail: Ints
    head: Ints
    capacity: Ints
    source: Ints
    target: Ints
    size: Ints
    beyond_any_flow: int
    arcs_of: tuple[Ints, ...]  # by element
    node_of: Ints  # by element: the node that it is, if traffic may pass through that; else -1

    @property
    def arcs(self) -> int:
        return len(self.tail)

    @cached_property
    def scale(self) -> int:
        """The traffic that tolerances are shares of."""
        return max(1, total(self.size))

    @property
    def noise(self) -> float:
        """The most that rounding changes a value."""
        return NOISE * self.scale

    @cached_property
    def destinations(self) -> tuple[Ints, Ints]:
        """The distinct targets, and each demand's place among them."""
        targets, place = np.unique(self.target, return_inverse=True)
        return targets, place

    def down(self, blocked: Ints) -> Mask:
        """The arcs that are lost with these elements."""
        down = np.zeros(self.arcs, dtype=bool)
        for element in blocked.tolist():
            down[self.arcs_of[element]] = True
        return down

    def tightened(self) -> "TrafficProblem":
        """The same values from smaller numbers: no demand exceeds what its ends can pass."""

        def around(ends: Ints) -> Ints:
            sums = np.zeros(self.nodes, dtype=object)
            np.add.at(sums, ends, self.capacity.astype(object))
            return wide_enough(sums)

        room = np.minimum(around(self.tail)[self.source], around(self.head)[self.target])
        size = wide_enough(np.minimum(self.size, room))
        capacity = np.minimum(wide_enough(self.capacity, total(size)), total(size))
        return replace(self, size=size, capacity=wide_enough(capacity))

    def times(self, factor: int) -> "TrafficProblem":
        """The same problem in a unit that is `factor` times smaller."""
        capacity, size = times(self.capacity, factor), times(self.size, factor)
        beyond = self.beyond_any_flow * factor
        return replace(self, capacity=capacity, size=size, beyond_any_flow=beyond)

    def trees(self, length: Floats, up: Mask) -> tuple[Floats, Ints]:
        """By destination and node: the distance to it, and the first arc on the way or -1."""
        arcs = np.flatnonzero(up)
        keys = self.head[arcs].astype(np.int64) * self.nodes + self.tail[arcs]
        order = np.lexsort((length[arcs], keys))
        keys, first = np.unique(keys[order], return_index=True)
        arcs = arcs[order[first]]  # the shortest of each set of parallel arcs
        starts = np.searchsorted(keys, np.arange(self.nodes + 1) * self.nodes).astype(np.int32)
        shape = (self.nodes, self.nodes)
        backward = csr_array((length[arcs], self.tail[arcs].astype(np.int32), starts), shape=shape)
        distance, onward = dijkstra(
            backward, indices=self.destinations[0], return_predecessors=True
        )
        tree, node = np.nonzero(onward >= 0)
        first_arc = np.full(onward.shape, -1)
        hops = onward[tree, node].astype(np.int64) * self.nodes + node
        first_arc[tree, node] = arcs[np.searchsorted(keys, hops)]
        return distance, first_arc

    def has_path(self, down: Mask) -> Mask:
        """The demands that can still reach their targets."""
        distance, _ = self.trees(np.ones(self.arcs), ~down & (self.capacity > 0))
        return np.asarray(np.isfinite(distance[self.destinations[1], self.source]))

    def unpriced(self, price: Ints, up: Mask) -> Fraction:
        """The dual's Σ d·(1 − distance), with arcs as long as their prices in `PRICE_STEPS`.

        Adding Σ capacity·price gives an upper bound on what is carried, whatever the prices.
        """
        distance, _ = self.trees(price.astype(float), up)
        way = np.minimum(distance[self.destinations[1], self.source], PRICE_STEPS)
        return at_prices(self.size, PRICE_STEPS - way.astype(np.int64))

    def finite(self, value: int) -> int | float:
        """The value, or infinity where it stands for that."""
        return value if value < self.beyond_any_flow else math.inf


def at_prices(amount: Ints, price: Ints) -> Fraction:
    """Σ amount·price, exactly, for prices in `PRICE_STEPS`."""
    whole = price == PRICE_STEPS
    part = np.flatnonzero(~whole & (price > 0))
    rest = sum(map(int.__mul__, amount[part].tolist(), price[part].tolist()))
    return total(amount[whole]) + Fraction(rest, PRICE_STEPS)
