"""The answer to one question: a sentence, the figures, the graph."""

import streamlit as st

import mfbp
from mfbp.ui import pictures, shell, sidebar, widgets, work
from mfbp.views import tables, wording

METHODS = {
    "auto": "Fast exact method",
    "ilp": "Plain integer program (ILP)",
    "other": "ILP of the mirror problem",
}

with shell.page("solve") as session:
    with sidebar.draw(session, budget=True):
        method = widgets.setting(
            st.selectbox,
            "Method",
            "auto",
            options=list(METHODS),
            format_func=METHODS.get,
            help="All three give the same cost. The Learn page explains the last two.",
        )
    sidebar.require_terminals(session)
    network, question = session.network, session.study.question
    summary, graph, details = st.container(), st.container(), st.container()

    with summary:
        if question.use_budget:
            method = method.replace("other", "blocker")
            solution = work.result_of(
                mfbp.interdict,
                network,
                "Solving",
                budget=question.budget,
                fail=question.fail,
                method=method,
            )
        else:
            method = method.replace("other", "interdiction")
            solution = work.result_of(
                mfbp.solve,
                network,
                "Solving",
                **question.arguments,
                method=method,
            )
        widgets.headline(wording.verdict(solution))
        facts, figures = [wording.what_fails(solution.blocked)], wording.figures(solution)
        if not question.use_budget and solution.blocked:
            with shell.tolerating():
                counting = work.result_of(
                    mfbp.solve,
                    network,
                    "Counting failures",
                    **question.arguments,
                    unit_costs=True,
                )
                facts.append(wording.resilience(counting))
                if counting.status == "optimal":
                    figures.insert(-1, ("Failures tolerated", wording.tolerated(counting.cost)))
        widgets.paragraph(" ".join(facts))
        widgets.message("warning", wording.default_costs(solution))
        widgets.figures(figures)

    with graph:
        pictures.failures(network, solution.blocked.positions, "answer", costs=True)
        st.caption(wording.CUT)

    with details:
        if solution.blocked:
            widgets.table(
                tables.elements_table(solution.blocked[: widgets.SHOWN_ROWS], network.unit),
                len(solution.blocked),
            )
            with st.container(horizontal=True):
                widgets.download(
                    "CSV",
                    lambda: tables.elements_table(solution.blocked, network.unit).csv(),
                    "-blocked.csv",
                )
                widgets.download("JSON", lambda: mfbp.to_json(solution), "-answer.json")
        widgets.paragraph(session.study.description, quiet=True)
