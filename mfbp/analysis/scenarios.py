"""The baseline and its scenarios, measured against one target."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mfbp.analysis.frontier import Frontier, frontier_of, step_reaching
from mfbp.analysis.measure import Measure
from mfbp.analysis.measures import measure_of
from mfbp.analysis.results import Progress, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import flow_value, resolve, the_one_given
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Amount, Numeric
from mfbp.model.network import Terminals
from mfbp.model.status import Status
from mfbp.model.study import Scenario, Wording, checked_scenario


@dataclass(frozen=True)
class Outlook:
    """How the network fares in one scenario.

    Attributes:
        scenario: The `Scenario`.
        curve: Its `Frontier` with unit costs; None if the scenario does not fit the network. For
            traffic it ends where the target is reached.
        zeta: The fewest further failures that reach the target; None if none were found to.
        problem: Why the scenario does not fit, or "".

    >>> from mfbp import Network
    >>> one = Network.from_links([("s", "t", 4)], source="s", sink="t")
    >>> compare(one, 0, scenarios=[Scenario(failed_links="9")]).outlooks[1].problem
    'No link has the id “9”.'
    """

    scenario: Scenario
    curve: Frontier | None
    zeta: int | None
    problem: str = ""


@dataclass(frozen=True)
class Comparison(Result):
    """Scenarios side by side.

    Attributes:
        status: "optimal", or "time_limit" if a ζ may be too high or missing.
        target: The target as a flow.
        outlooks: An `Outlook` for the baseline, and then one for each scenario.
        offered: For traffic, the sum of all demands.
        notes: How the network's file or graph was understood.

    >>> from mfbp import Network
    >>> one = Network.from_links([("s", "t", 4)], source="s", sink="t")
    >>> compare(one, "50%", scenarios=[]).target
    2
    """

    status: Status
    target: Amount
    outlooks: tuple[Outlook, ...]


def compare(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    scenarios: Sequence[Scenario],
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Comparison:
    """Find the flow, ζ and the resilience curve of the network as it is, and in each scenario.

    A percentage is of the baseline's flow, so that the target does not sink with a scenario.

    Args:
        network: A `Network` or a networkx graph.
        phi: The most flow that may be left: a number, a bit rate such as "10G", or a percentage
            of the intact flow such as "60%".
        scenarios: The `Scenario`s to try.
        at_least: In place of `phi`: the flow that is needed. Exactly that much is enough.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`.

    Returns:
        A `Comparison`. A scenario that does not fit the network gets an outlook that says why.

    Raises:
        InputError: An argument cannot be used, or the terminals or demands are missing.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> from mfbp import Network
    >>> triple = Network.from_links([("s", "t", 10)] * 3, source="s", sink="t")
    >>> one_down = Scenario("one down", failed_links=("1",))
    >>> [outlook.zeta for outlook in compare(triple, 10, scenarios=[one_down]).outlooks]
    [2, 1]
    """
    run = Run(time_limit, stop, progress, network)
    scenarios = [scenarios] if isinstance(scenarios, Scenario) else scenarios
    scenarios = list(map(checked_scenario, scenarios))
    baseline = measure_of(network, source, sink, fail, True, traffic)
    network, wanted = baseline.network, the_one_given(phi, at_least)
    target = flow_value(wanted, network.unit, baseline.max_flow, "The target flow")
    wording: Wording = "phi" if at_least is None else "at_least"
    outlooks: list[Outlook] = []

    def outlook(scenario: Scenario, measure: Measure) -> Outlook:
        share = run.control.seconds_left() / (len(scenarios) + 1 - len(outlooks))
        # The whole curve is quick for one pair, and for traffic often out of reach.
        limit = resolve(measure, **{wording: target}).limit if traffic else None
        curve = frontier_of(measure, Run(share, stop, None), down_to=limit)
        step = step_reaching(curve, wording, target)
        return Outlook(scenario, curve, None if step is None else int(step.cost))

    outlooks.append(outlook(Scenario("Baseline"), baseline))
    for scenario in scenarios:
        run.tell(lambda: Progress(done=len(outlooks), total=len(scenarios) + 1))
        try:
            changed = measure_of(
                scenario.applied(network), None, None, baseline.kinds, True, traffic
            )
            outlooks.append(outlook(scenario, changed))
        except InputError as error:
            outlooks.append(Outlook(scenario, None, None, str(error)))
    exact = all(one.curve is None or one.curve.status == "optimal" for one in outlooks)
    status: Status = "optimal" if exact else "time_limit"
    return Comparison(status, target, tuple(outlooks), **baseline.result_fields)
