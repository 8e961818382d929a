"""Lesson 6: the paper's experiment, run on this server."""

import re
from typing import Any

import streamlit as st

from mfbp import samples
from mfbp.analysis.experiment import DENSITY, LIMIT_EACH, NODES, SEEDS, Experiment
from mfbp.analysis.experiment import experiment_beside as run_experiment
from mfbp.ui import widgets, work
from mfbp.ui.learn.setting import worked_example
from mfbp.ui.session import current
from mfbp.views import experiment as views

_ASKED = "experiment asked for"


def draw() -> None:
    widgets.headline("How far does the ILP go? Time it beside the fast method.")
    st.markdown(
        "Bentoumi, Furini, Mahjoub and Martin ran this study on random networks of up to 1,500 "
        "nodes. Each network is solved with Φ at 30, 60 and 90% of its flow. Your own network "
        "plays no part, and the times are this computer's."
    )
    settings = current().settings
    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = _options()
        widgets.button(
            "Run the experiment", lambda: settings.update({_ASKED: options}), type="primary"
        )
    if settings.get(_ASKED) != options:
        return
    with worked_example():
        # Results are filed under a network. A fixed one keeps this result when the user's changes.
        anchor = samples.load("first_steps").network
        result = work.result_of(run_experiment, anchor, "The experiment", _show, **options)
        _show(result)
        summary = views.summary_table(result)
        widgets.table(summary, csv=(lambda: summary, "-experiment-summary.csv"))
        widgets.download("Every solve as CSV", views.trials_table(result).csv, "-experiment.csv")
        if result.status != "optimal":
            st.caption("The whole run has the time limit under Advanced, in the sidebar.")


def _options() -> dict[str, Any]:
    sizes = widgets.setting(st.text_input, "Sizes, in nodes", " ".join(map(str, NODES)))
    numbers: dict[str, tuple[str, float, float, float, float]] = {
        "density": ("Density", DENSITY, 0.01, 1.0, 0.1),
        "seeds": ("Networks of each size", SEEDS, 1, 100, 1),
        "limit_each": ("Seconds for each solve", float(LIMIT_EACH), 0.01, 600.0, 1.0),
    }
    # Commas part the sizes, but no size is 1 or starts with 0: "1,500" and "2,000" are one each.
    ungrouped = re.sub(r"(?<=\b1),(?=\d{3}\b)|,(?=0\d\d\b)", "", sizes)
    options = {"nodes": tuple(re.findall(r"[^\s,;]+", ungrouped))}
    for name, (label, default, least, most, step) in numbers.items():
        options[name] = widgets.setting(
            st.number_input, label, default, f"experiment {name}",
            min_value=least, max_value=most, step=step,
        )  # fmt: skip
    return options


def _show(result: Experiment) -> None:
    widgets.paragraph(f"{views.verdict(result)} {views.speed_up(result)}")
    if result.trials:
        widgets.chart(views.times_chart(result), "experiment")
