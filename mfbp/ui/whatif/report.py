"""The findings as one file to hand on."""

from typing import Any

import streamlit as st

from mfbp.analysis.availability import has_failure_rates
from mfbp.reporting import report
from mfbp.ui import widgets, work
from mfbp.ui.resilience.availability import rate_arguments
from mfbp.ui.session import current


def draw() -> None:
    session = current()
    study, network = session.study, session.asked_network
    question, rates = study.question, rate_arguments()
    widgets.headline("One HTML file that opens offline and prints to a few pages.")
    rated = rates or has_failure_rates(network, question.fail, question.traffic)
    parts = ["the verdict", "the worst failures"]
    parts += ["the loads"] if network.demands else []
    parts += ["the availability"] if rated else []
    parts += ["what to protect", "what to buy"]
    parts += ["your saved scenarios"] if study.scenarios else []
    more = "" if rated else " Give a figure under Resilience › Availability to add that too."
    widgets.paragraph(f"It holds {', '.join(parts)}, and the assumptions.{more}")
    made = work.result_of(
        report,
        network,
        "Writing the report",
        in_worker=True,
        **question.arguments,
        **_choices(),
        **rates,
        scenarios=study.scenarios,
        description=study.description,
        file=session.settings.get(f"file {session.origin}", ""),
    )
    widgets.message("info", f"Its verdict: {made.verdict}")
    widgets.download("Download the report", lambda: made.html, "-report.html", type="primary")


def _choices() -> dict[str, Any]:
    session = current()
    question = session.study.question
    with st.container(horizontal=True, vertical_alignment="bottom"):
        failures = widgets.setting(
            st.number_input,
            "Failures to plan for",
            None,
            min_value=1,
            max_value=1000,
            placeholder="one more failure",
            help="How many failures the protection and the purchases are for. By default, one more "
            "than today: up to 3 for a pair, and 2 for all traffic.",
            width=220,
        )
        module = widgets.study_input(
            st.text_input,
            "Module to buy",
            "",
            "report module",
            placeholder="a usual size",
            width=150,
        )
        leads = question.use_budget and widgets.setting(
            st.toggle, "Lead with the worst failures, as on the Solve page", True
        )
    choices = {"failures": failures, "module": module.strip() or None}
    return choices | (question.budget_arguments if leads else {})
