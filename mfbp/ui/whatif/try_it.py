"""What happens if this fails, grows or is added?"""

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from mfbp.analysis.frontier import Frontier
from mfbp.analysis.impact import Impact
from mfbp.analysis.scenarios import compare
from mfbp.errors import InputError
from mfbp.model.network import Network
from mfbp.model.study import Scenario
from mfbp.model.units import show
from mfbp.ui import answers, canvas, pictures, shell, widgets, work
from mfbp.ui.remedies import in_words
from mfbp.ui.session import Notice, Session, current
from mfbp.ui.whatif import changes, scenarios
from mfbp.ui.whatif.changes import WHERE
from mfbp.views import charts, wording
from mfbp.views.graphs import result_drawing
from mfbp.views.wording import traffic as traffic_words

_LEGEND = {"blocked": "failed link", "failed": "failed node"}
_CHANGED = "With your changes"
_HEIGHT = 370

Figures = list[tuple[str, str]]
Curves = list[tuple[str, Frontier]]


def draw() -> None:
    session = current()
    network, failed = _tried(session)
    headline, numbers = st.container(), st.container()
    left, right = st.columns([3, 2])
    impact = None
    with shell.tolerating():
        # The click's own effect shows first. What more failures would do can take much longer.
        with left:
            if session.study.question.traffic:
                impact, flow = _traffic(session, network, failed)
            else:
                flow = _pair(session, network, failed)
        with headline:
            widgets.headline(_what_is_tried(session, impact))
        with numbers:
            slot = st.empty()
            with slot:
                widgets.figures([flow])
        with right:
            figures = _worst(session) if session.study.question.use_budget else _margin(session)
        with slot:
            widgets.figures([flow, *figures])
    scenarios.decisions()
    widgets.notice(WHERE)
    title = "Fail from a list, change a link, or add one"
    with (fold := st.expander(title, key="trial forms", on_change="rerun")):
        if fold.open:  # its long lists would slow every click on the graph
            changes.forms(network)
    if impact is not None:
        pictures.who_loses(impact)
    scenarios.saved()


def _tried(session: Session) -> tuple[Network, list[int]]:
    """The network with the trial's new links and values, and the positions of what is down."""
    try:
        network = session.trial.upgraded(session.asked_network)
        return network, session.trial.failed_positions(network)
    except InputError as error:
        text = f"The changes you were trying no longer fit the network. {in_words(error)}"
        session.trial, session.notice = Scenario(), Notice(WHERE, "warning", text)
        return session.asked_network, []


def _what_is_tried(session: Session, impact: Impact | None) -> str:
    if session.trial.is_empty:
        return "Click a link or a node to fail it, and again to restore it."
    carried = traffic_words.carried_now(impact) if impact else ""
    return f"Now: {wording.changes(session.trial, session.network)}. {carried}"


def _before_and_after(session: Session, texts: Iterable[str]) -> str:
    before, *after = texts
    return before if session.trial.is_empty else f"{before} → {after[-1]}"


def _pair(session: Session, network: Network, failed: list[int]) -> tuple[str, str]:
    before, after = pictures.routing(session.network, ()), pictures.routing(network, failed)
    drawing = replace(result_drawing(after), legend=_LEGEND)
    canvas.draw(drawing, "trial", _HEIGHT, "pick", changes.picked)
    flows = (show(routing.value, network.unit) for routing in (before, after))
    return "Flow", _before_and_after(session, flows)


def _traffic(
    session: Session, network: Network, failed: list[int]
) -> tuple[Impact, tuple[str, str]]:
    after = answers.impact_of(network, failed, "Routing the traffic")
    pictures.traffic(after, "trial", _HEIGHT, mode="pick", on_action=changes.picked)
    widgets.paragraph(" ".join(traffic_words.who_loses(after)), quiet=True)
    before = answers.impact_of(session.asked_network, (), "Routing it as it was")
    carried = (show(impact.carried, network.unit) for impact in (before, after))
    return after, ("Traffic carried", _before_and_after(session, carried))


def _margin(session: Session) -> Figures:
    """The curves, and how many more failures the target is away."""
    trials = () if session.trial.is_empty else (replace(session.trial, name=_CHANGED),)
    arguments = session.study.question.arguments
    comparison = work.result_of(
        compare, session.asked_network, "Comparing", **arguments, scenarios=trials
    )
    outlooks = comparison.outlooks
    if outlooks[-1].problem:
        raise InputError(outlooks[-1].problem)
    curves = [(one.scenario.name, one.curve) for one in outlooks if one.curve]
    widgets.chart(charts.guarantee_chart(curves, comparison.target, height=400), "trial-curve")
    if comparison.status != "optimal":
        return []
    question, unit = session.study.question, session.network.unit
    tolerance = wording.tolerance(outlooks[-1].zeta, question.wording, comparison.target, unit)
    widgets.paragraph(tolerance, quiet=True)
    zetas = ("never" if one.zeta is None else str(one.zeta) for one in outlooks)
    tolerated = (wording.tolerated(one.zeta) for one in outlooks)
    return [
        ("Fewest failures that reach the target, ζ", _before_and_after(session, zetas)),
        ("Failures tolerated", _before_and_after(session, tolerated)),
    ]


def _worst(session: Session) -> Figures:
    """The curves, and what the worst failures leave on top of the changes."""
    question, network = session.study.question, session.asked_network
    versions = {"Baseline": network}
    if not session.trial.is_empty:
        versions[_CHANGED] = session.trial.applied(network)
    worst = [answers.worst(session, f"{name}: solving", one) for name, one in versions.items()]
    up_to = max(1, question.failures) if question.traffic else None
    curves: Curves = [
        (name, answers.curve(session, f"{name}: tracing the curve", one, up_to=up_to))
        for name, one in versions.items()
    ]
    widgets.chart(charts.guarantee_chart(curves, None, height=400), "trial-curve")
    if worst[-1].blocked:
        widgets.paragraph(f"The worst now: {wording.element_names(worst[-1].blocked)}.", quiet=True)
    left = (
        ("" if one.bound == one.remaining_flow else "at most ")
        + show(one.remaining_flow, network.unit)
        for one in worst
    )
    failures = {0: "failures", 1: "failure"}.get(question.failures, f"{question.failures} failures")
    return [(f"Left after the worst {failures}", _before_and_after(session, left))]
