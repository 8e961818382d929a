"""mfbp sweep"""

from argparse import ArgumentParser
from dataclasses import replace

import mfbp
from mfbp.cli import flags
from mfbp.cli.output import MAX_ROWS, Output, table_lines
from mfbp.cli.request import Request
from mfbp.views import tables, wording


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    flags.add_unit_costs(parser)
    parser.add_argument("--up-to", metavar="B", help="leave out the steps that cost more")


def run(request: Request) -> Output:
    counting = request.args.unit_costs
    frontier = mfbp.sweep(
        request.network, unit_costs=counting, up_to=request.args.up_to, **request.options
    )
    first_steps = replace(frontier, steps=frontier.steps[:MAX_ROWS])
    return frontier, lambda: [
        wording.frontier_heading(frontier, counting),
        *([wording.STEPS] if counting else []),
        *filter(None, [wording.frontier_caveat(frontier)]),
        *table_lines(tables.frontier_table(first_steps, counting, 3), len(frontier.steps)),
    ]
