"""The operation `loads`."""

import itertools
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor

import numpy as np

from mfbp.analysis.batching import run_tasks
from mfbp.analysis.loads.results import LinkLoad, Loads, MetricName, RoutingName
from mfbp.analysis.loads.routed import Routed, routed
from mfbp.analysis.loads.tracing import crossings, paths
from mfbp.analysis.measure import check_something_can_fail
from mfbp.analysis.results import Progress
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import whole_number
from mfbp.errors import InputError, Remedy
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.arrays import NO_INDICES, Floats, Ints, mask_of
from mfbp.model.elements import Elements, failure_kinds
from mfbp.model.network import Network
from mfbp.model.study import Scenario, checked_scenario
from mfbp.solvers.traffic.worst_loads import Peaks, Sweep

MAX_SETS = {"ecmp": 20_000_000, "best": 200_000}
# No failure is blamed for a utilisation that is higher only by this share.
_PRECISION = {"ecmp": 0.0, "best": 1e-7}


def loads(
    network: AnyNetwork,
    *,
    routing: RoutingName = "ecmp",
    failures: int = 0,
    fail: str | Iterable[str] = "links",
    metric: MetricName = "file",
    scenario: Scenario | None = None,
    link: object = None,
    demand: Sequence[object] | None = None,
    executor: Executor | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Loads:
    """Each link's load in each direction, intact and over every set of at most `failures`.

    Nothing is dropped at a full link, so a utilisation can pass 1. Traffic with no path is left out
    and reported. A direction of capacity 0 is not routed over.

    Args:
        network: A `Network` with demands, or a networkx graph.
        routing: "ecmp" follows the shortest paths, and each node splits equally among its next
            hops. "best" gives the least highest utilisation, found anew after each failure.
        failures: The most elements that fail together.
        fail: What can fail: any of "links", "nodes" and "groups". What is protected never does.
        metric: What ECMP routes by: "file" (each link's `metric`, or 1), "hops", "length" or
            "inverse-capacity".
        scenario: A `Scenario` to apply first: other metrics or capacities, new links, failures.
            The metrics that it sets hold whatever `metric` is.
        link: The id of a link whose demands to list, in `crossings`.
        demand: The source and the target of a demand whose paths to list, in `paths`.
        executor: Where to run the failure sets. By default, local processes join in when that pays.
        time_limit: Seconds after which to give the worst found so far.
        stop: An event, such as `threading.Event`, that does the same once it is set.
        progress: Called with a `Progress` that counts the failure sets.

    Returns:
        The `Loads`.

    Raises:
        InputError: There are no demands, one is unlimited, a metric is 0 or a length unknown, a
            name is unknown, or the network or the number of failure sets is past its limit.
        SolverError: The LP of the best routing failed, or failed its check.

    >>> from mfbp import Link, Network
    >>> sides = [Link(*ends, 10, directed=False) for ends in ("ab", "bd", "ac", "cd")]
    >>> result = loads(Network.from_links(sides, demands=[("a", "d", 12)]), failures=1)
    >>> result.max_utilisation, result.worst_utilisation, result.worst_failure[0].id
    (0.6, 1.2, '3')
    """
    run = Run(time_limit, stop, progress)
    count = whole_number(failures, "The number of failures")
    scenario = checked_scenario(scenario or Scenario())
    network = scenario.upgraded(as_network(network))
    failed = np.unique(np.array(scenario.failed_positions(network), dtype=np.int64))
    routes = routed(network, routing, metric, scenario)
    sweep, positions = routes.sweep(failed, able_to_fail(network, fail) if count else NO_INDICES)
    sets = _counted(sweep, count, routing)

    flows, unrouted, proved = routes.router.flows(sweep.up, run.control)
    on_link = () if link is None else crossings(routes, flows, link)
    of_demand = () if demand is None else paths(routes, flows, demand)
    load = flows.sum(axis=0)
    peaks = Peaks(np.append(load, unrouted), [()] * (len(load) + 1), 0)
    for part in run_tasks(sweep.peaks, sweep.tasks(count), executor, run):
        peaks.include(part)
        run.tell(lambda: Progress(done=peaks.sets, total=sets))

    causes = {cause: Elements(network, positions[list(cause)]) for cause in {(), *peaks.causes}}
    rows = _rows(routes, load, peaks.values[:-1], [causes[cause] for cause in peaks.causes])
    highest = max((row.worst_utilisation for row in rows), default=0.0)
    as_high = (x for x in rows if x.worst_utilisation >= highest * (1 - _PRECISION[routing]))
    worst = min(as_high, key=lambda row: len(row.worst_failure), default=None)
    return Loads(
        status="optimal" if proved and peaks.sets == sets else "time_limit",
        routing=routing,
        metric=metric if routing == "ecmp" else None,
        failures=count,
        offered=network.demands.size.total(),
        max_utilisation=max((row.utilisation for row in rows), default=0.0),
        worst_utilisation=worst.worst_utilisation if worst else 0.0,
        worst_failure=worst.worst_failure if worst else causes[()],
        unrouted=unrouted,
        unrouted_at_failed_nodes=_own_traffic(network, failed),
        worst_unrouted=float(peaks.values[-1]),
        worst_unrouted_failure=causes[peaks.causes[-1]],
        links=rows,
        failed=Elements(network, failed),
        sets_tried=peaks.sets,
        sets=sets,
        crossings=on_link,
        paths=of_demand,
        notes=(*network.notes, *routes.notes, *run.notes),
        seconds=run.seconds,
    )


def able_to_fail(network: Network, fail: str | Iterable[str]) -> Ints:
    """The positions of the unprotected elements of these kinds."""
    kinds = failure_kinds(fail)
    check_something_can_fail(network, kinds)
    return np.flatnonzero(network.numbering.can_fail(kinds))


def _counted(sweep: Sweep, failures: int, routing: str) -> int:
    """How many failure sets there are, if that is within the limit."""
    sets = 0
    for size, sets in enumerate(itertools.accumulate(sweep.counts(failures)), start=1):
        if sets > MAX_SETS[routing]:
            raise InputError(
                f"Up to {failures:,} failures among {sweep.elements:,} elements make over "
                f"{MAX_SETS[routing]:,} sets to route, which is the limit.",
                Remedy(f"Ask for at most {size - 1}", "failures", size - 1),
            )
    return sets


def _rows(
    routes: Routed, load: Floats, worst: Floats, causes: list[Elements]
) -> tuple[LinkLoad, ...]:
    arcs, names = routes.arcs, routes.network.nodes
    ids, capacities = arcs.table.ids.to_pylist(), list(arcs.capacity)
    metrics = [None] * len(arcs) if routes.metrics is None else list(routes.metrics)
    room = np.where(arcs.routable, arcs.capacity.floats(), np.inf)
    return tuple(
        LinkLoad(
            id=ids[arcs.link[arc]],
            source=names[arcs.tail[arc]],
            target=names[arcs.head[arc]],
            capacity=capacities[arc],
            metric=metrics[arc] if arcs.routable[arc] else None,
            load=float(load[arc]),
            utilisation=float(load[arc] / room[arc]),
            worst_load=float(worst[arc]),
            worst_utilisation=float(worst[arc] / room[arc]),
            worst_failure=causes[arc],
        )
        for arc in arcs.in_link_order.tolist()
    )


def _own_traffic(network: Network, failed: Ints) -> float:
    """The demands that start or end at a failed node."""
    down = mask_of(network.numbering.among("node", failed), len(network.nodes))
    source, target = network.demands.ends(network.index)
    lost = (down[source] | down[target]) & (source != target)
    return float(network.demands.size.floats()[lost].sum())
