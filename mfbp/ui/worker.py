"""A solver process. It reads pickled jobs from its parent on stdin and answers on stdout."""

import io
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from typing import IO, Any

from mfbp.analysis.results import Progress
from mfbp.errors import MfbpError, SolverError
from mfbp.model.network import Network

STOP = "stop"
_NEWS_SECONDS = 0.15


class _Packer(pickle.Pickler):
    """Results refer to their network, which the parent already has."""

    network: Network

    def persistent_id(self, value: object) -> str | None:
        return "network" if value is self.network else None


class _Unpacker(pickle.Unpickler):
    network: Network

    def persistent_load(self, _: object) -> Network:
        return self.network


def receive(stream: IO[bytes], network: Network) -> Any:
    """The worker's next message: a Progress, a result or an MfbpError."""
    unpacker = _Unpacker(io.BytesIO(pickle.load(stream)))
    unpacker.network = network
    return unpacker.load()


def _send(stream: IO[bytes], network: Network, message: object) -> None:
    packed = io.BytesIO()
    packer = _Packer(packed)
    packer.network = network
    packer.dump(message)
    pickle.dump(packed.getvalue(), stream)
    stream.flush()


def _listen(stream: IO[bytes], jobs: "queue.Queue[Any]", stop: threading.Event) -> None:
    try:
        while True:
            message = pickle.load(stream)
            if message == STOP:
                stop.set()
            else:
                stop.clear()
                jobs.put(message)
            del message
    except EOFError:
        pass  # the server is gone
    except Exception:
        traceback.print_exc()  # such as a job whose module does not load
    finally:
        os._exit(0)


def _run(
    answers: IO[bytes], stop: threading.Event, operation: Any, network: Network, options: Any
) -> None:
    next_news = 0.0

    def progress(news: Progress) -> None:
        nonlocal next_news
        if time.monotonic() >= next_news:
            _send(answers, network, news)
            next_news = time.monotonic() + _NEWS_SECONDS

    try:
        outcome = operation(network, **options, stop=stop, progress=progress)
    except MfbpError as error:
        outcome = error
    except Exception as error:
        traceback.print_exc()
        outcome = SolverError(f"The solver failed ({type(error).__name__}).")
    _send(answers, network, outcome)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(10)  # pages stay quick while solvers fill the processors
    # Private copies, so that no library's printing and no child process gets into the conversation.
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(sys.stderr.fileno(), 1)
    jobs: queue.Queue[Any] = queue.Queue()
    stop = threading.Event()
    threading.Thread(target=_listen, args=(orders, jobs, stop), daemon=True).start()
    while True:
        _run(answers, stop, *jobs.get())
