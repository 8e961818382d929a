"""mfbp report"""

from argparse import ArgumentParser
from pathlib import Path

import mfbp
from mfbp.cli import flags
from mfbp.cli.commands.availability import add_rates, rate_arguments
from mfbp.cli.output import Output, written
from mfbp.cli.request import Request
from mfbp.errors import InputError
from mfbp.formats.writing import save
from mfbp.model.amounts import quoted


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser, "the .html file to write")
    flags.add_target(parser)
    flags.add_unit_costs(parser)
    parser.add_argument(
        "--failures",
        type=int,
        metavar="K",
        help="how many failures the advice is to survive (default: one more than today, up to 3)",
    )
    parser.add_argument("--module", metavar="SIZE", help="a module to buy (default: a usual size)")
    add_rates(parser)


def run(request: Request) -> Output:
    args, study = request.args, request.study
    if Path(args.out).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"A report is written as .html, not {quoted(args.out)}.")
    made = mfbp.report(
        request.network,
        **request.target,
        budget=study.question.budget if study.question.use_budget else None,
        scenarios=study.scenarios,
        description=study.description,
        unit_costs=args.unit_costs,
        file=Path(args.file).resolve().name,
        failures=args.failures,
        module=args.module,
        **rate_arguments(args),
        **request.options,
    )
    save(args.out, made.html.encode())
    return written(args.out, offered=made.offered)
