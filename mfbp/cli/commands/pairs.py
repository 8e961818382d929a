"""mfbp pairs"""

import contextlib
from argparse import ArgumentParser

import mfbp
from mfbp.analysis.executors import dask_cluster
from mfbp.cli import flags
from mfbp.cli.output import MAX_ROWS, Output, table_lines
from mfbp.cli.request import Request
from mfbp.views import tables, wording


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_network(parser, ends="every node")
    flags.add_target(parser, ", or “demand” for each pair's own")
    flags.add_time_limit(parser)
    parser.add_argument(
        "--node", action="append", metavar="NAME", help="compare only these nodes (repeatable)"
    )
    flags.add_scheduler(parser)


def run(request: Request) -> Output:
    args, network = request.args, request.network
    chosen = {"nodes": args.node, "sources": args.source, "sinks": args.sink}
    with dask_cluster(args.scheduler) if args.scheduler else contextlib.nullcontext() as executor:
        result = mfbp.pairs(
            network, **request.target, **chosen, executor=executor, **request.options
        )
    return result, lambda: [
        wording.pairs_verdict(result, network.table.symmetric, network.unit),
        "Each pair is taken alone, with the whole network to itself.",
        *table_lines(tables.pairs_table(result.pairs[:MAX_ROWS], network.unit), len(result.pairs)),
    ]
