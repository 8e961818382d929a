"""Changing what is tried: by a click on the graph, or from lists and forms."""

import itertools
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from mfbp.errors import InputError
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import typed_number
from mfbp.ui import canvas, widgets
from mfbp.ui.network.fields import link_capacity, new_links_are_two_way
from mfbp.ui.session import Notice, Session, current
from mfbp.ui.sidebar import LISTED_NODES
from mfbp.views import wording

WHERE = "trial"


def _fail(session: Session, kind: str, names: Iterable[str]) -> None:
    changes: dict[str, Any] = {f"failed_{kind}": tuple(names)}
    session.trial, session.notice = replace(session.trial, **changes), None


def picked(session: Session, action: canvas.Action) -> None:
    """A click on the graph fails an element, or brings it back."""
    kind, _, name = action["item"].partition(":")
    if kind == "n" and name in _terminals(session):
        session.notice = Notice(WHERE, "info", "A source or a sink does not fail.")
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


def forms(network: Network) -> None:
    """`network` has the links that the trial adds."""
    _failure_lists(network)
    _link_forms(network)


def _link_titles(network: Network) -> dict[str, str]:
    if network.link_count > LISTED_NODES:
        return {}
    return {link.id: wording.link_title(link) for link in network.links()}


def _terminals(session: Session) -> Collection[str]:
    """The nodes that never fail. With all traffic there are none."""
    return () if session.study.question.traffic else session.network.roles


def _failure_lists(network: Network) -> None:
    session = current()
    trial = session.trial
    inner = [name for name in network.nodes[:LISTED_NODES] if name not in _terminals(session)]
    choices = {
        "links": _link_titles(network),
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


def _link_forms(network: Network) -> None:
    session, links = current(), _link_titles(network)

    def attempt(changes: Callable[[], dict[str, Any]]) -> None:
        try:
            changed = replace(session.trial, **changes())
            changed.upgraded(session.network)
        except InputError as error:
            session.notice = Notice(WHERE, "error", error)
        else:
            session.trial, session.notice = changed, None

    def typed(key: str) -> str:
        return str(st.session_state.get(key) or "").strip()

    def resized() -> dict[str, Any]:
        link, trial = typed("resized link"), session.trial
        changes: dict[str, Any] = {}
        if capacity := typed("new capacity"):
            changes["capacities"] = dict(trial.capacities) | {
                link: link_capacity(capacity, network.unit)
            }
        if metric := typed("new metric"):
            others = (row for row in trial.link_changes if row[:2] != (link, "metric"))
            changes["link_changes"] = (
                *others,
                (link, "metric", typed_number(metric, "The metric")),
            )
        if not changes:
            raise InputError("Type the link's new value first.")
        return changes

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
        if network.demands:
            about = "What shortest-path routing goes by. Its effect shows on the Traffic page."
            st.text_input("New metric", key="new metric", width=140, help=about)
        st.form_submit_button("Change the link", on_click=attempt, args=(resized,))
    names = {name: name for name in network.nodes} if len(network.nodes) <= LISTED_NODES else {}
    with st.form("add", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        one_of("From", "added from", names)
        one_of("To", "added to", names, 1)
        st.text_input("Capacity", key="added capacity", width=140)
        st.checkbox("Two-way", new_links_are_two_way(network), key="added two-way")
        st.form_submit_button("Add the link", on_click=attempt, args=(extended,))
