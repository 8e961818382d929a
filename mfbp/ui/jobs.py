"""Long work runs in a bounded pool of processes, so it can be ended and cannot stall a page.

The pool is our own because a job needs three things that no library's pool has together: news
while it runs, a request to stop that still returns the best answer, and a kill that spares other
visitors' jobs. concurrent.futures and loky can only kill their whole pool. Pebble kills one task,
but has no line to it, and that line is most of this file and of worker.py. Pools built on
multiprocessing would also import the running page in each worker, as Streamlit makes it `__main__`.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from mfbp.analysis.results import Progress
from mfbp.errors import MfbpError, SolverError
from mfbp.model.network import Network
from mfbp.ui import worker

WORKERS = max(1, int(os.environ.get("MFBP_WORKERS", "4")))
# A worker that is asked to stop has this long to hand in its best answer.
STOP_SECONDS = 2.0
OVERTIME_SECONDS = 10.0

_slots = threading.BoundedSemaphore(WORKERS)
_idle: list["subprocess.Popen[bytes]"] = []


def _take_worker() -> "subprocess.Popen[bytes]":
    with contextlib.suppress(IndexError):
        while (process := _idle.pop()).poll() is not None:
            _discard(process)
        return process
    # A checkout need not be installed, so the worker is told where this package is.
    start = "import sys; sys.path.insert(0, sys.argv[1]); from mfbp.ui.worker import main; main()"
    command = [sys.executable, "-P", "-c", start, str(Path(__file__).resolve().parents[2])]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def _discard(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with contextlib.suppress(OSError), process:
        pass  # leaving the block closes its pipes and reaps it


class _Snapshots(pickle.Pickler):
    """Sends a copy of each dataclass's fields, as the page's thread may be adding a cached one."""

    def reducer_override(self, value: Any) -> Any:
        if not is_dataclass(value) or isinstance(value, type):
            return NotImplemented
        return object.__new__, (type(value),), vars(value).copy()


class Job:
    """One call of `operation(network, **options)`. Its outcome is a result or an MfbpError."""

    def __init__(
        self, operation: Callable[..., Any], network: Network, options: Mapping[str, Any]
    ) -> None:
        self.progress: Progress | None = None
        self.outcome: Any = None
        self.started: float | None = None
        self.done = threading.Event()
        self._stopping = threading.Event()
        threading.Thread(target=self._run, args=(operation, network, options), daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def _run(
        self, operation: Callable[..., Any], network: Network, options: Mapping[str, Any]
    ) -> None:
        try:
            while not _slots.acquire(timeout=0.05):
                if self._stopping.is_set():
                    raise SolverError("Stopped before it began.")
            try:
                self.started = time.monotonic()
                self.outcome = self._converse(_take_worker(), (operation, network, dict(options)))
            finally:
                _slots.release()
        except MfbpError as error:
            self.outcome = error
        except (OSError, EOFError, pickle.PickleError):
            self.outcome = SolverError(
                "Stopped before it had an answer."
                if self._stopping.is_set()
                else "The solver ended unexpectedly, perhaps out of memory."
            )
        finally:
            self.done.set()

    def _converse(
        self, process: "subprocess.Popen[bytes]", order: tuple[Any, Network, dict[str, Any]]
    ) -> Any:
        assert process.stdin and process.stdout
        answered = threading.Event()
        watchdog = threading.Thread(
            target=self._watch, args=(process, answered, order[2]["time_limit"]), daemon=True
        )
        try:
            _Snapshots(process.stdin).dump(order)
            process.stdin.flush()
            watchdog.start()
            while isinstance(message := worker.receive(process.stdout, order[1]), Progress):
                self.progress = message
        except BaseException:
            _discard(process)
            raise
        finally:
            answered.set()
        watchdog.join()
        _idle.append(process)
        return message

    def _watch(
        self, process: "subprocess.Popen[bytes]", answered: threading.Event, limit: float
    ) -> None:
        assert process.stdin
        overdue = time.monotonic() + limit + OVERTIME_SECONDS
        while not self._stopping.is_set() and time.monotonic() < overdue:
            if answered.wait(0.05):
                return
        self._stopping.set()
        with contextlib.suppress(OSError, ValueError):
            pickle.dump(worker.STOP, process.stdin)
            process.stdin.flush()
        if not answered.wait(STOP_SECONDS):
            process.kill()
            process.wait()
