"""The findings as one file to hand on."""

import streamlit as st

from mfbp.reporting import report
from mfbp.ui import widgets, work
from mfbp.ui.session import current


def draw() -> None:
    study = current().study
    widgets.headline("One HTML file that opens offline and prints well.")
    st.markdown(
        "It holds the verdict, the graph, the resilience curve, the critical elements, your "
        "saved scenarios and the assumptions."
    )
    with_budget = study.question.use_budget and widgets.setting(
        st.toggle, "Lead with the budget set on the Solve page, not with the target", False
    )
    made = work.result_of(
        report,
        study.network,
        "Writing the report",
        **study.question.arguments,
        budget=study.question.budget if with_budget else None,
        scenarios=study.scenarios,
        description=study.description,
    )
    widgets.message("info", f"Its verdict: {made.verdict}")
    widgets.download("Download the report", lambda: made.html, "-report.html", type="primary")
