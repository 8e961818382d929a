"""Lesson 4: the blocker and interdiction are one problem."""

import streamlit as st

from mfbp.analysis.blocker import interdict, solve
from mfbp.analysis.lessons.exchange import blocker_behind, exchanged, with_ways_apart
from mfbp.analysis.lessons.greedy import total_cost
from mfbp.model.units import show, show_number
from mfbp.ui import canvas, pictures, widgets, work
from mfbp.ui.learn.setting import lesson_network, optimum, worked_example
from mfbp.ui.session import current
from mfbp.views.graphs import result_drawing
from mfbp.views.lessons import models


def draw() -> None:
    widgets.headline(
        "Exchange capacities and costs, and the blocker becomes interdiction, with the same cut."
    )
    st.markdown(
        r"*Interdiction* has a budget $\Psi$, and removes links to leave the least flow. Both "
        "problems split a cut in two: one part must stay within a limit, and the other is made as "
        "small as possible."
    )
    _both_on_this_network()
    left, right = st.columns(2)
    left.markdown("**Blocker**")
    left.latex(models.BLOCKER)
    right.markdown(
        r"**Interdiction**: exchange $c$ with $r$, $x$ with $\mu$, and $\Phi$ with $\Psi$"
    )
    right.latex(models.INTERDICTION)
    st.caption(models.INTERDICTION_CREDIT)
    st.markdown(
        "**Why both are NP-hard.** On one cut, choosing what to keep is a knapsack problem, "
        "and the cut has to be chosen too. "
        "Interdiction is strongly NP-hard even when every link costs the same (Wood, 1993). "
        "Exchanged, that is a blocker in which every *capacity* is the same, so equal "
        "capacities do not make it easy.\n\n"
        "**Why Φ = 0 is easy.** No capacity may be kept, so there is nothing to split: the "
        "answer is a minimum cut with the costs as capacities, which one maximum flow finds."
    )
    _cheapest_cut()


@worked_example()
def _both_on_this_network() -> None:
    best, phi = optimum()
    network = work.remembered(with_ways_apart, lesson_network())
    twin = work.remembered(exchanged, network)
    interdiction = work.result_of(interdict, twin, "Interdicting", budget=phi)
    if interdiction.status != "optimal":
        return
    interdicted = pictures.routing(twin, interdiction.blocked.positions)
    blocker = blocker_behind(network, interdicted)
    spent = interdiction.cost or 0
    if network.link_count > lesson_network().link_count:
        widgets.paragraph("A link whose two ways differ is shown as two links.", quiet=True)
    left, right = st.columns(2)
    with left:
        canvas.draw(result_drawing(blocker, flows=False, costs=True), "lesson-original", 300)
        widgets.paragraph(
            f"Blocker, solved by itself: the least cost is {show_number(best.cost or 0)}. This cut "
            f"keeps {show(spent, network.unit)}, within Φ = {show(phi, network.unit)}, and blocks "
            f"the rest for {show_number(total_cost(blocker.failed))}."
        )
    with right:
        canvas.draw(result_drawing(interdicted, flows=False, costs=True), "lesson-exchanged", 300)
        spending = (
            f"It spends {show_number(spent)} on the links that the blocker keeps."
            if spent
            else "It spends nothing, as the blocker keeps nothing."
        )
        widgets.paragraph(
            f"Interdiction on the exchanged network, with budget {show_number(phi)}: the least "
            f"flow is {show_number(interdiction.remaining_flow)}. {spending}"
        )


@worked_example()
def _cheapest_cut() -> None:
    network = current().network
    if not (network.sources and network.sinks):
        return
    cut = work.result_of(solve, network, "Finding the cheapest cut", phi=0)
    if cut.cost is None:
        widgets.paragraph("Here no cut can be blocked whole, because of protected links.")
    elif cut.status == "optimal":
        widgets.paragraph(f"Here that minimum cut costs {show_number(cut.cost)}.")
