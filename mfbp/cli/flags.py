"""The flags that several commands share."""

from argparse import ArgumentParser
from collections.abc import Sequence

from mfbp.cli.reading import add_reading_flags


def add_network(parser: ArgumentParser, out: str = "", ends: str = "from the file") -> None:
    """FILE, how to read it, its terminals and what can fail. With `out`, a file to write too."""
    parser.add_argument(
        "file", metavar="FILE", help="a network file in any format, or an instance folder"
    )
    if out:
        parser.add_argument("out", metavar="OUT", help=out)
    for role in ("source", "sink") if ends else ():
        parser.add_argument(
            f"--{role}", action="append", metavar="NAME", help=f"repeatable (default: {ends})"
        )
    parser.add_argument(
        "--fail", metavar="KINDS", help="what can fail: any of links,nodes,groups (default: links)"
    )
    add_json(parser)
    _add_risks(parser)
    demands = parser.add_argument_group("demands")
    demands.add_argument("--scale-demands", metavar="X", help="growth: 1.3 or 130%%")
    demands.add_argument("--both-ways", action="store_true", help="each demand also runs back")
    add_reading_flags(parser)


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_target(parser: ArgumentParser, also: str = "") -> None:
    """--phi or --at-least. `also` ends the help of --phi."""
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--phi", metavar="Φ", help=f"the most flow that may be left: 12, 10G or 60%%{also}"
    )
    target.add_argument(
        "--at-least", metavar="D", help="the flow that is needed; less counts as blocked"
    )


def add_traffic(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--traffic",
        action="store_true",
        help="measure all the demands at once, in place of one pair's flow",
    )


def add_unit_costs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--unit-costs", action="store_true", help="count every failure as 1, which gives ζ"
    )


def add_time_limit(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="then give the best answer so far"
    )


def add_method(parser: ArgumentParser, methods: Sequence[str]) -> None:
    summary = "the fast exact method (default), the plain ILP, or the other problem's ILP"
    parser.add_argument("--method", choices=methods, default="auto", help=summary)


def add_scheduler(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address"
    )


def add_question(parser: ArgumentParser, out: str = "") -> None:
    """What most commands take: a network, one pair or all traffic, and a time limit."""
    add_network(parser, out)
    add_traffic(parser)
    add_time_limit(parser)


def _add_risks(parser: ArgumentParser) -> None:
    risks = parser.add_argument_group("nodes and groups (each flag is repeatable)")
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
