"""mfbp solve"""

from argparse import ArgumentParser

import mfbp
from mfbp.analysis.blocker import BLOCKER_METHODS, Solution
from mfbp.cli import flags
from mfbp.cli.output import MAX_ROWS, Output, aligned, table_lines
from mfbp.cli.request import Request
from mfbp.views import tables, wording

SHORTFALL_ROWS = 10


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
    network, impact = solution.blocked.network, solution.impact
    figures = [*map(list, wording.figures(solution))]
    if impact is None:
        side = wording.listed(solution.source_side, 8) or "none: the flow is unlimited"
        figures.append(["Source side U", side])
    blocked = tables.elements_table(solution.blocked[:MAX_ROWS], network.unit)
    lines = [
        wording.verdict(solution),
        *([wording.resilience(solution)] if counting else []),
        "",
        *aligned(figures),
        *table_lines(blocked, len(solution.blocked)),
    ]
    if impact is None or not impact.shortfalls:
        return lines
    worst_hit = tables.shortfalls_table(impact.shortfalls[:SHORTFALL_ROWS], network.unit)
    return [*lines, "", *wording.who_loses(impact), *table_lines(worst_hit, len(impact.shortfalls))]
