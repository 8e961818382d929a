"""What should be protected, so that any K failures leave enough?"""

import streamlit as st

import mfbp
from mfbp.ui import answers, canvas, shell, sidebar, widgets, work
from mfbp.ui.session import Notice, current
from mfbp.views import charts, tables, wording
from mfbp.views.graphs import protection_drawing
from mfbp.views.layout import is_drawable


def draw() -> None:
    session = current()
    network, question = session.asked_network, session.study.question
    summary = st.container()
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        failures = sidebar.failures_to_survive(session)
    widgets.notice("harden")
    with summary:
        result = work.result_of(
            mfbp.harden,
            network,
            "Choosing what to protect",
            **question.arguments,
            failures=failures,
        )
        widgets.headline(wording.hardening_verdict(result))
    if result.status == "infeasible":
        return
    hardened = mfbp.protect(network, result.protected)

    def apply() -> None:
        session.edit(lambda own: mfbp.protect(own, result.protected))
        session.notice = Notice(
            "harden",
            "success",
            f"Now protected: {wording.element_names(result.protected)}. Undo is on the "
            "Network page.",
        )

    controls.button(
        "Apply this protection",
        on_click=apply,
        type="primary",
        icon=":material/shield:",
        disabled=not result.protected,
    )
    left, right = st.columns([3, 2])
    if is_drawable(network):
        with left:
            canvas.draw(protection_drawing(result.protected, question.traffic), "protection", 370)
    versions = {"Before": network, "After": hardened} if result.protected else {"Now": network}
    with right if is_drawable(network) else st.container(), shell.tolerating():
        # For all traffic the whole curve is often out of reach.
        up_to = failures + 1 if question.traffic else None
        curves = [
            (name, answers.curve(session, f"Tracing the curve {name.lower()}", one, up_to=up_to))
            for name, one in versions.items()
        ]
        widgets.chart(
            charts.guarantee_chart(curves, sidebar.target_value(session)), "hardened-curve"
        )
    if not result.protected:
        return
    widgets.table(
        tables.protection_table(result.protected[: widgets.SHOWN_ROWS], network.unit),
        len(result.protected),
        (lambda: tables.protection_table(result.protected, network.unit), "-protect.csv"),
    )
    st.caption("The cost to protect is 1, unless you set it in the Network page's tables.")
