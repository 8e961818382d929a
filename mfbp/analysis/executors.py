"""Places to run batches of pairs: local processes, or a Dask cluster."""

import contextlib
from collections.abc import Iterator
from concurrent.futures import Executor

from mfbp.errors import InputError
from mfbp.model.amounts import quoted

MAX_PROCESSES = 8


def worker_count() -> int:
    import loky

    return min(MAX_PROCESSES, int(loky.cpu_count()))


@contextlib.contextmanager
def local_processes() -> Iterator[Executor]:
    """loky, unlike the standard pool, needs no `__main__` guard and can end work in progress."""
    import loky

    # The timeout ends idle workers whose parent was killed.
    pool = loky.ProcessPoolExecutor(worker_count(), timeout=10)
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


@contextlib.contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """Dask runs a batch again if its worker dies. The workers need the same mfbp installed."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In the mfbp checkout: pip install ".[dask]"'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answered at {quoted(address)}.") from error
    with client:
        yield client.get_executor(pure=False)
