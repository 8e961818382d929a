"""Carried traffic as an `Engine`. docs/traffic.md gives the argument for the search."""

import contextlib
import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mfbp.errors import SolverError
from mfbp.model.arrays import NO_INDICES, Ints, Mask, mask_of, total
from mfbp.model.status import Status
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.engine import Answer, Weakness
from mfbp.solvers.traffic.frontier import RisingStaircase
from mfbp.solvers.traffic.lp import Routing
from mfbp.solvers.traffic.problem import TOLERANCE
from mfbp.solvers.traffic.questions import Blocker, Interdiction
from mfbp.solvers.traffic.router import Router


@dataclass(frozen=True, eq=False)
class TrafficEngine:
    """`Engine` says what each method does. Values are exact to `TOLERANCE` of the traffic."""

    router: Router
    cost: Ints
    protected: Mask

    @property
    def beyond_any_flow(self) -> int:
        return self.router.problem.beyond_any_flow

    def flow_after(self, blocked: Ints) -> int | float:
        return self.router.value_after(blocked) if len(blocked) else self.router.intact.value

    def in_use(self) -> Ints:
        load = self.router.intact.load
        weight = np.array([load[arcs].sum() for arcs in self.router.problem.arcs_of])
        used = np.flatnonzero((weight > 0) & ~self.protected)
        return used[np.argsort(-weight[used], kind="stable")]

    def protecting(self, elements: Ints) -> "TrafficEngine":
        return replace(self, protected=self.protected | mask_of(elements, len(self.cost)))

    def cheapest(
        self,
        limit: int,
        control: Control,
        method: str = "auto",
        *,
        cutoff: int | None = None,
        near: Answer[Any] | None = None,
        bound: int = 0,
    ) -> Answer[Routing]:
        intact = self.router.intact
        if intact.value <= limit:
            return Answer("optimal", NO_INDICES, 0, intact, 0)
        limit = min(limit, self.router.just_below(intact.value))
        if self.flow_after(np.flatnonzero(~self.protected)) > limit:
            return Answer("infeasible", NO_INDICES, 0, intact, math.inf)
        question = Blocker(self.router, self.cost, self.protected, control, limit, cutoff, bound)
        question.answer(method)
        if question.best is None:
            finished = question.bound >= question.cutoff
            status: Status = "infeasible" if finished else "time_limit"
            return Answer(status, NO_INDICES, 0, intact, question.bound)
        blocked = question.best
        proved = total(self.cost[blocked]) <= question.bound
        # In a cheapest set, only what costs nothing can be needless.
        blocked = self._minimal(blocked, limit, control, only_free=proved)
        routing, cost = self.router.route(blocked), total(self.cost[blocked])
        if routing.value > limit + self._tolerance or self.protected[blocked].any():
            raise SolverError("The solver's answer failed its check: too much is still carried.")
        status = "optimal" if cost <= question.bound else "time_limit"
        return Answer(status, blocked, cost, routing, min(cost, question.bound))

    def worst(
        self,
        budget: int,
        control: Control,
        method: str = "auto",
        *,
        near: Answer[Any] | None = None,
    ) -> Answer[Routing]:
        start = NO_INDICES if near is None else near.blocked
        question = Interdiction(self.router, self.cost, self.protected, control, budget, start)
        question.answer(method)
        blocked, left = question.best, question.value
        if left < math.inf:
            blocked = self._minimal(blocked, int(left), control, only_free=False)
        routing, cost = self.router.route(blocked), total(self.cost[blocked])
        if cost > budget or self.protected[blocked].any():
            raise SolverError(
                "The solver's answer failed its check: it costs more than the budget."
            )
        if question.proved:
            return Answer("optimal", blocked, cost, routing, routing.value)
        return Answer("time_limit", blocked, cost, routing, min(question.bound, routing.value))

    def weakness(self, answer: Answer[Any], limit: int) -> Weakness:
        return Weakness.of(answer.blocked)

    def staircase(
        self, control: Control, up_to: int | None, down_to: int | None
    ) -> RisingStaircase:
        return RisingStaircase(self, control, up_to, down_to)

    def single_failures(self, control: Control) -> Iterator[tuple[int, int | float]]:
        pool, singles = self.router.pool, self.in_use()[:, np.newaxis]
        with contextlib.suppress(Interrupted):
            for single in sorted(singles, key=pool.lower_bound):
                control.check()
                yield int(single[0]), self.router.value_after(single, control)

    def worst_doubles(self, count: int, control: Control) -> tuple[list[tuple[int, Ints]], bool]:
        """The worst pairs that do more harm than either alone, and whether that is proved."""
        from mfbp.solvers.traffic.search import Suspects

        router, kept = self.router, list[tuple[int, list[int]]]()  # a heap, the mildest on top

        def enough() -> float:
            mildest = -kept[0][0] if len(kept) == count else router.intact.value
            return router.clears(router.just_below(mildest))

        ones, failable = np.ones(len(self.cost), dtype=np.int64), np.flatnonzero(~self.protected)
        suspects, finished = Suspects(router.pool, ones, NO_INDICES, failable, 2), False
        with contextlib.suppress(Interrupted):
            for pair in suspects.below(enough, control, lambda: None):
                if len(pair) < 2:
                    continue
                alone = min(router.value_after(single, control) for single in pair[:, np.newaxis])
                limit = router.just_below(alone)
                if router.pool.lower_bound(pair, router.clears(limit)) >= router.clears(limit):
                    continue
                if (left := router.value_after(pair, control)) <= limit:
                    heapq.heappush(kept, (-int(left), pair.tolist()))
                    if len(kept) > count:
                        heapq.heappop(kept)
            finished = True
        ranked = sorted((-negated, pair) for negated, pair in kept)
        return [(left, np.array(pair)) for left, pair in ranked], finished

    @property
    def _tolerance(self) -> float:
        return TOLERANCE * self.router.problem.scale

    def _minimal(self, blocked: Ints, limit: int, control: Control, only_free: bool) -> Ints:
        """Restore elements, the dearest first, for as long as at most `limit` is carried."""
        router = self.router
        doubtful = blocked[self.cost[blocked] == 0] if only_free else blocked
        with contextlib.suppress(Interrupted):
            for element in doubtful[np.argsort(self.cost[doubtful], kind="stable")[::-1]]:
                control.check()
                rest = blocked[blocked != element]
                if router.leaves_at_most(rest, limit, control):
                    blocked = rest
        return blocked
