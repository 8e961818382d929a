"""The time limit, stop flag and progress callback that every operation takes."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol, TypeAlias

from mfbp.analysis.results import Progress
from mfbp.model.amounts import Amount, amount
from mfbp.solvers.control import Control
from mfbp.solvers.flow import load_routines

OnProgress: TypeAlias = Callable[[Progress], None]


class Stop(Protocol):
    """Anything like `threading.Event`."""

    def is_set(self) -> bool: ...


class Run:
    """The clock starts when it is made, once the code for a `network` of that size is loaded."""

    def __init__(
        self,
        time_limit: float | None,
        stop: Stop | None,
        progress: OnProgress | None,
        network: object = None,
    ) -> None:
        load_routines(len(getattr(network, "nodes", ())))
        self._started = time.monotonic()
        self._progress = progress
        self.notes: list[str] = []  # what came up on the way, for the result
        self._next_news = self._started
        seconds = math.inf if time_limit is None else float(amount(time_limit, "The time limit"))
        self.control = Control(self._started + seconds, stop.is_set if stop else lambda: False)

    @property
    def seconds(self) -> float:
        """The time since the start."""
        return time.monotonic() - self._started

    def reporting(self, as_amount: Callable[[int], Amount]) -> Control:
        """A control that passes a solver's incumbent and bound on in the user's numbers."""
        progress = self._progress
        if progress is None:
            return self.control

        def report(best: int | None, bound: int) -> None:
            progress(Progress(None if best is None else as_amount(best), as_amount(bound)))

        return replace(self.control, report=report)

    def tell(self, news: Callable[[], Progress]) -> None:
        """Pass on news that is costly to build, spending at most a tenth of the time on it."""
        start = time.monotonic()
        if self._progress is not None and start >= self._next_news:
            self._progress(news())
            self._next_news = start + max(0.2, 10 * (time.monotonic() - start))
