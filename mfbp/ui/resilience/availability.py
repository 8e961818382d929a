"""How often is the target missed, and in which ways?"""

import contextlib
from typing import Any

import streamlit as st

from mfbp.analysis.availability import Availability, availability
from mfbp.analysis.availability.rates import CUTS_PER_1000_KM, REPAIR_HOURS, typed_share
from mfbp.errors import InputError
from mfbp.model.amounts import Amount
from mfbp.ui import pictures, shell, widgets, work
from mfbp.ui.session import current
from mfbp.views.availability import curve_csv, outages_csv, outages_table
from mfbp.views.availability_chart import availability_chart
from mfbp.views.wording import availability as words

_GOAL = "99.99%"


def draw() -> None:
    session = current()
    summary = st.container()
    _controls()
    with summary:
        goal = chosen_goal()
        try:
            result = work.result_of(
                availability,
                session.asked_network,
                "Narrowing the availability",
                lambda partial: _say(partial, goal),
                in_worker=True,
                **session.study.question.arguments,
                **rate_arguments(),
            )
        except InputError as error:
            if not any(remedy.setting.endswith("_availability") for remedy in error.remedies):
                raise
            widgets.headline("How reliable are its parts?")
            widgets.paragraph(f"{error.text} One figure, typed below, is enough to start.")
            return
        _say(result, goal)
    widgets.paragraph(" ".join(result.assumptions), quiet=True)
    left, right = st.columns([2, 3])
    _outages(result, right)
    with left, shell.tolerating():
        _curve(result, goal)


def rate_arguments() -> dict[str, Any]:
    """The rates that the user assumes for this study, as keywords of `availability`."""
    session = current()
    shares = ["link_availability"]
    shares += [f"{kind[:-1]}_availability" for kind in session.study.question.fail]
    typed = {name: _as_share(_typed(name)) for name in shares}
    typed |= {name: _typed(name) for name in ("cuts_per_1000_km", "repair_hours")}
    return {name: text for name, text in typed.items() if text}


def chosen_goal() -> Amount | None:
    """The availability that the user is after, if any."""
    typed = _as_share(_typed("goal", _GOAL))
    return typed_share(typed, "The goal") if typed else None


def _typed(name: str, default: str = "") -> str:
    return str(current().inputs.values.get(name, default)).strip()


def _as_share(typed: str) -> str:
    """In these boxes, 99.9 can only be a percentage."""
    with contextlib.suppress(ValueError):
        if float(typed.replace(",", ".")) > 1:
            return f"{typed}%"
    return typed


def _controls() -> None:
    def box(label: str, name: str, default: str = "", **options: Any) -> None:
        widgets.study_input(st.text_input, label, default, name, width=150, **options)

    session = current()
    kinds, network = session.study.question.fail, session.network
    with st.container(horizontal=True):
        box("Goal", "goal", _GOAL, help="The availability that you are after.")
        if "links" in kinds:
            box(
                "Link availability",
                "link_availability",
                placeholder="such as 99.9%",
                help="For links with no rate and no length. If there are none, it replaces the "
                "rates that come from lengths. Each link's own rate is in the Links table.",
            )
        for kind in ("node", "group"):
            if f"{kind}s" in kinds:
                box(
                    f"{kind.title()} availability",
                    f"{kind}_availability",
                    placeholder="such as 99.99%",
                    help=f"For {kind}s with no rate of their own, which otherwise never fail.",
                )
        by_length = "links" in kinds and (network.geographic or network.table.is_set("length"))
        if by_length or _typed("cuts_per_1000_km"):
            box("Cuts a year per 1,000 km", "cuts_per_1000_km", placeholder=str(CUTS_PER_1000_KM))
        if by_length or _typed("repair_hours") or network.numbering.amounts("mtbf").given.any():
            box("Hours a repair", "repair_hours", placeholder=str(REPAIR_HOURS))


def _say(result: Availability, goal: Amount | None) -> None:
    widgets.headline(words.availability_verdict(result))
    reached = "" if goal is None else words.goal_verdict(result, goal)
    widgets.paragraph(f"{reached} {words.proof(result)}".strip())


def _outages(result: Availability, graph: Any) -> None:
    table = outages_table(result)
    chosen = 0
    if table.rows:
        st.markdown("**The likeliest ways to miss the target.** Choose one to see it.")
        key = f"outages-{hash((result.network, result.outages))}"
        picked = st.session_state[key]["selection"]["rows"] if key in st.session_state else []
        chosen = picked[0] if picked else 0
        widgets.table(
            table, key=key, on_select="rerun", selection_mode="single-row-required", row_height=28
        )
        widgets.paragraph(words.other_ways(result), quiet=True)
        widgets.download("Table as CSV", lambda: outages_csv(result), "-outages.csv")
    with graph:
        failed = result.outages[chosen].failed.positions if table.rows else ()
        pictures.failures(result.network, failed, "outage-graph", 380)
        if table.rows:
            names, share, _ = table.rows[chosen]
            widgets.paragraph(f"Shown: {names}. Share of the downtime: {share}.", quiet=True)


def _curve(result: Availability, goal: Amount | None) -> None:
    from mfbp.analysis.availability.curve import Curve, availability_curve  # loads numba

    network, target = result.network, words.target_of(result)[1]

    def chart(curve: Curve, key: str = "availability-preview") -> None:
        widgets.chart(availability_chart(curve.levels, network, target, goal), key)

    curve = work.result_of(
        availability_curve,
        network,
        "Tracing the curve",
        chart,
        in_worker=True,
        target=target,
        **current().study.question.measure_arguments,
        **rate_arguments(),
    )
    if curve.levels:
        chart(curve, "availability-curve")
        widgets.download(
            "Curve as CSV", lambda: curve_csv(curve.levels, network.unit), "-availability.csv"
        )
