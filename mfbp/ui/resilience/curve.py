"""The exact step curve over every target, and the failures behind each step."""

from dataclasses import replace
from typing import Any

import streamlit as st

import mfbp
from mfbp.analysis.frontier import step_reaching
from mfbp.model.units import show, show_number
from mfbp.ui import pictures, shell, sidebar, widgets, work
from mfbp.ui.session import current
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


def draw() -> None:
    session = current()
    network, question = session.network, session.study.question
    target, phi = sidebar.target_value(session), sidebar.target_as_phi(session)
    summary = st.container()
    view = widgets.setting(
        st.segmented_control,
        "Curve",
        "Failures needed",
        options=list(VIEWS),
        required=True,
        label_visibility="collapsed",
    )
    reworded = question.wording == "at_least" and phi is not None and view != "Flow guaranteed"
    meaning = wording.as_phi(target, phi or 0, network.unit) if reworded else ""
    widgets.paragraph(f"{VIEWS[view]} {meaning} Click a step to see what fails.", quiet=True)
    counting = view != "Cheapest cost"
    # The one target is far quicker to prove than the whole curve, so it does not wait for it.
    with summary, shell.tolerating():
        solution = work.result_of(
            mfbp.solve, network, "Solving", **question.arguments, unit_costs=counting
        )
        widgets.headline(wording.flow_and_margin(solution, counting))

    def curve(frontier: mfbp.Frontier, chosen: int | None = None) -> Any:
        if view == "Flow guaranteed":
            return charts.guarantee_chart(
                [("flow after the worst k failures", frontier)], target, chosen
            )
        return charts.target_chart(frontier, counting, phi, chosen)

    def preview(partial: mfbp.Frontier) -> None:
        widgets.paragraph(wording.frontier_caveat(partial), quiet=True)
        widgets.chart(curve(partial), "preview")

    with st.container():
        frontier = work.result_of(
            mfbp.sweep,
            network,
            "Tracing the curve",
            preview,
            fail=question.fail,
            unit_costs=counting,
        )
        widgets.paragraph(wording.frontier_caveat(frontier), quiet=True)
    steps, at_target = frontier.steps, step_reaching(frontier, question.wording, target)

    # The choice belongs to this curve and this target; with others it starts again at the target.
    context = hash((network, question, counting, len(steps)))
    owner, chosen = st.session_state.get("step", (None, 0))
    if owner != context:
        chosen = next((i for i, step in enumerate(steps) if step is at_target), len(steps) - 1)

    def choose(index: int) -> None:
        st.session_state["step"] = context, index

    def step_name(index: int) -> str:
        cost = steps[index].cost
        price = wording.counted(cost, "failure") if counting else f"cost {show_number(cost)}"
        return f"{price}: {show(steps[index].remaining_flow, network.unit)} left"

    left, right = st.columns([2, 3])
    with left:
        widgets.chart(curve(frontier, chosen), "curve", choose)
        widgets.bound(
            st.selectbox,
            "Step shown on the graph",
            chosen,
            choose,
            f"step {context}",
            options=range(len(steps)),
            format_func=step_name,
        )
    with right:
        pictures.failures(
            network, steps[chosen].blocked.positions, "step-graph", 420, costs=not counting
        )

    widgets.table(
        tables.frontier_table(replace(frontier, steps=steps[: widgets.SHOWN_ROWS]), counting, 4),
        len(steps),
    )
    widgets.paragraph(wording.STEPS * counting, quiet=True)
    widgets.download(
        "Table as CSV",
        lambda: tables.frontier_table(frontier, counting, 50).csv(),
        "-resilience.csv",
    )
