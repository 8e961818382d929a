"""Lesson 4: the blocker and interdiction are one problem."""

import streamlit as st

from mfbp.analysis.lessons import cheapest_cut, exchange, total_cost
from mfbp.model.units import show, show_number
from mfbp.ui import canvas, widgets, work
from mfbp.ui.learn.setting import optimum
from mfbp.ui.session import current
from mfbp.views.graphs import result_drawing


def draw() -> None:
    network = current().network
    best, phi = optimum()
    pair = work.remembered(exchange, network, phi)
    spent, left_over = pair.interdiction.cost or 0, pair.interdiction.remaining_flow
    widgets.headline(
        "Exchange capacities and costs, and the blocker becomes interdiction, with the same cut."
    )
    st.markdown(
        "*Interdiction* has a budget, and removes links to leave the least flow. Both "
        "problems split a cut in two: one part must stay within Φ, and the other is made as "
        "small as possible."
    )
    left, right = st.columns(2)
    with left:
        widgets.paragraph(
            f"Blocker, solved by itself: the least cost is {show_number(best.cost or 0)}. "
            f"This cut keeps {show(spent, network.unit)}, within Φ = "
            f"{show(phi, network.unit)}, and blocks the rest for "
            f"{show_number(total_cost(pair.original.failed))}."
        )
        canvas.draw(result_drawing(pair.original, flows=False, costs=True), "lesson-original", 300)
    with right:
        widgets.paragraph(
            f"Interdiction on the exchanged network, with budget {show_number(phi)}: the "
            f"least flow is {show_number(left_over)}. It spends {show_number(spent)} on just "
            "the links that the blocker keeps."
        )
        canvas.draw(
            result_drawing(pair.exchanged, flows=False, costs=True), "lesson-exchanged", 300
        )

    total = work.remembered(cheapest_cut, network)
    st.markdown(
        "**Why both are NP-hard.** On one cut, choosing what to keep is a knapsack problem, "
        "and the cut has to be chosen too. "
        "Interdiction is strongly NP-hard even when every link costs the same (Wood, 1993). "
        "Exchanged, that is a blocker in which every *capacity* is the same, so equal "
        "capacities do not make it easy.\n\n"
        "**Why Φ = 0 is easy.** Nothing may be kept, so there is nothing to split: the "
        "answer is a minimum cut with the costs as capacities, which one maximum flow finds."
    )
    widgets.paragraph(
        "Here no cut can be blocked whole, because of protected links."
        if total is None
        else f"Here that minimum cut costs {show_number(total)}."
    )
