"""Places to run batches of work: local processes, or a Dask cluster."""

import contextlib
import logging
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from typing import Any

from mfbp.errors import InputError
from mfbp.model.amounts import quoted

MAX_PROCESSES = 8


def worker_count() -> int:
    """How many local processes to use."""
    import loky

    return min(MAX_PROCESSES, int(loky.cpu_count()))


@contextlib.contextmanager
def local_processes() -> Iterator[Executor]:
    """loky, unlike the standard pool, needs no `__main__` guard and can end work in progress.

    A terminal sends Ctrl-C to the workers too. They ignore it, and the caller decides.
    """
    import loky

    class Pool(loky.ProcessPoolExecutor):  # type: ignore[misc]
        def submit(self, work: Callable[..., Any], /, *arguments: Any) -> Future[Any]:
            with _interrupts_held_back():
                future: Future[Any] = super().submit(work, *arguments)
            return future

    # The timeout ends idle workers whose parent was killed.
    pool = Pool(worker_count(), timeout=10, initializer=_ignore_interrupts)
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextlib.contextmanager
def _interrupts_held_back() -> Iterator[None]:
    """Workers started meanwhile inherit this, which covers the second that they take to load."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it would let interrupts through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextlib.contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """Dask runs a batch again if its worker dies. Scheduler and workers need the same mfbp."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In the mfbp checkout: pip install ".[dask]"'
        ) from None
    with _quiet("distributed", "tornado.application", "concurrent.futures"):
        try:
            client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answered at {quoted(address)}.") from error
        try:
            yield client.get_executor(pure=False)
        finally:
            with contextlib.suppress(OSError, RuntimeError):  # the scheduler may be gone
                client.close(timeout=2)


@contextlib.contextmanager
def _quiet(*names: str) -> Iterator[None]:
    """Dask logs tracebacks for a lost scheduler. The result's note says it in one line."""
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
