"""The demands on a link, and the paths of a demand."""

import itertools
from collections.abc import Sequence

import numpy as np

from mfbp.analysis.loads.results import Crossing, DemandPath
from mfbp.analysis.loads.routed import Routed
from mfbp.errors import InputError
from mfbp.model.amounts import quoted
from mfbp.model.arrays import Floats

MAX_PATHS = 200
_NO_SHARE = 1e-12


def crossings(routed: Routed, flows: Floats, link_id: object) -> tuple[Crossing, ...]:
    """The pairs whose traffic is on this link, the largest load first."""
    from mfbp.solvers.traffic.tracing import shares_crossing

    graph, names = routed.graph, routed.network.nodes
    arcs = np.flatnonzero(routed.arcs.link == routed.network.find_links([str(link_id)])[0])
    found = []
    for index in np.flatnonzero(flows[:, arcs].any(axis=1)).tolist():
        offered, target = _offered(routed, index), names[graph.destinations[index]]
        shares = shares_crossing(graph, flows[index], arcs)
        for node, way in np.argwhere((shares > _NO_SHARE) & (offered[:, None] > 0)).tolist():
            size, toward = float(offered[node]), names[graph.head[arcs[way]]]
            load = size * float(shares[node, way])
            found.append(Crossing(names[node], target, size, toward, load))
    return tuple(sorted(found, key=lambda crossing: -crossing.load))


def paths(routed: Routed, flows: Floats, demand: Sequence[object]) -> tuple[DemandPath, ...]:
    """The paths that carry most of one pair's traffic; none if it is cut off."""
    from mfbp.solvers.traffic.tracing import paths_by_share

    network, graph = routed.network, routed.graph
    if isinstance(demand, str) or len(demand) not in (2, 3):
        raise InputError(f"A demand is named by its source and its target, not {quoted(demand)}.")
    source, target = (network.find_node(str(name)) for name in demand[:2])
    indices = np.flatnonzero(graph.destinations == target).tolist()
    size = sum(float(_offered(routed, index)[source]) for index in indices)
    if not size:
        raise InputError(f"No traffic is offered from {quoted(demand[0])} to {quoted(demand[1])}.")
    found = paths_by_share(graph, flows[indices[0]], source, target)
    return tuple(
        DemandPath(
            tuple(network.nodes[node] for node in (source, *graph.head[list(arcs)])),
            tuple(network.table.ids.take(routed.arcs.link[list(arcs)]).to_pylist()),
            share,
            share * size,
        )
        for share, arcs in itertools.islice(found, MAX_PATHS)
        if share > _NO_SHARE
    )


def _offered(routed: Routed, index: int) -> Floats:
    """What each node sends to the destination at `index`."""
    graph = routed.graph
    own = slice(*graph.demand_start[index : index + 2])
    sums = np.bincount(graph.demand_source[own], graph.demand_size[own], len(graph.no_transit))
    return sums.astype(float)
