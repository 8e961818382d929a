"""The entry point: exit status 0 with an answer, 2 for bad input, 1 if a solver fails."""

import contextlib
import io
import os
import re
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import fields

from mfbp.analysis.results import to_json
from mfbp.cli.arguments import build_parser
from mfbp.cli.commands import COMMANDS
from mfbp.cli.request import Request
from mfbp.errors import InputError, MfbpError
from mfbp.formats.reading import open_source
from mfbp.formats.shared.draft import ReadOptions
from mfbp.paths import APP_ROOT


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page has no "→"
    try:
        args = build_parser().parse_args(argv)
        if args.command == "app":
            _serve(args)
        else:
            _run(args)
    except MfbpError as error:
        print(_printable(f"mfbp: {error}"), file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after "| head"
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _run(args: Namespace) -> None:
    options = ReadOptions(
        **{field.name: getattr(args, field.name) for field in fields(ReadOptions)}
    )
    reading = open_source(args.file, options)
    with _stop_on_interrupt() as stop:
        request = Request(args, reading, stop)
        result, lines = COMMANDS[args.command](request)
    for note in request.notes:
        print(_printable(f"Note: {note}"), file=sys.stderr)
    print(to_json(result) if args.json else "\n".join(map(_printable, lines())), flush=True)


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


def _serve(args: Namespace) -> None:
    from streamlit.web import cli

    # The rest of the settings are in .streamlit/config.toml, beside app.py.
    flags = [f"--server.address={args.host}", "--browser.gatherUsageStats=false"]
    flags += [f"--server.port={args.port}"] if args.port is not None else []
    flags += ["--server.headless=true"] if args.no_browser else []
    cli.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="streamlit")
