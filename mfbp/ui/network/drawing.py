"""The canvas for drawing, and the panel for what is selected on it."""

from typing import Any

import streamlit as st

from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import plain
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import show
from mfbp.ui import canvas, pictures, widgets
from mfbp.ui.network.fields import (
    PROTECTED_HELP,
    link_capacity,
    link_changes,
    new_links_are_two_way,
    risk_changes,
)
from mfbp.ui.session import Session, current
from mfbp.views import wording
from mfbp.views.graphs import network_drawing
from mfbp.views.layout import is_drawable

_WHERE = "canvas"
_CAPACITY, _TWO_WAY = "Capacity of new links", "New links are two-way"


def draw() -> None:
    session = current()
    network = session.network
    if not is_drawable(network):
        if network.sources and network.sinks:
            pictures.failures(network, [], "overview")
        st.caption("A network this large is edited in the tables below.")
        return
    st.caption(
        "**Click** empty space to add a node. **Drag** from node to node to add a link. "
        "Click either to edit it."
    )
    left, right = st.columns([3, 1])
    with right:
        widgets.notice(_WHERE)
        kind, name = _selection(session)
        with st.container(gap="xsmall"):
            if kind == "n":
                _node_panel(name)
            elif kind == "l":
                _link_panel(name)
            else:
                st.caption(
                    "What you select is edited here. With a keyboard: **Esc** deselects, "
                    "**Shift** and drag moves a node, **Ctrl** and the wheel zooms."
                )
            if kind:
                st.button("Delete", on_click=_delete, args=(session,), icon=":material/delete:")
    with left:
        drawing = network_drawing(network, pictures.has_costs(network))
        canvas.draw(
            drawing, "editor", 400, "edit", _apply, view=session.origin, selected=f"{kind}:{name}"
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            capacity, two_way = _new_link_defaults(session)
            widgets.setting(
                st.text_input, _CAPACITY, capacity, f"{_CAPACITY} {session.origin}", width=170
            )
            widgets.setting(st.checkbox, _TWO_WAY, two_way, f"{_TWO_WAY} {session.origin}")


def _new_link_defaults(session: Session) -> tuple[str, bool]:
    """As the user set them, and until then like the links that the network has."""
    network, settings = session.network, session.settings
    first = network.link(0) if network.link_count else Link("a", "b", 10)
    return (
        settings.setdefault(f"{_CAPACITY} {session.origin}", show(first.capacity, network.unit)),
        settings.setdefault(f"{_TWO_WAY} {session.origin}", new_links_are_two_way(network)),
    )


def _selection(session: Session) -> tuple[str, str]:
    """("n", a node's name), ("l", a link's id), or blanks if it is gone."""
    origin, item = session.settings.get("selected", (None, ""))
    kind, _, name = item.partition(":")
    present = session.network.nodes if kind == "n" else session.network.table.ids.to_pylist()
    return (kind, name) if origin == session.origin and name in present else ("", "")


def _select(session: Session, item: str) -> None:
    session.settings["selected"] = session.origin, item


def _apply(session: Session, action: canvas.Action) -> None:
    name = action.get("item", "")[2:]
    match action["action"]:
        case "select":
            _select(session, action["item"])
            session.notice = None
        case "node":
            session.edit(
                lambda network: edits.add_nodes(network, {name: (action["x"], action["y"])}), _WHERE
            )
            _select(session, action["item"])
        case "move":
            session.edit(
                lambda network: edits.move_nodes(network, {name: (action["x"], action["y"])}),
                _WHERE,
            )
        case "link":
            if session.edit(
                lambda _: _linked(session, action["from"][2:], action["to"][2:]), _WHERE
            ):
                _select(session, f"l:{session.network.table.ids[-1]}")
        case "delete":
            _delete(session)
        case "undo":
            session.undo()
        case "redo":
            session.redo()


def _linked(session: Session, source: str, target: str) -> Network:
    text, two_way = _new_link_defaults(session)
    if not text.strip():
        raise InputError("Give new links a capacity first, in the box below the canvas.")
    network = edits.adopting_unit(session.network, text)
    capacity = link_capacity(text, network.unit)
    return edits.add_links(network, [Link(source, target, capacity, directed=not two_way)])


def _delete(session: Session) -> None:
    kind, name = _selection(session)
    if kind == "n":
        session.edit(lambda network: edits.remove_nodes(network, [name]), _WHERE)
    elif kind == "l":
        session.edit(
            lambda network: edits.remove_links(network, network.find_links([name])), _WHERE
        )


def _node_panel(name: str) -> None:
    session = current()
    network, risk = session.network, session.network.node_risk(name)

    def rename(new: str) -> None:
        if session.change(lambda study: study.renaming(name, new), _WHERE):
            _select(session, f"n:{new.strip()}")

    def risk_field(widget: Any, label: str, field: str, value: Any) -> None:
        def change(new: Any) -> None:
            session.edit(
                lambda n: edits.set_risk(n, "node", name, **risk_changes({field: new})), _WHERE
            )

        widgets.bound(widget, label, value, change, f"{field} of node {name}")

    widgets.bound(st.text_input, "Name", name, rename, f"name of {name}")
    role = network.roles.get(name)
    widgets.bound(
        st.segmented_control,
        "Role",
        role,
        lambda new: session.edit(
            lambda n: edits.set_role(n, name, new, not session.several_terminals), _WHERE
        ),
        f"role of {name}",
        options=["source", "sink"],
        format_func=str.capitalize,
    )
    risk_field(st.text_input, "Cost", "cost", plain(risk.cost))
    risk_field(st.checkbox, "Protected", "protected", risk.protected)


def _link_panel(link_id: str) -> None:
    session = current()
    link = session.network.link(int(session.network.find_links([link_id])[0]))

    def edit(**changes: Any) -> None:
        def changed(network: Network) -> Network:
            return edits.change_link(
                network,
                int(network.find_links([link_id])[0]),
                **link_changes(changes, network.unit),
            )

        session.edit(changed, _WHERE)

    def field(widget: Any, label: str, name: str, value: Any, **options: Any) -> None:
        widgets.bound(
            widget,
            label,
            value,
            lambda new: edit(**{name: new}),
            f"{name} of link {link_id}",
            **options,
        )

    widgets.paragraph(wording.joined(link.source, link.target, link.directed))
    field(
        st.text_input,
        "Capacity",
        "capacity",
        show(link.capacity, session.network.unit),
        help="A number, a rate such as 10G, or inf.",
    )
    field(st.text_input, "Cost", "cost", plain(link.cost))
    field(
        st.text_input,
        "Shared-risk groups",
        "groups",
        GROUP_SEPARATOR.join(link.groups),
        help="Links with the same name here fail together. Join several names with |.",
    )
    field(st.checkbox, "Two-way", "two_way", not link.directed)
    field(st.checkbox, "Protected", "protected", link.protected, help=PROTECTED_HELP)
    if link.directed:
        st.button(
            "Reverse",
            on_click=lambda: edit(source=link.target, target=link.source),
            icon=":material/swap_horiz:",
        )
