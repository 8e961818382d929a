"""A network and the changes made to it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.study import Scenario
from mfbp.model.units import show
from mfbp.views.wording.names import link_name
from mfbp.views.wording.phrases import (
    and_more,
    counted,
    drop,
    joined,
    listed,
)


def changes(scenario: Scenario, network: Network, most: int | None = 3) -> str:
    """For a scenario that fits the baseline `network`. With `most` None, no list is cut short."""
    network = replace(scenario, capacities=(), link_changes=()).upgraded(network)

    def links(ids: Sequence[str]) -> list[Link]:
        return list(network.links(network.find_links(ids)))

    def name(link: Link) -> str:
        return link_name(network, link.id, link.source, link.target, link.directed)

    failed = [
        *map(name, links(scenario.failed_links)),
        *(f"node {node}" for node in scenario.failed_nodes),
        *(f"group {group}" for group in scenario.failed_groups),
    ]
    resized = dict(scenario.capacities)
    parts = [
        *([f"{listed(failed, most or len(failed))} failed"] if failed else []),
        *(
            f"{name(link)} changed {drop(link.capacity, resized[link.id], network.unit)}"
            for link in links(list(resized))
        ),
        *(
            f"{name(links([link_id])[0])}: {_new_value(attribute, value, network.unit)}"
            for link_id, attribute, value in scenario.link_changes
        ),
        *(
            f"{joined(x.source, x.target, x.directed)} added at {show(x.capacity, network.unit)}"
            for x in scenario.added_links
        ),
    ]
    shown = most or len(parts)
    return "; ".join(parts[:shown]) + and_more(len(parts), shown) or "no change"


def _new_value(name: str, value: Any, unit: str) -> str:
    attribute = LINK_ATTRIBUTES[name]
    if value is None:
        text = "not given"
    elif attribute.type == "flag":
        text = "yes" if value else "no"
    elif attribute.type == "names":
        text = ", ".join(value) or "none"
    else:
        text = show(value, unit if attribute.type == "capacity" else attribute.unit)
    return f"{attribute.label.lower()} {text}"


def size(network: Network) -> str:
    if not network.link_count:
        return f"{counted(len(network.nodes), 'node')}, no links"
    one_way = int(network.table.directed.sum())
    kind = "one-way " if one_way == network.link_count else "two-way " if not one_way else ""
    mixed = "" if kind else f" ({one_way:,} one-way)"
    return (
        f"{counted(len(network.nodes), 'node')}, "
        f"{counted(network.link_count, kind + 'link')}{mixed}"
    )


def assumed(network: Network) -> str:
    count = int(network.table.assumed.sum())
    if not count:
        return ""
    which = "every link" if count == network.link_count else counted(count, "link")
    values = network.table.capacity.digits[network.table.assumed]
    if values.min() != values.max():
        return f"The capacity of {which} is assumed, not known."
    value = network.link(int(network.table.assumed.argmax())).capacity
    return f"The capacity of {which} is assumed to be {show(value, network.unit)}."
