"""The question, in the sidebar of every page: what is measured, the target, and what can fail."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from mfbp.model.elements import FAILURE_KINDS, failure_kinds
from mfbp.ui import widgets, work
from mfbp.ui.session import MAX_TIME_LIMIT, Session
from mfbp.ui.sidebar import pair, question, traffic
from mfbp.ui.sidebar.pair import LISTED_NODES
from mfbp.ui.sidebar.question import failures_to_survive
from mfbp.ui.sidebar.targets import intact_flow, target_as_phi, target_value
from mfbp.ui.sidebar.traffic import require_demands
from mfbp.views import wording

__all__ = [
    "LISTED_NODES",
    "draw",
    "failures_to_survive",
    "intact_flow",
    "require_demands",
    "require_terminals",
    "target_as_phi",
    "target_value",
]


def draw(
    session: Session,
    *,
    target: bool = True,
    failures: bool = True,
    measure: Literal["either", "pair", "traffic"] = "either",
    needs_target: bool = True,
    more_advanced: Callable[[Session], None] | None = None,
) -> None:
    """Draw the parts of the sidebar that a page needs.

    Args:
        session: The visitor's.
        target: Whether the page has a question to choose.
        failures: Whether the page lets the user choose what fails, and ask for the worst failures.
        measure: The one measure that the page is about, in place of the switch.
        needs_target: Whether the target matters even when the question is the worst failures.
        more_advanced: Draws the page's own advanced settings.
    """
    network = session.network
    with st.sidebar:
        widgets.paragraph(
            f"{network.name or 'Untitled'}: {wording.size(network)}. {wording.assumed(network)}",
            quiet=True,
        )
        if measure == "either":
            traffic.switch(session)
        all_traffic = session.study.question.traffic if measure == "either" else measure != "pair"
        (traffic.draw if all_traffic else pair.draw)(session)
        widgets.notice("sidebar")
        if target and (network.demands if all_traffic else network.sources and network.sinks):
            question.draw(session, all_traffic, offer_worst=failures, needs_target=needs_target)
        if failures:
            _what_can_fail(session, all_traffic)
        advanced = st.expander("Advanced", key="advanced", on_change="rerun")
    if advanced.open:  # closed, its controls would only slow every run
        with advanced:
            _advanced(session, all_traffic)
            if more_advanced:
                more_advanced(session)


def _advanced(session: Session, all_traffic: bool) -> None:
    if not all_traffic:
        pair.several_toggle(session)
    widgets.bound(
        st.number_input,
        "Time limit, in seconds",
        session.time_limit,
        lambda seconds: setattr(session, "time_limit", seconds),
        min_value=0.1,
        max_value=MAX_TIME_LIMIT,
        step=10.0,
        format="%g",
    )


def _what_can_fail(session: Session, all_traffic: bool) -> None:
    ends = (
        "A failed node's own traffic is lost." if all_traffic else "Sources and sinks never fail."
    )
    widgets.bound(
        st.pills,
        "What can fail",
        list(session.study.question.fail),
        lambda kinds: session.ask(fail=failure_kinds(kinds)) if kinds else None,
        options=FAILURE_KINDS,
        selection_mode="multi",
        format_func=str.capitalize,
        help="A node takes its links with it. A group is links that share a risk, such as one "
        f"duct, and fail together. {ends}",
    )


def require_terminals(session: Session) -> None:
    """End the page unless the flow has its ends: a pair, or for all traffic some demands."""
    network = session.network
    if len(network.nodes) < 2:
        widgets.message("info", "This network is empty. Draw or open one on the Network page.")
        raise work.Pending
    if session.study.question.traffic:
        require_demands(session)
    elif not (network.sources and network.sinks):
        widgets.message("info", "Choose a source and a sink in the sidebar.")
        raise work.Pending
