"""The exact step curve over every target, and the failures behind each step."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from mfbp.analysis.frontier import Frontier, step_reaching
from mfbp.model.amounts import Amount
from mfbp.model.study import Question
from mfbp.model.units import show, show_number, typed_number
from mfbp.ui import answers, pictures, shell, sidebar, widgets
from mfbp.ui.session import Session, current
from mfbp.views import charts, tables, wording

VIEWS = {
    "Failures needed": (
        "ζ (zeta) is the fewest failures that leave a flow of at most Φ, so any ζ − 1 failures "
        "leave more. Costs play no part."
    ),
    "Flow guaranteed": "The flow that is left even if the worst k things fail.",
    "Cheapest cost": (
        "The least total cost that leaves at most Φ, with your own costs. A cost is not a "
        "number of failures."
    ),
}


# Past this many links, the whole curve for all traffic is seldom within reach.
_WHOLE_CURVE_LINKS = 20
_USUAL_REACH = 3


def draw() -> None:
    session = current()
    network, question = session.asked_network, session.study.question
    summary = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = "Flow guaranteed" if question.use_budget else "Failures needed"
        view = widgets.setting(
            st.segmented_control,
            "Curve",
            usual,
            options=list(VIEWS),
            required=True,
            label_visibility="collapsed",
        )
        counting = view != "Cheapest cost"
        up_to = _reach(session, counting) if question.traffic else None
    # The one question is far quicker to prove than the whole curve, so it does not wait for it.
    with summary, shell.tolerating():
        if question.use_budget:
            widgets.headline(wording.verdict(answers.worst(session, "Solving")))
        else:
            solution = answers.cheapest(session, "Solving", counting)
            widgets.headline(wording.flow_and_margin(solution, counting))
    target, phi = sidebar.target_value(session), sidebar.target_as_phi(session)
    reworded = phi is not None and phi != target and view != "Flow guaranteed"
    meaning = wording.as_phi(target, phi or 0, network.unit) if reworded else ""
    widgets.paragraph(f"{VIEWS[view]} {meaning} Click a step to see what fails.", quiet=True)

    def chart(frontier: Frontier, chosen: int | None = None) -> Any:
        if view == "Flow guaranteed":
            name = f"{'traffic' if question.traffic else 'flow'} after the worst k failures"
            return charts.guarantee_chart([(name, frontier)], target, chosen)
        return charts.target_chart(frontier, counting, phi, chosen)

    def preview(partial: Frontier) -> None:
        widgets.paragraph(wording.frontier_caveat(partial), quiet=True)
        widgets.chart(chart(partial), "preview")

    with st.container():
        frontier = answers.curve(
            session, "Tracing the curve", counting=counting, up_to=up_to, preview=preview
        )
        caveat = wording.frontier_caveat(frontier) or _where_it_ends(frontier, counting)
        widgets.paragraph(caveat, quiet=True)
    _steps(frontier, counting, _step_asked_for(frontier, question, target, counting), chart)
    widgets.paragraph(wording.STEPS if counting else "", quiet=True)
    widgets.table(
        tables.frontier_table(
            replace(frontier, steps=frontier.steps[: widgets.SHOWN_ROWS]), counting, 4
        ),
        len(frontier.steps),
        (lambda: tables.frontier_table(frontier, counting, 50), "-resilience.csv"),
    )


def _reach(session: Session, counting: bool) -> Any:
    """How far to trace the curve; None for all the way."""
    network, label = session.network, "Up to this many failures" if counting else "Up to this cost"
    dearest = 1 if counting else math.ceil(network.table.cost.floats().max(initial=1))
    usual = max(_USUAL_REACH, session.study.question.failures) * dearest
    return widgets.setting(
        st.number_input,
        label,
        None if network.link_count <= _WHOLE_CURVE_LINKS else usual,
        f"{label} {session.origin}",
        min_value=1,
        placeholder="all",
        width=190,
        help="The curve fills in from the fewest failures. Each one more takes much longer.",
    )


def _where_it_ends(frontier: Frontier, counting: bool) -> str:
    if frontier.up_to is None or not frontier.steps[-1].remaining_flow:
        return ""
    return f"The curve is proved up to {_price(frontier.up_to, counting)}, and ends there."


def _price(cost: Amount, counting: bool) -> str:
    return wording.counted(cost, "failure") if counting else f"cost {show_number(cost)}"


def _step_asked_for(frontier: Frontier, question: Question, target: Amount, counting: bool) -> int:
    steps = frontier.steps
    if question.use_budget and counting == bool(question.failures):
        limit = typed_number(question.budget_arguments["budget"], "The budget")
        return max(index for index, step in enumerate(steps) if step.cost <= limit)
    reaching = step_reaching(frontier, question.wording, target)
    return next((index for index, step in enumerate(steps) if step is reaching), len(steps) - 1)


def _steps(
    frontier: Frontier, counting: bool, asked_for: int, chart: Callable[[Frontier, int], Any]
) -> None:
    """The curve beside the graph of one step."""
    network, steps = current().asked_network, frontier.steps
    # The choice belongs to this curve and this question; with others it starts again.
    context = hash((network, current().study.question, counting, len(steps)))
    owner, chosen = st.session_state.get("step", (None, 0))
    if owner != context:
        chosen = asked_for

    def choose(index: int) -> None:
        st.session_state["step"] = context, index

    def step_name(index: int) -> str:
        step = steps[index]
        return f"{_price(step.cost, counting)}: {show(step.remaining_flow, network.unit)} left"

    left, right = st.columns([2, 3])
    with left:
        widgets.chart(chart(frontier, chosen), "curve", choose)
        widgets.bound(
            st.selectbox,
            "Step shown on the graph",
            chosen,
            choose,
            f"step {context}",
            options=range(len(steps)),
            format_func=step_name,
        )
    with right, shell.tolerating():
        failed = steps[chosen].blocked.positions
        pictures.failures(network, failed, "step-graph", 420, costs=not counting)
