"""One visitor's results, and the jobs that are still working on theirs."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from mfbp.model.network import Network
from mfbp.ui.jobs import Job

KEPT_RESULTS = 48
KEPT_LINKS = 2_000_000
# A closed tab and a dropped connection look alike, so work goes on for this long after either.
GRACE_SECONDS = 12.0


class Results:
    """The results used last, each under all that it was computed from."""

    def __init__(self) -> None:
        self._kept: OrderedDict[Hashable, tuple[Network, Any]] = OrderedDict()
        self._lock = threading.Lock()  # quick actions overlap two runs

    def get(self, key: Hashable, default: Any = None) -> Any:
        with self._lock:
            if key not in self._kept:
                return default
            self._kept.move_to_end(key)
            return self._kept[key][1]

    def put(self, key: Hashable, network: Network, result: object) -> None:
        with self._lock:
            self._kept[key] = network, result
            while len(self._kept) > KEPT_RESULTS or self._links_beside(network) > KEPT_LINKS:
                self._kept.popitem(last=False)

    def forget(self, key: Hashable) -> None:
        with self._lock:
            self._kept.pop(key, None)

    def _links_beside(self, network: Network) -> int:
        others = {id(other): other for other, _ in self._kept.values() if other is not network}
        return sum(other.link_count for other in others.values())


@dataclass
class RunningJobs:
    """The jobs by their result's key. One lives for as long as each page asks for it again."""

    jobs: dict[Hashable, Job] = field(default_factory=dict)
    wanted: set[Hashable] = field(default_factory=set)
    _countdown: threading.Timer | None = None

    def stop_unwanted(self) -> None:
        for key in self.jobs.keys() - self.wanted:
            if job := self.jobs.pop(key, None):
                job.stop()
        self.wanted.clear()

    def visitor_left(self, grace: float = GRACE_SECONDS) -> None:
        self.visitor_returned()
        if self.jobs:
            self._countdown = threading.Timer(grace, self._stop_unfinished)
            self._countdown.daemon = True
            self._countdown.start()

    def visitor_returned(self) -> None:
        if self._countdown:
            self._countdown.cancel()

    def _stop_unfinished(self) -> None:
        self.wanted = {key for key, job in list(self.jobs.items()) if job.done.is_set()}
        self.stop_unwanted()
