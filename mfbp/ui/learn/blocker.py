"""Lesson 2: block links by hand, then compare with a greedy rule and the optimum."""

import streamlit as st

from mfbp.analysis.lessons import greedy, total_cost
from mfbp.model.units import show, show_number
from mfbp.ui import canvas, pictures, widgets, work
from mfbp.ui.learn.setting import optimum
from mfbp.ui.session import Notice, Session, current
from mfbp.views import wording
from mfbp.views.graphs import result_drawing


def draw() -> None:
    session = current()
    network, unit = session.network, session.network.unit
    best, phi = optimum()
    name = f"blocked by hand in {network.fingerprint}"
    blocked = session.settings.get(name, [])

    def block(links: list[int]) -> None:
        session.settings[name], session.notice = links, None

    def picked(_: Session, action: canvas.Action) -> None:
        if shown is not mine or not action["item"].startswith("l:"):
            return
        link = int(network.find_links([action["item"][2:]])[0])
        if network.table.protected[link]:
            session.notice = Notice("lesson", "info", "That link is protected.")
        else:
            block(sorted({*session.settings.get(name, [])} ^ {link}))

    mine = pictures.routing(network, blocked)
    cost, won = total_cost(mine.failed), mine.value <= phi
    if not won:
        widgets.headline(
            f"Click links to block them. Get the flow down to Φ = {show(phi, unit)}, as "
            "cheaply as you can."
        )
    elif cost == best.cost:
        widgets.headline(f"Done, and nothing is cheaper: {show_number(cost)} is the optimum.")
    else:
        widgets.headline(
            f"Done at a cost of {show_number(cost)}, but {show_number(best.cost or 0)} is enough."
        )

    left, right = st.columns([5, 2])
    with right:
        titles = {
            i: wording.link_title(x) for i, x in enumerate(network.links()) if not x.protected
        }
        widgets.bound(
            st.multiselect,
            "Blocked links",
            list(blocked),
            block,
            options=list(titles),
            format_func=titles.get,
            placeholder="Or choose here",
            wrap=True,
        )
        widgets.notice("lesson")
        figures = [("Flow left", show(mine.value, unit)), ("Your cost", show_number(cost))]
        widgets.figures(figures)
        shown = mine
        if won or st.toggle("Show the answers"):
            by_rule = work.remembered(greedy, network, phi)
            widgets.figures(
                [
                    ("Greedy's cost", show_number(total_cost(by_rule))),
                    ("Optimum", show_number(best.cost or 0)),
                ]
            )
            sets = {"Yours": mine.failed, "Greedy": by_rule, "Optimum": best.blocked}
            whose = st.segmented_control("On the graph", list(sets), default="Yours", required=True)
            shown = pictures.routing(network, sets[whose].positions)
            st.caption(
                "Greedy always blocks the link that takes away the most flow for its cost. "
                "It never looks ahead, and the flow reroutes behind its back."
            )
    with left:
        canvas.draw(
            result_drawing(shown, costs=True),
            "lesson-blocker",
            440,
            "pick",
            picked,
        )
