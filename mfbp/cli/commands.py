"""What each command does. It returns its result, and a way to say it in words."""

import contextlib
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import mfbp
from mfbp.analysis.executors import dask_cluster
from mfbp.analysis.formulation import formulate
from mfbp.analysis.results import Loss, Solution
from mfbp.cli.request import Request
from mfbp.errors import InputError
from mfbp.formats.writing import save
from mfbp.model.amounts import Amount, quoted
from mfbp.model.links import Link
from mfbp.model.status import Status
from mfbp.model.study import Scenario
from mfbp.model.units import typed_capacity
from mfbp.views import tables, wording

MAX_ROWS = 50

Output = tuple[object, Callable[[], list[str]]]


def solve(request: Request) -> Output:
    args = request.args
    solution = mfbp.solve(
        request.network,
        **request.target,
        unit_costs=args.unit_costs,
        method=args.method,
        **request.options,
    )
    return solution, lambda: _solution_lines(solution, args.unit_costs)


def interdict(request: Request) -> Output:
    args, question = request.args, request.study.question
    if args.budget is None and not question.use_budget:
        raise InputError("Give a budget: --budget 3.")
    budget = question.budget if args.budget is None else args.budget
    solution = mfbp.interdict(
        request.network, budget, unit_costs=args.unit_costs, method=args.method, **request.options
    )
    return solution, lambda: _solution_lines(solution, False)


def _solution_lines(solution: Solution, counting: bool) -> list[str]:
    unit = solution.blocked.network.unit
    figures = [
        *map(list, wording.figures(solution)),
        ["Source side U", wording.listed(solution.source_side, 8) or "none: the flow is unlimited"],
    ]
    return [
        wording.verdict(solution),
        *([wording.resilience(solution)] if counting else []),
        "",
        *_aligned(figures),
        *_table(tables.elements_table(solution.blocked[:MAX_ROWS], unit), len(solution.blocked)),
    ]


def sweep(request: Request) -> Output:
    counting = request.args.unit_costs
    frontier = mfbp.sweep(request.network, unit_costs=counting, **request.options)
    return frontier, lambda: [
        f"The least flow {wording.terminals(request.network)} for each "
        f"{'number of failures' if counting else 'cost'}.",
        *filter(None, [wording.STEPS * counting, wording.frontier_caveat(frontier)]),
        *_table(
            tables.frontier_table(replace(frontier, steps=frontier.steps[:MAX_ROWS]), counting, 3),
            len(frontier.steps),
        ),
    ]


def pairs(request: Request) -> Output:
    args, network = request.args, request.network
    chosen = {"nodes": args.node, "sources": args.source, "sinks": args.sink}
    with dask_cluster(args.scheduler) if args.scheduler else contextlib.nullcontext() as executor:
        result = mfbp.pairs(
            network, **request.target, **chosen, executor=executor, **request.options
        )
    return result, lambda: [
        wording.pairs_verdict(result, not network.table.directed.any()),
        "Each pair is taken alone, with the whole network to itself.",
        *_table(tables.pairs_table(result.pairs[:MAX_ROWS], network.unit), len(result.pairs)),
    ]


def harden(request: Request) -> Output:
    result = mfbp.harden(
        request.network, **request.target, failures=request.args.failures, **request.options
    )
    table = tables.protection_table(result.protected[:MAX_ROWS], request.network.unit)
    return result, lambda: [
        wording.hardening_verdict(result),
        *_table(table, len(result.protected)),
    ]


@dataclass(frozen=True)
class _WeakSpots:
    status: Status
    losses: tuple[Loss, ...]
    alternatives: tuple[Solution, ...]


def critical(request: Request) -> Output:
    args, network = request.args, request.network
    limits = {} if args.time_limit is None else {"time_limit": args.time_limit / 2}
    ranking = mfbp.critical(network, **request.options | limits)
    sets = mfbp.Alternatives("optimal", ())
    if request.has_target:
        sets = mfbp.alternatives(
            network,
            **request.target,
            count=args.count,
            unit_costs=args.unit_costs,
            **request.options | limits,
        )
    status = ranking.status if ranking.status != "optimal" else sets.status
    return _WeakSpots(status, ranking.losses, sets.solutions), lambda: [
        f"Single failures that lower the flow {wording.terminals(network)}: "
        f"{len(ranking.losses):,}.",
        *(["Time ran out, so the lists may be incomplete."] if status != "optimal" else []),
        *_table(
            tables.ranking_table(replace(ranking, losses=ranking.losses[:MAX_ROWS]), network.unit),
            len(ranking.losses),
        ),
        *(["", "The cheapest minimal sets that reach the target:"] if sets.solutions else []),
        *_table(tables.alternatives_table(sets, network.unit), len(sets.solutions)),
    ]


def compare(request: Request) -> Output:
    network, trial = request.network, _scenario_from_flags(request.args, request.network.unit)
    trial.applied(network)  # a slip in a flag is an error, not a row of the table
    scenarios = [*request.study.scenarios, *([] if trial.is_empty else [trial])]
    result = mfbp.compare(network, **request.target, scenarios=scenarios, **request.options)
    goal = wording.reached(request.study.question.wording, result.target, network.unit)
    return result, lambda: [
        f"ζ is the fewest further failures that take {wording.terminals(network)} {goal}.",
        *_table(tables.comparison_table(result, network), len(result.outlooks)),
    ]


def _scenario_from_flags(args: Namespace, unit: str) -> Scenario:
    def capacity(text: str) -> Amount:
        return typed_capacity(text, unit, "The capacity")

    added = [(link, True) for link in args.add_link] + [
        (link, False) for link in args.add_two_way_link
    ]
    return Scenario(
        "With these changes",
        tuple(args.without_link),
        tuple(args.without_node),
        tuple(args.without_group),
        tuple((link_id, capacity(text)) for link_id, text in args.set_capacity),
        tuple(Link(a, b, capacity(text), directed=one_way) for (a, b, text), one_way in added),
    )


@dataclass(frozen=True)
class _Written:
    path: str
    left_out: tuple[str, ...] = ()


def _written(path: str, left_out: tuple[str, ...] = ()) -> Output:
    losses = [f"That format cannot hold: {'; '.join(left_out)}."] if left_out else []
    return _Written(path, left_out), lambda: [f"Wrote {path}.", *losses]


def report(request: Request) -> Output:
    args, study = request.args, request.study
    if Path(args.out).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"A report is written as .html, not {quoted(args.out)}.")
    made = mfbp.report(
        study.network,
        **request.target,
        budget=study.question.budget if study.question.use_budget else None,
        scenarios=study.scenarios,
        description=study.description,
        unit_costs=args.unit_costs,
        **request.options,
    )
    save(args.out, made.html.encode())
    return _written(args.out)


def model(request: Request) -> Output:
    from mfbp.analysis.plain_model import plain_model  # loads PuLP

    args, target = request.args, request.target
    formulation = formulate(
        request.network, fail=request.study.question.fail, unit_costs=args.unit_costs
    )
    text = plain_model(formulation, target.get("phi"), target.get("at_least")).text(
        Path(args.out).suffix.lower()
    )
    save(args.out, text.encode())
    return _written(args.out)


def convert(request: Request) -> Output:
    return _written(request.args.out, mfbp.write(request.study, request.args.out))


COMMANDS = {
    run.__name__: run
    for run in (solve, interdict, sweep, pairs, harden, critical, compare, report, model, convert)
}


def _table(table: tables.Table, total: int) -> list[str]:
    if not table.rows:
        return []
    more = (
        [f"… and {total - len(table.rows):,} more; --json lists them all."]
        if total > len(table.rows)
        else []
    )
    return ["", *_aligned([list(table.headers), *table.texts()]), *more]


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
