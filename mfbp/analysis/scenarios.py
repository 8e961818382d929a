"""The baseline and its scenarios, measured against one target."""

from collections.abc import Iterable, Sequence

from mfbp.analysis.frontier import step_reaching, sweep
from mfbp.analysis.results import Comparison, Frontier, Outlook, Progress
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import flow_value, the_one_given
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Numeric
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Network, Terminals
from mfbp.model.study import Scenario


def compare(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    scenarios: Sequence[Scenario],
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Comparison:
    """The flow, ζ and the resilience curve of the network as it is, and in each scenario.

    A percentage is of the baseline's flow, so that the target does not sink with a scenario.

    >>> triple = Network.from_links([("s", "t", 10)] * 3, source="s", sink="t")
    >>> one_down = Scenario("one down", failed_links=("1",))
    >>> [outlook.zeta for outlook in compare(triple, 10, scenarios=[one_down]).outlooks]
    [2, 1]
    """
    run, kinds = Run(time_limit, stop, progress), failure_kinds(fail)
    network, wanted = as_network(network).between(source, sink), the_one_given(phi, at_least)
    outlooks: list[Outlook] = []

    def curve_of(changed: Network) -> Frontier:
        share = run.control.seconds_left() / (len(scenarios) + 1 - len(outlooks))
        return sweep(changed, fail=kinds, unit_costs=True, time_limit=share, stop=stop)

    baseline = curve_of(network)
    target = flow_value(wanted, network.unit, baseline.max_flow, "The target flow")

    def outlook(scenario: Scenario, curve: Frontier) -> Outlook:
        step = step_reaching(curve, "phi" if at_least is None else "at_least", target)
        return Outlook(scenario, curve, None if step is None else int(step.cost))

    outlooks.append(outlook(Scenario("Baseline"), baseline))
    for scenario in scenarios:
        run.tell(lambda: Progress(done=len(outlooks), total=len(scenarios) + 1))
        try:
            outlooks.append(outlook(scenario, curve_of(scenario.applied(network))))
        except InputError as error:
            outlooks.append(Outlook(scenario, None, None, str(error)))
    exact = all(one.curve is None or one.curve.status == "optimal" for one in outlooks)
    return Comparison("optimal" if exact else "time_limit", target, tuple(outlooks))
