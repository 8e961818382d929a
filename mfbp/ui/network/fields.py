"""From what is typed into a cell or a box to the values of a link, a node or a group."""

from collections.abc import Mapping
from typing import Any

from mfbp.errors import InputError
from mfbp.units import typed_capacity


def risk_changes(typed: Mapping[str, Any]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for name in ("cost", "protection_cost"):
        if name in typed:
            changes[name] = typed_capacity(typed[name] or "1", "", f"The {name.replace('_', ' ')}")
    if "protected" in typed:
        changes["protected"] = bool(typed["protected"])
    return changes


def link_changes(typed: Mapping[str, Any], unit: str) -> dict[str, Any]:
    changes = risk_changes(typed)
    for name in ("source", "target", "capacity"):
        if name in typed:
            if not (text := str(typed[name] or "").strip()):
                raise InputError(f"The {name} is missing.")
            changes[name] = (
                typed_capacity(text, unit, "The capacity") if name == "capacity" else text
            )
    if "two_way" in typed:
        changes["directed"] = not typed["two_way"]
    if "groups" in typed:
        changes["groups"] = typed["groups"] or ""
    return changes
