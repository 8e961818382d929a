"""The rows of carried traffic. The LP's dual bounds what is carried under any capacities."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from mfbp.model.arrays import Floats, Ints, Mask, mask_of
from mfbp.solvers.control import Control
from mfbp.solvers.traffic.lp import TrafficLp
from mfbp.solvers.traffic.problem import PRICE_STEPS, at_prices
from mfbp.solvers.upgrades.rows import Row

# Weights up to this stay whole numbers, so that a whole plan cannot miss a row by a sliver.
_WHOLE_WEIGHTS = 10_000
_RIVALS = 6


@dataclass(frozen=True, eq=False)
class TrafficDuals:
    """Arc i of the LP belongs to `link[i]`. Amounts are in the LP's units."""

    lp: TrafficLp
    link: Ints
    capacity: Ints
    module: Fraction
    needed: Fraction
    fails_alone: Mask  # its link is one of the elements that can fail
    failures: int
    control: Control
    _loads: dict[bytes, Floats] = field(default_factory=dict)  # of the last routing that sufficed

    def rows(self, modules: Floats, down: Mask) -> list[Row]:
        """What the dual asks for, if too little is carried with these links down."""
        problem, lost = self.lp.problem, down[self.link]
        added = np.minimum(np.maximum(modules[self.link], 0) * float(self.module), problem.scale)
        capacity = self.capacity + np.ceil(added).astype(np.int64)
        load = self._loads.get(down.tobytes())
        if load is not None and (load <= capacity + problem.noise).all():
            return []
        routing = self.lp.solve(lost, self.control, capacity)
        if routing.value >= self.needed:
            self._loads[down.tobytes()] = routing.load
            return []
        price = self._least_prices(routing.price, lost)
        unpriced = problem.unpriced(price, np.ones(len(price), dtype=bool))
        # The same prices bound what is carried after any other failures, with no further LP.
        rows: list[Row] = []
        for failed in (down, *self._rivals(price * capacity.astype(float), len(modules))):
            left = np.where(failed[self.link], 0, price)
            need = (self.needed - unpriced - at_prices(self.capacity, left)) / self.module
            weights = np.zeros(len(modules), dtype=np.int64)
            np.add.at(weights, self.link, left)
            if need > 0 and weights.any():
                rows += _for_whole_modules(weights, need * PRICE_STEPS)
        return rows

    def _least_prices(self, price: Ints, lost: Mask) -> Ints:
        """The least prices that keep every distance as it is, were the lost arcs back."""
        problem = self.lp.problem
        distance = np.minimum(problem.trees(price.astype(float), ~lost)[0], PRICE_STEPS)
        drop = (distance[:, problem.tail] - distance[:, problem.head]).max(axis=0)
        return np.asarray(np.maximum(drop, 0), dtype=np.int64)

    def _rivals(self, worth: Floats, links: int) -> Iterator[Mask]:
        """Failure sets that take much of `worth`: the K − 1 dearest links with each next one."""
        by_link = np.bincount(self.link, np.where(self.fails_alone, worth, 0), links)
        dearest = np.argsort(-by_link, kind="stable")[: np.count_nonzero(by_link)]
        if self.failures:
            first, others = np.split(dearest, [self.failures - 1])
            yield from (mask_of(np.append(first, one), links) for one in others[:_RIVALS])


def _for_whole_modules(by_link: Ints, need: Fraction) -> Iterator[Row]:
    """Σ by_link · modules ≥ need, and what mixed-integer rounding makes of it."""
    links = np.flatnonzero(by_link)
    weights = by_link[links]
    step, largest = int(np.gcd.reduce(weights)), int(weights.max())
    if largest <= step * _WHOLE_WEIGHTS:
        count = math.ceil(need / step)
        yield Row(links, np.minimum(weights / step, count), count)
    else:
        yield Row(links, weights / largest, float(need / largest))
    for size in np.unique(weights)[::-1][:3].tolist():
        count = math.ceil(need / size)
        last = float(need / size - count + 1)
        rounded = weights // size + np.minimum(weights % size / size / last, 1)
        yield Row(links, np.minimum(rounded, count), count)
