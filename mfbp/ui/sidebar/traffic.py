"""All traffic: the switch to it, the growth of its demands, and ways to get some."""

import streamlit as st

from mfbp.analysis.gravity import gravity
from mfbp.model.demands import growth_factor
from mfbp.model.units import show
from mfbp.ui import widgets, work
from mfbp.ui.navigation import go_to
from mfbp.ui.network.grids import demands_importer
from mfbp.ui.session import TRAFFIC_TARGET, Session
from mfbp.views import wording

_MEASURES = {False: "One pair", True: "All traffic"}
_MOST_GROWTH = 300  # percent


def switch(session: Session) -> None:
    """Each measure keeps a target of its own, since a pair's 10 Gb/s means little for the whole."""

    def choose(all_traffic: bool) -> None:
        target = session.study.question.target
        session.give(f"target for {_MEASURES[not all_traffic]}", target)
        usual = target if target.endswith("%") else TRAFFIC_TARGET if all_traffic else "50%"
        target = session.inputs.values.get(f"target for {_MEASURES[all_traffic]}", usual)
        session.ask(traffic=all_traffic, target=target)

    widgets.bound(
        st.segmented_control,
        "Measure",
        session.study.question.traffic,
        choose,
        options=list(_MEASURES),
        format_func=_MEASURES.get,
        required=True,
        label_visibility="collapsed",
        width="stretch",
    )


def draw(session: Session) -> None:
    demands = session.asked_network.demands
    if not demands:
        return
    percent = round(100 * growth_factor(session.study.question.growth))
    widgets.bound(
        st.slider,
        "Growth of all demands",
        percent,
        lambda chosen: session.ask(growth=f"{chosen}%"),
        min_value=min(percent, 10),
        max_value=max(percent, _MOST_GROWTH),
        format="%d%%",
        help="100% is the demands as they are. The study's own are not changed.",
    )
    counted = wording.counted(len(demands), "assumed demand" if demands.assumed else "demand")
    offered = show(demands.offered, session.network.unit)
    widgets.paragraph(f"{counted}, {offered} in all.", quiet=True)


def require_demands(session: Session) -> None:
    """End the page unless the study has demands, with three ways to get them."""
    if session.network.demands:
        widgets.notice("demands")  # how a file that was just imported here was read
        return
    widgets.headline("This network has no demands yet: how much goes from where to where?")
    importing, typing, assuming = st.columns([2, 1, 1], border=True)
    with importing:
        demands_importer()
    with typing:
        st.markdown("**Type** them into a table, a row for each pair.")
        wants_table = st.button("Type demands", key="goto-demands", icon=":material/edit:")
    with assuming:
        st.markdown("**Assume** that each site sends and receives by the capacity of its links.")
        widgets.button("Assume a gravity matrix", lambda: session.edit(gravity), type="primary")
    if wants_table:
        widgets.reveal_tab("network", "tables", "Demands")
        go_to("network")
    raise work.Pending
