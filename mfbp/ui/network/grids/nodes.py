"""The editable tables of nodes and of shared-risk groups."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import streamlit as st

from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_ATTRIBUTES, NODE_ATTRIBUTES, Attribute
from mfbp.model.network import Network
from mfbp.model.risks import Risk
from mfbp.ui import widgets
from mfbp.ui.network.grids import attributes
from mfbp.ui.network.grids.editor import Row, Text, editable, edited_cells, reporting, search_box
from mfbp.ui.session import current
from mfbp.views.layout import placed


def _shown(
    declared: Mapping[str, Attribute], risks: Mapping[str, Risk], key: str
) -> dict[str, Attribute]:
    in_use = [n for n in declared if any(getattr(risk, n) is not None for risk in risks.values())]
    return attributes.shown_attributes(declared, in_use, key)


def nodes_tab() -> None:
    network = current().network
    search = search_box(len(network.nodes), "nodes")
    shown = _shown(NODE_ATTRIBUTES, network.node_risks, "nodes")

    def rows() -> dict[str, Row]:
        names = [name for name in network.nodes if search in name][: widgets.SHOWN_ROWS]
        return {
            name: {
                "name": name,
                "role": network.roles.get(name),
                **attributes.row_of(network.node_risk(name), shown),
                **attributes.kept_row(network.node_extra.get(name, {})),
            }
            | _point_row(network, name)
            for name in names
        }

    role = st.column_config.SelectboxColumn("Role", options=["source", "sink"])
    axes = ("Longitude", "Latitude") if network.geographic else ("x", "y")
    columns = {
        "name": Text("Name"),
        "role": role,
        **attributes.columns_of(shown),
        "x": Text(axes[0]),
        "y": Text(axes[1]),
        **attributes.kept_columns(
            dict.fromkeys(h for row in network.node_extra.values() for h in row)
        ),
    }
    editable("nodes", rows, columns, _apply_to_nodes, search)


def _point_row(network: Network, name: str) -> Row:
    point = network.positions[network.index[name]]
    return {
        axis: "" if np.isnan(value) else f"{value:.6g}"
        for axis, value in zip("xy", point, strict=True)
    }


def _apply_to_nodes(
    network: Network, keys: list[str], delta: Mapping[str, Any], remarks: list[str]
) -> Network:
    network = edits.remove_nodes(network, [keys[row] for row in delta["deleted_rows"]])
    names = list(keys)  # as each row is called by now
    cells = list(edited_cells(delta))
    for typed in delta["added_rows"]:
        if name := (typed.get("name") or "").strip():
            with reporting("the new row", remarks):
                network = placed(edits.add_nodes(network, {name: None}))
                cells += [
                    (len(names), {column: typed[column]}) for column in typed.keys() - {"name"}
                ]
                names.append(name)
    for row, cell in cells:
        name = names[row]
        with reporting(quoted(name), remarks):
            if "name" in cell:
                network = edits.rename_node(network, name, cell["name"] or "")
                names[row] = cell["name"].strip()
            elif "role" in cell:
                network = edits.set_role(network, name, cell["role"])
            elif cell.get("x") or cell.get("y"):
                point = _point(_point_row(network, name) | cell)
                network = edits.move_nodes(network, {name: point})
            else:
                changes = attributes.changes_of(cell, NODE_ATTRIBUTES)
                network = edits.set_risk(network, "node", name, **changes)
    return network


def _point(row: Row) -> edits.Point:
    try:
        return float(row["x"] or 0), float(row["y"] or 0)
    except ValueError:
        raise InputError("A position must be two numbers.") from None


def groups_tab() -> None:
    network = current().network
    st.caption(
        "Links that share a risk, such as one duct, fail together. Name a link's groups in "
        "the Links table."
    )
    if not network.groups:
        return
    shown = _shown(GROUP_ATTRIBUTES, network.group_risks, "groups")

    def rows() -> dict[str, Row]:
        return {
            name: {
                "name": name,
                "links": str(len(links)),
                **attributes.row_of(network.group_risk(name), shown),
            }
            for name, links in network.groups.items()
        }

    columns = {
        "name": Text("Group", disabled=True),
        "links": Text("Links", disabled=True),
        **attributes.columns_of(shown),
    }
    editable("groups", rows, columns, _apply_to_groups, growing=False)


def _apply_to_groups(
    network: Network, keys: list[str], delta: Mapping[str, Any], remarks: list[str]
) -> Network:
    for row, cell in edited_cells(delta):
        with reporting(quoted(keys[row]), remarks):
            changes = attributes.changes_of(cell, GROUP_ATTRIBUTES)
            network = edits.set_risk(network, "group", keys[row], **changes)
    return network
