"""Lesson 2: block links by hand, then compare with a greedy rule and the optimum."""

import streamlit as st

from mfbp.analysis.blocker import Solution
from mfbp.analysis.lessons.greedy import MAX_GREEDY_LINKS, greedy, total_cost
from mfbp.analysis.routing import Routing
from mfbp.model.amounts import Amount
from mfbp.model.elements import Elements
from mfbp.model.units import show, show_number
from mfbp.ui import canvas, pictures, widgets, work
from mfbp.ui.learn.setting import ALL_LABELLED_LINKS, lesson_network, optimum, worked_example
from mfbp.ui.sharing import exercise
from mfbp.ui.sharing.picking import Picking
from mfbp.views.graphs import result_drawing


def draw() -> None:
    _by_hand()
    widgets.button(
        "Practise on a new network",
        exercise.start_another,
        help="A small network on which the greedy rule is wrong, with every answer hidden.",
    )


@worked_example()
def _by_hand() -> None:
    network = lesson_network(drawn_whole=True)
    best, phi = optimum()
    picking = Picking(Elements(network, (~network.table.protected).nonzero()[0]), "lesson")
    mine = pictures.routing(network, picking.chosen)
    cost = total_cost(mine.failed)
    if mine.value > phi:
        widgets.headline(
            f"Click links to block them. Get the flow down to Φ = {show(phi, network.unit)}, as "
            f"cheaply as you can.{'' if pictures.has_costs(network) else ' Each costs 1.'}"
        )
    elif cost == best.cost:
        widgets.headline(f"Done, and nothing is cheaper: {show_number(cost)} is the optimum.")
    else:
        widgets.headline(f"Done at a cost of {show_number(cost)}, but there is a cheaper way.")

    left, right = st.columns([5, 2])
    with right:
        picking.draw_list("Blocked links")
        widgets.figures(
            [("Flow left", show(mine.value, network.unit)), ("Your cost", show_number(cost))]
        )
        asked = st.toggle("Show the answers", key=f"answers-{network.fingerprint}")
        shown = _answers(mine, best, phi) if asked else mine
    with left:
        roomy = network.link_count <= ALL_LABELLED_LINKS
        drawing = result_drawing(shown, costs=pictures.has_costs(network), idle_labels=roomy)
        on_click = picking.click if shown is mine else lambda *_: None
        canvas.draw(drawing, "lesson-blocker", 440, "pick", on_click)


def _answers(mine: Routing, best: Solution, phi: Amount) -> Routing:
    """Shows the costs, and returns the set that is chosen for the graph."""
    network = mine.network
    sets, costs = {"Yours": mine.failed}, [("Optimum", show_number(best.cost or 0))]
    remark = f"The greedy rule is slow, so it is tried only up to {MAX_GREEDY_LINKS} links."
    if network.link_count <= MAX_GREEDY_LINKS:
        sets["Greedy"] = work.remembered(greedy, network, phi)
        cost = total_cost(sets["Greedy"])
        costs.insert(0, ("Greedy's cost", show_number(cost)))
        remark = "Greedy always blocks the link that takes away the most flow for its cost. " + (
            "Here that happens to be best, but it need not be."
            if cost == best.cost
            else "It never looks ahead, and so pays more than it must."
        )
    sets["Optimum"] = best.blocked
    widgets.figures(costs)
    whose = st.segmented_control("On the graph", list(sets), default="Yours", required=True)
    st.caption(remark)
    return mine if whose == "Yours" else pictures.routing(network, sets[whose].positions)
