"""mfbp upgrade"""

from argparse import ArgumentParser
from typing import Any, get_args

from mfbp.analysis.upgrade import upgrade
from mfbp.analysis.upgrade.results import Prices
from mfbp.cli import flags
from mfbp.cli.commands.loads import add_ecmp_flags, executor_of
from mfbp.cli.output import Output, table_lines
from mfbp.cli.request import Request
from mfbp.views.upgrade import routes_table, upgrade_table
from mfbp.views.wording.upgrade import upgrade_facts, upgrade_verdict


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    flags.add_target(parser)
    parser.add_argument(
        "--failures", type=int, required=True, metavar="K", help="how many failures to survive"
    )
    parser.add_argument(
        "--module", required=True, metavar="SIZE", help="one module's capacity: 100 or 100G"
    )
    parser.add_argument(
        "--prices",
        choices=get_args(Prices),
        default="column",
        help="a module costs its link's upgrade_cost or else 1 (default), always 1, or its km",
    )
    parser.add_argument(
        "--candidate",
        nargs=2,
        action="append",
        default=[],
        metavar=("FROM", "TO"),
        help="a route that could be built (repeatable); so is any link of capacity 0",
    )
    parser.add_argument(
        "--suggest-routes",
        action="store_true",
        help="where failures cut a site off, consider the shortest new routes across the cut",
    )
    parser.add_argument("--routing", choices=["ecmp"], help="plan for shortest-path routing")
    parser.add_argument(
        "--max-utilisation", metavar="U", help="under ECMP, what no link may pass: 0.8 or 80%%"
    )
    add_ecmp_flags(parser)


def run(request: Request) -> Output:
    args = request.args
    target: dict[str, Any] = {"phi": args.phi, "at_least": args.at_least}
    if args.routing is None and args.max_utilisation is None:
        target = request.target
    with executor_of(args) as executor:
        result = upgrade(
            request.network,
            **target,
            failures=args.failures,
            module=args.module,
            prices=args.prices,
            candidates=args.candidate,
            suggest_routes=args.suggest_routes,
            routing=args.routing,
            max_utilisation=args.max_utilisation,
            metric=args.metric,
            executor=executor,
            **request.options,
        )
    advice = "Add --suggest-routes to plan with such routes, or give your own with --candidate."
    return result, lambda: [
        upgrade_verdict(result),
        *upgrade_facts(result),
        *table_lines(upgrade_table(result)),
        *table_lines(routes_table(result)),
        *(["", advice] if result.suggestions else []),
    ]
