"""Lesson 5: from ζ to "survives any ζ − 1 failures", confirmed by trying them all."""

import streamlit as st

from mfbp.analysis.lessons import MAX_TRIALS, count_trials, try_all
from mfbp.model.units import show
from mfbp.ui import pictures, widgets, work
from mfbp.ui.learn.setting import optimum
from mfbp.ui.session import current
from mfbp.views import charts, wording


def draw() -> None:
    network = current().network
    best, phi = optimum(unit_costs=True)
    zeta, unit = len(best.blocked), network.unit
    widgets.headline(f"With every cost set to 1, the optimum is a count: ζ (zeta) = {zeta}.")
    conclusion = f"So any {wording.counted(zeta - 1, 'failure')} must leave more than Φ."
    widgets.paragraph(
        f"If fewer failures could reach Φ = {show(phi, unit)}, they would be a cheaper answer. "
        f"{conclusion if zeta > 1 else 'Here one is enough, so none is tolerated.'} "
        "A weighted cost says nothing of the kind: one dear link is still one failure."
    )

    counts = [k for k in range(zeta + 1) if count_trials(network, k) <= MAX_TRIALS]
    trials = {k: work.remembered(try_all, network, k) for k in counts}
    if zeta == 1:
        widgets.message("info", "Lower Φ in the sidebar to see failures that are survived.")
    elif zeta - 1 in trials:
        outcomes = trials[zeta - 1].outcomes
        holds = min(outcomes) > phi
        widgets.message(
            "success" if holds else "error",
            f"{'Confirmed' if holds else 'Refuted'} by trying all "
            f"{wording.counted(outcomes.total(), 'set')} of {wording.counted(zeta - 1, 'link')}: "
            f"the worst leaves {show(min(outcomes), unit)}.",
        )
    else:
        widgets.message(
            "info",
            f"There are {count_trials(network, zeta - 1):,} sets of {zeta - 1} links, too "
            "many to try here. That is why a proof is worth having. Raise Φ to try them all.",
        )
    left, right = st.columns([2, 3])
    with left:
        widgets.chart(
            charts.trials_chart(network, [(k, tried.outcomes) for k, tried in trials.items()], phi),
            "trials",
        )
    with right:
        sets = {f"ζ = {zeta}: the target is reached": tuple(best.blocked.positions)}
        if zeta - 1 in trials:
            sets = {f"ζ − 1 = {zeta - 1}: the worst set": trials[zeta - 1].worst} | sets
        shown = st.segmented_control(
            "On the graph",
            list(sets),
            default=next(iter(sets)),
            required=True,
            label_visibility="collapsed",
        )
        pictures.failures(network, sets[shown], "lesson-survival", 320)
