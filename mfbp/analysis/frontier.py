"""The answer for every target and every budget at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from mfbp.analysis.measure import Measure, whole_units
from mfbp.analysis.measures import measure_of
from mfbp.analysis.results import OPTIONAL, Progress, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Amount, Numeric
from mfbp.model.elements import Elements
from mfbp.model.network import Terminals
from mfbp.model.status import Status
from mfbp.model.study import Wording
from mfbp.model.units import typed_number


@dataclass(frozen=True)
class Step:
    """One stair of a `Frontier`.

    Attributes:
        cost: What its failures cost.
        remaining_flow: What they leave.
        blocked: The `Element`s that fail.
        proved: Whether nothing beats it on both cost and flow.
        bound: The least flow possible before the next step's cost.

    >>> from mfbp import Network
    >>> sweep(Network.from_links([("s", "t", 4, 3)], source="s", sink="t")).steps[1].cost
    3
    """

    cost: Amount
    remaining_flow: Amount
    blocked: Elements
    proved: bool
    bound: Amount


@dataclass(frozen=True)
class Frontier(Result):
    """The least flow for every cost.

    Attributes:
        status: "optimal", or "time_limit" if some steps are unproved or missing.
        max_flow: The flow, or the carried traffic, with nothing lost.
        steps: The `Step`s by rising cost.
        seconds: How long it took.
        up_to: Where the curve was meant to end early, the highest cost that it speaks of.
        offered: For traffic, the sum of all demands.
        notes: How the network's file or graph was understood.

    >>> from mfbp import Network
    >>> len(sweep(Network.from_links([("s", "t", 4)] * 3, source="s", sink="t"), up_to=1).steps)
    2
    """

    status: Status
    max_flow: Amount
    steps: tuple[Step, ...]
    seconds: float = field(default=0.0, compare=False)
    up_to: Amount | None = field(default=None, metadata=OPTIONAL)


def sweep(
    network: AnyNetwork,
    *,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    up_to: Numeric | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Frontier:
    """Find every pair of a cost and a remaining flow that nothing beats on both counts.

    With `unit_costs`, a step's flow is what is guaranteed after that many failures.

    Args:
        network: A `Network` or a networkx graph.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
            The curve then fills in from the cheapest failures, and its far end can be out of reach.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        unit_costs: Count every failure as 1, whatever its own cost.
        up_to: Leave out the steps that cost more than this.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`. Its `partial` is the curve so far.

    Returns:
        A `Frontier`, whose steps rise in cost from 0.

    Raises:
        InputError: An argument cannot be used, or the terminals or demands are missing.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> from mfbp import Network
    >>> pair = Network.from_links([("s", "t", 10, 5), ("s", "t", 4, 1)], source="s", sink="t")
    >>> [(step.cost, step.remaining_flow) for step in sweep(pair).steps]
    [(0, 14), (1, 10), (5, 4), (6, 0)]
    """
    run = Run(time_limit, stop, progress, network)
    highest = None if up_to is None else typed_number(up_to, "The highest cost")
    return frontier_of(measure_of(network, source, sink, fail, unit_costs, traffic), run, highest)


def frontier_of(
    measure: Measure, run: Run, up_to: Amount | None = None, down_to: int | None = None
) -> Frontier:
    """The curve as far as a cost, or until it reaches the engine's flow `down_to`."""
    highest = None if up_to is None else whole_units(up_to, measure.cost_unit)
    staircase = measure.engine.staircase(run.control, highest, down_to)

    def so_far() -> Frontier:
        stairs, reach = staircase.stairs(), up_to
        if highest is not None:
            stairs = [stair for stair in stairs if stair.cost <= highest]
        low_enough = (s for s in stairs if down_to is not None and s.flow <= down_to)
        if last := next(low_enough, None):
            stairs, reach = [s for s in stairs if s.cost <= last.cost], measure.cost(last.cost)
        steps = tuple(
            Step(
                measure.cost(stair.cost),
                measure.flow(stair.flow),
                measure.elements(stair.blocked),
                stair.proved,
                measure.flow(stair.bound),
            )
            for stair in stairs
        )
        exact = all(stair.proved and stair.bound == stair.flow for stair in stairs)
        status: Status = "optimal" if exact else "time_limit"
        return Frontier(
            status, measure.max_flow, steps, run.seconds, reach, **measure.result_fields
        )

    for _ in staircase.refine():
        run.tell(lambda: Progress(partial=so_far()))
    return so_far()


def step_reaching(frontier: Frontier, wording: Wording, value: Amount) -> Step | None:
    """The cheapest step that leaves at most Φ, or less than D; None if no step does."""
    for step in frontier.steps:
        if step.remaining_flow < value or (wording == "phi" and step.remaining_flow == value):
            return step
    return None
