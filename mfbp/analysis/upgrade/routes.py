"""Where failures leave no path, and the candidate routes that would give one."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from mfbp.errors import InputError
from mfbp.model.amounts import quoted
from mfbp.model.arcs import Arcs
from mfbp.model.arrays import Ints, Mask, mask_of
from mfbp.model.geography import distances
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.solvers.flow import adjacency

SUGGESTIONS = 3
_MOST_PAIRS = 1_000_000


class Gap(NamedTuple):
    """Traffic has to get from `near` to `far`, and no link leads there."""

    near: Mask
    far: Mask

    @property
    def smaller_side(self) -> Mask:
        """The sites that people would call cut off."""
        return self.near if self.near.sum() < self.far.sum() else self.far


def given_routes(network: Network, candidates: Iterable[Link | Sequence[Any]]) -> list[Link]:
    """The user's candidate routes, as links of capacity 0."""
    routes = []
    for one in candidates:
        if not isinstance(one, Link):
            if not isinstance(one, tuple | list) or len(one) not in (2, 3):
                raise InputError(
                    f"A candidate route is (source, target) or (source, target, price), not "
                    f"{quoted(one)}."
                )
            one = _route(network, one[0], one[1], one[2] if len(one) == 3 else None)
        if network.find_node(one.source) == network.find_node(one.target):
            raise InputError(f"A candidate route leads from {quoted(one.source)} to itself.")
        unbuilt: dict[str, Any] = {"capacity": 0, "reverse_capacity": None}
        routes.append(replace(one, **unbuilt))
    return _numbered(network, routes)


def gaps(network: Network, failed: Ints, traffic: bool) -> Iterator[Gap]:
    """The gaps that these failures open for the pair, or for demands, the largest first.

    No route helps a demand of a failed node, so those are passed over.
    """
    arcs, size = Arcs.of(network.table), len(network.nodes)
    up = arcs.routable & ~network.numbering.links_down(failed)[arcs.link]
    down = mask_of(network.numbering.among("node", failed), size)
    passing = ~down & ~mask_of([network.index[name] for name in network.no_transit], size)

    def reached(starts: Sequence[int], tail: Ints, head: Ints) -> Mask:
        open_nodes = passing | mask_of(starts, size)
        usable = up & open_nodes[head]
        graph = adjacency(size, tail[usable], head[usable])
        found = [breadth_first_order(graph, node, return_predecessors=False) for node in starts]
        return mask_of(np.concatenate(found), size)

    from_here: dict[tuple[int, ...], Mask] = {}
    explained: list[Gap] = []
    for sources, sinks in _ends(network, traffic):
        if sources not in from_here:
            from_here[sources] = reached(sources, arcs.tail, arcs.head)
        near, ends = from_here[sources], list(sinks)
        if down[[*sources, *sinks]].any() or near[ends].any():
            continue
        if any(gap.near[sources[0]] and gap.far[sinks[0]] for gap in explained):
            continue
        far = reached(sinks, arcs.head, arcs.tail)
        if not (up & near[arcs.tail] & far[arcs.head]).any():
            explained.append(Gap(near, far))
            yield explained[-1]


def _ends(network: Network, traffic: bool) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    if not traffic:
        number = network.index.__getitem__
        yield tuple(map(number, network.sources)), tuple(map(number, network.sinks))
        return
    sizes = network.demands.size.floats()
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    sources, targets = (ends[order].tolist() for ends in network.demands.ends(network.index))
    yield from (((s,), (t,)) for s, t in zip(sources, targets, strict=True))


def cut_off(network: Network, found: Iterable[Gap]) -> tuple[str, ...]:
    """The names on the smaller side of each gap."""
    nodes = {node for gap in found for node in np.flatnonzero(gap.smaller_side).tolist()}
    return tuple(network.nodes[node] for node in sorted(nodes))


def routes_across(network: Network, gap: Gap) -> list[Link]:
    """The shortest new routes over a gap; none without coordinates.

    A second route between two nodes is suggested only where every pair has one already.
    """
    network = _with_sites_placed(network)
    placed = ~np.isnan(network.positions).any(axis=1)
    few, many = sorted((np.flatnonzero(side & placed) for side in gap), key=len)
    few = few[: max(1, _MOST_PAIRS // max(len(many), 1))]
    one, other = np.repeat(few, len(many)), np.tile(many, len(few))
    starts, ends = np.where(gap.near[one], one, other), np.where(gap.near[one], other, one)
    if network.geographic:
        length = distances(network, starts, ends)
    else:
        length = np.hypot(*(network.positions[starts] - network.positions[ends]).T)
    arcs, size = Arcs.of(network.table), len(network.nodes)
    linked = np.isin(starts * size + ends, arcs.tail.astype(np.int64) * size + arcs.head)
    chosen = np.flatnonzero(~linked | linked.all())
    chosen = chosen[np.argsort(length[chosen], kind="stable")[:SUGGESTIONS]]
    names = network.nodes
    return _numbered(network, [_route(network, names[starts[i]], names[ends[i]]) for i in chosen])


def _with_sites_placed(network: Network) -> Network:
    """A site with no coordinates stands in at those of a site that is the fewest links away."""
    positions, table = network.positions.copy(), network.table
    ends, others = np.append(table.tail, table.head), np.append(table.head, table.tail)
    while True:
        unknown = np.isnan(positions.sum(axis=1))
        if not (beside := unknown[ends] & ~unknown[others]).any():
            return replace(network, positions=positions)
        positions[ends[beside]] = positions[others[beside]]


def _route(network: Network, source: object, target: object, price: object = None) -> Link:
    """It is two-way, unless every link of the network is one-way."""
    one_way = bool(network.link_count and network.table.directed.all())
    return Link(source, target, 0, directed=one_way, upgrade_cost=price)


def _numbered(network: Network, routes: Sequence[Link]) -> list[Link]:
    taken = {*network.table.ids.to_pylist(), *(route.id for route in routes)}
    free = (name for n in itertools.count(1) if (name := f"route {n}") not in taken)
    return [route if route.id else replace(route, id=next(free)) for route in routes]
