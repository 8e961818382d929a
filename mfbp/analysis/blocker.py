"""The cheapest failures that reach a target, and the most harmful failures within a budget."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from mfbp.analysis.measure import Measure, whole_units
from mfbp.analysis.measures import measure_of
from mfbp.analysis.results import OPTIONAL, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import Target, resolve
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Amount, Numeric, quoted
from mfbp.model.arrays import total
from mfbp.model.elements import Elements
from mfbp.model.network import Terminals
from mfbp.model.status import Status
from mfbp.model.units import typed_number
from mfbp.solvers.engine import Answer

if TYPE_CHECKING:
    from mfbp.analysis.impact import Impact

BLOCKER_METHODS = ("auto", "ilp", "interdiction")
INTERDICTION_METHODS = ("auto", "ilp", "blocker")


@dataclass(frozen=True)
class Solution(Result):
    """A checked set of failures. Numbers are in the network's own units.

    Attributes:
        status: "optimal" (proved), "time_limit" or "infeasible".
        cost: What the failures cost; None if infeasible.
        bound: What no answer can beat: a cost for `solve`, a remaining flow for `interdict`.
        max_flow: The flow, or the carried traffic, with nothing lost.
        remaining_flow: The same after the failures.
        blocked: The `Element`s that fail.
        source_side: U, the nodes that the sources still reach with room to spare. It is empty for
            traffic, and where the remaining flow is unlimited.
        method: The method that was asked for.
        phi: The target. With `at_least`, the largest flow that falls short of it.
        at_least: The needed flow, if the target was given so.
        budget: The budget, for `interdict`.
        protected_flow: If infeasible, the flow that no failure can touch.
        seconds: How long it took.
        impact: For traffic, an `Impact`: who loses what.
        two_way_flow: Where nothing can flow, what would if every link were two-way.
        offered: For traffic, the sum of all demands.
        notes: How the network's file or graph was understood.

    >>> from mfbp import Network
    >>> solve(Network.from_links([("s", "t", 4)]), 0, source="s", sink="t").source_side
    ('s',)
    """

    status: Status
    cost: Amount | None
    bound: Amount | None
    max_flow: Amount
    remaining_flow: Amount
    blocked: Elements
    source_side: tuple[str, ...]
    method: str
    phi: Amount | None = None
    at_least: Amount | None = field(default=None, metadata=OPTIONAL)
    budget: Amount | None = field(default=None, metadata=OPTIONAL)
    protected_flow: Amount | None = field(default=None, metadata=OPTIONAL)
    seconds: float = field(default=0.0, compare=False)
    impact: "Impact | None" = field(default=None, compare=False, repr=False, metadata=OPTIONAL)
    two_way_flow: Amount | None = field(default=None, repr=False, metadata=OPTIONAL)


def solve(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    least_flow: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Solution:
    """Find the cheapest failures that leave a flow of at most `phi`, or below `at_least`.

    With `unit_costs` the cost is ζ: any ζ − 1 failures leave more than `phi`.

    Args:
        network: A `Network` or a networkx graph.
        phi: The most flow that may be left: a number, a bit rate such as "10G", or a percentage
            of the intact flow such as "60%".
        at_least: In place of `phi`: the flow that is needed. Exactly that much is enough.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        unit_costs: Count every failure as 1, whatever its own cost.
        least_flow: Among equally cheap sets, give one that leaves the least. That takes a second
            search; if time runs out in it, the set is still a cheapest one.
        method: "auto" for the fast exact method, "ilp" for the compact integer program, or
            "interdiction" to go through the integer program of `interdict`.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`.

    Returns:
        A `Solution`. A target that no failures reach is the status "infeasible", not an error.

    Raises:
        InputError: An argument cannot be used, or the terminals or demands are missing.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> from mfbp import Network
    >>> triple = Network.from_links([("s", "t", 10, 5)] * 3, source="s", sink="t")
    >>> solve(triple, 10).cost, solve(triple, 10, unit_costs=True).cost
    (10, 2)
    """
    _check_method(method, BLOCKER_METHODS)
    run = Run(time_limit, stop, progress, network)
    measure = measure_of(network, source, sink, fail, unit_costs, traffic)
    target, engine = resolve(measure, phi, at_least), measure.engine
    answer = engine.cheapest(target.limit, run.reporting(measure.cost), method)
    if least_flow and answer.status == "optimal" and len(answer.blocked):
        worst = engine.worst(answer.cost, run.control, near=answer)
        if worst.flow.value < answer.flow.value:
            answer = replace(answer, blocked=worst.blocked, flow=worst.flow)
    return replace(blocker_solution(measure, answer, target, method), seconds=run.seconds)


def interdict(
    network: AnyNetwork,
    budget: Numeric,
    *,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Solution:
    """Find the failures within a budget that leave the least flow, and the cheapest such set.

    Args:
        network: A `Network` or a networkx graph.
        budget: The most that the failures may cost; with `unit_costs`, how many there may be.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        unit_costs: Count every failure as 1, whatever its own cost.
        method: "auto" for the fast exact method, "ilp" for the compact integer program, or
            "blocker" to go through the integer program of `solve`.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`.

    Returns:
        A `Solution`. It is "optimal" once both its flow and its cost are proved the least.

    Raises:
        InputError: An argument cannot be used, or the terminals or demands are missing.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> from mfbp import Network
    >>> triple = Network.from_links([("s", "t", 10, 5)] * 3, source="s", sink="t")
    >>> interdict(triple, 12).remaining_flow
    10
    """
    _check_method(method, INTERDICTION_METHODS)
    run = Run(time_limit, stop, progress, network)
    measure = measure_of(network, source, sink, fail, unit_costs, traffic)
    allowed, engine = typed_number(budget, "The budget"), measure.engine
    limit = min(whole_units(allowed, measure.cost_unit), total(engine.cost))
    answer = engine.worst(limit, run.reporting(measure.flow), method)
    if answer.cost and answer.status == "optimal":
        left = int(answer.flow.value)
        cheaper = engine.cheapest(left, run.control, cutoff=answer.cost, near=answer)
        if len(cheaper.blocked):
            answer = replace(answer, blocked=cheaper.blocked, cost=cheaper.cost, flow=cheaper.flow)
        if cheaper.status == "time_limit":
            answer = replace(answer, status="time_limit")
    solution = _solution(measure, answer, method)
    bound = measure.flow(min(answer.bound, answer.flow.value))
    return replace(solution, bound=bound, budget=allowed, seconds=run.seconds)


def blocker_solution(
    measure: Measure, answer: Answer[Any], target: Target, method: str
) -> Solution:
    """An engine's cheapest set, by name."""
    solution = replace(_solution(measure, answer, method), phi=target.phi, at_least=target.at_least)
    if answer.status == "infeasible":
        return replace(solution, cost=None, protected_flow=measure.floor)
    return replace(solution, bound=measure.cost(answer.bound))


def _solution(measure: Measure, answer: Answer[Any], method: str) -> Solution:
    return Solution(
        status=answer.status,
        cost=measure.cost(answer.cost),
        bound=None,
        max_flow=measure.max_flow,
        remaining_flow=measure.flow(answer.flow.value),
        blocked=measure.elements(answer.blocked),
        method=method,
        two_way_flow=None if measure.max_flow else _two_way_flow(measure),
        **measure.evidence(answer),
        **measure.result_fields,
    )


def _two_way_flow(measure: Measure) -> Amount | None:
    """A table of circuits that was read as one-way often carries nothing."""
    network = measure.network
    if not network.table.directed.any():
        return None
    table = network.table.changed(directed=np.zeros(network.link_count, dtype=bool))
    traffic = "offered" in measure.result_fields
    return measure_of(replace(network, table=table), traffic=traffic).max_flow or None


def _check_method(method: str, known: tuple[str, ...]) -> None:
    if method not in known:
        raise InputError(f"There is no method {quoted(method)}. Choose from {', '.join(known)}.")
