"""Everything that a report says, worked out within one time limit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mfbp.analysis.blocker import interdict, solve
from mfbp.analysis.critical import critical
from mfbp.analysis.frontier import sweep
from mfbp.analysis.results import Comparison, Frontier, Progress, Ranking, Solution
from mfbp.analysis.routing import Routing, route
from mfbp.analysis.running import Run, Stop
from mfbp.analysis.scenarios import compare
from mfbp.model.amounts import Numeric
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.model.study import Scenario

_PARTS = 5


@dataclass(frozen=True)
class Findings:
    """The results that a report draws."""

    kinds: tuple[str, ...]
    unit_costs: bool
    solution: Solution  # what the verdict is about
    routing: Routing  # once that has failed
    counting: Solution  # the fewest failures that reach the target
    ranking: Ranking
    comparison: Comparison | None
    curve: Frontier

    @property
    def status(self) -> Status:
        """ "time_limit" if any part ran out of time."""
        parts = (self.solution, self.counting, self.ranking, self.comparison, self.curve)
        late = any(part.status == "time_limit" for part in parts if part)
        return "time_limit" if late else "optimal"


def gather(
    network: Network,
    phi: Numeric | None,
    at_least: Numeric | None,
    budget: Numeric | None,
    kinds: tuple[str, ...],
    unit_costs: bool,
    scenarios: Sequence[Scenario],
    run: Run,
    stop: Stop | None,
) -> Findings:
    """Run each operation with an equal share of the time that is left."""

    def part(done: int) -> dict[str, Any]:
        run.tell(lambda: Progress(done=done, total=_PARTS))
        share = run.control.seconds_left() / (_PARTS - done)
        return {"fail": kinds, "time_limit": share, "stop": stop}

    if budget is None:
        solution = solve(network, phi, at_least=at_least, unit_costs=unit_costs, **part(0))
    else:
        solution = interdict(network, budget, unit_costs=unit_costs, **part(0))
    counting = solve(network, phi, at_least=at_least, unit_costs=True, **part(1))
    ranking = critical(network, **part(2))
    comparison = (
        compare(network, phi, at_least=at_least, scenarios=scenarios, **part(3))
        if scenarios
        else None
    )
    curve = sweep(network, unit_costs=True, **part(4))
    routing = route(network, solution.blocked.positions)
    return Findings(kinds, unit_costs, solution, routing, counting, ranking, comparison, curve)
