"""Lesson 1: maximum flow and minimum cut, one augmenting path at a time."""

import streamlit as st

from mfbp.analysis.lessons import augmenting_paths
from mfbp.model.units import show
from mfbp.ui import canvas, widgets, work
from mfbp.ui.session import current
from mfbp.views import lessons, wording


def draw() -> None:
    network = current().network
    steps = work.remembered(augmenting_paths, network)
    owner, position = st.session_state.get("augmentation", (None, 0))
    position = position if owner == network.fingerprint else 0
    step, flow = steps[position], show(steps[position].routing.value, network.unit)

    def go(to: int) -> None:
        st.session_state["augmentation"] = network.fingerprint, to

    if step.path:
        widgets.headline(
            f"The flow is {flow}. The path {lessons.path_text(step)} has room for "
            f"{show(step.gain, network.unit)} more."
        )
        undoing = (
            " This path runs against earlier flow, and so reroutes it."
            if lessons.undoes_flow(step)
            else ""
        )
        widgets.paragraph(
            "A path with room on every link is an augmenting path; its narrowest link sets "
            f"the gain.{undoing}"
        )
    else:
        cut = wording.counted(int(step.routing.kept_cut.sum()), "link")
        widgets.headline(f"No path is left, so {flow} is the maximum flow.")
        widgets.paragraph(
            "Call U the nodes that the source still reaches, and V∖U the rest. The cut, the "
            f"{cut} leaving U, is full and holds exactly {flow}. All flow must cross it: maximum "
            "flow equals minimum cut."
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Back",
            on_click=go,
            args=(position - 1,),
            disabled=position == 0,
            icon=":material/arrow_back:",
        )
        st.button(
            "Forward",
            on_click=go,
            args=(position + 1,),
            disabled=not step.path,
            icon=":material/arrow_forward:",
            type="primary",
        )
        st.caption(f"Step {position + 1} of {len(steps)}")
    left, right = st.columns(2)
    with left:
        st.markdown("**The flow so far**")
        canvas.draw(lessons.flow_drawing(step), "lesson-flow", 350)
    with right:
        st.markdown("**The residual graph:** where more could go")
        canvas.draw(lessons.residual_drawing(step), "lesson-residual", 350)
