"""mfbp solve"""

from argparse import ArgumentParser

import mfbp
from mfbp.analysis.blocker import BLOCKER_METHODS, Solution
from mfbp.cli import flags
from mfbp.cli.output import MAX_ROWS, Output, aligned, table_lines
from mfbp.cli.request import Request
from mfbp.views import tables, wording


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    flags.add_target(parser)
    flags.add_unit_costs(parser)
    flags.add_method(parser, BLOCKER_METHODS)


def run(request: Request) -> Output:
    args = request.args
    solution = mfbp.solve(
        request.network,
        **request.target,
        unit_costs=args.unit_costs,
        method=args.method,
        **request.options,
    )
    return solution, lambda: solution_lines(solution, args.unit_costs)


def solution_lines(solution: Solution, counting: bool) -> list[str]:
    """The verdict, the figures and what fails. `counting` adds what ζ guarantees."""
    unit = solution.blocked.network.unit
    side = wording.listed(solution.source_side, 8) or "none: the flow is unlimited"
    figures = [*map(list, wording.figures(solution)), ["Source side U", side]]
    return [
        wording.verdict(solution),
        *([wording.resilience(solution)] if counting else []),
        "",
        *aligned(figures),
        *table_lines(
            tables.elements_table(solution.blocked[:MAX_ROWS], unit), len(solution.blocked)
        ),
    ]
