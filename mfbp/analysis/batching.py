"""Many independent tasks: done here, in local processes when that pays, or on any executor."""

import contextlib
import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Generic, TypeVar

from mfbp.analysis.executors import local_processes, worker_count
from mfbp.analysis.running import Run
from mfbp.errors import Note
from mfbp.solvers.control import Control

Task = TypeVar("Task")
Done = TypeVar("Done")

# Starting processes takes about a second, so they are used only when much more work is left.
WORTH_PROCESSES_SECONDS = 4.0
BATCH_SECONDS = 0.3
BATCHES_AT_ONCE = 64


def run_tasks(
    work: Callable[[Task, Control], Done],
    tasks: Iterable[Task],
    executor: Executor | None,
    run: Run,
) -> Iterator[Done]:
    """Yield `work(task, control)` for each task, in any order, until all are done or time is up.

    `work` and the tasks must pickle. The first task runs here, which checks the input and times it.
    If the executor breaks down, the rest run here too, and `run` gets a note.
    """
    waiting, started = deque(tasks), run.seconds
    for count in itertools.count(1):
        if not waiting or run.control.expired():
            return
        yield work(waiting.popleft(), run.control)
        spent = run.seconds - started
        pays = spent > BATCH_SECONDS and spent / count * len(waiting) > WORTH_PROCESSES_SECONDS
        if executor is not None or (pays and worker_count() > 1):
            break
    size = max(1, min(int(BATCH_SECONDS / max(spent / count, 1e-4)), len(waiting) // 16))
    batches = _Batches(work, waiting, size, run)
    if executor is None:
        # Closing the pool ends its work. Cancelling as well would break loky's own clean-up.
        with local_processes() as pool:
            yield from batches.on(pool)
    else:
        try:
            yield from batches.on(executor)
        finally:
            batches.cancel()
    waiting.extend(batches.unfinished())
    while waiting and not run.control.expired():
        yield work(waiting.popleft(), run.control)


class _Batches(Generic[Task, Done]):
    """Keeps an executor fed, and remembers which tasks it still holds."""

    def __init__(
        self, work: Callable[[Task, Control], Done], waiting: deque[Task], size: int, run: Run
    ) -> None:
        self._work, self._waiting, self._size, self._run = work, waiting, size, run
        self._running: dict[Future[list[Done]], list[Task]] = {}

    def on(self, executor: Executor) -> Iterator[Done]:
        while (self._waiting or self._running) and not self._run.control.expired():
            try:
                self._submit(executor)
                wait(self._running, timeout=0.1, return_when=FIRST_COMPLETED)
                finished = {one: one.result() for one in self._running if one.done()}
            except Exception as error:  # each kind of executor fails in its own ways
                cause = f"{type(error).__name__}: {error}".partition("\n")[0][:120].strip(": .")
                self._run.notes.append(
                    Note(f"The workers broke down ({cause}), so the rest of the work ran here.")
                )
                return
            for future, results in finished.items():
                del self._running[future]
                yield from results

    def _submit(self, executor: Executor) -> None:
        while self._waiting and len(self._running) < BATCHES_AT_ONCE:
            batch = list(itertools.islice(self._waiting, self._size))
            seconds = self._run.control.seconds_left()
            self._running[executor.submit(_run_batch, self._work, batch, seconds)] = batch
            for _ in batch:
                self._waiting.popleft()

    def cancel(self) -> None:
        for future in self._running:
            with contextlib.suppress(Exception):  # the executor may be gone
                future.cancel()

    def unfinished(self) -> list[Task]:
        return [task for batch in self._running.values() for task in batch]


def _run_batch(
    work: Callable[[Task, Control], Done], tasks: Sequence[Task], seconds: float
) -> list[Done]:
    control = Run(seconds, None, None).control
    return [work(task, control) for task in tasks if not control.expired()]
