"""Lesson 1: maximum flow and minimum cut, one augmenting path at a time."""

import streamlit as st

from mfbp.analysis.lessons.paths import augmenting_paths
from mfbp.ui import canvas, widgets, work
from mfbp.ui.learn.setting import ALL_LABELLED_LINKS, lesson_network, worked_example
from mfbp.views.lessons import paths


@worked_example()
def draw() -> None:
    network = lesson_network(drawn_whole=True)
    steps = work.remembered(augmenting_paths, network)
    owner, position = st.session_state.get("augmentation", (None, 0))
    position = position if owner == network.fingerprint else 0
    step, last = steps[position], len(steps) - 1

    def go(to: int) -> None:
        st.session_state["augmentation"] = network.fingerprint, to

    headline, reason = paths.explanation(step)
    widgets.headline(headline)
    widgets.paragraph(reason)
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
            disabled=position == last,
            icon=":material/arrow_forward:",
            type="primary",
        )
        st.button("To the end", on_click=go, args=(last,), disabled=position == last)
        st.caption(f"Step {position + 1} of {len(steps)}")
    left, right = st.columns(2)
    with left:
        st.markdown("**The flow so far**")
        drawing = paths.flow_drawing(step, network.link_count <= ALL_LABELLED_LINKS)
        canvas.draw(drawing, "lesson-flow", 350)
    with right:
        st.markdown("**The residual graph:** where more could go")
        canvas.draw(paths.residual_drawing(step), "lesson-residual", 350)
