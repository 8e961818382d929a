"""Changes to a network. Each returns a new one and leaves the old one as it was."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Amounts, quoted
from mfbp.model.arrays import Ints, mask_of
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.limits import MAX_COORDINATE
from mfbp.model.links import Link, LinkTable
from mfbp.model.network import Network, completed_ids
from mfbp.model.units import BIT_RATES, bit_rate, convert, split_unit

Point = tuple[float, float]

_ROLE_BY_NAME = {
    **dict.fromkeys(("s", "source", "start"), "source"),
    **dict.fromkeys(("t", "sink", "target", "end"), "sink"),
}


def add_nodes(network: Network, nodes: Mapping[str, Point | None]) -> Network:
    """Each new name with its position, or None to have one found later."""
    if not all(name.strip() for name in nodes):
        raise InputError("A node needs a name.")
    for name in nodes.keys() & network.index.keys():
        raise InputError(f"There is already a node named {quoted(name)}.")
    points = np.array([point or (np.nan, np.nan) for point in nodes.values()]).reshape(-1, 2)
    return replace(
        network, nodes=(*network.nodes, *nodes), positions=np.vstack([network.positions, points])
    )


def move_nodes(network: Network, points: Mapping[str, Point]) -> Network:
    positions = network.positions.copy()
    for name, point in points.items():
        if not all(abs(value) < MAX_COORDINATE for value in point):
            raise InputError("A position must be two ordinary numbers.")
        positions[network.find_node(name)] = point
    return replace(network, positions=positions)


def rename_node(network: Network, old: str, new: str) -> Network:
    """Two names that differ only in letter case are one node misspelt, so those two merge."""
    new = new.strip()
    if not new:
        raise InputError("A node needs a name.")

    def name(node: str) -> str:
        return new if node == old else node

    def names(nodes: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(name, nodes)))

    changes: dict[str, Any] = {
        "sources": names(network.sources),
        "sinks": names(network.sinks),
        "demands": network.demands.renaming(old, new),
    }
    if new != old and new in network.index:
        if new.lower() != old.lower():
            raise InputError(f"There is already a node named {quoted(new)}.")
        gone, kept, table = network.find_node(old), network.index[new], network.table
        tail, head = (np.where(end == gone, kept, end) for end in (table.tail, table.head))
        return remove_nodes(
            replace(network, table=replace(table, tail=tail, head=head), **changes), [old]
        )
    return replace(
        network,
        nodes=names(network.nodes),
        node_risks={name(node): risk for node, risk in network.node_risks.items()},
        node_extra={name(node): row for node, row in network.node_extra.items()},
        no_transit=frozenset(names(network.no_transit)),
        **changes,
    )


def remove_nodes(network: Network, names: Iterable[str]) -> Network:
    """Their links go with them."""
    gone = set(names)
    keep = ~mask_of([network.find_node(name) for name in gone], len(network.nodes))
    number = np.cumsum(keep, dtype=np.int32) - 1
    table = network.table.take(np.flatnonzero(keep[network.table.tail] & keep[network.table.head]))

    def left(nodes: Iterable[str]) -> tuple[str, ...]:
        return tuple(node for node in nodes if node not in gone)

    return replace(
        network,
        nodes=left(network.nodes),
        table=replace(table, tail=number[table.tail], head=number[table.head]),
        positions=network.positions[keep],
        sources=left(network.sources),
        sinks=left(network.sinks),
        node_risks={node: network.node_risks[node] for node in left(network.node_risks)},
        no_transit=network.no_transit - gone,
        demands=network.demands.without_nodes(gone),
        node_extra={node: network.node_extra[node] for node in left(network.node_extra)},
    )


def set_role(network: Network, node: str, role: str | None, only: bool = False) -> Network:
    """Make a node a "source", a "sink" or neither; with `only`, in place of the others."""
    if only and role:
        network = network.between(**{role: []})
    sources = [name for name in network.sources if name != node]
    sinks = [name for name in network.sinks if name != node]
    if role:
        (sources if role == "source" else sinks).append(node)
    return replace(network, sources=tuple(sources), sinks=tuple(sinks))


def with_named_terminals(network: Network, before: Network) -> Network:
    """A node that an edit has just named s or t, say, takes that role if no node has it."""
    if network.nodes is before.nodes or (network.sources and network.sinks):
        return network
    for name in network.nodes:
        role = _ROLE_BY_NAME.get(name.lower())
        is_new = role and name not in before.index and name not in network.roles
        if is_new and role not in network.roles.values():
            network = set_role(network, name, role)
    return network


def set_terminals(network: Network, role: str, names: Iterable[str]) -> Network:
    """Choose the "source" or "sink" nodes. Choosing the other side's only node swaps the two."""
    chosen = tuple(dict.fromkeys(names))
    before = network.sources if role == "source" else network.sinks
    others = network.sinks if role == "source" else network.sources
    left = tuple(name for name in others if name not in chosen)
    if others and not left:
        left = tuple(name for name in before if name not in chosen)
    sources, sinks = (chosen, left) if role == "source" else (left, chosen)
    return replace(network, sources=sources, sinks=sinks)


def swap_terminals(network: Network) -> Network:
    return replace(network, sources=network.sinks, sinks=network.sources)


def set_risk(network: Network, kind: str, name: str, **changes: Any) -> Network:
    """Change attributes of a node or a group; `kind` is "node" or "group"."""
    if kind == "node":
        risk = replace(network.node_risk(name), **changes)
        return replace(network, node_risks={**network.node_risks, name: risk})
    if name not in network.groups:
        raise InputError(network.unknown_group(name))
    risk = replace(network.group_risk(name), **changes)
    return replace(network, group_risks={**network.group_risks, name: risk})


def add_links(network: Network, links: Sequence[Link]) -> Network:
    """Nodes that the links name are added too."""
    return _rearranged(network, links, np.arange(network.link_count + len(links)))


def add_network(network: Network, other: Network, keep_ids: bool) -> Network:
    """The links of `other`, in this network's unit, or bringing their own if there are none yet."""
    if not network.link_count:
        network = replace(network, unit=other.unit)
    if other.unit != network.unit and not {other.unit, network.unit} <= BIT_RATES.keys():
        raise InputError(
            f"These capacities are in {other.unit}, and the network's are "
            f"{f'in {network.unit}' if network.unit else 'plain numbers'}. "
            "Leave the unit out, or set the network's unit first."
        )
    links = in_unit(other, network.unit).links()
    return add_links(network, [link if keep_ids else replace(link, id="") for link in links])


def in_unit(network: Network, unit: str) -> Network:
    """The same capacities and demands, converted from one bit rate to another."""
    factor = convert(1, network.unit, unit)
    columns = {
        name: getattr(network.table, name).times(factor)
        for name, attribute in LINK_ATTRIBUTES.items()
        if attribute.type == "capacity" and network.table.is_set(name)
    }
    table = network.table.changed(**columns)
    return replace(network, unit=unit, table=table, demands=network.demands.scaled(factor))


def adopting_unit(network: Network, typed: str) -> Network:
    """A network with no links and no unit takes the unit of the first capacity typed."""
    if network.unit or network.link_count:
        return network
    return replace(network, unit=bit_rate(split_unit(typed)[1]) or "")


def change_link(network: Network, index: int, **changes: Any) -> Network:
    """Change fields of the link at this position. A capacity that is given is not assumed."""
    if "capacity" in changes:
        changes.setdefault("assumed", False)
    order = np.arange(network.link_count)
    order[index] = network.link_count
    return _rearranged(network, [replace(network.link(index), **changes)], order)


def _rearranged(network: Network, links: Sequence[Link], order: Ints) -> Network:
    """The network's links followed by `links`, of which those at `order` are kept."""
    ends = (end for link in links for end in (link.source, link.target))
    network = add_nodes(network, {end: None for end in ends if end not in network.index})
    table = network.table.followed_by(LinkTable.of(links, network.index)).take(order)
    if not table.ids.equals(network.table.ids):
        table = replace(table, ids=pa.array(completed_ids(table.ids.to_pylist()), pa.string()))
    return replace(network, table=table)


def remove_links(network: Network, indices: Sequence[int] | Ints) -> Network:
    keep = ~mask_of(indices, network.link_count)
    return replace(network, table=network.table.take(np.flatnonzero(keep)))


def set_all_costs(network: Network, cost: Amount) -> Network:
    costs = Amounts.filled(network.link_count, cost)
    return replace(network, table=network.table.changed(cost=costs))


def set_all_directions(network: Network, directed: bool) -> Network:
    table = network.table.changed(directed=np.full(network.link_count, directed))
    return replace(network, table=table)


def set_costs_by_capacity(network: Network) -> Network:
    """An unlimited link would cost without limit, so it becomes protected."""
    table = network.table
    costs = table.capacity.replaced(table.unlimited, table.cost)
    protected = table.protected | table.unlimited
    return replace(network, table=table.changed(cost=costs, protected=protected))
