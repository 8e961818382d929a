"""mfbp interdict"""

from argparse import ArgumentParser

import mfbp
from mfbp.analysis.blocker import INTERDICTION_METHODS
from mfbp.cli import flags
from mfbp.cli.commands.solve import solution_lines
from mfbp.cli.output import Output
from mfbp.cli.request import Request
from mfbp.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_question(parser)
    parser.add_argument("--budget", metavar="B", help="the most that the failures may cost")
    flags.add_unit_costs(parser)
    flags.add_method(parser, INTERDICTION_METHODS)


def run(request: Request) -> Output:
    args, question = request.args, request.study.question
    if args.budget is None and not question.use_budget:
        raise InputError("Give a budget: --budget 3.")
    budget = question.budget_arguments if args.budget is None else {"budget": args.budget}
    asked = {"unit_costs": args.unit_costs} | budget
    solution = mfbp.interdict(request.network, **asked, method=args.method, **request.options)
    return solution, lambda: solution_lines(solution, counting=False)
