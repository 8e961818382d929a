"""The Lagrangian bound: for any λ ≥ 0, no plan costs less than mincut(min(r, λc)) − λΦ.

λ is always a ratio p/q of integers and everything is multiplied by q, so the bound is exact.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mfbp.model.arrays import Ints, Mask, largest, total, wide_enough
from mfbp.solvers.cuts.core import SINK, SOURCE, Core, merge_labels
from mfbp.solvers.flow import max_flow


class Line(NamedTuple):
    """One way to divide a cut. Its Lagrangian value is cost + λ·excess."""

    cost: int
    excess: int  # kept capacity minus Φ
    cut: "Cut | None" = None

    def at(self, p: int, q: int) -> int:
        return q * self.cost + p * self.excess


class Cut:
    """A cut of a core, sorted so that its best division for any λ takes one binary search."""

    def __init__(self, core: Core, side: Mask, phi: int) -> None:
        self.side = side
        self.arcs = core.leaving(side)
        must_block, must_keep = core.must_block[self.arcs], core.must_keep[self.arcs]
        self.crosses_sealed = bool((must_block & must_keep).any())
        capacity, cost = core.capacity[self.arcs], core.cost[self.arcs]
        self._excess = total(capacity) - phi
        self._cost = total(cost[must_block])
        free = ~(must_block | must_keep)
        capacity, cost = wide_enough(capacity[free], self._excess + phi), cost[free]
        ratio = cost.astype(float) / capacity.astype(float)
        order = np.argsort(ratio)
        self._ratio = ratio[order]
        self._blocked_capacity = capacity[order].cumsum()
        self._blocked_cost = wide_enough(cost, total(cost))[order].cumsum()

    def line(self, multiplier: float) -> Line:
        """Block what is cheaper to block than to keep. Rounding here can only steer the search."""
        last = int(self._ratio.searchsorted(multiplier, side="right")) - 1
        if last < 0:
            return Line(self._cost, self._excess, self)
        return Line(
            self._cost + int(self._blocked_cost[last]),
            self._excess - int(self._blocked_capacity[last]),
            self,
        )


def best_multiplier(cuts: list[Cut], ceiling: int) -> tuple[Fraction, Line, Line]:
    """The λ at which the known cuts allow the highest bound, and the two lines that meet there.

    This is Newton's method on a concave piecewise-linear function, and it needs no flow. A bound
    of `ceiling` is enough to end the search, so that serves as the first falling line.
    """

    def lowest(p: int, q: int) -> Line:
        return min((cut.line(p / q) for cut in cuts), key=lambda line: line.at(p, q))

    rising, falling = lowest(0, 1), Line(ceiling, 0)
    if rising.excess <= 0:
        return Fraction(0), rising, rising
    while True:
        p, q = max(0, falling.cost - rising.cost), rising.excess - falling.excess
        line = lowest(p, q)
        if p == 0 or line.at(p, q) >= rising.at(p, q):
            return Fraction(p, q), rising, falling
        if line.excess > 0:
            rising = line
        else:
            falling = line


@dataclass(frozen=True)
class Relaxation:
    """A maximum flow under the weights min(q·r, p·c)."""

    core: Core
    multiplier: Fraction
    phi: int
    value: int
    side: Mask
    residual: Ints  # by slot of `core.edges`

    @property
    def scaled_bound(self) -> int:
        return self.value - self.multiplier.numerator * self.phi

    @property
    def bound(self) -> int:
        return -(-self.scaled_bound // self.multiplier.denominator)

    def contraction(self, cutoff: int) -> tuple[Core, Ints]:
        """Seal what no plan cheaper than `cutoff` can cross. Also returns labels to merge by.

        A cut's weight is the flow's value plus the residual capacity that leaves it, so one
        residual above the slack already lifts that cut's bound to the cutoff.
        """
        slack = self.multiplier.denominator * (cutoff - 1) - self.scaled_bound
        return self.core.sealed((self.residual > slack)[self.core.edges[2]]), self.merging(slack)

    def merging(self, slack: int) -> Ints:
        """Labels that merge what no cut parts unless it weighs over `slack` more than the least."""
        low, high, _ = self.core.edges
        up, down = self.residual[0::2] > slack, self.residual[1::2] > slack
        tail, head = np.concatenate([low[up], high[down]]), np.concatenate([high[up], low[down]])
        return merge_labels(self.core.nodes, tail, head, SOURCE, SINK)


def relax(core: Core, multiplier: Fraction, phi: int, cutoff: int) -> Relaxation:
    """Solve the relaxation. Weights stop where they alone would rule out a plan below `cutoff`."""
    p, q = multiplier.numerator, multiplier.denominator
    prohibitive = q * cutoff + p * phi
    magnitude = max(prohibitive, q * largest(core.cost), p * largest(core.capacity), p, q)
    blocking = wide_enough(core.cost, magnitude) * q
    keeping = wide_enough(core.capacity, magnitude) * p
    # One of the two is 0 on an arc with no choice.
    forced = core.must_block | core.must_keep
    weight = np.where(forced, blocking + keeping, np.minimum(blocking, keeping))

    low, high, slot = core.edges
    weight = wide_enough(weight, max(total(weight), magnitude))
    joint = np.zeros(2 * len(low), dtype=weight.dtype)
    np.add.at(joint, slot, weight)
    joint[slot[core.must_block & core.must_keep]] = prohibitive
    joint = np.minimum(joint, prohibitive)

    value, net, side = max_flow(core.nodes, low, high, joint[0::2], joint[1::2], SOURCE, SINK)
    joint = joint.astype(np.result_type(joint, net), copy=False)
    joint[0::2] -= net
    joint[1::2] += net
    return Relaxation(core, multiplier, phi, value, side, joint)
