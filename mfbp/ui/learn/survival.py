"""Lesson 5: from ζ to "survives any ζ − 1 failures", confirmed by trying them all."""

import math

import streamlit as st

from mfbp.analysis.lessons.trials import count_sets, sizes_to_try, try_all
from mfbp.model.amounts import UNLIMITED
from mfbp.model.units import show
from mfbp.ui import pictures, widgets, work
from mfbp.ui.learn.setting import lesson_network, optimum, worked_example
from mfbp.views import charts, wording


@worked_example()
def draw() -> None:
    network = lesson_network()
    best, phi = optimum(unit_costs=True)
    zeta, unit = len(best.blocked), network.unit
    widgets.headline(f"With every cost set to 1, the optimum is a count: ζ (zeta) = {zeta}.")
    survived = "single failure" if zeta == 2 else wording.counted(zeta - 1, "failure")
    conclusion = f"So any {survived} must leave more than Φ."
    widgets.paragraph(
        f"If fewer failures could reach Φ = {show(phi, unit)}, they would be a cheaper answer. "
        f"{conclusion if zeta > 1 else 'Here one is enough, so none is tolerated.'} "
        "A weighted cost says nothing of the kind: one dear link is still one failure."
    )

    trials = {k: work.remembered(try_all, network, k) for k in sizes_to_try(network, zeta)}
    if zeta == 1:
        lower = "Lower the target in the sidebar to look for failures that are survived."
        widgets.message("info", lower if best.remaining_flow else "")
    elif zeta - 1 in trials:
        outcomes = trials[zeta - 1].outcomes
        holds, count = min(outcomes) > phi, outcomes.total()
        tried = f"all {wording.counted(count, 'set')} of {zeta - 1} links"
        if zeta == 2:
            tried = f"each of the {count:,} links alone"
        widgets.message(
            "success" if holds else "error",
            f"{'Confirmed' if holds else 'Refuted'} by trying {tried}: "
            f"the worst leaves {wording.a_flow(min(outcomes), unit)}.",
        )
    else:
        sets_of = f"sets of {wording.counted(zeta - 1, 'link')}"
        widgets.message(
            "info",
            f"There are {_about(count_sets(network, zeta - 1))} {sets_of}, too many to try here. "
            "That is why a proof is worth having. A higher target may need fewer failures.",
        )
    left, right = st.columns([2, 3])
    with left:
        widgets.chart(
            charts.trials_chart(network, [(k, tried.outcomes) for k, tried in trials.items()], phi),
            "trials",
        )
        hidden = " Those that leave an unlimited flow are not shown."
        st.caption(
            "What every set of k failures leaves; a larger marker stands for more sets."
            + (hidden if best.max_flow == UNLIMITED else "")
        )
    with right:
        sets = {f"ζ = {zeta}: the target is reached": tuple(best.blocked.positions)}
        if zeta > 1 and zeta - 1 in trials:
            sets = {f"ζ − 1 = {zeta - 1}: the worst set": trials[zeta - 1].worst} | sets
        shown = st.segmented_control(
            "On the graph",
            list(sets),
            default=next(iter(sets)),
            required=True,
            label_visibility="collapsed",
        )
        pictures.flow(network, sets[shown], "lesson-survival", 320)


def _about(count: int) -> str:
    """A count that may have thousands of digits."""
    return f"{count:,}" if count < 10**15 else f"some 10^{int(math.log10(count))}"
