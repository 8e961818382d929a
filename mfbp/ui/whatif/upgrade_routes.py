"""The candidate routes of an upgrade: the user's own, and those suggested from the coordinates."""

from dataclasses import replace
from typing import Any

import streamlit as st

from mfbp.analysis.upgrade import Upgrade
from mfbp.errors import InputError
from mfbp.model.links import Link
from mfbp.model.study import Scenario
from mfbp.model.units import show_number, typed_number
from mfbp.ui import widgets
from mfbp.ui.session import Notice, current
from mfbp.ui.sidebar import LISTED_NODES
from mfbp.views.wording import joined

_SUGGEST = "suggest routes"


def _own() -> tuple[Link, ...]:
    return current().inputs.routes.added_links


def _set_own(routes: tuple[Link, ...]) -> None:
    session = current()
    session.inputs = replace(session.inputs, routes=Scenario(added_links=routes))
    session.touched, session.notice = True, None


def arguments() -> dict[str, Any]:
    """The routes, as keywords of `upgrade`."""
    return {
        "candidates": tuple((route.source, route.target, route.upgrade_cost) for route in _own()),
        "suggest_routes": current().inputs.values.get(_SUGGEST, False),
    }


def offer(result: Upgrade) -> None:
    """The routes across a cut that no capacity mends, one click from being planned with."""
    if result.suggestions:
        names = "; ".join(joined(x.source, x.target, x.directed) for x in result.suggestions)
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.message("info", f"Suggested from the coordinates: {names}.")
            widgets.button(
                "Plan with suggested routes",
                lambda: current().give(_SUGGEST, True),
                type="primary",
            )


def draw() -> None:
    """The folded form for the user's own routes."""
    with (fold := st.expander("Candidate routes", key="candidate routes", on_change="rerun")):
        if fold.open:
            _form()


def _form() -> None:
    session = current()
    widgets.study_input(
        st.toggle,
        "Where failures cut a site off, consider the shortest routes across the cut",
        False,
        _SUGGEST,
    )
    nodes = sorted(session.network.nodes[:LISTED_NODES])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start = st.selectbox("Route from", nodes, None, width=190)
        end = st.selectbox("Route to", nodes, None, width=190)
        price = st.text_input("Price a module", placeholder="1", width=130).strip()

        def add() -> None:
            try:
                cost = typed_number(price, "The price") if price else None
                _set_own((*_own(), Link(str(start), str(end), 0, upgrade_cost=cost)))
            except InputError as error:
                session.notice = Notice("upgrade", "error", error)

        widgets.button("Add this route", add, disabled=None in (start, end) or start == end)
        widgets.button("Remove my routes", lambda: _set_own(()), disabled=not _own())
    widgets.paragraph("; ".join(map(_described, _own())))
    st.caption(
        "These are kept in this browser. To have a candidate in the study's file, add it on the "
        "Network page as a link of capacity 0."
    )


def _described(route: Link) -> str:
    price = "" if route.upgrade_cost is None else f" at {show_number(route.upgrade_cost)}"
    return joined(route.source, route.target, False) + price
