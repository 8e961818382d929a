"""The time limit, the stop flag and the progress report of one run."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace


class Interrupted(Exception):
    """Unwinds a search whose time is up. Solvers catch it and return what they have."""


@dataclass(frozen=True)
class Control:
    deadline: float = math.inf
    stopped: Callable[[], bool] = lambda: False
    # Called with the best objective value so far (None before the first) and its lower bound.
    report: Callable[[int | None, int], None] = lambda best, bound: None

    def seconds_left(self) -> float:
        return 0.0 if self.stopped() else max(0.0, self.deadline - time.monotonic())

    def expired(self) -> bool:
        return self.seconds_left() == 0

    def check(self) -> None:
        if self.expired():
            raise Interrupted

    def halved(self) -> "Control":
        """The same, with half of the time that is left."""
        return replace(self, deadline=(time.monotonic() + self.deadline) / 2)

    def silent(self) -> "Control":
        """The same limits for a sub-problem whose figures would mislead the listener."""
        return replace(self, report=lambda best, bound: None)
