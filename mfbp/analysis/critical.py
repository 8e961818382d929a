"""The weak spots beyond the one cheapest answer."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from mfbp.analysis.blocker import blocker_solution
from mfbp.analysis.formulation import formulate
from mfbp.analysis.results import Alternatives, Loss, Progress, Ranking, Solution
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import resolve
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Numeric, difference
from mfbp.model.network import Terminals
from mfbp.solvers.alternatives import blocking_sets
from mfbp.solvers.control import Interrupted


def critical(
    network: AnyNetwork,
    *,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Ranking:
    """The unprotected elements whose failure alone loses flow, worst first.

    >>> from mfbp import Network
    >>> pair = Network.from_links([("s", "t", 4), ("s", "t", 10)], source="s", sink="t")
    >>> [(loss.element.id, loss.lost_flow) for loss in critical(pair).losses]
    [('2', 10), ('1', 4)]
    """
    run = Run(time_limit, stop, progress)
    formulation = formulate(network, source, sink, fail)
    problem = formulation.problem
    max_flow = formulation.max_flow
    # What one maximum flow does without cannot matter alone. The busiest go first, in case time is
    # short.
    used = np.flatnonzero(problem.touching(problem.intact.net != 0) & ~problem.protected)
    load = np.append(np.abs(problem.intact.net).astype(float), [math.inf] * len(problem.groups))
    used = used[np.argsort(-load[used], kind="stable")]

    left: list[tuple[int | float, int]] = []
    for element in itertools.takewhile(lambda _: not run.control.expired(), used):
        left.append((problem.flow_after(np.array([element])).value, int(element)))
        run.tell(lambda: Progress(done=len(left), total=len(used)))
    harmful = sorted(entry for entry in left if entry[0] < problem.intact.value)
    elements = formulation.elements(np.array([element for _, element in harmful], dtype=np.int64))
    flows = (formulation.flow(flow) for flow, _ in harmful)
    losses = tuple(
        Loss(element, difference(max_flow, flow), flow)
        for element, flow in zip(elements, flows, strict=True)
    )
    return Ranking("optimal" if len(left) == len(used) else "time_limit", max_flow, losses)


def alternatives(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    count: int = 5,
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Alternatives:
    """The `count` cheapest minimal sets that reach the target; fewer if there are no more.

    >>> from mfbp import Network
    >>> chain = Network.from_links([("s", "a", 5, 2), ("a", "t", 5, 3)], source="s", sink="t")
    >>> [solution.cost for solution in alternatives(chain, 0).solutions]
    [2, 3]
    """
    if count < 1:
        raise InputError("The number of sets to list must be at least 1.")
    run = Run(time_limit, stop, progress)
    formulation = formulate(network, source, sink, fail, unit_costs)
    target = resolve(formulation, phi, at_least)
    found: list[Solution] = []
    try:
        for answer in itertools.islice(
            blocking_sets(formulation.problem, target.limit, run.control), count
        ):
            found.append(blocker_solution(formulation, answer, target, "auto"))
            run.tell(lambda: Progress(done=len(found), total=count))
    except Interrupted:
        return Alternatives("time_limit", tuple(found))
    return Alternatives("optimal", tuple(found))
