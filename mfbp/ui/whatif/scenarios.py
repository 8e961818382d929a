"""What becomes of tried changes: dropped, kept, or saved and compared as scenarios."""

import itertools
from dataclasses import replace

import streamlit as st

from mfbp.analysis.scenarios import Comparison, Outlook, compare
from mfbp.model.amounts import quoted
from mfbp.model.study import Scenario, Study
from mfbp.model.units import show
from mfbp.ui import answers, widgets, work
from mfbp.ui.session import Notice, current
from mfbp.ui.whatif.changes import WHERE
from mfbp.ui.whatif.keeping import keep
from mfbp.ui.whatif.saving import is_unsaved
from mfbp.views import tables
from mfbp.views.tables import Cell, Table


def decisions() -> None:
    """The buttons that drop, keep or save what is being tried."""
    session = current()
    idle = session.trial.is_empty

    def save() -> None:
        taken = {scenario.name for scenario in session.study.scenarios}
        unused = next(name for n in itertools.count(1) if (name := f"Scenario {n}") not in taken)
        name = st.session_state.get("scenario name", "").strip() or unused
        if name in taken:
            session.notice = Notice(
                WHERE, "error", f"There is already a scenario called {quoted(name)}."
            )
            return
        session.change(
            lambda study: replace(
                study, scenarios=(*study.scenarios, replace(session.trial, name=name))
            )
        )
        st.session_state["scenario name"] = ""

    with st.container(horizontal=True):
        widgets.button(
            "Drop the changes", lambda: setattr(session, "trial", Scenario()), disabled=idle
        )
        widgets.button(
            "Keep them",
            lambda: keep(session, session.trial, WHERE),
            disabled=idle,
            help="Make them part of the network. Failed links are removed.",
        )
        st.text_input(
            "Scenario name",
            key="scenario name",
            placeholder="Scenario name",
            label_visibility="collapsed",
            width=200,
            disabled=idle,
        )
        widgets.button("Save as a scenario", save, disabled=idle)


def saved() -> None:
    """The saved scenarios side by side."""
    session = current()
    study = session.study
    if not study.scenarios:
        return
    st.subheader("Scenarios", anchor=False)
    comparison = work.result_of(
        compare,
        session.asked_network,
        "Comparing the scenarios",
        **study.question.arguments,
        scenarios=study.scenarios,
    )
    table = tables.comparison_table(comparison, study.network)
    if study.question.use_budget:
        table = _with_worst(table, comparison)
    widgets.table(table)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Scenario", study.scenarios, format_func=lambda scenario: scenario.name, width=260
        )

        def without(study: Study) -> Study:
            return replace(
                study, scenarios=tuple(other for other in study.scenarios if other != chosen)
            )

        st.button(
            "Show it above",
            on_click=setattr,
            args=(session, "trial", replace(chosen, name="")),
            disabled=is_unsaved(session),
            help="First save or drop the changes that you are trying."
            if is_unsaved(session)
            else None,
        )
        widgets.button("Delete it", lambda: session.change(without))
        widgets.download("Table as CSV", table.csv, "-scenarios.csv")


def _with_worst(table: Table, comparison: Comparison) -> Table:
    """One more column, for the sidebar's question."""
    session, header = current(), "Left after the worst failures"

    def left(number: int, outlook: Outlook) -> Cell:
        if outlook.problem:
            return None
        network = outlook.scenario.applied(session.asked_network)
        worst = answers.worst(session, f"Finding the worst failures for row {number}", network)
        is_proved = worst.bound == worst.remaining_flow
        return (
            worst.remaining_flow
            if is_proved
            else f"at most {show(worst.remaining_flow, table.unit)}"
        )

    cells = [left(number, outlook) for number, outlook in enumerate(comparison.outlooks, start=1)]
    rows = [(*row, cell) for row, cell in zip(table.rows, cells, strict=True)]
    return Table((*table.headers, header), rows, (*table.flows, header), table.unit)
