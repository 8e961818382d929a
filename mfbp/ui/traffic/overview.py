"""The page's question, its answer, and the graph beside the chosen view."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from mfbp.analysis.loads import Loads, loads
from mfbp.model.study import Scenario
from mfbp.ui import canvas, shell, widgets, work
from mfbp.ui.session import Session, current
from mfbp.ui.traffic import details, metrics
from mfbp.ui.traffic.focus import LINKS, METRICS, ON_A_LINK, PATHS, VIEWS, focus_of, shown_loads
from mfbp.ui.whatif.saving import is_unsaved, save, saved_as
from mfbp.views import wording
from mfbp.views.layout import is_drawable
from mfbp.views.loads import loads_drawing, paths_drawing
from mfbp.views.wording import loads as words


def draw() -> None:
    session = current()
    summary = st.container()
    routing, failures = _controls()
    focus, fail = focus_of(session), session.study.question.fail
    question = (session.asked_network.fingerprint, session.trial, routing, failures, fail)
    if focus.question != question:
        focus.question = question
        focus.show_no_failure()
    _changes()
    sweep = None
    route = partial(
        work.result_of, loads, session.asked_network, in_worker=True, scenario=session.trial
    )
    with summary:
        # Today's loads come first, so that they show while the failures are tried.
        with shell.tolerating():
            sweep = route("Routing", **routing)
            if failures:
                sweep = route("Trying every failure", **routing, failures=failures, fail=fail)
        if sweep is not None:
            widgets.headline(words.loads_verdict(sweep))
            widgets.paragraph(" ".join(words.loads_facts(sweep)))
    if sweep is not None:
        _body(sweep, routing)
        assumed = [note for note in sweep.notes if note not in session.network.notes]
        widgets.paragraph(" ".join([words.EXPLAINED[sweep.routing], *assumed]), quiet=True)


def metric_choice(disabled: bool = False) -> Any:
    """The control for what ECMP routes by."""
    return widgets.setting(
        st.selectbox,
        "Metrics",
        "file",
        options=list(words.METRICS),
        format_func=words.METRICS.get,
        disabled=disabled,
        width=150,
        help="What makes a path short. A link without a metric of its own counts 1.",
    )


def _controls() -> tuple[dict[str, Any], int]:
    session = current()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        routing = widgets.setting(
            st.selectbox,
            "Routing",
            "ecmp",
            options=list(words.ROUTINGS),
            format_func=words.ROUTINGS.get,
            width=220,
        )
        metric = metric_choice(disabled=routing != "ecmp")
        failures = widgets.setting(
            st.number_input,
            "Failures, at most",
            1,
            min_value=0,
            max_value=20,
            width=150,
            help="Every set of up to this many failures is routed, to find each link's worst.",
        )
        if saved := {one.name: one for one in session.study.scenarios}:
            widgets.bound(
                st.selectbox,
                "Scenario",
                saved_as(session),
                lambda name: setattr(
                    session, "trial", replace(saved.get(name, Scenario()), name="")
                ),
                options=list(saved),
                placeholder="None",
                width=200,
                disabled=is_unsaved(session),
                help="To choose one, first save or drop the changes that you are trying.",
            )
    return {"routing": routing, "metric": metric}, failures


def _changes() -> None:
    """The changes being tried, which Try it shares, and the ways to keep or drop them."""
    session = current()
    with st.container(horizontal=True, vertical_alignment="center"):
        if not session.trial.is_empty:
            widgets.message("info", f"With: {wording.changes(session.trial, session.network)}.")
            widgets.button("Drop the changes", lambda: setattr(session, "trial", Scenario()))
            if is_unsaved(session):
                widgets.button(
                    "Save as a scenario",
                    lambda: save(session, session.trial, "Scenario", "traffic"),
                )
    widgets.notice("traffic")


def _body(sweep: Loads, routing: dict[str, Any]) -> None:
    focus = focus_of(current())
    left, right = st.columns(2) if is_drawable(sweep.network) else (None, st.container())
    shown = sweep
    with right, shell.tolerating():
        widgets.bound(
            st.segmented_control,
            "View",
            focus.view,
            lambda view: setattr(focus, "view", view or focus.view),
            options=VIEWS,
            label_visibility="collapsed",
        )
        if focus.failure:
            shown = shown_loads(routing)
        if focus.view == LINKS:
            details.links(sweep)
        elif focus.view == METRICS:
            metrics.draw(sweep)
        else:
            shown = (details.on_a_link if focus.view == ON_A_LINK else details.paths)(
                shown, routing
            )
    if left is None:
        return
    with left:
        tracing = focus.view in (ON_A_LINK, PATHS) and focus.demand
        drawing = paths_drawing(shown, *tracing) if tracing else loads_drawing(shown)
        canvas.draw(drawing, "loads", 410, "pick", _picked)
        if focus.failure:
            with st.container(horizontal=True, vertical_alignment="center"):
                failure = f"Shown: without {words.failure_text(focus.failure)}."
                widgets.message("info", f"{failure} {words.unrouted_text(shown)}")
                widgets.button("Show no failure", focus.show_no_failure)


def _picked(session: Session, action: canvas.Action) -> None:
    kind, _, name = action["item"].partition(":")
    if kind == "l":
        focus = focus_of(session)
        focus.link, focus.demand = name, None
        focus.view = METRICS if focus.view == METRICS else ON_A_LINK
