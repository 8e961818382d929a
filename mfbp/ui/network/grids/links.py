"""The editable table of links."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import quoted
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.links import Link
from mfbp.model.network import Network, near_names
from mfbp.model.units import typed_number
from mfbp.ui import widgets
from mfbp.ui.network.fields import link_changes, new_links_are_two_way
from mfbp.ui.network.grids import attributes
from mfbp.ui.network.grids.editor import (
    WHERE,
    Check,
    Row,
    Text,
    editable,
    edited_cells,
    reporting,
    search_box,
)
from mfbp.ui.session import current
from mfbp.views import wording

_NEEDED = ("source", "target", "capacity")


def links_tab() -> None:
    network = current().network
    table, search = network.table, search_box(network.link_count, "links")
    in_use = ["capacity", *filter(table.is_set, LINK_ATTRIBUTES)]
    shown = attributes.shown_attributes(LINK_ATTRIBUTES, in_use, "links")
    assumed = shown.pop("assumed")

    def rows() -> dict[int, Row]:
        node = network.index.get(search, -1)
        found = np.flatnonzero((table.tail == node) | (table.head == node) | (not search))
        indices = found[: widgets.SHOWN_ROWS].tolist()
        return {
            index: vars(link)
            | attributes.row_of(link, shown, network.unit)
            | attributes.kept_row(dict(link.extra))
            | {"two_way": not link.directed}
            for index, link in zip(indices, network.links(indices), strict=True)
        }

    columns: dict[str, Any] = {"source": Text("From"), "target": Text("To")}
    for name, column in attributes.columns_of(shown).items():
        if name == "directed":  # people think of it the other way round
            columns["two_way"] = Check("Two-way", default=new_links_are_two_way(network))
        else:
            columns[name] = column
    columns["id"] = Text("Id", disabled=True)
    if "assumed" in in_use:
        columns["assumed"] = Check(assumed.label, disabled=True, help=assumed.help)
    editable("links", rows, columns | attributes.kept_columns(table.extra), _applied, search)
    _all_links()


def _changes(typed: Row, unit: str) -> dict[str, Any]:
    basic = {name: typed[name] for name in (*_NEEDED, "two_way") if name in typed}
    others = {name: value for name, value in typed.items() if name not in (*basic, "assumed")}
    changes = link_changes(basic, unit) | attributes.changes_of(others, LINK_ATTRIBUTES, unit)
    if any(name.startswith("reverse_") and changes[name] is not None for name in changes):
        changes["directed"] = False
    return changes


def _applied(
    network: Network, keys: list[int], delta: Mapping[str, Any], remarks: list[str]
) -> Network:
    for row, cell in edited_cells(delta):
        with reporting(wording.link_title(network.link(keys[row])), remarks):
            network = edits.change_link(network, keys[row], **_changes(cell, network.unit))
    for typed in delta["added_rows"]:
        with reporting("the new row", remarks):
            if not all(typed.get(name) for name in _NEEDED):
                raise InputError("It needs From, To and Capacity; Tab goes to the next cell.")
            network = edits.adopting_unit(network, typed["capacity"])
            network = edits.add_links(network, [Link(**_changes(typed, network.unit))])
    # Edits pile up, so only the nodes that the latest one made are news.
    before = current().network
    remarks += [_new_node(name, before) for name in network.nodes if name not in before.index]
    gone = [keys[row] for row in delta["deleted_rows"]]
    return edits.remove_links(network, gone)


def _new_node(name: str, before: Network) -> str:
    close = " or ".join(map(quoted, near_names(name, before.nodes[:20_000])[:2]))
    return f"This made a new node, {quoted(name)}." + (f" Did you mean {close}?" if close else "")


def _all_links() -> None:
    session = current()

    def constant(network: Network) -> Network:
        cost = typed_number(st.session_state["constant cost"], "The cost")
        return edits.set_all_costs(network, cost)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Set every link's cost to", width="content")
        widgets.button("1", lambda: session.edit(lambda n: edits.set_all_costs(n, 1), WHERE))
        widgets.button(
            "its capacity",
            lambda: session.edit(edits.set_costs_by_capacity, WHERE),
            help="Unlimited links become protected.",
        )
        widgets.button("this number:", lambda: session.edit(constant, WHERE))
        st.text_input(
            "Constant cost", "5", key="constant cost", label_visibility="collapsed", width=90
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Make every link", width="content")
        for label, directed in (("two-way", False), ("one-way", True)):
            change = partial(edits.set_all_directions, directed=directed)
            widgets.button(label, partial(session.edit, change, WHERE))
