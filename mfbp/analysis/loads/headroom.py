"""How far all demands can grow together and still fit."""

import contextlib
import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from mfbp.analysis.loads.operation import able_to_fail
from mfbp.analysis.loads.routed import routed
from mfbp.analysis.results import Progress, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.arrays import NO_INDICES
from mfbp.model.elements import Elements
from mfbp.model.status import Status
from mfbp.model.study import Scenario
from mfbp.solvers.control import Interrupted

# A failure is named only if it does worse than the solver's tolerance could explain.
_NO_WORSE = 1 + 1e-6


@dataclass(frozen=True)
class Growth(Result):
    """Factors for all demands: 1.3 is 30% more, and below 1 not even today's traffic fits.

    Traffic with no path is left out of them. A factor is infinite if no link limits it.

    Attributes:
        status: "optimal", or "time_limit" if `after_failure` may be lower.
        intact: The largest factor that fits with nothing lost; None if time ran out first.
        after_failure: The largest that fits after any one failure; None likewise.
        failure: The failure that sets it; empty if none matters.
        unrouted: The traffic that has no path with nothing lost.
        worst_unrouted: The most that has none after one failure.
        worst_unrouted_failure: That failure.
        offered: The sum of all demands.
        notes: The network's `Note`s.
        seconds: How long it took.

    >>> import mfbp
    >>> line = mfbp.Network.from_links([("a", "b", 10)], demands=[("a", "b", 4)])
    >>> growth(line).worst_unrouted
    4.0
    """

    status: Status
    intact: float | None
    after_failure: float | None
    failure: Elements
    unrouted: float
    worst_unrouted: float
    worst_unrouted_failure: Elements
    seconds: float = field(default=0.0, compare=False)


def growth(
    network: AnyNetwork,
    *,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Growth:
    """The most that all demands can grow and still fit, intact and after any one failure.

    That is one over the best routing's highest utilisation.

    Args:
        network: A `Network` with demands, or a networkx graph.
        fail: What can fail: any of "links", "nodes" and "groups". What is protected never does.
        time_limit: Seconds after which to give the figures so far.
        stop: An event, such as `threading.Event`, that does the same once it is set.
        progress: Called with a `Progress` that counts the failures.

    Returns:
        The `Growth`.

    Raises:
        InputError: There are no demands, one is unlimited, or the network is past the size limit.
        SolverError: The LP failed, or failed its check.

    >>> from mfbp import Network
    >>> twins = Network.from_links([("a", "b", 10), ("a", "b", 30)], demands=[("a", "b", 8)])
    >>> result = growth(twins)
    >>> round(result.intact, 6), round(result.after_failure, 6), result.failure[0].id
    (5.0, 1.25, '2')
    """
    from mfbp.solvers.traffic.balancing import Balancer

    run, network = Run(time_limit, stop, progress), as_network(network)
    routes = routed(network, "best", "file", Scenario())
    sweep, positions = routes.sweep(NO_INDICES, able_to_fail(network, fail))
    balancer = routes.router
    assert isinstance(balancer, Balancer)
    intact = worst = None
    failure = cutting = NO_INDICES
    unrouted, most_unrouted, done = 0.0, 0.0, 0
    with contextlib.suppress(Interrupted):
        intact, unrouted = worst, most_unrouted = balancer.highest(sweep.up, 0, run.control)
        # The widest go first, as the sooner the worst is met, the sooner the others are ruled out.
        widths = [balancer.capacity[sweep.arcs_of(one)].sum() for one in range(sweep.elements)]
        for element in np.argsort(-np.array(widths), kind="stable").tolist():
            run.control.check()
            highest, stranded = balancer.highest(sweep.without([element]), worst, run.control)
            if highest > worst * _NO_WORSE:
                worst, failure = highest, positions[[element]]
            if stranded > most_unrouted:
                most_unrouted, cutting = stranded, positions[[element]]
            done += 1
            run.tell(lambda: Progress(done=done, total=sweep.elements))  # noqa: B023
    return Growth(
        status="optimal" if intact is not None and done == sweep.elements else "time_limit",
        intact=_factor(intact),
        after_failure=_factor(worst),
        failure=Elements(network, failure),
        unrouted=unrouted,
        worst_unrouted=most_unrouted,
        worst_unrouted_failure=Elements(network, cutting),
        offered=network.demands.size.total(),
        notes=network.notes,
        seconds=run.seconds,
    )


def _factor(utilisation: float | None) -> float | None:
    if utilisation is None:
        return None
    return 1 / utilisation if utilisation else math.inf
