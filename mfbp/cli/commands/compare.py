"""mfbp compare"""

from argparse import ArgumentParser, Namespace

import mfbp
from mfbp.cli import flags
from mfbp.cli.output import Output, table_lines
from mfbp.cli.request import Request
from mfbp.model.amounts import Amount
from mfbp.model.links import Link
from mfbp.model.study import Scenario
from mfbp.model.units import typed_capacity
from mfbp.views import tables, wording

_CHANGES = {
    "--without-link": ("ID",),
    "--without-node": ("NAME",),
    "--without-group": ("NAME",),
    "--set-capacity": ("ID", "X"),
    "--add-link": ("FROM", "TO", "X"),
    "--add-two-way-link": ("FROM", "TO", "X"),
}


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    flags.add_target(parser)
    for flag, values in _CHANGES.items():
        action = "append" if len(values) > 1 else "extend"
        parser.add_argument(
            flag, nargs=len(values), metavar=values, action=action, default=[], help="repeatable"
        )


def run(request: Request) -> Output:
    network, trial = request.network, _scenario(request.args, request.network.unit)
    trial.applied(network)  # a slip in a flag is an error, not a row of the table
    scenarios = [*request.study.scenarios, *([] if trial.is_empty else [trial])]
    result = mfbp.compare(network, **request.target, scenarios=scenarios, **request.options)
    goal = wording.reached(request.study.question.wording, result.target, network.unit)
    return result, lambda: [
        f"ζ is the fewest further failures that take {wording.subject(network, result)} {goal}.",
        *table_lines(tables.comparison_table(result, network)),
    ]


def _scenario(args: Namespace, unit: str) -> Scenario:
    def capacity(text: str) -> Amount:
        return typed_capacity(text, unit, "The capacity")

    return Scenario(
        "With these changes",
        tuple(args.without_link),
        tuple(args.without_node),
        tuple(args.without_group),
        tuple((link_id, capacity(text)) for link_id, text in args.set_capacity),
        (
            *(Link(a, b, capacity(text)) for a, b, text in args.add_link),
            *(Link(a, b, capacity(text), directed=False) for a, b, text in args.add_two_way_link),
        ),
    )
