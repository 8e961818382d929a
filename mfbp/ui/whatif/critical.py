"""Which single failures hurt most, and which sets of failures?"""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from mfbp.analysis.alternatives import alternatives
from mfbp.analysis.critical import Ranking, critical
from mfbp.ui import answers, pictures, shell, widgets, work
from mfbp.ui.session import Session, current
from mfbp.views import tables, wording
from mfbp.views.tables import Table


def draw() -> None:
    session = current()
    network, question = session.asked_network, session.study.question
    summary = st.container()
    left, right = st.columns([2, 3])
    with left, shell.tolerating():
        st.markdown("**Each failure alone**")
        ranking = work.result_of(critical, network, "Ranking", **question.measure_arguments)
        _single_failures(ranking, network.unit)
        with summary:
            widgets.headline(wording.ranking_verdict(ranking, network))
        if question.traffic:
            with right:
                _double_failures(session, ranking)
    with right, shell.tolerating():
        label = "List the sets that answer the sidebar's question"
        if not question.traffic or widgets.setting(st.toggle, label, False):
            _sets(session)


def _single_failures(ranking: Ranking, unit: str) -> None:
    if not ranking.losses:
        return
    widgets.table(
        tables.ranking_table(replace(ranking, losses=ranking.losses[: widgets.SHOWN_ROWS]), unit),
        len(ranking.losses),
        (lambda: tables.ranking_table(ranking, unit), "-critical.csv"),
    )
    st.caption(
        "Whatever is not listed is protected, or loses nothing by itself."
        if ranking.status == "optimal"
        else "Not every element was tried."
    )


def _double_failures(session: Session, ranking: Ranking) -> None:
    network = session.asked_network
    st.markdown("**The worst two together**, where that is worse than either alone")
    if not ranking.doubles:
        found = "does" if ranking.status == "optimal" else "tried so far does"
        widgets.message("info", f"No pair of failures {found} more harm than one of the two.")
        return
    doubles = ranking.doubles
    _choice_of_rows(
        tables.doubles_table(ranking, network.unit),
        "doubles",
        lambda row: pictures.failures(network, doubles[row].blocked.positions, "double", 340),
    )


def _choice_of_rows(table: Table, name: str, show: Callable[[int], None]) -> int:
    """A table, and below it what `show` draws for the chosen row."""
    key = f"{name}-{hash(tuple(table.rows))}"
    picked = st.session_state[key]["selection"]["rows"] if key in st.session_state else []
    chosen = picked[0] if picked else 0
    height = 28 * min(len(table.rows), 5) + 38
    widgets.table(
        table,
        key=key,
        on_select="rerun",
        selection_mode="single-row-required",
        row_height=28,
        height=height,
    )
    with shell.tolerating():
        show(chosen)
    widgets.download("Table as CSV", table.csv, f"-{name}.csv", key=f"csv-{name}")
    return chosen


def _sets(session: Session) -> None:
    network, question = session.asked_network, session.study.question
    asked, title = question.arguments, "The cheapest sets that reach the target"
    if question.use_budget:
        worst = answers.worst(session, "Finding the worst failures")
        if not worst.blocked:
            widgets.message("info", wording.verdict(worst))
            return
        counting = {"unit_costs": bool(question.failures)}
        asked = {"phi": worst.remaining_flow, **question.measure_arguments, **counting}
        title = "The worst failures, and other sets that do as much harm"
    st.markdown(f"**{title}**, none with a failure to spare")
    sets = st.container()
    with st.expander("Advanced"):
        count = widgets.setting(st.number_input, "How many sets", 5, min_value=1, max_value=50)
    with sets:
        result = work.result_of(alternatives, network, "Listing sets", **asked, count=count)
        found = result.solutions
        if not found or not found[0].blocked:
            if result.status == "optimal":
                missed = "The intact network already misses the target."
                widgets.message("info", missed if found else "No failures reach the target.")
            return
        chosen = _choice_of_rows(
            tables.alternatives_table(result, network.unit),
            "sets",
            lambda row: pictures.failures(
                network, found[row].blocked.positions, "alternative", 300, costs=True
            ),
        )
        ties = sum(solution.cost == found[0].cost for solution in found)
        more = "at least " if ties == len(found) == count else ""
        tie = f"The least cost is a tie of {more}{ties} sets." if ties > 1 else ""
        widgets.paragraph(f"Set {chosen + 1} is shown. {tie}", quiet=True)
