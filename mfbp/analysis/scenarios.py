"""The baseline and its scenarios, measured against one target."""

from collections.abc import Sequence
from dataclasses import dataclass

from mfbp.amounts import Amount
from mfbp.analysis.frontier import step_reaching, sweep
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import flow_value
from mfbp.errors import InputError
from mfbp.network import Network
from mfbp.results import Frontier, Progress, Status
from mfbp.study import Question, Scenario


@dataclass(frozen=True)
class Outlook:
    scenario: Scenario
    curve: Frontier | None  # with unit costs
    zeta: int | None  # None if no failures reach the target
    problem: str = ""  # why the scenario no longer fits the network


@dataclass(frozen=True)
class Comparison:
    status: Status
    target: Amount
    outlooks: tuple[Outlook, ...]  # the baseline first


def compare(
    network: Network,
    *,
    question: Question,
    scenarios: Sequence[Scenario],
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Comparison:
    """A percentage is of the baseline's flow, so that the target does not sink with a scenario."""
    run = Run(time_limit, stop, progress)
    outlooks: list[Outlook] = []

    def curve_of(changed: Network) -> Frontier:
        share = run.control.seconds_left() / (len(scenarios) + 1 - len(outlooks))
        return sweep(changed, fail=question.fail, unit_costs=True, time_limit=share, stop=stop)

    baseline = curve_of(network)
    target = flow_value(question.target, network.unit, baseline.max_flow, "The target flow")

    def outlook(scenario: Scenario, curve: Frontier) -> Outlook:
        step = step_reaching(curve, question.wording, target)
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
