"""The cheapest plan, by adding to a small model the rows that its answers still miss.

Interdiction names the failure set that a plan does not survive. The sets found so far are tried
first, since one flow or one LP each is far cheaper than another interdiction.
"""

import itertools
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from mfbp.model.arrays import Floats, Ints, Mask
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.upgrades.master import SLACK, Master
from mfbp.solvers.upgrades.rows import Row

# Early models lack rows, so solving them to the end is wasted.
_CLOSE = 0.01
# Completing a plan takes several rounds' time, and only improves what an early stop gives.
_COMPLETE_EVERY = 5


@dataclass
class Search:
    """`rows` gives what a plan misses with some links down, and `threat` the links down in a
    failure set that it does not survive, or None. The plan of `most` modules survives all.
    """

    price: Ints
    most: Floats
    rows: Callable[[Floats, Mask], list[Row]]
    threat: Callable[[Floats], Mask | None]
    control: Control
    best: Floats | None = None  # the cheapest plan known to hold
    bound: int = 0
    _threats: list[Mask] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._master = Master(self.price, self.most)

    def cost(self, modules: Floats) -> int:
        """A whole plan's exact price."""
        return sum(int(self.price[link]) * int(modules[link]) for link in np.flatnonzero(modules))

    def run(self) -> None:
        """Close the gap between `best` and `bound`, for as long as there is time."""
        try:
            self._first_plan()
            self._shed()
            self._complete(np.zeros(len(self.price)))
            for turn in itertools.count():
                if self.best is None or self.bound >= self.cost(self.best):
                    break
                self._improve(self.best, complete=turn % _COMPLETE_EVERY == 0)
        except Interrupted:
            pass

    def _first_plan(self) -> None:
        """Only ever add modules, which gives a plan soon, as no failure set is tried twice."""
        modules = nothing = np.zeros(len(self.price))
        while (down := self.threat(modules)) is not None:
            self._threats.append(down)
            before = modules
            while self._add_missed(modules, down):
                modules = _rounded_up(self._master.relaxed(before)[0])
            if modules is before:
                raise Interrupted  # it misses by less than floating point can put in a row
            self._raise_bound(self._master.relaxed(nothing)[1])
        self.best = modules
        self._raise_bound()

    def _shed(self) -> None:
        """Take from the best plan what it can do without, which matters where modules are free."""
        while self.best is not None and ((plan := self._trimmed(self.best)) != self.best).any():
            if not self._misses_known(plan):
                self._accepted(plan)

    def _improve(self, best: Floats, complete: bool) -> None:
        """Solve the model once. If its plan does not hold, `complete` makes one that does."""
        gap = 1 - self.bound / self.cost(best)
        # Some time is kept for checking and completing the model's plan.
        deadline = time.monotonic() + 0.75 * self.control.seconds_left()
        plans, bound, exact = self._master.cheapest(
            best, gap / 4 if gap > _CLOSE else 0.0, replace(self.control, deadline=deadline)
        )
        self._raise_bound(self.cost(plans[-1]) if exact else bound)
        self.control.check()
        if plans and self.cost(plans[-1]) < self.cost(best):
            plan = self._trimmed(plans[-1])
            if (self._misses_known(plan) or not self._accepted(plan)) and complete:
                self._complete(plan)

    def _complete(self, least: Floats) -> None:
        """Add to a plan until it holds, or is no cheaper than the best."""
        assert self.best is not None
        while True:
            modules, value = self._master.relaxed(least)
            if not least.any():
                self._raise_bound(value)
            if value >= self.cost(self.best):
                return
            # From nothing, even the split plan is made to hold, as that gives the bound.
            if self._misses_known(modules) or (not least.any() and self._is_defeated(modules)):
                continue
            plan = self._trimmed(_rounded_up(modules))
            if self.cost(plan) >= self.cost(self.best):
                return
            if not self._misses_known(plan) and self._accepted(plan):
                return

    def _is_defeated(self, modules: Floats) -> bool:
        """Whether interdiction finds a new row that a plan of split modules misses."""
        down = self.threat(modules)
        if down is None or not self._add_missed(modules, down):
            return False
        self._threats.append(down)
        return True

    def _accepted(self, plan: Floats) -> bool:
        """Make a plan the best if no failures defeat it; else learn from those that do."""
        if (down := self.threat(plan)) is None:
            self.best = plan
            self._raise_bound()
            return True
        self._threats.append(down)
        if not self._add_missed(plan, down):
            raise Interrupted  # as in `_first_plan`
        return False

    def _trimmed(self, modules: Floats) -> Floats:
        """The plan without the modules that no row so far needs, the dearest first."""
        modules = modules.copy()
        for link in sorted(np.flatnonzero(modules).tolist(), key=lambda x: -self.price[x]):
            modules[link] -= max(0, self._master.spare(modules, link))
        return modules

    def _misses_known(self, modules: Floats) -> bool:
        """Add the rows that a plan misses under the failure sets so far; say if there are any."""
        missed = [self._add_missed(modules, down) for down in self._threats]
        return any(missed)

    def _add_missed(self, modules: Floats, down: Mask) -> bool:
        self.control.check()
        rows = self.rows(modules, down)
        return any(row.shortfall(modules) > SLACK for row in rows) and self._master.add(rows)

    def _raise_bound(self, bound: int = 0) -> None:
        """Also passes the news on."""
        self.bound = max(self.bound, bound)
        self.control.report(None if self.best is None else self.cost(self.best), self.bound)


def _rounded_up(modules: Floats) -> Floats:
    return np.maximum(np.ceil(modules - SLACK / 10), 0)
