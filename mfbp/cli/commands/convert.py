"""mfbp convert"""

from argparse import ArgumentParser

import mfbp
from mfbp.cli import flags
from mfbp.cli.output import Output, written
from mfbp.cli.request import Request


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_network(parser, "ends in .json, .csv, .xlsx, .graphml or .max")
    flags.add_target(parser)
    flags.add_traffic(parser)


def run(request: Request) -> Output:
    args, study = request.args, request.study
    if args.phi is not None or args.at_least is not None:
        mfbp.Question(target=study.question.target).check(study.network.unit)
    return written(args.out, mfbp.write(study, args.out))
