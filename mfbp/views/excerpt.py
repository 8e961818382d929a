"""The part of a large network that is worth drawing: its cut and what feeds it."""

from typing import NamedTuple

import numpy as np

from mfbp.analysis.routing import Routing
from mfbp.model.arrays import Floats, Ints, mask_of
from mfbp.model.network import Network
from mfbp.views.layout import placed

# A cut up to the first size is shown whole; of a larger one, a sample of the second size.
WHOLE_CUT = 24
SAMPLE = 12
MAX_AROUND = 120


class Excerpt(NamedTuple):
    """Some links and nodes, by number, and where those nodes go."""

    links: Ints
    nodes: Ints
    positions: Floats


def _spread(links: Ints, count: int) -> Ints:
    """At most `count` of them, evenly spaced."""
    return links.take(np.linspace(0, len(links) - 1, min(count, len(links))).astype(int))


def around_the_cut(routing: Routing) -> Excerpt:
    """The cut and its neighbours: U on the left, the rest on the right."""
    network, table, side = routing.network, routing.network.table, routing.source_side
    size = len(network.nodes)
    blocked, kept = np.flatnonzero(routing.down), np.flatnonzero(routing.kept_cut)
    if len(blocked) + len(kept) > WHOLE_CUT:
        blocked = _spread(blocked, max(SAMPLE // 2, SAMPLE - len(kept)))
        kept = _spread(kept, SAMPLE - len(blocked))
    links = np.sort(np.concatenate([blocked, kept])).tolist()
    on_cut = mask_of(np.concatenate([table.tail[links], table.head[links]]), size)

    beside = np.flatnonzero(
        (on_cut[table.tail] != on_cut[table.head])
        & (side[table.tail] == side[table.head])
        & ~routing.down
    )
    beside = beside[np.argsort(-np.abs(routing.net[beside]).astype(float), kind="stable")]
    inner = np.where(on_cut[table.tail[beside]], table.tail[beside], table.head[beside])
    busiest_of_each_node = np.unique(inner, return_index=True)[1]
    links += beside[busiest_of_each_node].tolist()

    sources, sinks = (
        [network.index[name] for name in names[:5]] for names in (network.sources, network.sinks)
    )
    tails, heads = table.tail[links], table.head[links]
    nodes = np.array(
        list(dict.fromkeys([*np.column_stack([tails, heads]).ravel().tolist(), *sources, *sinks]))
    )
    column = np.where(side[nodes], -1, 1) * np.where(on_cut[nodes], 1.0, 2.3)
    column[np.isin(nodes, sources)], column[np.isin(nodes, sinks)] = -3.4, 3.4

    height = np.zeros(size)
    for x in sorted(set(column.tolist()), key=abs):
        members = nodes[column == x]
        if abs(x) > 1:  # level with their neighbours on the cut
            pull = [
                height[np.append(heads[tails == node], tails[heads == node])].sum()
                for node in members
            ]
            members = members[np.argsort(np.negative(pull), kind="stable")]
        height[members] = np.linspace(1, -1, len(members) + 2)[1:-1] * 1.5
    positions = np.column_stack([column, height[nodes]])
    return Excerpt(np.array(links, dtype=np.int64), nodes, positions)


def around_links(network: Network, wanted: Ints) -> Excerpt:
    """The first of these links and some that touch them, laid out by themselves."""
    tail, head, wanted = network.table.tail, network.table.head, wanted[:WHOLE_CUT]
    ends = mask_of(np.concatenate([tail[wanted], head[wanted]]), len(network.nodes))
    beside = np.setdiff1d(np.flatnonzero(ends[tail] | ends[head]), wanted)
    links = np.concatenate([wanted, _spread(beside, MAX_AROUND - len(wanted))])
    nodes = np.unique(np.concatenate([tail[links], head[links]]))
    if not len(links):
        return Excerpt(links, nodes, np.empty((0, 2)))
    pairs = zip(tail[links].tolist(), head[links].tolist(), strict=True)
    alone = Network.from_links([(*pair, 1) for pair in pairs], nodes=nodes.tolist())
    return Excerpt(links, nodes, placed(alone).positions)
