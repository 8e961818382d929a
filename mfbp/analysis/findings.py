"""Everything that a report says, worked out within one time limit."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Protocol, TypeVar

from mfbp.analysis.availability import Availability, availability, has_failure_rates
from mfbp.analysis.availability.rates import Defaults
from mfbp.analysis.blocker import Solution, interdict, solve
from mfbp.analysis.critical import Ranking, critical
from mfbp.analysis.frontier import Frontier, sweep
from mfbp.analysis.hardening import Hardening, harden
from mfbp.analysis.loads import Loads, loads
from mfbp.analysis.results import Progress
from mfbp.analysis.routing import Routing, route
from mfbp.analysis.running import Run, Stop
from mfbp.analysis.scenarios import Comparison, compare
from mfbp.analysis.targets import whole_number
from mfbp.analysis.upgrade import Upgrade, upgrade, usual_module
from mfbp.errors import InputError
from mfbp.model.amounts import Numeric
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.model.study import Scenario

# A part that may never finish gets this long, and then shows what it has.
PATIENCE_SECONDS = 15
# The most failures that the advice is for unless told, and that traffic's curve goes to.
_ADVISED_FAILURES = {"pair": 3, "traffic": 2}
TRAFFIC_CURVE = 3


@dataclass(frozen=True)
class Brief:
    """What a report is asked for: the arguments of `mfbp.report`."""

    network: Network
    target: dict[str, Any]  # `phi` and `at_least`
    budget: Numeric | None
    kinds: tuple[str, ...]
    traffic: bool
    unit_costs: bool
    scenarios: Sequence[Scenario]
    failures: int | None
    module: Numeric | None
    rates: Defaults


@dataclass
class Findings:
    """The results that a report draws. A part is None where the study holds nothing for it."""

    brief: Brief
    solution: Solution  # what the verdict is about
    counting: Solution  # the fewest failures that reach the target
    ranking: Ranking
    curve: Frontier
    routing: Routing | None = None  # one pair's flow after the verdict's failures
    comparison: Comparison | None = None
    loads: Loads | None = None
    availability: Availability | None = None
    hardening: Hardening | None = None
    upgrade: Upgrade | None = None
    upgraded_availability: Availability | None = None
    refusals: dict[str, str] = field(default_factory=dict)  # why a part is missing, by its name
    status: Status = "optimal"


def gather(brief: Brief, run: Run, stop: Stop | None) -> Findings:
    """Run each operation that the study has the data for."""
    network, target, traffic = brief.network, brief.target, brief.traffic
    rated = _has_rates(brief)
    extras = [brief.scenarios, network.demands, rated, rated]
    clock = _Clock(run, stop, brief.kinds, 6 + sum(1 for extra in extras if extra))
    measure = {"traffic": traffic}
    least = {**target, **measure, "least_flow": True}

    if brief.budget is None:
        solution = clock.needed(solve, network, **least, unit_costs=brief.unit_costs)
    else:
        solution = clock.needed(
            interdict, network, brief.budget, **measure, unit_costs=brief.unit_costs
        )
    if brief.budget is None and (brief.unit_costs or _costs_are_counts(brief)):
        counting = solution
        clock.skip()
    else:
        counting = clock.needed(solve, network, **least, unit_costs=True)
    # For one pair these always finish; for traffic they may not.
    timed = clock.patient if traffic else clock.needed
    ranking = timed(critical, network, **measure)
    up_to = TRAFFIC_CURVE if traffic else None
    curve = timed(sweep, network, **measure, unit_costs=True, up_to=up_to)
    findings = Findings(brief, solution, counting, ranking, curve)

    if not traffic:
        findings.routing = route(network, solution.blocked.positions)
    if brief.scenarios:
        findings.comparison = timed(
            compare, network, **target, **measure, scenarios=brief.scenarios
        )
    if network.demands:
        try:
            findings.loads = clock.patient(loads, network, failures=1)
        except InputError as error:
            findings.refusals["loads"] = error.text
    if rated:
        findings.availability = clock.patient(
            availability, network, **target, **measure, **asdict(brief.rates)
        )
    _advise(findings, clock)
    findings.status = "time_limit" if clock.cut_short else "optimal"
    return findings


def _costs_are_counts(brief: Brief) -> bool:
    numbering = brief.network.numbering
    return bool((numbering.amounts("cost").floats()[numbering.can_fail(brief.kinds)] == 1).all())


def _has_rates(brief: Brief) -> bool:
    """Rates that the user gave are tried in any case, so that a wrong one gets its message."""
    return brief.rates != Defaults() or has_failure_rates(brief.network, brief.kinds, brief.traffic)


def _advise(findings: Findings, clock: "_Clock") -> None:
    """What to protect and to buy: unless told, for one failure more than is survived today."""
    brief, counting = findings.brief, findings.counting
    network, zeta = brief.network, counting.cost
    if brief.failures is not None:
        failures = whole_number(brief.failures, "The number of failures")
    elif zeta is None:
        return
    else:
        failures = min(max(1, int(zeta)), _ADVISED_FAILURES["traffic" if brief.traffic else "pair"])
    question = {**brief.target, "traffic": brief.traffic, "failures": failures}
    findings.hardening = clock.patient(harden, network, **question)
    try:
        module = usual_module(network) if brief.module is None else brief.module
        plan = findings.upgrade = clock.patient(
            upgrade, network, **question, module=module, suggest_routes=network.geographic
        )
    except InputError as error:
        if brief.module is not None:
            raise
        findings.refusals["upgrade"] = error.text
        return
    if (before := findings.availability) and plan.upgrades:
        try:
            findings.upgraded_availability = clock.patient(
                availability,
                plan.scenario.applied(network),
                before.phi,
                at_least=before.at_least,
                traffic=brief.traffic,
                **asdict(brief.rates),
            )
        except InputError as error:  # a new route may have no rate
            findings.refusals["upgraded_availability"] = error.text


class _HasStatus(Protocol):
    @property
    def status(self) -> Status: ...


_Part = TypeVar("_Part", bound=_HasStatus)


class _Clock:
    """Shares the time out. `cut_short` is set where the time limit or a stop ended a part."""

    def __init__(self, run: Run, stop: Stop | None, kinds: tuple[str, ...], parts: int) -> None:
        self._run, self._parts, self._done = run, parts, 0
        self._options = {"fail": kinds, "stop": stop}
        self.cut_short = False

    def skip(self) -> None:
        self._done += 1

    def needed(self, operation: Callable[..., _Part], *arguments: Any, **options: Any) -> _Part:
        """Run a part to its end, if there is time."""
        return self._timed(float("inf"), operation, arguments, options)

    def patient(self, operation: Callable[..., _Part], *arguments: Any, **options: Any) -> _Part:
        """Run a part for `PATIENCE_SECONDS` at most."""
        return self._timed(PATIENCE_SECONDS, operation, arguments, options)

    def _timed(
        self,
        patience: float,
        operation: Callable[..., _Part],
        arguments: tuple[Any, ...],
        options: dict[str, Any],
    ) -> _Part:
        control = self._run.control
        self._run.tell(lambda: Progress(done=self._done, total=self._parts))
        # Most parts are quick, and the earlier ones matter more.
        share = control.seconds_left() / min(2, self._parts - self._done)
        self._done += 1
        result = operation(*arguments, **options, **self._options, time_limit=min(share, patience))
        if result.status == "time_limit" and (share <= patience or control.expired()):
            self.cut_short = True
        return result
