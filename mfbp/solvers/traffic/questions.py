"""The two exact questions about carried traffic: the worst for a budget, and the cheapest for Φ."""

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from mfbp.model.arrays import NO_INDICES, Ints, Mask, total
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.traffic.router import Router

if TYPE_CHECKING:
    from mfbp.solvers.traffic.search import Suspects

# The search gives way to the compact model after this many steps and LPs for each of that model's
# rows. The model does better where many elements fail. Counts keep answers repeatable.
STEPS_PER_ROW = 100_000
LEAST_SOLVES, ROWS_PER_SOLVE = 60, 12
# HiGHS does not finish larger models, so there the search goes on.
MOST_ROWS = 15_000
BUDGET_GROWTH = 1.3


class _SearchTooLong(Exception):
    """The compact model should take over."""


class _Question:
    def __init__(self, router: Router, cost: Ints, protected: Mask, control: Control) -> None:
        self.router, self.cost, self.protected, self.control = router, cost, protected, control
        self._free = np.flatnonzero(~protected & (cost == 0))
        self._priced = np.flatnonzero(~protected & (cost > 0))
        self._started: tuple[int, int] | None = None  # the steps and the LPs before this question

    def _suspects(self, budget: int) -> "Suspects":
        from mfbp.solvers.traffic.search import Suspects

        self.control.check()
        return Suspects(self.router.pool, self.cost, self._free, self._priced, budget)

    def _each(self, suspects: "Suspects", limit: Callable[[], int]) -> Iterator[Ints]:
        """The sets that may leave at most `limit()`."""
        for failed in suspects.below(
            lambda: self.router.clears(limit()), self.control, self._pause
        ):
            self._pause()
            yield failed

    def _pause(self) -> None:
        router, problem = self.router, self.router.problem
        done = int(router.pool.scratch.work[0]), router.solves
        self._started = self._started or done
        steps, solves = done[0] - self._started[0], done[1] - self._started[1]
        rows = len(problem.destinations[0]) * problem.arcs
        self._report()
        too_long = steps > STEPS_PER_ROW * rows or solves > LEAST_SOLVES + rows // ROWS_PER_SOLVE
        if too_long and rows <= MOST_ROWS:
            raise _SearchTooLong

    def _report(self) -> None:
        raise NotImplementedError


class Interdiction(_Question):
    """The failures within a budget that leave the least. `best` is real at any moment."""

    def __init__(
        self,
        router: Router,
        cost: Ints,
        protected: Mask,
        control: Control,
        budget: int,
        start: Ints,
    ) -> None:
        super().__init__(router, cost, protected, control)
        self._budget = budget
        self._least: Callable[[], float] = lambda: 0.0  # what the method in hand has proved
        self.best, self.value = start, router.route(start).value
        self.bound, self.proved = 0, False

    def answer(self, method: str) -> None:
        """Work until the answer is proved or time is up."""
        affordable = self._priced[self.cost[self._priced] <= self._budget]
        with contextlib.suppress(Interrupted):
            if total(self.cost[affordable]) <= self._budget:
                self._offer(np.union1d(self._free, affordable), None)
            elif method == "auto":
                try:
                    self._search()
                except _SearchTooLong:
                    self._by_ilp()
            elif method == "ilp":
                self._by_ilp()
            else:
                self._by_blocker()
            self.proved = True

    def _offer(self, failed: Ints, control: Control | None) -> None:
        value = self.router.route(failed, control).value
        if value <= self.router.just_below(self.value):
            self.best, self.value = failed, value

    def _search(self) -> None:
        suspects = self._suspects(self._budget)
        self._least = lambda: suspects.least
        try:
            for failed in self._each(suspects, lambda: self.router.just_below(self.value)):
                self._offer(failed, self.control)
        finally:
            self._report()

    def _by_ilp(self) -> None:
        from mfbp.solvers.traffic import ilp

        def note(least: float) -> None:
            self._least = lambda: least
            self._report()

        failed, finished = ilp.least_carried(self, self._budget, note)
        if failed is not None:
            self._offer(failed, None)
        if not finished:
            raise Interrupted

    def _by_blocker(self) -> None:
        """Ask the blocker's model for less and less, until that costs too much."""
        while (limit := self.router.just_below(self.value)) >= 0:
            control = self.control.silent()
            blocker = Blocker(
                self.router, self.cost, self.protected, control, limit, self._budget + 1
            )
            blocker.answer("ilp")
            if blocker.best is None:
                if blocker.bound < blocker.cutoff:
                    raise Interrupted
                return
            self._offer(blocker.best, None)

    def _report(self) -> None:
        least = min(self._least(), self.value, self.router.problem.beyond_any_flow - 1)
        self.bound = max(self.bound, self.router.surely(least))
        self.control.report(None if self.value == math.inf else int(self.value), self.bound)


class Blocker(_Question):
    """The cheapest failures that leave at most `limit`, among those cheaper than `cutoff`."""

    def __init__(
        self,
        router: Router,
        cost: Ints,
        protected: Mask,
        control: Control,
        limit: int,
        cutoff: int | None,
        bound: int = 0,
    ) -> None:
        super().__init__(router, cost, protected, control)
        self.limit, self.bound = limit, bound
        self.best: Ints | None = None
        self.cutoff = total(cost[self._priced]) + 1 if cutoff is None else cutoff
        self._needs_a_set = cutoff is None

    def answer(self, method: str) -> None:
        """Work until the answer is proved or time is up."""
        if self._needs_a_set:
            self._accept(self._by_cutting_off())
        with contextlib.suppress(Interrupted):
            if method == "auto":
                try:
                    self._search()
                except _SearchTooLong:
                    self._by_ilp()
            elif method == "ilp":
                self._by_ilp()
            else:
                self._by_interdiction()

    def _accept(self, failed: Ints) -> None:
        if (cost := total(self.cost[failed])) < self.cutoff:
            self.best, self.cutoff = failed, cost

    def _by_cutting_off(self) -> Ints:
        """A first answer with no LP: fail everything, and restore what reconnects little enough."""
        load, problem = self.router.intact.load, self.router.problem
        weight = np.array([load[problem.arcs_of[element]].sum() for element in self._priced])
        order = self._priced[np.argsort(weight / self.cost[self._priced].astype(float))]
        failed, batches = np.union1d(self._free, self._priced), [order]
        for _ in range(max(8, 20_000_000 // (1 + len(problem.destinations[0]) * problem.arcs))):
            if not batches:
                break
            rest = np.setdiff1d(failed, batch := batches.pop())
            if self.router.with_a_path(rest) <= self.limit:
                failed = rest
            elif len(batch) > 1:
                batches += np.array_split(batch, 2)[::-1]
        return failed

    def _search(self) -> None:
        """Clear one budget after another, so that the bound rises and small sets come first."""
        step = int(self.cost[self._priced].min()) if len(self._priced) else 1
        while self.bound < self.cutoff:
            wanted = max(self.bound + step - 1, int(self.bound * BUDGET_GROWTH) if step > 1 else 0)
            budget = min(wanted, self.cutoff - 1)
            for failed in self._each(self._suspects(budget), lambda: self.limit):
                if self.router.route(failed, self.control).value <= self.limit:
                    self._accept(failed)
                    break
            else:
                self.bound = budget + 1

    def _by_ilp(self) -> None:
        from mfbp.solvers.traffic import ilp

        def note(best: int | None, bound: int) -> None:
            self.bound = max(self.bound, bound)
            self._report()

        failed, bound = ilp.cheapest(self, self.limit, self.cutoff, note)
        self.bound = max(self.bound, bound)
        if failed is None:
            return
        if self.router.route(failed).value <= self.limit:
            self._accept(failed)
        else:  # the target lies within the model's tolerance of what this set leaves
            self._by_interdiction()

    def _by_interdiction(self) -> None:
        """Bisect on the budget of the interdiction's model."""
        while self.bound < self.cutoff:
            budget, control = (self.bound + self.cutoff - 1) // 2, self.control.silent()
            worst = Interdiction(
                self.router, self.cost, self.protected, control, budget, NO_INDICES
            )
            worst.answer("ilp")
            if worst.value <= self.limit:
                self._accept(worst.best)
            elif worst.proved:
                self.bound = budget + 1
            else:
                raise Interrupted
            self._report()

    def _report(self) -> None:
        self.control.report(
            None if self.best is None else self.cutoff, min(self.bound, self.cutoff)
        )
