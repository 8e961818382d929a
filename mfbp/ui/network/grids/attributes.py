"""The declared attributes as columns of an editable table."""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any

import streamlit as st

from mfbp.model.amounts import from_fraction, plain
from mfbp.model.attributes import GROUP_SEPARATOR, Attribute
from mfbp.model.units import show, typed_measure, typed_share
from mfbp.ui import widgets
from mfbp.ui.network.fields import link_capacity
from mfbp.ui.network.grids.editor import Check, Row, Text

_HOW_TO_TYPE = {
    "capacity": " A number, a rate such as 10G, or inf.",
    "share": " Such as 99.9% or 0.999.",
    "names": f" Join several names with {GROUP_SEPARATOR}.",
}


def shown_attributes(
    declared: Mapping[str, Attribute], in_use: Collection[str], key: str
) -> dict[str, Attribute]:
    """Those that always have a value or are in use, and any more that the user asks for."""
    optional = [name for name, a in declared.items() if a.default is None and name not in in_use]
    asked = widgets.setting(
        st.pills,
        "More columns",
        [],
        f"more columns of {key} {' '.join(optional)}",
        options=optional,
        format_func=lambda name: f"+ {declared[name].label}",
        selection_mode="multi",
        label_visibility="collapsed",
    )
    return {name: a for name, a in declared.items() if name not in optional or name in asked}


def columns_of(attributes: Mapping[str, Attribute]) -> dict[str, Any]:
    columns = {}
    for name, attribute in attributes.items():
        label = f"{attribute.label} ({attribute.unit})" if attribute.unit else attribute.label
        help = attribute.help + _HOW_TO_TYPE.get(attribute.type, "")
        default = _as_cell(attribute, attribute.default, "")
        column = Check if attribute.type == "flag" else Text
        columns[name] = column(label, help=help, default=None if default == "" else default)
    return columns


def kept_columns(headers: Iterable[str]) -> dict[str, Any]:
    """A file's other columns, to look at. Their keys are those of `kept_row`."""
    help = "From the file. It is kept, and not used."
    return {f"kept {header}": Text(header, disabled=True, help=help) for header in headers}


def kept_row(extra: Mapping[str, str]) -> Row:
    return {f"kept {header}": text for header, text in extra.items()}


def row_of(record: object, attributes: Mapping[str, Attribute], unit: str = "") -> Row:
    """The cells of a `Link` or a `Risk`."""
    return {name: _as_cell(a, getattr(record, name), unit) for name, a in attributes.items()}


def _as_cell(attribute: Attribute, value: Any, unit: str) -> Any:
    if value is None or attribute.type == "flag":
        return "" if value is None else value
    if attribute.type == "names":
        return GROUP_SEPARATOR.join(value)
    if attribute.type == "share":
        return f"{plain(from_fraction(Fraction(value) * 100))}%"
    return show(value, unit) if attribute.type == "capacity" else plain(value)


def changes_of(typed: Row, declared: Mapping[str, Attribute], unit: str = "") -> dict[str, Any]:
    """The values of the typed cells that are attributes. An empty cell means the default."""
    return {name: _value(declared[name], typed[name], unit) for name in typed if name in declared}


def _value(attribute: Attribute, typed: Any, unit: str) -> Any:
    if attribute.type == "flag":
        return bool(typed)
    text, what = str(typed or "").strip(), f"The {attribute.name.replace('_', ' ')}"
    if not text or attribute.type == "names":
        return text or attribute.default
    if attribute.type == "capacity":
        return link_capacity(text, unit)
    if attribute.type == "share":
        return typed_share(text, what)
    return typed_measure(text, attribute.unit, what)
