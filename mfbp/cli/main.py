"""The entry point: exit status 0 with an answer, 2 for bad input, 1 if a solver fails."""

import contextlib
import io
import os
import re
import signal
import sys
import threading
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence

from mfbp.cli.parser import parse
from mfbp.errors import InputError, InputWarning, MfbpError, Remedy, worded

# The settings whose flags are not simply their names.
_FLAGS = {("directed", False): "--undirected", ("sources", None): "--source"}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    _keep_every_character()
    try:
        args = parse(sys.argv[1:] if argv is None else argv)
        if args.command == "app":
            args.run(args)
        else:
            if argv is None:  # a process of its own
                _start_arrow_without_pandas()
            _answer(args)
    except MfbpError as error:
        print(_printable(f"mfbp: {worded(error, _as_flag)}"), file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after "| head"
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _keep_every_character() -> None:
    """Windows gives pipes and files a code page that has no Φ, so those get UTF-8."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _start_arrow_without_pandas() -> None:
    """Arrow loads pandas at its first array just to see if it was given a Series.

    That would be a third of a small solve's time. It looks only once, and finds none now.
    """
    import pyarrow

    class WithoutPandas:
        def find_spec(self, name: str, *_: object) -> None:
            if name == "pandas":
                raise ModuleNotFoundError(name)

    sys.meta_path.insert(0, finder := WithoutPandas())
    try:
        pyarrow.array([0])
    finally:
        sys.meta_path.remove(finder)


def _answer(args: Namespace) -> None:
    from mfbp.analysis.results import to_json
    from mfbp.cli.request import Request

    with _stop_on_interrupt() as stop, warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # they are printed as notes
        request = Request(args, stop)
        result, lines = args.run(request)
    for note in dict.fromkeys([*request.notes, *getattr(result, "notes", ())]):
        print(_printable(f"Note: {worded(note, _as_flag)}"), file=sys.stderr)
    print(to_json(result) if args.json else "\n".join(map(_printable, lines())), flush=True)


def _as_flag(remedy: Remedy) -> str:
    value = remedy.value
    if value is None or isinstance(value, bool):
        return _FLAGS.get((remedy.setting, value), f"--{remedy.setting.replace('_', '-')}")
    words = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    typed = words if re.fullmatch(r"[\w.,%/-]+", words) else f'"{words}"'
    return f"--{remedy.setting.replace('_', '-')} {typed}"


def _printable(line: str) -> str:
    """A name must not steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line)


@contextlib.contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C asks for the best answer so far; the second one quits."""
    stop = threading.Event()

    def ask_to_stop(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, ask_to_stop)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
