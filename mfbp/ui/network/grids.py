"""The editable tables of links, nodes and groups."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import plain, quoted
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.risks import Risk
from mfbp.model.study import Study
from mfbp.model.units import show, typed_number
from mfbp.ui import widgets
from mfbp.ui.network.fields import PROTECTED_HELP, link_changes, new_links_are_two_way, risk_changes
from mfbp.ui.session import Notice, current
from mfbp.views import wording
from mfbp.views.layout import placed

_WHERE = "table"
_Text, _Check = st.column_config.TextColumn, st.column_config.CheckboxColumn
_RISK_COLUMNS = {
    "cost": _Text("Cost", default="1", help="What it takes to make it fail."),
    "protected": _Check("Protected", default=False, help=PROTECTED_HELP),
    "protection_cost": _Text(
        "Cost to protect", default="1", help="Used by Harden on the What-if page."
    ),
}
_Row = dict[str, Any]
_Apply = Callable[[Study, list[Any], Mapping[str, Any], list[str]], Study]


@dataclass
class _Grid:
    """Edits pile up on a table's first content, as new content would reset the cursor."""

    base: Study
    frame: pd.DataFrame
    keys: list[Any]
    search: str
    number: int
    latest: Network


def _editable(
    name: str,
    rows: Callable[[], dict[Any, _Row]],
    columns: dict[str, Any],
    apply: _Apply,
    search: str = "",
    growing: bool = True,
) -> None:
    """`rows` gives each row under the link's position, or the node's or group's name."""
    session = current()
    grid: _Grid | None = st.session_state.get(f"grid {name}")
    if (
        grid is None
        or grid.latest is not session.network
        or grid.search != search
        or f"{name}-{grid.number}" not in st.session_state
    ):
        content = rows()
        types = {
            column: bool if spec["type_config"]["type"] == "checkbox" else "str"
            for column, spec in columns.items()
        }
        frame = pd.DataFrame(list(content.values()), columns=list(columns)).astype(types)
        grid = st.session_state[f"grid {name}"] = _Grid(
            session.study,
            frame,
            list(content),
            search,
            grid.number + 1 if grid else 0,
            session.network,
        )
    key, shown = f"{name}-{grid.number}", grid

    def edited() -> None:
        if shown.latest is not session.network:
            return  # the browser repeated the state of a table that has since been replaced
        base = replace(shown.base, question=session.study.question)
        problems: list[str] = []
        session.change(lambda _: apply(base, shown.keys, st.session_state[key], problems), _WHERE)
        if problems:
            session.notice = Notice(_WHERE, "warning", " ".join(problems[:3]))
        shown.latest = session.network

    st.data_editor(
        grid.frame,
        column_config=columns,
        hide_index=True,
        num_rows="dynamic" if growing else "fixed",
        key=key,
        on_change=edited,
        placeholder="",
    )
    widgets.notice(_WHERE)
    if growing:
        st.caption(
            "Type into the last row to add one; **Tab** goes to the next cell. **Shift+Space** "
            "selects a row, and **Delete** removes it."
        )


@contextlib.contextmanager
def _reporting(place: str, problems: list[str]) -> Iterator[None]:
    """A cell that cannot be used is reported and skipped, so that it holds up no other."""
    try:
        yield
    except InputError as error:
        problems.append(f"Not applied to {place}: {str(error)[0].lower()}{str(error)[1:]}")


def _cells(delta: Mapping[str, Any]) -> Iterator[tuple[int, _Row]]:
    """Each edited cell by itself, with its row."""
    for row, typed in delta["edited_rows"].items():
        if int(row) not in delta["deleted_rows"]:
            yield from ((int(row), {column: value}) for column, value in typed.items())


def _search(count: int, what: str) -> str:
    if count <= widgets.SHOWN_ROWS:
        return ""
    return st.text_input(
        f"Showing up to {widgets.SHOWN_ROWS:,} of {count:,} {what}. Find by a node's name"
    ).strip()


def _risk_row(risk: Risk | Link) -> _Row:
    return {
        "cost": plain(risk.cost),
        "protected": risk.protected,
        "protection_cost": plain(risk.protection_cost),
    }


def links_tab() -> None:
    network = current().network
    search = _search(network.link_count, "links")

    def rows() -> dict[int, _Row]:
        table, node = network.table, network.index.get(search, -1)
        indices = np.flatnonzero((table.tail == node) | (table.head == node) | (not search))
        shown = indices[: widgets.SHOWN_ROWS].tolist()
        return {
            index: vars(link)
            | _risk_row(link)
            | {
                "capacity": show(link.capacity, network.unit),
                "two_way": not link.directed,
                "groups": GROUP_SEPARATOR.join(link.groups),
            }
            for index, link in zip(shown, network.links(shown), strict=True)
        }

    columns = {
        "source": _Text("From"),
        "target": _Text("To"),
        "capacity": _Text("Capacity", help="A number, a rate such as 10G, or inf."),
        "cost": _RISK_COLUMNS["cost"],
        "two_way": _Check("Two-way", default=new_links_are_two_way(network)),
        "protected": _RISK_COLUMNS["protected"],
        "groups": _Text(
            "Groups", help="Links with the same name here fail together. Join several names with |."
        ),
        "protection_cost": _RISK_COLUMNS["protection_cost"],
        "id": _Text("Id", disabled=True),
        **({"assumed": _Check("Assumed", disabled=True)} if network.table.assumed.any() else {}),
    }
    _editable("links", rows, columns, _apply_to_links, search)
    _all_links()


def _apply_to_links(
    study: Study, keys: list[int], delta: Mapping[str, Any], problems: list[str]
) -> Study:
    network = study.network
    for row, cell in _cells(delta):
        with _reporting(wording.link_title(network.link(keys[row])), problems):
            network = edits.change_link(network, keys[row], **link_changes(cell, network.unit))
    for typed in delta["added_rows"]:
        with _reporting("the new row", problems):
            if not all(typed.get(name) for name in ("source", "target", "capacity")):
                raise InputError("It needs From, To and Capacity; Tab goes to the next cell.")
            network = edits.adopting_unit(network, typed["capacity"])
            network = edits.add_links(network, [Link(**link_changes(typed, network.unit))])
    return replace(
        study, network=edits.remove_links(network, [keys[row] for row in delta["deleted_rows"]])
    )


def _all_links() -> None:
    session = current()

    def constant(network: Network) -> Network:
        cost = typed_number(st.session_state["constant cost"], "The cost")
        return edits.set_all_costs(network, cost)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Set every link's cost to", width="content")
        widgets.button("1", lambda: session.edit(lambda n: edits.set_all_costs(n, 1), _WHERE))
        widgets.button(
            "its capacity",
            lambda: session.edit(edits.set_costs_by_capacity, _WHERE),
            help="Unlimited links become protected.",
        )
        widgets.button("this number:", lambda: session.edit(constant, _WHERE))
        st.text_input(
            "Constant cost", "5", key="constant cost", label_visibility="collapsed", width=90
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Make every link", width="content")
        for label, directed in (("two-way", False), ("one-way", True)):
            change = partial(edits.set_all_directions, directed=directed)
            widgets.button(label, partial(session.edit, change, _WHERE))


def nodes_tab() -> None:
    network = current().network
    search = _search(len(network.nodes), "nodes")

    def rows() -> dict[str, _Row]:
        names = [name for name in network.nodes if search in name][: widgets.SHOWN_ROWS]
        return {
            name: {
                "name": name,
                "role": network.roles.get(name),
                **_risk_row(network.node_risk(name)),
            }
            | _point_row(network, name)
            for name in names
        }

    role = st.column_config.SelectboxColumn("Role", options=["source", "sink"])
    axes = ("Longitude", "Latitude") if network.geographic else ("x", "y")
    columns = {
        "name": _Text("Name"),
        "role": role,
        **_RISK_COLUMNS,
        "x": _Text(axes[0]),
        "y": _Text(axes[1]),
    }
    _editable("nodes", rows, columns, _apply_to_nodes, search)


def _point_row(network: Network, name: str) -> _Row:
    point = network.positions[network.index[name]]
    return {
        axis: "" if np.isnan(value) else f"{value:.6g}"
        for axis, value in zip("xy", point, strict=True)
    }


def _apply_to_nodes(
    study: Study, keys: list[str], delta: Mapping[str, Any], problems: list[str]
) -> Study:
    study = replace(
        study,
        network=edits.remove_nodes(study.network, [keys[row] for row in delta["deleted_rows"]]),
    )
    names = list(keys)  # as each row is called by now
    cells = list(_cells(delta))
    for typed in delta["added_rows"]:
        if name := (typed.get("name") or "").strip():
            with _reporting("the new row", problems):
                study = replace(study, network=placed(edits.add_nodes(study.network, {name: None})))
                cells += [
                    (len(names), {column: typed[column]}) for column in typed.keys() - {"name"}
                ]
                names.append(name)
    for row, cell in cells:
        name, network = names[row], study.network
        with _reporting(quoted(name), problems):
            if "name" in cell:
                study = study.renaming(name, cell["name"] or "")
                names[row] = cell["name"].strip()
            elif "role" in cell:
                study = replace(study, network=edits.set_role(network, name, cell["role"]))
            elif cell.get("x") or cell.get("y"):
                point = _point(_point_row(network, name) | cell)
                study = replace(study, network=edits.move_nodes(network, {name: point}))
            else:
                study = replace(
                    study, network=edits.set_risk(network, "node", name, **risk_changes(cell))
                )
    return study


def _point(row: _Row) -> edits.Point:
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

    def rows() -> dict[str, _Row]:
        return {
            name: {"name": name, "links": str(len(links)), **_risk_row(network.group_risk(name))}
            for name, links in network.groups.items()
        }

    columns = {
        "name": _Text("Group", disabled=True),
        "links": _Text("Links", disabled=True),
        **_RISK_COLUMNS,
    }
    _editable("groups", rows, columns, _apply_to_groups, growing=False)


def _apply_to_groups(
    study: Study, keys: list[str], delta: Mapping[str, Any], problems: list[str]
) -> Study:
    network = study.network
    for row, cell in _cells(delta):
        with _reporting(quoted(keys[row]), problems):
            network = edits.set_risk(network, "group", keys[row], **risk_changes(cell))
    return replace(study, network=network)
