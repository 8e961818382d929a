"""The candidate routes of an upgrade: the user's own, and those suggested from the coordinates."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from mfbp.analysis.upgrade import Upgrade
from mfbp.errors import InputError
from mfbp.model.amounts import Amount
from mfbp.model.units import show_number, typed_number
from mfbp.ui import widgets
from mfbp.ui.session import Notice, current
from mfbp.ui.sidebar import LISTED_NODES
from mfbp.views.wording import joined

_Route = tuple[str, str, Amount | None]


@dataclass
class _Routes:
    own: tuple[_Route, ...] = ()
    suggest: bool = False


def _routes() -> _Routes:
    """This study's. A route goes when one of its ends does."""
    session = current()
    routes: _Routes = session.settings.setdefault(f"upgrade routes {session.origin}", _Routes())
    routes.own = tuple(one for one in routes.own if set(one[:2]) <= session.network.index.keys())
    return routes


def arguments() -> dict[str, Any]:
    """The routes, as keywords of `upgrade`."""
    return {"candidates": _routes().own, "suggest_routes": _routes().suggest}


def offer(result: Upgrade) -> None:
    """The routes across a cut that no capacity mends, one click from being planned with."""
    routes = _routes()
    if result.suggestions:
        names = "; ".join(joined(x.source, x.target, x.directed) for x in result.suggestions)
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.message("info", f"Suggested from the coordinates: {names}.")
            widgets.button(
                "Plan with suggested routes",
                lambda: setattr(routes, "suggest", True),
                type="primary",
            )


def draw() -> None:
    """The folded form for the user's own routes."""
    with (fold := st.expander("Candidate routes", key="candidate routes", on_change="rerun")):
        if fold.open:
            _form(_routes())


def _form(routes: _Routes) -> None:
    session = current()
    widgets.bound(
        st.toggle,
        "Where failures cut a site off, consider the shortest routes across the cut",
        routes.suggest,
        lambda wanted: setattr(routes, "suggest", wanted),
    )
    nodes = sorted(session.network.nodes[:LISTED_NODES])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start = st.selectbox("Route from", nodes, None, width=190)
        end = st.selectbox("Route to", nodes, None, width=190)
        price = st.text_input("Price a module", placeholder="1", width=130).strip()

        def add() -> None:
            try:
                route = str(start), str(end), typed_number(price, "The price") if price else None
            except InputError as error:
                session.notice = Notice("upgrade", "error", error)
            else:
                routes.own, session.notice = (*routes.own, route), None

        widgets.button("Add this route", add, disabled=None in (start, end) or start == end)
        widgets.button(
            "Remove my routes", lambda: setattr(routes, "own", ()), disabled=not routes.own
        )
    widgets.paragraph("; ".join(map(_described, routes.own)))
    st.caption(
        "These last for this visit. To keep a candidate in the study, add it on the Network page "
        "as a link of capacity 0."
    )


def _described(route: _Route) -> str:
    source, target, price = route
    return joined(source, target, False) + ("" if price is None else f" at {show_number(price)}")
