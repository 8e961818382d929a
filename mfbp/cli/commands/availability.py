"""mfbp availability"""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import Any

import mfbp
from mfbp.analysis.availability.rates import CUTS_PER_1000_KM, REPAIR_HOURS, Defaults, typed_share
from mfbp.cli import flags
from mfbp.cli.output import Output, table_lines
from mfbp.cli.request import Request
from mfbp.views.availability import curve_table, outages_table
from mfbp.views.wording.availability import availability_verdict, goal_verdict, other_ways, proof


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    flags.add_target(parser)
    parser.add_argument("--goal", metavar="P", help="say whether this is met, such as 99.99%%")
    parser.add_argument("--curve", action="store_true", help="bound it for other needs too")
    add_rates(parser)


def add_rates(parser: ArgumentParser) -> None:
    rates = parser.add_argument_group("failure rates, where the file has none")
    rates.add_argument(
        "--link-availability",
        metavar="P",
        help="such as 0.999 or 99.9%%, for links with no length; if all have one, in its place",
    )
    for kind in ("node", "group"):
        rates.add_argument(
            f"--{kind}-availability", metavar="P", help=f"for {kind}s (default: they never fail)"
        )
    rates.add_argument(
        "--cuts-per-1000-km", metavar="N", help=f"in a year (default: {CUTS_PER_1000_KM})"
    )
    rates.add_argument("--repair-hours", metavar="H", help=f"(default: {REPAIR_HOURS})")


def rate_arguments(args: Namespace) -> dict[str, Any]:
    """The flags of `add_rates` that were given, as keywords."""
    given = {field.name: getattr(args, field.name) for field in fields(Defaults)}
    return {name: value for name, value in given.items() if value is not None}


def run(request: Request) -> Output:
    args = request.args
    goal = None if args.goal is None else typed_share(args.goal, "The goal")
    result = mfbp.availability(
        request.network,
        **request.target,
        curve=args.curve,
        **rate_arguments(args),
        **request.options,
    )
    return result, lambda: [
        availability_verdict(result),
        *([] if goal is None else [goal_verdict(result, goal)]),
        *filter(None, [proof(result)]),
        *table_lines(outages_table(result)),
        *filter(None, [other_ways(result)]),
        *table_lines(curve_table(result.curve, request.network.unit)),
        "",
        *result.assumptions,
    ]
