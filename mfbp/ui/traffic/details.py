"""The tables beside the graph: all links, the demands on one, and the paths of a demand."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from mfbp.analysis.loads import Loads
from mfbp.model.network import Network
from mfbp.ui import widgets
from mfbp.ui.session import current
from mfbp.ui.traffic.focus import focus_of, shown_loads
from mfbp.views import loads as views
from mfbp.views.tables import Table
from mfbp.views.wording import link_title
from mfbp.views.wording import loads as words

_ROW_HEIGHT = 28


def links(sweep: Loads) -> None:
    """Every direction's load and worst. Choosing a row shows the failure that causes its worst."""
    focus = focus_of(current())

    def choose(index: int | None) -> None:
        row = None if index is None else views.busiest_first(sweep)[index]
        focus.failure = row.worst_failure if row else None
        focus.link = row.id if row else focus.link

    _table(views.loads_table, sweep, "links", 290, choose)
    if sweep.failures:
        st.caption("Choose a row to see its worst failure, or a link on the graph for its demands.")


def link_choice(shown: Loads) -> str | None:
    """The control for the link in focus, at first the busiest. None if there are no links."""
    focus = focus_of(current())
    titles = {link.id: link_title(link) for link in shown.network.links()}
    if focus.link not in titles:
        focus.link = next((row.id for row in views.busiest_first(shown)), None)

    def choose(link_id: str) -> None:
        focus.link, focus.demand = link_id, None

    widgets.bound(
        st.selectbox,
        "Link",
        focus.link,
        choose,
        options=list(titles),
        format_func=titles.get,
        label_visibility="collapsed",
    )
    return focus.link


def on_a_link(shown: Loads, routing: dict[str, Any]) -> Loads:
    """The demands on one link. Returns the loads to draw, with the paths of a chosen demand."""
    focus, link = focus_of(current()), link_choice(shown)
    if link is None:
        focus.demand = None
        return shown
    result = shown_loads(routing, link=link)
    pairs = [(one.source, one.target) for one in result.crossings]
    if focus.demand not in pairs:
        focus.demand = None

    def choose(index: int | None) -> None:
        focus.demand = None if index is None else pairs[index]

    widgets.paragraph(words.crossings_text(result, link))
    if pairs:
        _table(views.crossings_table, result, f"demands on {link}", 215, choose)
    if focus.demand is None:
        if pairs:
            st.caption("Choose a demand to see its paths.")
        return result
    result = shown_loads(routing, demand=focus.demand)
    widgets.paragraph(words.paths_text(result, *focus.demand), quiet=True)
    return result


def paths(shown: Loads, routing: dict[str, Any]) -> Loads:
    """The paths of one demand, at first the largest. Returns the loads to draw."""
    focus, network = focus_of(current()), shown.network
    targets = _targets(network)
    if focus.demand is None or focus.demand[1] not in targets.get(focus.demand[0], ()):
        focus.demand = next(((source, ends[0]) for source, ends in targets.items()), None)
    if focus.demand is None:
        widgets.paragraph("No traffic is offered between two different nodes.")
        return shown
    source, target = focus.demand

    def choose(start: str, end: str) -> None:
        focus.demand = start, end if end in targets[start] else targets[start][0]

    with st.container(horizontal=True):
        widgets.bound(
            st.selectbox, "From", source, lambda x: choose(x, target), options=sorted(targets)
        )
        widgets.bound(
            st.selectbox, "To", target, lambda x: choose(source, x), options=sorted(targets[source])
        )
    result = shown_loads(routing, demand=focus.demand)
    widgets.paragraph(words.paths_text(result, source, target))
    if result.paths:
        _table(views.paths_table, result, "paths", 215)
    return result


def _targets(network: Network) -> dict[str, list[str]]:
    """Each source's targets, those of the largest demands first."""
    demands, sizes = network.demands, network.demands.size.floats()
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    targets: dict[str, dict[str, None]] = {}
    for source, target, _ in demands.take(order):
        if source != target:
            targets.setdefault(source, {})[target] = None
    return {source: list(ends) for source, ends in targets.items()}


def _table(
    build: Callable[..., Table],
    result: Loads,
    name: str,
    height: int,
    choose: Callable[[int | None], None] | None = None,
) -> None:
    """The first rows, which can be chosen if there is a `choose`, and all of them to download."""
    table, key = build(result), f"traffic {name} {result.failures} {focus_of(current()).tables}"

    def selected() -> None:
        if choose and (
            state := st.session_state.get(key)
        ):  # gone if the page has changed meanwhile
            choose(next(iter(state.selection.rows), None))

    choosing = {"on_select": selected, "selection_mode": "single-row"} if choose else {}
    widgets.table(
        replace(table, rows=table.rows[: widgets.SHOWN_ROWS]),
        len(table.rows),
        csv=(lambda: build(result, views.FULL), f"-{name.split()[0]}.csv"),
        key=key,
        height=height if len(table.rows) * _ROW_HEIGHT > height else "content",
        row_height=_ROW_HEIGHT,
        **choosing,
    )
