"""From what is typed into a cell or a box to the values of a link, a node or a group."""

from collections.abc import Mapping
from typing import Any

from mfbp.errors import InputError
from mfbp.model.amounts import Amount
from mfbp.model.network import Network
from mfbp.model.units import slip_of_unit, typed_capacity

PROTECTED_HELP = "It never fails by itself. A link still goes down with its node or its group."


def refuse_bare_bits(text: str, unit: str) -> None:
    """Beside labels in Gb/s, nobody who types 50 means 50 b/s."""
    if slip_of_unit(text, unit):
        raise InputError(f"The capacity {text.strip()} needs a unit here, such as {text.strip()}G.")


def link_capacity(text: str, unit: str) -> Amount:
    """A typed capacity in the network's unit."""
    refuse_bare_bits(text, unit)
    return typed_capacity(text, unit, "The capacity")


def new_links_are_two_way(network: Network) -> bool:
    """Like most of those that it has."""
    return 2 * int(network.table.directed.sum()) < network.link_count


def risk_changes(typed: Mapping[str, Any]) -> dict[str, Any]:
    """The typed fields of a node or a group as keywords. An empty cost is 1."""
    changes: dict[str, Any] = {}
    for name in ("cost", "protection_cost"):
        if name in typed:
            changes[name] = typed_capacity(typed[name] or "1", "", f"The {name.replace('_', ' ')}")
    if "protected" in typed:
        changes["protected"] = bool(typed["protected"])
    return changes


def link_changes(typed: Mapping[str, Any], unit: str) -> dict[str, Any]:
    """The typed fields of a link as keywords for `edits.change_link`."""
    changes = risk_changes(typed)
    for name in ("source", "target", "capacity"):
        if name in typed:
            if not (text := str(typed[name] or "").strip()):
                raise InputError("A link needs From, To and Capacity.")
            changes[name] = link_capacity(text, unit) if name == "capacity" else text
    if "two_way" in typed:
        changes["directed"] = not typed["two_way"]
    if "groups" in typed:
        changes["groups"] = typed["groups"] or ""
    return changes
