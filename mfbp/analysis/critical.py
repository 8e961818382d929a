"""The single failures that lose flow, and for traffic the worst double failures."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from mfbp.analysis.measure import Measure
from mfbp.analysis.measures import measure_of
from mfbp.analysis.results import OPTIONAL, Progress, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Amount, difference
from mfbp.model.arrays import NO_INDICES
from mfbp.model.elements import Element, Elements
from mfbp.model.network import Terminals
from mfbp.model.status import Status

DOUBLE_FAILURES = 10


@dataclass(frozen=True)
class Loss:
    """What one failure does by itself.

    Attributes:
        element: The `Element` that fails.
        lost_flow: How much less flows.
        remaining_flow: What still flows.
        own_loss: For a node under traffic, the part of the loss that starts or ends there.

    >>> Loss(Element("node", "a", 1), 3, 7).own_loss is None
    True
    """

    element: Element
    lost_flow: Amount
    remaining_flow: Amount
    own_loss: Amount | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class DoubleLoss:
    """What two failures do together, where that is more than either does alone.

    Attributes:
        blocked: The two `Element`s.
        lost_flow: How much less is carried.
        remaining_flow: What is still carried.

    >>> from mfbp import Network
    >>> twins = Network.from_links([("a", "b", 9)] * 2, demands=[("a", "b", 4)])
    >>> critical(twins, traffic=True).doubles[0].lost_flow
    4
    """

    blocked: Elements
    lost_flow: Amount
    remaining_flow: Amount


@dataclass(frozen=True)
class Ranking(Result):
    """The weak spots, worst first.

    Attributes:
        status: "optimal", or "time_limit" if the lists may be incomplete.
        max_flow: The flow, or the carried traffic, with nothing lost.
        losses: A `Loss` for each element whose failure alone loses flow.
        doubles: For traffic, the ten worst `DoubleLoss`es.
        offered: For traffic, the sum of all demands.
        notes: How the network's file or graph was understood.

    >>> from mfbp import Network
    >>> critical(Network.from_links([("s", "t", 4)], source="s", sink="t")).max_flow
    4
    """

    status: Status
    max_flow: Amount
    losses: tuple[Loss, ...]
    doubles: tuple[DoubleLoss, ...] | None = field(default=None, metadata=OPTIONAL)


def critical(
    network: AnyNetwork,
    *,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Ranking:
    """Rank the unprotected elements by the flow that their failure alone loses.

    Args:
        network: A `Network` or a networkx graph.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
            The worst double failures are then ranked too.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`.

    Returns:
        A `Ranking`, worst first. If time runs out, it holds the likeliest to matter.

    Raises:
        InputError: An argument cannot be used, or the terminals or demands are missing.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> from mfbp import Network
    >>> pair = Network.from_links([("s", "t", 4), ("s", "t", 10)], source="s", sink="t")
    >>> [(loss.element.id, loss.lost_flow) for loss in critical(pair).losses]
    [('2', 10), ('1', 4)]
    """
    run = Run(time_limit, stop, progress, network)
    measure = measure_of(network, source, sink, fail, traffic=traffic)
    engine, max_flow = measure.engine, measure.max_flow
    # What one intact flow does without cannot matter alone.
    total, intact = len(engine.in_use()), engine.flow_after(NO_INDICES)
    left: dict[int, int | float] = {}
    for element, flow in engine.single_failures(run.control):
        left[element] = flow
        run.tell(lambda: Progress(done=len(left), total=total))
    harmful = sorted((flow, element) for element, flow in left.items() if flow < intact)
    elements = measure.elements(np.array([element for _, element in harmful], dtype=np.int64))
    flows = (measure.flow(flow) for flow, _ in harmful)
    losses = tuple(
        Loss(element, difference(max_flow, flow), flow, measure.own_loss(element, flow))
        for element, flow in zip(elements, flows, strict=True)
    )
    doubles, finished = _doubles(measure, run) if traffic else (None, True)
    status: Status = "optimal" if finished and len(left) == total else "time_limit"
    return Ranking(status, max_flow, losses, doubles, **measure.result_fields)


def _doubles(measure: Measure, run: Run) -> tuple[tuple[DoubleLoss, ...], bool]:
    from mfbp.analysis.traffic import worst_doubles

    found, finished = worst_doubles(measure, DOUBLE_FAILURES, run.control)
    losses = (DoubleLoss(pair, difference(measure.max_flow, left), left) for pair, left in found)
    return tuple(losses), finished
