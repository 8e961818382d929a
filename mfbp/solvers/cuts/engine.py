"""One pair's maximum flow as an `Engine`."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from mfbp.model.arrays import Ints, Mask, total
from mfbp.solvers.control import Control
from mfbp.solvers.cuts import methods
from mfbp.solvers.cuts.frontier import Staircase
from mfbp.solvers.cuts.problem import Flow, Problem
from mfbp.solvers.cuts.singles import single_failures
from mfbp.solvers.engine import Answer, Weakness


@dataclass(frozen=True)
class CutEngine:
    """`Engine` says what each method does."""

    problem: Problem

    @property
    def cost(self) -> Ints:
        return self.problem.cost

    @property
    def protected(self) -> Mask:
        return self.problem.protected

    @property
    def beyond_any_flow(self) -> int:
        return self.problem.beyond_any_flow

    def flow_after(self, blocked: Ints) -> int | float:
        return self.problem.flow_after(blocked).value

    def in_use(self) -> Ints:
        problem = self.problem
        used = np.flatnonzero(problem.touching(problem.intact.net != 0) & ~problem.protected)
        load = np.append(np.abs(problem.intact.net).astype(float), [math.inf] * len(problem.groups))
        return used[np.argsort(-load[used], kind="stable")]

    def protecting(self, elements: Ints) -> "CutEngine":
        return CutEngine(self.problem.protecting(elements))

    def cheapest(
        self,
        limit: int,
        control: Control,
        method: str = "auto",
        *,
        cutoff: int | None = None,
        near: Answer[Any] | None = None,
    ) -> Answer[Flow]:
        return methods.block(self.problem, limit, control, method, cutoff=cutoff, hints=_cut(near))

    def worst(
        self,
        budget: int,
        control: Control,
        method: str = "auto",
        *,
        near: Answer[Any] | None = None,
    ) -> Answer[Flow]:
        return methods.interdict(self.problem, budget, control, method, hints=_cut(near))

    def weakness(self, answer: Answer[Any], limit: int) -> Weakness:
        problem = self.problem
        if (answer.blocked >= problem.arcs).any():  # groups overlap, so their weights do not add up
            return Weakness.of(answer.blocked)
        arcs = np.flatnonzero(problem.crossing(answer.flow.side))
        capacity, weight = problem.finite_capacity[arcs], Counter[int]()
        for element, size in zip(problem.owners(arcs).tolist(), capacity.tolist(), strict=True):
            if size and not problem.protected[element]:
                weight[element] += size
        return Weakness(dict(weight.most_common()), total(capacity) - limit)

    def staircase(self, control: Control, up_to: int | None, down_to: int | None) -> Staircase:
        return Staircase(self.problem, control)

    def single_failures(self, control: Control) -> Iterator[tuple[int, int | float]]:
        return single_failures(self.problem, self.in_use(), control)


def _cut(answer: Answer[Flow] | None) -> list[Mask]:
    return [answer.flow.side] if answer and answer.flow.value < math.inf else []
