"""What happens if this fails, grows or is added?"""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from mfbp.analysis.scenarios import Comparison, Outlook, compare
from mfbp.errors import InputError
from mfbp.model.amounts import quoted
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.study import Scenario, Study
from mfbp.model.units import show
from mfbp.ui import canvas, pictures, shell, widgets, work
from mfbp.ui.network.fields import link_capacity, new_links_are_two_way
from mfbp.ui.session import Notice, Session, current
from mfbp.ui.sidebar import LISTED_NODES
from mfbp.ui.whatif.keeping import keep
from mfbp.views import charts, tables, wording
from mfbp.views.graphs import result_drawing

_WHERE = "trial"
_LEGEND = {"blocked": "failed link", "failed": "failed node"}


def draw() -> None:
    session = current()
    try:
        network = session.trial.upgraded(session.network)
        failed = session.trial.failed_positions(network)
    except InputError as error:
        session.trial, network, failed = Scenario(), session.network, []
        session.notice = Notice(
            _WHERE, "warning", f"The changes you were trying no longer fit the network. {error}"
        )

    routing, summary = pictures.routing(network, failed), st.container()
    left, right = st.columns([3, 2])
    with left:
        drawing = replace(result_drawing(routing), legend=_LEGEND)
        canvas.draw(drawing, "trial", 370, "pick", _picked)
    with summary, shell.tolerating():
        trials = (
            () if session.trial.is_empty else (replace(session.trial, name="With your changes"),)
        )
        arguments = session.study.question.arguments
        try:
            comparison = work.result_of(
                compare, session.network, "Comparing", **arguments, scenarios=trials
            )
        except work.Pending:
            widgets.figures([("Flow", show(routing.value, network.unit))])
            raise
        _summary(comparison)
        with right:
            curves = [(one.scenario.name, one.curve) for one in comparison.outlooks if one.curve]
            widgets.chart(
                charts.guarantee_chart(curves, comparison.target, height=400), "trial-curve"
            )
    _decisions()
    widgets.notice(_WHERE)
    title = "Fail from a list, change a capacity, or add a link"
    with (fold := st.expander(title, key="trial forms", on_change="rerun")):
        if fold.open:  # its long lists would slow every click on the graph
            _forms(network)
    _saved()


def _summary(comparison: Comparison) -> None:
    session = current()
    before, after, unit = comparison.outlooks[0], comparison.outlooks[-1], session.network.unit
    if after.problem:
        raise InputError(after.problem)
    if after is before:
        widgets.headline("Click a link or a node to fail it, and again to restore it.")
    elif comparison.status == "optimal":
        tolerance = wording.tolerance(
            after.zeta, session.study.question.wording, comparison.target, unit
        )
        changes = wording.changes(after.scenario, session.network)
        widgets.headline(f"Now: {changes}. {tolerance}")

    def pair(describe: Callable[[Outlook], str]) -> str:
        return describe(before) if after is before else f"{describe(before)} → {describe(after)}"

    figures = [("Flow", pair(lambda one: show(one.curve.max_flow, unit) if one.curve else ""))]
    if comparison.status == "optimal":
        figures += [
            (
                "ζ: fewest failures that reach the target",
                pair(lambda one: "never" if one.zeta is None else str(one.zeta)),
            ),
            ("Failures tolerated", pair(lambda one: wording.tolerated(one.zeta))),
        ]
    widgets.figures(figures)


def _fail(session: Session, kind: str, names: Iterable[str]) -> None:
    changes: dict[str, Any] = {f"failed_{kind}": tuple(names)}
    session.trial, session.notice = replace(session.trial, **changes), None


def _picked(session: Session, action: canvas.Action) -> None:
    kind, _, name = action["item"].partition(":")
    if kind == "n" and name in session.network.roles:
        session.notice = Notice(_WHERE, "info", "A source or a sink does not fail.")
        return
    trial = session.trial
    if kind == "l" and name not in trial.failed_links:
        # A link that is down with its group or its node comes back with it.
        network = trial.upgraded(session.network)
        link = network.link(int(network.find_links([name])[0]))
        causes = {"groups": link.groups, "nodes": (link.source, link.target)}
        for plural, names in causes.items():
            if set(names) & set(failed := getattr(trial, f"failed_{plural}")):
                _fail(session, plural, (other for other in failed if other not in names))
        if session.trial != trial:
            return
    kind = "nodes" if kind == "n" else "links"
    _fail(session, kind, sorted({*getattr(trial, f"failed_{kind}")} ^ {name}))


def _decisions() -> None:
    session = current()
    idle = session.trial.is_empty

    def save() -> None:
        taken = {scenario.name for scenario in session.study.scenarios}
        unused = next(name for n in itertools.count(1) if (name := f"Scenario {n}") not in taken)
        name = st.session_state["scenario name"].strip() or unused
        if name in taken:
            session.notice = Notice(
                _WHERE, "error", f"There is already a scenario called {quoted(name)}."
            )
            return
        session.change(
            lambda study: replace(
                study, scenarios=(*study.scenarios, replace(session.trial, name=name))
            )
        )
        st.session_state["scenario name"] = ""

    with st.container(horizontal=True):
        widgets.button(
            "Drop the changes", lambda: setattr(session, "trial", Scenario()), disabled=idle
        )
        widgets.button(
            "Keep them",
            lambda: keep(session, session.trial, _WHERE),
            disabled=idle,
            help="Make them part of the network. Failed links are removed.",
        )
        st.text_input(
            "Scenario name",
            key="scenario name",
            placeholder="Scenario name",
            label_visibility="collapsed",
            width=200,
            disabled=idle,
        )
        widgets.button("Save as a scenario", save, disabled=idle)


def _forms(network: Network) -> None:
    session = current()
    trial = session.trial
    links = {}
    if network.link_count <= LISTED_NODES:
        links = {x.id: wording.link_title(x) for x in network.links()}
    inner = [name for name in network.nodes[:LISTED_NODES] if name not in network.roles]
    choices = {
        "links": links,
        "nodes": {name: name for name in inner},
        "groups": {name: name for name in network.groups},
    }
    for column, (kind, titles) in zip(st.columns(3), choices.items(), strict=True):
        failed = getattr(trial, f"failed_{kind}")
        titles = {name: name for name in failed} | titles
        with column:
            widgets.bound(
                st.multiselect,
                f"Failed {kind}",
                list(failed),
                partial(_fail, session, kind),
                options=sorted(titles, key=titles.__getitem__),
                format_func=titles.get,
            )

    def attempt(changes: Callable[[], dict[str, Any]]) -> None:
        try:
            changed = replace(session.trial, **changes())
            changed.upgraded(session.network)
        except InputError as error:
            session.notice = Notice(_WHERE, "error", error)
        else:
            session.trial, session.notice = changed, None

    def typed(key: str) -> str:
        return str(st.session_state[key] or "").strip()

    def resized() -> dict[str, Any]:
        capacity = link_capacity(typed("new capacity"), network.unit)
        return {
            "capacities": tuple(
                (dict(session.trial.capacities) | {typed("resized link"): capacity}).items()
            )
        }

    def extended() -> dict[str, Any]:
        taken = set(network.table.ids.to_pylist())
        link = Link(
            typed("added from"),
            typed("added to"),
            link_capacity(typed("added capacity"), network.unit),
            id=next(name for n in itertools.count(1) if (name := f"new {n}") not in taken),
            directed=not st.session_state["added two-way"],
        )
        return {"added_links": (*session.trial.added_links, link)}

    def one_of(label: str, key: str, titles: dict[str, str], index: int = 0) -> None:
        if titles:
            st.selectbox(label, list(titles), index, format_func=titles.__getitem__, key=key)
        else:
            st.text_input(label, key=key)

    with (
        st.form("resize", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        one_of("Link" if links else "Link id", "resized link", links)
        st.text_input("New capacity", key="new capacity", width=140)
        st.form_submit_button("Change the capacity", on_click=attempt, args=(resized,))
    names = {name: name for name in network.nodes} if len(network.nodes) <= LISTED_NODES else {}
    with st.form("add", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        one_of("From", "added from", names)
        one_of("To", "added to", names, 1)
        st.text_input("Capacity", key="added capacity", width=140)
        st.checkbox("Two-way", new_links_are_two_way(network), key="added two-way")
        st.form_submit_button("Add the link", on_click=attempt, args=(extended,))


def _saved() -> None:
    session = current()
    study = session.study
    if not study.scenarios:
        return
    st.subheader("Scenarios", anchor=False)
    comparison = work.result_of(
        compare,
        study.network,
        "Comparing the scenarios",
        **study.question.arguments,
        scenarios=study.scenarios,
    )
    table = tables.comparison_table(comparison, study.network)
    widgets.table(table)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Scenario", study.scenarios, format_func=lambda scenario: scenario.name, width=260
        )

        def without(study: Study) -> Study:
            return replace(
                study, scenarios=tuple(other for other in study.scenarios if other != chosen)
            )

        st.button("Show it above", on_click=setattr, args=(session, "trial", chosen))
        widgets.button("Delete it", lambda: session.change(without))
        widgets.download("Table as CSV", table.csv, "-scenarios.csv")
