"""mfbp harden"""

from argparse import ArgumentParser

import mfbp
from mfbp.cli import flags
from mfbp.cli.output import MAX_ROWS, Output, table_lines
from mfbp.cli.request import Request
from mfbp.views import tables, wording


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    flags.add_target(parser)
    parser.add_argument(
        "--failures", type=int, required=True, metavar="K", help="how many failures to survive"
    )


def run(request: Request) -> Output:
    result = mfbp.harden(
        request.network, **request.target, failures=request.args.failures, **request.options
    )
    table = tables.protection_table(result.protected[:MAX_ROWS], request.network.unit)
    return result, lambda: [
        wording.hardening_verdict(result),
        *table_lines(table, len(result.protected)),
    ]
