"""mfbp loads"""

import contextlib
from argparse import ArgumentParser, Namespace
from concurrent.futures import Executor
from typing import get_args

from mfbp.analysis.executors import dask_cluster
from mfbp.analysis.loads import loads
from mfbp.analysis.loads.metrics import with_metric
from mfbp.analysis.loads.results import MetricName, RoutingName
from mfbp.cli import flags
from mfbp.cli.output import Output, table_lines
from mfbp.cli.request import Request
from mfbp.errors import InputError
from mfbp.model.amounts import quoted
from mfbp.model.study import Scenario
from mfbp.model.units import typed_number
from mfbp.views.loads import crossings_table, loads_table, paths_table
from mfbp.views.wording.loads import (
    crossings_text,
    loads_facts,
    loads_verdict,
    paths_text,
    room_text,
)
from mfbp.views.wording.phrases import listed


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_network(parser, ends="")
    flags.add_time_limit(parser)
    parser.add_argument(
        "--routing",
        choices=get_args(RoutingName),
        default="ecmp",
        help="shortest paths with equal splits (default), or the least highest utilisation",
    )
    parser.add_argument(
        "--failures",
        type=int,
        default=0,
        metavar="K",
        help="also find each link's worst over all sets of at most K failures",
    )
    add_ecmp_flags(parser)
    parser.add_argument("--scenario", metavar="NAME", help="apply this saved scenario first")
    parser.add_argument(
        "--set-metric",
        nargs=2,
        action="append",
        default=[],
        metavar=("ID", "X"),
        help="give a link another metric, both ways (repeatable)",
    )
    parser.add_argument("--link", metavar="ID", help="list the demands on this link")
    parser.add_argument("--paths", nargs=2, metavar=("FROM", "TO"), help="list this demand's paths")


def add_ecmp_flags(parser: ArgumentParser) -> None:
    """What ECMP routes by, and where its failure sets run."""
    parser.add_argument(
        "--metric",
        choices=get_args(MetricName),
        default="file",
        help="what ECMP routes by (default: the file's metrics, 1 where missing)",
    )
    flags.add_scheduler(parser)


def executor_of(args: Namespace) -> contextlib.AbstractContextManager[Executor | None]:
    """The cluster of --scheduler, or None."""
    return dask_cluster(args.scheduler) if args.scheduler else contextlib.nullcontext()


def run(request: Request) -> Output:
    args = request.args
    with executor_of(args) as executor:
        result = loads(
            request.network,
            routing=args.routing,
            failures=args.failures,
            fail=request.study.question.fail,
            metric=args.metric,
            scenario=_scenario(request),
            link=args.link,
            demand=args.paths,
            executor=executor,
            **request.limits,
        )

    def lines() -> list[str]:
        text = [loads_verdict(result), *loads_facts(result)]
        if result.routing == "best" and result.status == "optimal" and result.worst_utilisation:
            text.append(room_text(result))
        if args.link is not None:
            text += ["", crossings_text(result, args.link), *table_lines(crossings_table(result))]
        if args.paths:
            text += ["", paths_text(result, *args.paths), *table_lines(paths_table(result))]
        if args.link is None and not args.paths:
            text += table_lines(loads_table(result))
        return text

    return result, lines


def _scenario(request: Request) -> Scenario:
    args, saved = request.args, {one.name: one for one in request.study.scenarios}
    if args.scenario is not None and args.scenario not in saved:
        known = listed([quoted(name) for name in saved]) or "none"
        raise InputError(f"There is no scenario {quoted(args.scenario)}. This file has {known}.")
    scenario = saved.get(args.scenario, Scenario())
    for link_id, text in args.set_metric:
        metric = typed_number(text, f"The metric of link {quoted(link_id)}")
        scenario = with_metric(scenario, request.network, link_id, metric, metric)
    return scenario
