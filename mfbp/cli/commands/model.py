"""mfbp model"""

from argparse import ArgumentParser
from pathlib import Path

from mfbp.analysis.model_export import model_text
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
    args, network, question = request.args, request.network, request.study.question
    suffix = Path(args.out).suffix.lower()
    text = model_text(
        network, suffix, **request.target, unit_costs=args.unit_costs, **question.measure_arguments
    )
    save(args.out, text.encode())
    return written(args.out, offered=network.demands.offered if question.traffic else None)
