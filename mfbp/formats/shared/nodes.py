"""The nodes of a draft: their names, positions and attributes."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from mfbp.errors import InputError
from mfbp.formats.shared.columns import NO, YES
from mfbp.model.amounts import finite_amount, quoted
from mfbp.model.arrays import Floats
from mfbp.model.limits import MAX_COORDINATE
from mfbp.model.risks import DEFAULT_RISK, Risk

NodeData = Mapping[str, Mapping[str, str]]


def normalised(data: NodeData) -> NodeData:
    """Attribute names in lower case without punctuation, and no blank values."""
    return {
        key: {
            re.sub(r"[\W_]+", "", name.lower()): v.strip()
            for name, v in values.items()
            if v.strip()
        }
        for key, values in data.items()
    }


def distinct(wanted: Sequence[str], tags: Sequence[object]) -> list[str]:
    """A unique text stays as it is; each repeated one gets its tag, as in "Paris (12)"."""
    counts = Counter(wanted)
    taken = set(wanted)
    names = []
    for name, tag in zip(wanted, tags, strict=True):
        if counts[name] > 1:
            while name in taken:
                name = f"{name} ({tag})"
            taken.add(name)
        names.append(name)
    return names


def node_names(keys: Sequence[str], data: NodeData, notes: list[str]) -> list[str]:
    if not data:
        return list(keys)
    labels = [
        data.get(key, {}).get("label") or data.get(key, {}).get("name") or key for key in keys
    ]
    names = distinct(labels, keys)
    renamed = [name for name, label in zip(names, labels, strict=True) if name != label]
    if renamed:
        notes.append(
            f"{len(renamed)} nodes share their label with another. They stay separate, with "
            f"their id added, as in {quoted(renamed[0])}."
        )
    return names


def case_notes(names: Sequence[str]) -> list[str]:
    """In a table, names that differ only in letter case are usually a slip."""
    first: dict[str, str] = {}
    pairs = [
        (first[name.lower()], name)
        for name in names
        if first.setdefault(name.lower(), name) != name
    ]
    return [
        f"{quoted(one)} and {quoted(other)} are separate nodes. Spelt alike, they become one."
        for one, other in pairs[:5]
    ]


def node_positions(keys: Sequence[str], data: NodeData) -> tuple[Floats, bool]:
    """The positions, and whether they are longitude and latitude."""
    positions = np.full((len(keys), 2), np.nan)
    for x, y in (
        ("longitude", "latitude"),
        ("lon", "lat"),
        ("lng", "lat"),
        ("long", "lat"),
        ("x", "y"),
    ):
        if any(x in values and y in values for values in data.values()):
            positions[:] = [_point(data.get(key, {}), x, y) for key in keys]
            on_earth = not (np.abs(positions) > (360, 90)).any()
            return positions, x != "x" and on_earth
    return positions, False


def _point(values: Mapping[str, str], x: str, y: str) -> tuple[float, float]:
    try:
        point = float(values[x].replace(",", ".")), float(values[y].replace(",", "."))
    except (KeyError, ValueError):
        return math.nan, math.nan
    return point if all(abs(value) < MAX_COORDINATE for value in point) else (math.nan, math.nan)


def node_flag(values: Mapping[str, str], attribute: str, node: str) -> bool:
    word = values.get(attribute, "no").lower()
    if word not in YES | NO:
        raise InputError(f"Node {quoted(node)}: {attribute} must be yes or no, not {quoted(word)}.")
    return word in YES


def node_risks(names: Mapping[str, str], data: NodeData) -> dict[str, Risk]:
    risks = {}
    for key, values in data.items():
        if values.keys() & {"cost", "protected", "protectioncost"}:
            node = f"Node {quoted(names[key])}"
            risks[names[key]] = Risk(
                finite_amount(values.get("cost", 1), f"{node}: the cost"),
                node_flag(values, "protected", names[key]),
                finite_amount(values.get("protectioncost", 1), f"{node}: the protection cost"),
            )
    return {name: risk for name, risk in risks.items() if risk != DEFAULT_RISK}
