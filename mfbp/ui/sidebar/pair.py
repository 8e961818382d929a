"""One pair: its source and its sink."""

import streamlit as st

from mfbp.model import edits
from mfbp.ui import widgets
from mfbp.ui.session import Session

# A longer list would be slow to send and to search, so the name is typed instead.
LISTED_NODES = 3000


def several_toggle(session: Session) -> None:
    widgets.bound(
        st.toggle,
        "Several sources or sinks",
        session.wants_several,
        lambda wanted: setattr(session, "wants_several", wanted),
        help="They are taken together, as one flow.",
    )


def draw(session: Session) -> None:
    several = session.several_terminals
    with st.container(
        horizontal=not several, vertical_alignment="bottom", gap="xsmall", wrap=several
    ):
        _terminal(session, "Source", "Where the flow starts.", several)
        widgets.button(
            "Swap source and sink",
            lambda: session.edit(edits.swap_terminals, "sidebar"),
            key="swap",
            icon=":material/swap_horiz:",
            type="tertiary",
            help="Swap source and sink",
            disabled=not session.network.roles,
        )
        _terminal(session, "Sink", "Where the flow has to arrive.", several)


def _terminal(session: Session, label: str, explanation: str, several: bool) -> None:
    field, nodes = f"{label.lower()}s", session.network.nodes
    chosen = getattr(session.network, field)

    def choose(names: list[str]) -> None:
        role = label.lower()
        session.edit(lambda n: edits.set_terminals(n, role, filter(None, names)), "sidebar")

    if len(nodes) > LISTED_NODES:
        widgets.bound(
            st.text_input,
            label,
            "|".join(chosen),
            lambda text: choose([name.strip() for name in text.split("|")]),
            f"{label} typed",
            help=f"{explanation} Join several names with |.",
        )
    elif several:
        widgets.bound(
            st.multiselect, f"{label}s", list(chosen), choose, options=nodes, help=explanation
        )
    else:
        widgets.bound(
            st.selectbox,
            label,
            chosen[0] if chosen else None,
            lambda name: choose([name]),
            options=nodes,
            help=explanation,
            placeholder="Choose",
        )
