"""The list of commands. Each is a module in commands/, loaded only when it is asked for."""

import argparse
import importlib
from collections.abc import Sequence
from typing import NoReturn

from mfbp import __version__
from mfbp.errors import InputError

COMMANDS = {
    "app": "open the app in a browser",
    "solve": "the cheapest failures that leave at most a target flow",
    "interdict": "the failures within a budget that leave the least flow",
    "sweep": "the least flow for every cost: the answer for all targets at once",
    "pairs": "the fewest failures that reach the target, for every pair of nodes",
    "harden": "the cheapest protection against any K failures",
    "critical": "the flow lost when each element fails alone, and the cheapest blocking sets",
    "compare": "flow and ζ with some changes, beside the baseline and saved scenarios",
    "loads": "each link's load under shortest-path or best routing, and its worst after K failures",
    "availability": "how much of the time the target is met, as a proved interval",
    "upgrade": "the cheapest capacity to add so that the target holds after any K failures",
    "report": "write a self-contained HTML report",
    "model": "write the blocker's ILP for another solver",
    "convert": "save a network in another format",
    "experiment": "time the fast method and the plain ILP on random networks",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See “{self.prog} --help”.")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """The arguments, with the command's own function as `run`."""
    # Abbreviated flags would stop working whenever a new flag shared their start.
    parser = _Parser(
        prog="mfbp",
        description="Find the cheapest failures that push a network's flow "
        "down to a target, with proof.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mfbp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in argv[:1]:
            module = importlib.import_module(f"mfbp.cli.commands.{name}")
            module.add_arguments(sub)
            sub.set_defaults(run=module.run)
    return parser.parse_args(argv)
