"""mfbp critical"""

from argparse import ArgumentParser
from dataclasses import dataclass, replace

import mfbp
from mfbp.analysis.blocker import Solution
from mfbp.analysis.critical import Ranking
from mfbp.cli import flags
from mfbp.cli.output import MAX_ROWS, Output, table_lines
from mfbp.cli.request import Request
from mfbp.views import tables, wording


@dataclass(frozen=True)
class _WeakSpots(Ranking):
    """The JSON joins the results of two operations."""

    alternatives: tuple[Solution, ...] = ()


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    flags.add_target(parser)
    flags.add_unit_costs(parser)
    parser.add_argument(
        "--count", type=int, default=5, metavar="N", help="how many sets to list (default: 5)"
    )


def run(request: Request) -> Output:
    args, network, options = request.args, request.network, request.options
    if args.time_limit is not None and request.has_target:
        options["time_limit"] = args.time_limit / 2
    ranking = mfbp.critical(network, **options)
    sets = mfbp.Alternatives("optimal", ())
    if request.has_target:
        sets = mfbp.alternatives(
            network, **request.target, count=args.count, unit_costs=args.unit_costs, **options
        )
    status = ranking.status if ranking.status != "optimal" else sets.status
    first_losses = replace(ranking, losses=ranking.losses[:MAX_ROWS])
    result = _WeakSpots(**vars(replace(ranking, status=status)), alternatives=sets.solutions)
    flow = wording.the_flow(network, ranking)
    return result, lambda: [
        f"Single failures that lower {flow}: {len(ranking.losses):,}.",
        *(["Time ran out, so the lists may be incomplete."] if status != "optimal" else []),
        *table_lines(tables.ranking_table(first_losses, network.unit), len(ranking.losses)),
        *(["", "The worst double failures:"] if ranking.doubles else []),
        *table_lines(tables.doubles_table(ranking, network.unit)),
        *(["", "The cheapest minimal sets that reach the target:"] if sets.solutions else []),
        *table_lines(tables.alternatives_table(sets, network.unit)),
    ]
