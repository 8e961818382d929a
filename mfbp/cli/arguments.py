"""The commands and their flags."""

import argparse
from typing import Any, NoReturn, get_args

from mfbp import __version__
from mfbp.errors import InputError
from mfbp.solvers.cuts.methods import BlockerMethod, InterdictionMethod

_METHODS = "the fast exact method (default), the plain ILP, or the other problem's ILP"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See “{self.prog} --help”.")


def build_parser() -> argparse.ArgumentParser:
    # Abbreviated flags would stop working whenever a new flag shared their start.
    parser = _Parser(
        prog="mfbp",
        description="Find the cheapest failures that push a network's flow "
        "down to a target, with proof.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mfbp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, out: str = "") -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.add_argument(
            "file", metavar="FILE", help="a network file in any format, or an instance folder"
        )
        if out:
            sub.add_argument("out", metavar="OUT", help=out)
        _add_common(sub, name)
        return sub

    app = commands.add_parser("app", help="open the app in a browser", allow_abbrev=False)
    app.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on (default: this machine only)"
    )
    app.add_argument("--port", type=int, help="default: 8501, or the next free one")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")

    solve = command("solve", "the cheapest failures that leave at most a target flow")
    solve.add_argument("--method", choices=get_args(BlockerMethod), default="auto", help=_METHODS)
    interdict = command("interdict", "the failures within a budget that leave the least flow")
    interdict.add_argument("--budget", metavar="B", help="the most that the failures may cost")
    interdict.add_argument(
        "--method", choices=get_args(InterdictionMethod), default="auto", help=_METHODS
    )
    sweep = command("sweep", "the least flow for every cost: the answer for all targets at once")
    pairs = command("pairs", "the fewest failures that reach the target, for every pair of nodes")
    pairs.add_argument(
        "--node", action="append", metavar="NAME", help="compare only these nodes (repeatable)"
    )
    pairs.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address"
    )
    harden = command("harden", "the cheapest protection against any K failures")
    harden.add_argument(
        "--failures", type=int, required=True, metavar="K", help="how many failures to survive"
    )
    critical = command(
        "critical", "the flow lost when each element fails alone, and the cheapest blocking sets"
    )
    critical.add_argument(
        "--count", type=int, default=5, metavar="N", help="how many sets to list (default: 5)"
    )
    compare = command(
        "compare", "flow and ζ with some changes, beside the baseline and saved scenarios"
    )
    for flag, values in (
        ("--without-link", ["ID"]),
        ("--without-node", ["NAME"]),
        ("--without-group", ["NAME"]),
        ("--set-capacity", ["ID", "X"]),
        ("--add-link", ["FROM", "TO", "X"]),
        ("--add-two-way-link", ["FROM", "TO", "X"]),
    ):
        action: dict[str, Any] = {
            "action": "append" if len(values) > 1 else "extend",
            "default": [],
        }
        compare.add_argument(
            flag, nargs=len(values), metavar=tuple(values), help="repeatable", **action
        )
    report = command("report", "write a self-contained HTML report", "the .html file to write")
    model = command(
        "model", "write the blocker's ILP for another solver", "the .lp or .mps file to write"
    )
    convert = command(
        "convert",
        "save a network in another format",
        "ends in .json, .csv, .xlsx, .graphml or .max",
    )

    for sub in (solve, pairs, harden, critical, compare, report, model, convert):
        extra = ", or “demand” for each pair's own" if sub is pairs else ""
        target = sub.add_mutually_exclusive_group()
        target.add_argument(
            "--phi", metavar="Φ", help=f"the most flow that may be left: 12, 10G or 60%%{extra}"
        )
        target.add_argument(
            "--at-least", metavar="D", help="the flow that is needed; less counts as blocked"
        )
    for sub in (solve, interdict, sweep, critical, report, model):
        sub.add_argument(
            "--unit-costs", action="store_true", help="count every failure as 1, which gives ζ"
        )
    return parser


def _add_common(sub: argparse.ArgumentParser, name: str) -> None:
    for role in ("source", "sink"):
        usual = "every node" if name == "pairs" else "from the file"
        sub.add_argument(
            f"--{role}", action="append", metavar="NAME", help=f"repeatable (default: {usual})"
        )
    sub.add_argument(
        "--fail", metavar="KINDS", help="what can fail: any of links,nodes,groups (default: links)"
    )
    if name not in ("convert", "model"):
        sub.add_argument(
            "--time-limit", type=float, metavar="SECONDS", help="then give the best answer so far"
        )
    sub.add_argument("--json", action="store_true", help="print the result as JSON")

    risks = sub.add_argument_group("nodes and groups (each flag is repeatable)")
    for kind in ("node", "group"):
        for flag, summary in (
            (f"--{kind}-cost", "what making it fail costs"),
            (f"--{kind}-protection-cost", "what protecting it costs"),
        ):
            risks.add_argument(
                flag,
                nargs=2,
                action="append",
                default=[],
                metavar=("NAME", "X"),
                help=f"{summary} (default: 1)",
            )
        risks.add_argument(
            f"--protect-{kind}", action="append", default=[], metavar="NAME", help="it never fails"
        )

    reading = sub.add_argument_group("reading the file")
    direction = reading.add_mutually_exclusive_group()
    direction.add_argument(
        "--undirected",
        dest="directed",
        action="store_const",
        const=False,
        help="make every link two-way",
    )
    direction.add_argument(
        "--directed",
        dest="directed",
        action="store_const",
        const=True,
        help="make every link one-way",
    )
    reading.add_argument(
        "--default-capacity", metavar="X", help="for links that have none: 10, 10G or inf"
    )
    reading.add_argument("--unit", help="the unit of the file's plain capacities, such as Gb/s")
    for role in ("source", "target", "capacity", "cost", "groups"):
        reading.add_argument(f"--{role}-column", metavar="NAME", help=f"holds each link's {role}")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    reading.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    reading.add_argument("--sheet", metavar="NAME", help="of an Excel workbook")
