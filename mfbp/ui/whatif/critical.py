"""Which single failures hurt most, and which other sets reach the target?"""

from dataclasses import replace

import streamlit as st

import mfbp
from mfbp.ui import pictures, shell, widgets, work
from mfbp.ui.session import current
from mfbp.views import tables, wording


def draw() -> None:
    summary = st.container()
    left, right = st.columns([2, 3])
    with left, shell.tolerating():
        ranking = _single_failures()
        with summary:
            widgets.headline(wording.ranking_verdict(ranking, current().network))
    with right, shell.tolerating():
        _blocking_sets()


def _single_failures() -> mfbp.Ranking:
    network, question = current().network, current().study.question
    st.markdown("**Each failure alone**")
    ranking = work.result_of(mfbp.critical, network, "Ranking", fail=question.fail)
    if ranking.losses:
        widgets.table(
            tables.ranking_table(
                replace(ranking, losses=ranking.losses[: widgets.SHOWN_ROWS]), network.unit
            ),
            len(ranking.losses),
        )
        st.caption(
            "Whatever is not listed is protected, or loses no flow by itself."
            if ranking.status == "optimal"
            else "Not every element was tried."
        )
        widgets.download(
            "Table as CSV",
            lambda: tables.ranking_table(ranking, network.unit).csv(),
            "-critical.csv",
        )
    return ranking


def _blocking_sets() -> None:
    network, question = current().network, current().study.question
    st.markdown("**The cheapest sets that reach the target**, none with a failure to spare")
    sets = st.container()
    with st.expander("Advanced"):
        count = widgets.setting(st.number_input, "How many sets", 5, min_value=1, max_value=50)
    with sets:
        result = work.result_of(
            mfbp.alternatives,
            network,
            "Listing sets",
            **question.arguments,
            count=count,
        )
        found = result.solutions
        if not found or not found[0].blocked:
            if result.status == "optimal":
                widgets.message(
                    "info",
                    "The intact network already misses the target."
                    if found
                    else "No failures reach the target.",
                )
            return
        key = f"sets-{hash((network, question, count))}"
        picked = st.session_state[key]["selection"]["rows"] if key in st.session_state else []
        chosen = picked[0] if picked and picked[0] < len(found) else 0
        widgets.table(
            tables.alternatives_table(result, network.unit),
            key=key,
            on_select="rerun",
            selection_mode="single-row-required",
            row_height=28,
        )
        pictures.failures(network, found[chosen].blocked.positions, "alternative", 300, costs=True)
        ties = sum(solution.cost == found[0].cost for solution in found)
        more = "at least " if ties == len(found) == count else ""
        widgets.paragraph(
            f"Set {chosen + 1} is shown. "
            + (f"The least cost is a tie of {more}{ties} sets." if ties > 1 else ""),
            quiet=True,
        )
