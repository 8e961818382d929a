"""The parts of the Solve page."""

import time

import streamlit as st

from mfbp.analysis.blocker import Solution
from mfbp.analysis.loads import growth
from mfbp.analysis.results import to_json
from mfbp.model.amounts import UNLIMITED
from mfbp.ui import answers, pictures, shell, widgets, work
from mfbp.ui.session import Session
from mfbp.views import tables, wording
from mfbp.views.wording import traffic as traffic_words
from mfbp.views.wording.loads import growth_text

_METHODS = {
    "auto": "Fast exact method",
    "ilp": "Plain integer program (ILP)",
    "other": "ILP of the mirror problem",
}
# The browser draws whatever has arrived in one go. With this lead, that is the answer alone.
_HEAD_START_SECONDS = 0.03


def _method_setting(session: Session) -> str:
    return f"Method for {'traffic' if session.study.question.traffic else 'a pair'}"


def method_choice(session: Session) -> None:
    widgets.setting(
        st.selectbox,
        "Method",
        "auto",
        _method_setting(session),
        options=[
            name for name in _METHODS if name != "other" or not session.study.question.traffic
        ],
        format_func=_METHODS.get,
        help="All give the same cost. The Learn page explains the integer programs.",
    )


def answer(session: Session) -> None:
    method = session.settings.get(_method_setting(session), "auto")
    if method == "other":
        method = "blocker" if session.study.question.use_budget else "interdiction"
    summary, graph, room, details = (st.container() for _ in range(4))
    with summary:
        if session.study.question.use_budget:
            solution = answers.worst(session, "Solving", method=method)
        else:
            solution = answers.cheapest(session, "Solving", method=method)
        widgets.headline(wording.verdict(solution))
        facts = st.container()
    question = session.study.question
    costs = not (question.use_budget and question.failures)  # else each failure counts 1
    with graph:
        if solution.impact is None:
            pictures.flow(session.network, solution.blocked.positions, "answer", costs=costs)
            st.caption(wording.CUT)
        else:
            pictures.traffic(solution.impact, "answer", costs=costs)
            st.caption(traffic_words.BEST_ROUTING)
    with facts:
        _facts(session, solution)
    time.sleep(_HEAD_START_SECONDS)
    with details:
        if solution.impact is not None:
            pictures.who_loses(solution.impact)
        _what_fails(session, solution)
        widgets.paragraph(session.study.description, quiet=True)
    if solution.impact is not None:
        with room, shell.tolerating():
            _growth(session)


def _growth(session: Session) -> None:
    network, fail = session.asked_network, session.study.question.fail
    if network.demands.offered != UNLIMITED:
        found = work.result_of(growth, network, "Finding room to grow", in_worker=True, fail=fail)
        widgets.paragraph(growth_text(found))


def _facts(session: Session, solution: Solution) -> None:
    facts, figures = [wording.what_fails(solution.blocked)], wording.figures(solution)
    if not session.study.question.use_budget and solution.blocked:
        with shell.tolerating():
            fewest = solution
            if not _costs_are_counts(session):
                fewest = answers.cheapest(session, "Counting failures", counting=True)
            facts.append(wording.resilience(fewest, solution))
            if fewest.status == "optimal":
                figures.insert(-1, ("Failures tolerated", wording.tolerated(fewest.cost)))
    if solution.impact is not None:
        facts += traffic_words.who_loses(solution.impact)
        widgets.message("info", traffic_words.assumed_demands(session.network))
    widgets.paragraph(" ".join(facts))
    question = session.study.question
    if not (question.use_budget and question.failures):
        widgets.message("warning", wording.default_costs(solution))
    widgets.figures(figures)


def _costs_are_counts(session: Session) -> bool:
    return session.study.question.fail == ("links",) and not pictures.has_costs(session.network)


def _what_fails(session: Session, solution: Solution) -> None:
    blocked, network, question = solution.blocked, session.asked_network, session.study.question
    if not blocked:
        return

    def model() -> str:
        from mfbp.analysis.model_export import model_text  # loads PuLP

        return model_text(network, ".lp", **question.arguments)

    if solution.impact is not None:
        st.markdown("**What fails**")
    widgets.table(tables.elements_table(blocked[: widgets.SHOWN_ROWS], network.unit), len(blocked))
    with st.container(horizontal=True):
        widgets.download(
            "CSV", lambda: tables.elements_table(blocked, network.unit).csv(), "-blocked.csv"
        )
        widgets.download("JSON", lambda: to_json(solution), "-answer.json")
        if not question.use_budget:
            about = "The integer program of this question, for another solver."
            widgets.download("Model as LP", model, ".lp", help=about)
