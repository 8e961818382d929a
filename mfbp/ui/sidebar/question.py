"""Which of the three questions is asked, and its number."""

from typing import Any

import streamlit as st

from mfbp.analysis.targets import flow_value
from mfbp.errors import InputError
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.study import Question
from mfbp.model.units import show, slip_of_unit, typed_number
from mfbp.ui import answers, pictures, widgets
from mfbp.ui.session import USUAL_FAILURES, Notice, Session
from mfbp.ui.sidebar.targets import intact_flow

_NAMES = {"phi": "Cut it down to…", "at_least": "Keep at least…", "worst": "Worst failures"}
_MOST_FAILURES = 1000


def draw(session: Session, all_traffic: bool, offer_worst: bool, needs_target: bool) -> None:
    question = session.study.question
    asked = "worst" if offer_worst and question.use_budget else question.wording

    def choose(name: str) -> None:
        if name != "worst":
            session.ask(wording=name, use_budget=False)
            return
        has_budget = session.study.question.budget != Question().budget
        count = session.study.question.failures or (0 if has_budget else USUAL_FAILURES)
        session.ask(use_budget=True, failures=count)

    widgets.bound(
        st.pills,
        "Question",
        asked,
        choose,
        options=[name for name in _NAMES if offer_worst or name != "worst"],
        format_func=_NAMES.get,
        required=True,
        help="**Cut it down to Φ** (phi): the cheapest failures that leave at most Φ.\n\n"
        "**Keep at least D**: the cheapest failures that leave less than D; exactly D is enough."
        "\n\n**Worst failures**: the most harm that so many failures can do.",
    )
    if asked == "worst":
        _how_many(session)
    if asked != "worst" or needs_target:
        _target(session, all_traffic, with_slider=asked != "worst")


def failures_to_survive(session: Session) -> int:
    """K for a plan: the question's own count if it has one, else a control placed here."""
    question = session.study.question
    if question.use_budget and question.failures:
        return question.failures
    limits: dict[str, Any] = {"min_value": 1, "max_value": _MOST_FAILURES, "width": 190}
    label = "Failures to survive, K"
    return int(widgets.setting(st.number_input, label, USUAL_FAILURES, **limits))


def _how_many(session: Session) -> None:
    question = session.study.question

    def typed(text: str) -> None:
        try:
            typed_number(text, "The budget")
        except InputError as error:
            session.notice = Notice("sidebar", "error", error)
        else:
            session.ask(budget=text.strip())

    if question.failures:
        widgets.bound(
            st.number_input,
            "How many fail, K",
            question.failures,
            lambda count: session.ask(failures=count),
            min_value=1,
            max_value=max(_MOST_FAILURES, question.failures),
        )
    else:
        label = "Budget: the most that failures may cost"
        widgets.bound(st.text_input, label, question.budget, typed)
    network = session.network
    if not question.failures or pictures.has_costs(network) or question.fail != ("links",):
        widgets.bound(
            st.toggle,
            "By cost, not by number",
            not question.failures,
            lambda by_cost: session.ask(failures=0 if by_cost else USUAL_FAILURES),
        )


def _intact(session: Session, all_traffic: bool) -> Amount | None:
    if not all_traffic:
        return intact_flow(session)
    return answers.intact_traffic_if_ready(session.asked_network)


def _target(session: Session, all_traffic: bool, with_slider: bool) -> None:
    question, unit = session.study.question, session.network.unit
    intact, flow = _intact(session, all_traffic), "traffic" if all_traffic else "flow"

    def typed(text: str) -> None:
        try:
            flow_value(text, unit, intact or 0, "The target flow")
        except InputError as error:
            session.notice = Notice("sidebar", "error", error)
        else:
            session.ask(target=text.strip())

    labels = {
        "phi": f"Target Φ: the most {flow} left",
        "at_least": f"Need D: the least {flow} kept",
    }
    widgets.bound(
        st.text_input,
        labels[question.wording],
        question.target,
        typed,
        help="A number such as 12, a rate such as 10G, or a share such as 60%.",
    )
    if not intact or intact == UNLIMITED:
        return
    try:
        value = flow_value(question.target, unit, intact, "The target flow")
    except InputError:
        return  # the page says what is wrong with it
    if with_slider:
        widgets.bound(
            st.slider,
            "Share of the intact flow",
            min(100, round(100 * float(value) / float(intact))),
            lambda percent: session.ask(target=f"{percent}%"),
            min_value=0,
            max_value=100,
            format="%d%%",
            label_visibility="collapsed",
        )
    meaning = f"That is {show(value, unit)} of the intact {show(intact, unit)}."
    widgets.paragraph(meaning, quiet=True)
    widgets.message("warning", slip_of_unit(question.target, unit))
