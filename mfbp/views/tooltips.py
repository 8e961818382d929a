"""What hovering over a link or a node tells: every attribute that is given, and unused columns."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from mfbp.model.attributes import GROUP_ATTRIBUTES, LINK_ATTRIBUTES, NODE_ATTRIBUTES, Attribute
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import show, show_number
from mfbp.views import wording

MAX_EXTRA_LENGTH = 200
# The first lines of a link's tooltip say these in their own way.
_IN_THE_HEADING = ("capacity", "assumed", "directed", "cost", "protected")
_OTHER_LINK_ATTRIBUTES = {n: a for n, a in LINK_ATTRIBUTES.items() if n not in _IN_THE_HEADING}


def of_link(network: Network, link: Link) -> str:
    """Plain text, a fact a line."""
    lines = [
        wording.link_title(link),
        f"Capacity: {show(link.capacity, network.unit)}{' (assumed)' if link.assumed else ''}",
        "Protected" if link.protected else f"Cost: {show_number(link.cost)}",
        *_given(link, _OTHER_LINK_ATTRIBUTES, network.unit),
    ]
    for group in link.groups:
        if facts := _given(network.group_risk(group), GROUP_ATTRIBUTES, network.unit):
            lines.append(f"Group {group}: {'; '.join(facts)}")
    return "\n".join([*lines, *_unused(link.extra)])


def of_node(network: Network, name: str, heading: str) -> str:
    """Plain text, a fact a line."""
    lines = [heading, *_given(network.node_risk(name), NODE_ATTRIBUTES, network.unit)]
    if name in network.no_transit:
        lines.append("Carries no through traffic")
    return "\n".join([*lines, *_unused(network.node_extra.get(name, {}).items())])


def _given(record: object, declared: Mapping[str, Attribute], unit: str) -> list[str]:
    """A line for each attribute that does not have its default."""
    return [
        _line(attribute, value, unit)
        for name, attribute in declared.items()
        if (value := getattr(record, name)) != attribute.default
    ]


def _line(attribute: Attribute, value: Any, unit: str) -> str:
    match attribute.type:
        case "flag":
            return attribute.label if value else f"{attribute.label}: no"
        case "names":
            text = ", ".join(value)
        case "capacity":
            text = show(value, unit)
        case "share":
            text = f"{(Decimal(value) * 100).normalize():f}%"
        case _:
            text = f"{show_number(value)} {attribute.unit}".rstrip()
    return f"{attribute.label}: {text}"


def _unused(columns: Iterable[tuple[str, str]]) -> list[str]:
    return [
        f"{header}: {text if len(text) <= MAX_EXTRA_LENGTH else text[:MAX_EXTRA_LENGTH] + '…'}"
        for header, text in columns
        if text
    ]
