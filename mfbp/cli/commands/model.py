"""mfbp model"""

from argparse import ArgumentParser
from pathlib import Path

from mfbp.analysis.measures import measure_of
from mfbp.analysis.plain_model import plain_model
from mfbp.cli import flags
from mfbp.cli.output import Output, written
from mfbp.cli.request import Request
from mfbp.formats.writing import save


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_network(parser, "the .lp or .mps file to write")
    flags.add_traffic(parser)
    flags.add_target(parser)
    flags.add_unit_costs(parser)


def run(request: Request) -> Output:
    args, target = request.args, request.target
    what = request.study.question.measure_arguments
    measure = measure_of(request.network, unit_costs=args.unit_costs, **what)
    model = plain_model(measure, target.get("phi"), target.get("at_least"))
    save(args.out, model.text(Path(args.out).suffix.lower()).encode())
    return written(args.out, offered=measure.result_fields.get("offered"))
