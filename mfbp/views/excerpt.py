"""The part of a large network that is worth drawing: its cut and what feeds it."""

import numpy as np

from mfbp.analysis.routing import Routing
from mfbp.arrays import Floats, Ints, mask_of

CUT_NODES = 36
CUT_LINKS = 70


def around_the_cut(routing: Routing) -> tuple[Ints, Ints, Floats]:
    """Links, nodes and the nodes' positions: U on the left, the rest on the right."""
    network, table, side = routing.network, routing.network.table, routing.source_side
    size = len(network.nodes)
    blocked, kept = np.flatnonzero(routing.down), np.flatnonzero(routing.kept_cut)
    cut = np.concatenate([blocked, kept])
    # Blocked and kept links take turns, so that both show however many there are.
    cut = cut[
        np.argsort(np.concatenate([np.arange(len(blocked)), np.arange(len(kept))]), kind="stable")
    ]
    ends = np.column_stack([table.tail[cut[:CUT_NODES]], table.head[cut[:CUT_NODES]]]).ravel()
    on_cut = mask_of(list(dict.fromkeys(ends.tolist()))[:CUT_NODES], size)
    links = cut[on_cut[table.tail[cut]] & on_cut[table.head[cut]]][:CUT_LINKS].tolist()

    beside = np.flatnonzero(
        (on_cut[table.tail] != on_cut[table.head])
        & (side[table.tail] == side[table.head])
        & ~routing.down
    )
    beside = beside[np.argsort(-np.abs(routing.net[beside]).astype(float), kind="stable")]
    inner = np.where(on_cut[table.tail[beside]], table.tail[beside], table.head[beside])
    links += beside[
        np.unique(inner, return_index=True)[1]
    ].tolist()  # each node's busiest other link

    sources, sinks = (
        [network.index[name] for name in names[:5]] for names in (network.sources, network.sinks)
    )
    tails, heads = table.tail[links], table.head[links]
    nodes = np.array(
        list(dict.fromkeys([*np.column_stack([tails, heads]).ravel().tolist(), *sources, *sinks]))
    )
    column = np.where(side[nodes], -1, 1) * np.where(on_cut[nodes], 1.0, 2.0)
    column[np.isin(nodes, sources)], column[np.isin(nodes, sinks)] = -2.8, 2.8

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
    return np.array(links, dtype=np.int64), nodes, np.column_stack([column, height[nodes]])
