"""The cheapest plan, by adding to a small model the rows that its answers still miss.

Interdiction names the failure set that a plan does not survive. The sets found so far are tried
first, since one flow or one LP each is far cheaper than another interdiction.
"""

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
            self._complete(np.zeros(len(self.price)))
            while self.best is not None and self.bound < self.cost(self.best):
                self._improve(self.best)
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
        self._raise_bound(0)

    def _improve(self, best: Floats) -> None:
        gap = 1 - self.bound / self.cost(best)
        # Some time is kept for checking and completing the model's plan.
        deadline = time.monotonic() + 0.75 * self.control.seconds_left()
        plans, bound, exact = self._master.cheapest(
            best, gap / 4 if gap > _CLOSE else 0.0, replace(self.control, deadline=deadline)
        )
        self._raise_bound(self.cost(plans[-1]) if exact else bound)
        self.control.check()
        for plan in plans[:-1]:
            if self.cost(plan) < self.cost(best):
                self._misses_known(plan)
        if plans and self.cost(plans[-1]) < self.cost(best):
            self._complete(plans[-1])

    def _complete(self, least: Floats) -> None:
        """Add to a plan until it holds."""
        while True:
            modules, value = self._master.relaxed(least)
            if not least.any():
                self._raise_bound(value)
            if self._misses_known(modules):
                continue
            modules = _rounded_up(modules)
            if self._misses_known(modules):
                continue
            modules = self._trimmed(modules)
            if self.best is not None and self.cost(modules) >= self.cost(self.best):
                return
            if (down := self.threat(modules)) is None:
                self.best = modules
                self._raise_bound(0)
                return
            self._threats.append(down)
            if not self._add_missed(modules, down):
                raise Interrupted  # as in `_first_plan`

    def _trimmed(self, modules: Floats) -> Floats:
        """The plan without the modules that no known failure set needs, the dearest first."""
        for link in sorted(np.flatnonzero(modules).tolist(), key=lambda x: -self.price[x]):
            while (spare := self._master.spare(modules, link)) > 0:
                fewer = modules.copy()
                fewer[link] -= spare
                if not self._misses_known(fewer, first_only=True):
                    modules = fewer
        return modules

    def _misses_known(self, modules: Floats, first_only: bool = False) -> bool:
        """Add the rows that a plan misses under the failure sets so far; say if there are any."""
        found = False
        for down in reversed(self._threats):
            if self._add_missed(modules, down):
                found = True
                if first_only:
                    break
        return found

    def _add_missed(self, modules: Floats, down: Mask) -> bool:
        self.control.check()
        rows = self.rows(modules, down)
        return any(row.shortfall(modules) > SLACK for row in rows) and self._master.add(rows)

    def _raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)
        self.control.report(None if self.best is None else self.cost(self.best), self.bound)


def _rounded_up(modules: Floats) -> Floats:
    return np.maximum(np.ceil(modules - SLACK / 10), 0)
