"""All the steps of the frontier along one edge of its convex hull, from knapsack tables.

Under the edge's λ = p/q, a plan weighs q·cost + p·flow. That is the relaxation's value, plus the
residual capacity that leaves its cut, plus |q·r − p·c| for each arc that it treats the dearer way.
A plan that beats a known step has a small excess over that value, so only a few cuts and a few of
their arcs can differ, and one table a cut covers them for every cost at once.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mfbp.model.arrays import Floats, Ints, Mask, largest, total
from mfbp.solvers.cuts.core import SINK, SOURCE
from mfbp.solvers.cuts.lagrange import Relaxation

# Past any of these, the steps are found one search at a time.
MOST_COSTS = 100_000
MOST_CELLS = 4_000_000
MOST_NODES = 40
MOST_CUTS = 24


class TableStep(NamedTuple):
    """A proved step, in the core's terms."""

    cost: int
    flow: int
    side: Mask
    blocked: Ints  # the problem's arcs


class _TooMany(Exception):
    """The tables would take longer than searching."""


def steps_along(relaxation: Relaxation, low: int, high: int, flow: int) -> list[TableStep] | None:
    """The steps that cost from `low` to `high` and leave less than `flow`; None if out of reach.

    Some plan must leave `flow` at a cost of `low`.
    """
    core, (p, q) = relaxation.core, relaxation.multiplier.as_integer_ratio()
    magnitude = q * (total(core.cost) + high) + p * (total(core.capacity) + flow)
    if high - low > MOST_COSTS or magnitude >= 2**53:
        return None
    budgets, excess = np.arange(low, high + 1), -1
    try:
        while True:
            tables = [_Table(relaxation, *cut) for cut in _light_cuts(relaxation, excess)]
            flows = np.array([table.flows(budgets, flow) for table in tables])
            least = flows.min(axis=0)
            needed = int((q * budgets + p * (least - 1)).max()) - relaxation.value
            if needed <= excess:
                break
            excess = min(needed, max(4 * excess, p, q))
    except _TooMany:
        return None
    falls = np.flatnonzero(np.diff(least, prepend=flow) < 0)
    winner = flows.argmin(axis=0)[falls]
    steps = [
        step
        for index, table in enumerate(tables)
        for step in table.steps(budgets[falls[winner == index]])
    ]
    return sorted(steps, key=lambda step: step.cost)


def _light_cuts(relaxation: Relaxation, excess: int) -> Iterator[tuple[Mask, int]]:
    """Each cut that weighs at most `excess` more than the least, with what is left of that."""
    if excess < 0:  # a first guess, from the ties on one minimum cut
        yield relaxation.side, 0
        return
    label = relaxation.merging(excess)
    nodes = largest(label) + 1
    if nodes > MOST_NODES:
        raise _TooMany
    low, high, _ = relaxation.core.edges
    residual: Floats = np.zeros((nodes, nodes))
    np.add.at(residual, (label[low], label[high]), relaxation.residual[0::2].astype(float))
    np.add.at(residual, (label[high], label[low]), relaxation.residual[1::2].astype(float))
    partial = [([SOURCE], [SINK], excess - residual[SOURCE, SINK])]
    for node in range(SINK + 1, nodes):
        choices = [
            choice
            for inside, outside, left in partial
            for choice in (
                ([*inside, node], outside, left - residual[node, outside].sum()),
                (inside, [*outside, node], left - residual[inside, node].sum()),
            )
        ]
        partial = [choice for choice in choices if choice[2] >= 0]
        if len(partial) > 8 * MOST_CUTS:
            raise _TooMany
    if len(partial) > MOST_CUTS:
        raise _TooMany
    for inside, _, left in partial:
        yield np.isin(label, inside), int(left)


class _Table:
    """The least flow on one cut for each cost. Only arcs within `excess` of a tie may flip."""

    def __init__(self, relaxation: Relaxation, side: Mask, excess: int) -> None:
        core, (p, q) = relaxation.core, relaxation.multiplier.as_integer_ratio()
        arcs = core.leaving(side)
        cost, capacity = core.cost[arcs].astype(np.int64), core.capacity[arcs].astype(np.int64)
        saving = p * capacity - q * cost
        forced = core.must_block[arcs] | core.must_keep[arcs]
        free = ~forced & (np.abs(saving) <= excess)
        blocked = np.where(forced, core.must_block[arcs], ~free & (saving > 0))
        self._side, self._fixed, self._free = (
            side,
            core.origin[arcs[blocked]],
            core.origin[arcs[free]],
        )
        self._fixed_cost, self._kept = total(cost[blocked]), total(capacity[~blocked])
        self._cost = cost[free]
        width = total(self._cost) + 1
        if width * len(self._cost) > MOST_CELLS:
            raise _TooMany
        self._removed = removed = np.zeros(width, dtype=np.int64)
        self._taken = np.zeros((len(self._cost), width), dtype=bool)
        for item, (price, size) in enumerate(
            zip(self._cost.tolist(), capacity[free].tolist(), strict=True)
        ):
            with_it = removed[: width - price] + size
            self._taken[item, price:] = with_it > removed[price:]
            np.maximum(removed[price:], with_it, out=removed[price:])

    def _spare(self, budgets: Ints) -> Ints:
        spare: Ints = np.minimum(budgets - self._fixed_cost, len(self._removed) - 1)
        return spare

    def flows(self, budgets: Ints, most: int) -> Ints:
        """The least flow within each budget, or `most` if that is less."""
        spare = self._spare(budgets)
        flows = self._kept - self._removed[np.maximum(spare, 0)]
        return np.where(spare < 0, most, np.minimum(flows, most))

    def steps(self, budgets: Ints) -> Iterator[TableStep]:
        """The plan for each budget."""
        spare = self._spare(budgets)
        flows = self._kept - self._removed[spare]
        chosen = np.zeros((len(self._cost), len(budgets)), dtype=bool)
        for item in range(len(self._cost) - 1, -1, -1) if len(budgets) else ():
            chosen[item] = self._taken[item, spare]
            spare = spare - np.where(chosen[item], self._cost[item], 0)
        for flow, items in zip(flows.tolist(), chosen.T, strict=True):
            blocked = np.concatenate([self._fixed, self._free[items]])
            yield TableStep(
                self._fixed_cost + int(self._cost[items].sum()), flow, self._side, blocked
            )
