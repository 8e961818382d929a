"""The canvas for drawing, and the panel for what is selected on it."""

from functools import cache
from typing import Any

import streamlit as st

from mfbp.model import edits
from mfbp.model.amounts import plain
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.keeping import last_link_id
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import show
from mfbp.ui import canvas, mailbox, pictures, widgets, work
from mfbp.ui.network import actions
from mfbp.ui.network.actions import WHERE
from mfbp.ui.network.fields import PROTECTED_HELP, link_changes, risk_changes
from mfbp.ui.session import Session, current
from mfbp.views import wording
from mfbp.views.graphs import network_drawing
from mfbp.views.layout import is_drawable
from mfbp.views.scene import scene


def draw() -> None:
    session = current()
    network = session.network
    if not is_drawable(network):
        if network.sources and network.sinks:
            pictures.flow(network, [], "overview")
        st.caption("A network this large is edited in the tables below.")
        return
    st.caption(
        "**Click** empty space and type a name. **Drag** from node to node and type a capacity: "
        "16, or 16/5 with its cost. **Double-click** to change either."
    )
    state = actions.state_of(session)
    left, right = st.columns([3, 1])
    with left:
        _canvas(session, state)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            widgets.bound(
                st.text_input,
                "Capacity of new links",
                state.capacity,
                lambda text: actions.set_new_links(session, "capacity", text),
                width=170,
            )
            widgets.bound(
                st.checkbox,
                "New links are two-way",
                state.two_way,
                lambda two_way: actions.set_new_links(session, "two_way", two_way),
            )
    with right:
        widgets.notice(WHERE)
        with st.container(key="notice-refused"):
            if state.refused:
                widgets.message("error", *state.refused.values())
                widgets.button("Dismiss", state.refused.clear, type="tertiary")
        with st.container(gap="xsmall", key="selection"):
            _panel(session, state.selected)


def _canvas(session: Session, state: actions.CanvasState) -> None:
    # Together, or the scene could lack an edit that it is said to include.
    with session.lock:
        study, acknowledged = session.study, mailbox.of(session).acknowledged
        if not actions.exists(study.network, state.selected):
            state.selected = ""
        selected = state.selected
    drawing, typed = work.remembered(_drawn, study.network)
    canvas.draw(
        drawing,
        "editor",
        400,
        "edit",
        actions.apply,
        acknowledged=acknowledged,
        view=f"{session.visit}-{session.origin}",
        selected=selected,
        typed=typed,
        lastLinkId=last_link_id(study),
        newCapacity=state.capacity,
        **_templates(state.two_way),
    )


def _drawn(network: Network) -> tuple[str, dict[str, str]]:
    """The drawing, and what a double click on each link offers to edit."""
    typed = {f"l:{link.id}": actions.as_typed(link, network.unit) for link in network.links()}
    return canvas.encoded(network_drawing(network, pictures.has_costs(network))), typed


@cache
def _templates(two_way: bool) -> dict[str, Any]:
    """How the browser draws a node and a link that the server has not seen yet."""
    pair = scene(network_drawing(Network.from_links([Link("a", "b", 1, directed=not two_way)])))
    return {"newNode": pair["nodes"][0], "newLink": pair["edges"][0]}


def _panel(session: Session, item: str) -> None:
    kind, _, name = item.partition(":")
    if not kind:
        st.caption(
            "Click a node or a link to edit the rest of it here. **Esc** deselects, **Shift** and "
            "drag moves a node, **Ctrl** and the wheel zooms."
        )
        return

    def without(network: Network) -> Network:
        if kind == "n":
            return edits.remove_nodes(network, [name])
        return edits.remove_links(network, network.find_links([name]))

    (_node_panel if kind == "n" else _link_panel)(name)
    widgets.button(
        "Delete", lambda: session.edit(without, WHERE), key=f"del {item}", icon=":material/delete:"
    )


def _node_panel(name: str) -> None:
    session = current()
    network, risk = session.network, session.network.node_risk(name)

    def rename(new: str) -> None:
        if session.change(lambda study: study.renaming(name, new), WHERE):
            actions.follow_renaming(session, name, new.strip())

    def risk_field(widget: Any, label: str, field: str, value: Any) -> None:
        def change(new: Any) -> None:
            session.edit(
                lambda n: edits.set_risk(n, "node", name, **risk_changes({field: new})), WHERE
            )

        widgets.bound(widget, label, value, change, f"{field} of node {name}")

    widgets.bound(st.text_input, "Name", name, rename, f"name of {name}")
    role = network.roles.get(name)
    widgets.bound(
        st.segmented_control,
        "Role",
        role,
        lambda new: session.edit(
            lambda n: edits.set_role(n, name, new, not session.several_terminals), WHERE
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

        session.edit(changed, WHERE)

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
        widgets.button(
            "Reverse",
            lambda: edit(source=link.target, target=link.source),
            icon=":material/swap_horiz:",
        )
