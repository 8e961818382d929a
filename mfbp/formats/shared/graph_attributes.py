"""The conventions for attributes that all graph formats share."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import pyarrow.compute as pc

from mfbp.formats.shared import bulk
from mfbp.formats.shared.columns import candidates
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.model.amounts import amount, plain
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.units import standard_unit

LIST_MARKER = "_networkx_list_start"


def as_texts(data: Mapping[Any, Any]) -> dict[str, str]:
    """Attribute values as a table would hold them. "pos" becomes x and y; None is left out."""
    texts: dict[str, str] = {}
    for name, value in data.items():
        if name == "pos" and hasattr(value, "__len__") and not isinstance(value, str | dict):
            texts |= dict(zip("xy", map(str, value), strict=False))
        elif isinstance(value, list | tuple | set | frozenset) or getattr(value, "ndim", 0) == 1:
            items = [str(item) for item in value if item is not None]
            unordered = isinstance(value, set | frozenset)
            texts[str(name)] = GROUP_SEPARATOR.join(sorted(items) if unordered else items)
        elif isinstance(value, Fraction) and value >= 0:
            texts[str(name)] = plain(amount(value))
        elif value is not None and not isinstance(value, dict):
            texts[str(name)] = str(value)
    return texts


def arrowheads(at_tail: bool, at_head: bool, tail: Any, head: Any) -> tuple[Any, Any, bool]:
    """A drawn link's ends and whether it is one-way: it is if just one end has an arrowhead."""
    return (head, tail, True) if at_tail and not at_head else (tail, head, at_tail != at_head)


def finished_graph(collector: Collector, attributes: Mapping[str, str]) -> Draft:
    """The draft, with the name, the unit and the terminals from the graph's own attributes."""
    collector.unit = standard_unit(attributes.get("unit", ""))
    if "Topology Zoo" in attributes.get("Creator", ""):
        collector.unit = "b/s"
    draft = collector.finish(may_be_geographic="4326" in attributes.get("crs", ""))
    draft.name = attributes.get("name") or attributes.get("Network") or attributes.get("label", "")
    draft.description = attributes.get("description", "")
    # "source" alone usually says where the data came from.
    if "source" in attributes and "sink" in attributes:
        draft.sources = attributes["source"].split(GROUP_SEPARATOR)
        draft.sinks = attributes["sink"].split(GROUP_SEPARATOR)
    columns = draft.tables[0].columns
    if "LinkSpeedRaw" in columns and candidates(columns, "capacity")[0] == "LinkSpeedRaw":
        draft.tables[0].unit = draft.tables[0].unit or "b/s"
    if {"LinkSpeedRaw", "LinkSpeed", "LinkSpeedUnits"} <= columns.keys():
        stated = bulk.side_by_side(columns["LinkSpeed"], columns["LinkSpeedUnits"])
        lacking = ~bulk.filled(columns["LinkSpeedRaw"]) & bulk.matches(stated, r"^[\d.]+[KMGT]$")
        columns["LinkSpeedRaw"] = pc.if_else(lacking, stated, columns["LinkSpeedRaw"])
    return draft


def labels_as_capacities(draft: Draft) -> Draft:
    """In a drawing, link labels such as "2.5 Gbps" or "10" are the capacities."""
    links = draft.tables[0]
    labels = links.columns.get("label")
    if labels is None or candidates(links.columns, "capacity"):
        return draft
    if bulk.matches(labels, r"^(\d|(STM|OC)-?\d)").sum() * 2 > bulk.filled(labels).sum():
        links.columns["capacity from label"] = links.columns.pop("label")
        links.number_style = "point"
        draft.notes.append("The links have no capacity attribute, so their labels are used.")
    return draft
