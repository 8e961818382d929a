"""The cheapest failures that reach a target, and the most harmful failures within a budget."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import get_args

from mfbp.analysis.formulation import Formulation, formulate, whole_units
from mfbp.analysis.results import Solution
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import Target, resolve
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Numeric, quoted
from mfbp.model.arrays import total
from mfbp.model.network import Terminals
from mfbp.model.units import typed_number
from mfbp.solvers.cuts import methods
from mfbp.solvers.cuts.check import Answer
from mfbp.solvers.cuts.methods import BlockerMethod, InterdictionMethod


def solve(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    method: BlockerMethod = "auto",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Solution:
    """The cheapest failures that leave a maximum flow of at most `phi`, or below `at_least`.

    Either target is a number, a bit rate ("10G") or a percentage of the intact flow ("60%").
    With `unit_costs` the cost is ζ: any ζ − 1 failures leave more than `phi`.

    >>> from mfbp import Network
    >>> triple = Network.from_links([("s", "t", 10, 5)] * 3, source="s", sink="t")
    >>> solve(triple, 10).cost, solve(triple, 10, unit_costs=True).cost
    (10, 2)
    """
    _check_method(method, get_args(BlockerMethod))
    run = Run(time_limit, stop, progress)
    formulation = formulate(network, source, sink, fail, unit_costs)
    target = resolve(formulation, phi, at_least)
    answer = methods.block(
        formulation.problem, target.limit, run.reporting(formulation.cost), method
    )
    return replace(blocker_solution(formulation, answer, target, method), seconds=run.seconds)


def interdict(
    network: AnyNetwork,
    budget: Numeric,
    *,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    method: InterdictionMethod = "auto",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Solution:
    """The failures of total cost at most `budget` that leave the least flow; the cheapest such set.

    >>> from mfbp import Network
    >>> triple = Network.from_links([("s", "t", 10, 5)] * 3, source="s", sink="t")
    >>> interdict(triple, 12).remaining_flow
    10
    """
    _check_method(method, get_args(InterdictionMethod))
    run = Run(time_limit, stop, progress)
    formulation = formulate(network, source, sink, fail, unit_costs)
    problem = formulation.problem
    allowed = typed_number(budget, "The budget")
    limit = min(whole_units(allowed, formulation.cost_unit), total(problem.cost))
    answer = methods.interdict(problem, limit, run.reporting(formulation.flow), method)
    if answer.cost and answer.status == "optimal":
        left, hints = int(answer.flow.value), [answer.flow.side]
        cheaper = methods.block(problem, left, run.control, cutoff=answer.cost, hints=hints)
        if len(cheaper.blocked):
            answer = replace(answer, blocked=cheaper.blocked, cost=cheaper.cost, flow=cheaper.flow)
    solution = _solution(formulation, answer, method)
    return replace(
        solution, bound=formulation.flow(answer.bound), budget=allowed, seconds=run.seconds
    )


def blocker_solution(
    formulation: Formulation, answer: Answer, target: Target, method: str
) -> Solution:
    solution = replace(
        _solution(formulation, answer, method), phi=target.phi, at_least=target.at_least
    )
    if answer.status == "infeasible":
        return replace(
            solution, cost=None, protected_flow=formulation.flow(formulation.problem.floor.value)
        )
    return replace(solution, bound=formulation.cost(answer.bound))


def _solution(formulation: Formulation, answer: Answer, method: str) -> Solution:
    has_cut = answer.flow.value < math.inf
    return Solution(
        status=answer.status,
        cost=formulation.cost(answer.cost),
        bound=None,
        max_flow=formulation.max_flow,
        remaining_flow=formulation.flow(answer.flow.value),
        blocked=formulation.elements(answer.blocked),
        source_side=formulation.source_side(answer.flow.side) if has_cut else (),
        method=method,
    )


def _check_method(method: str, known: tuple[str, ...]) -> None:
    if method not in known:
        raise InputError(f"There is no method {quoted(method)}. Choose from {', '.join(known)}.")
