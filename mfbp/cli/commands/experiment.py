"""mfbp experiment"""

import sys
from argparse import ArgumentParser
from pathlib import Path

from mfbp.analysis.blocker import BLOCKER_METHODS
from mfbp.analysis.experiment import DENSITY, LIMIT_EACH, METHODS, NODES, SEEDS, experiment
from mfbp.analysis.results import Progress
from mfbp.cli import flags
from mfbp.cli.output import Output, table_lines
from mfbp.cli.request import Request
from mfbp.errors import InputError
from mfbp.views import experiment as views


def add_arguments(parser: ArgumentParser) -> None:
    sizes = " ".join(map(str, NODES))
    parser.add_argument(
        "--nodes", nargs="+", action="extend", metavar="N", help=f"the sizes (default: {sizes})"
    )
    for flag, default, metavar, summary in (
        ("--density", DENSITY, "X", "the chance that two nodes are linked"),
        ("--seeds", SEEDS, "N", "how many networks of each size"),
        ("--limit-each", LIMIT_EACH, "SECONDS", "then one solve counts as not proved"),
    ):
        parser.add_argument(
            flag, default=default, metavar=metavar, help=f"{summary} (default: {default})"
        )
    parser.add_argument(
        "--method",
        nargs="+",
        action="extend",
        choices=BLOCKER_METHODS,
        help=f"the methods to compare (default: {' '.join(METHODS)})",
    )
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also write a row for each solve")
    flags.add_time_limit(parser)
    flags.add_json(parser)


def run(request: Request) -> Output:
    args = request.args
    if args.csv:
        _write(args.csv, b"", "ab")  # a path that cannot be written is refused before the work
    result = experiment(
        args.nodes or NODES,
        density=args.density,
        seeds=args.seeds,
        methods=args.method or METHODS,
        limit_each=args.limit_each,
        progress=_show_progress if sys.stderr.isatty() else None,
        **request.limits,
    )
    if sys.stderr.isatty():
        print(file=sys.stderr)
    if args.csv:
        _write(args.csv, views.trials_table(result).csv(), "wb")
    return result, lambda: [
        *filter(None, [views.verdict(result), views.speed_up(result)]),
        *table_lines(views.summary_table(result)),
        *(["", f"Wrote {args.csv}."] if args.csv else []),
    ]


def _show_progress(news: Progress) -> None:
    print(f"\r{news.done} of {news.total} solves", end="", file=sys.stderr, flush=True)


def _write(path: Path, content: bytes, mode: str) -> None:
    try:
        with path.open(mode) as file:
            file.write(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from error
