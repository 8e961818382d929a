"""The answer for every target and every budget at once."""

from collections.abc import Iterable

from mfbp.analysis.formulation import formulate
from mfbp.analysis.results import Frontier, Progress, Step
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Amount
from mfbp.model.network import Terminals
from mfbp.model.study import Wording
from mfbp.solvers.cuts.frontier import Staircase


def sweep(
    network: AnyNetwork,
    *,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Frontier:
    """Every non-dominated (cost, remaining flow) pair, by rising cost from 0.

    With `unit_costs`, a step's flow is what is guaranteed after that many failures.

    >>> from mfbp import Network
    >>> pair = Network.from_links([("s", "t", 10, 5), ("s", "t", 4, 1)], source="s", sink="t")
    >>> [(step.cost, step.remaining_flow) for step in sweep(pair).steps]
    [(0, 14), (1, 10), (5, 4), (6, 0)]
    """
    run = Run(time_limit, stop, progress)
    formulation = formulate(network, source, sink, fail, unit_costs)
    staircase = Staircase(formulation.problem, run.control)

    def so_far() -> Frontier:
        steps = tuple(
            Step(
                formulation.cost(stair.cost),
                formulation.flow(stair.flow),
                formulation.elements(stair.blocked),
                stair.proved,
                formulation.flow(stair.bound),
            )
            for stair in staircase.stairs()
        )
        exact = all(step.proved and step.bound == step.remaining_flow for step in steps)
        max_flow = formulation.max_flow
        return Frontier("optimal" if exact else "time_limit", max_flow, steps, run.seconds)

    for _ in staircase.refine():
        run.tell(lambda: Progress(partial=so_far()))
    return so_far()


def step_reaching(frontier: Frontier, wording: Wording, value: Amount) -> Step | None:
    """The cheapest step that leaves at most Φ, or less than D; None if no step does."""
    for step in frontier.steps:
        if step.remaining_flow < value or (wording == "phi" and step.remaining_flow == value):
            return step
    return None
