"""The question, in the sidebar of every page: the terminals, what can fail, and the target."""

from typing import Any

import streamlit as st

from mfbp.analysis.formulation import formulate
from mfbp.analysis.targets import flow_value, resolve
from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.elements import FAILURE_KINDS, failure_kinds
from mfbp.model.network import Network
from mfbp.model.units import show, slip_of_unit, typed_number
from mfbp.ui import widgets, work
from mfbp.ui.session import MAX_TIME_LIMIT, Notice, Session
from mfbp.views import wording

# A longer list would be slow to send and to search, so the name is typed instead.
LISTED_NODES = 3000
_MODES = {"phi": "Down to Φ", "at_least": "Need D", "budget": "Budget"}


def _intact_flow(network: Network) -> Amount:
    return formulate(network, unit_costs=True).max_flow


def intact_flow(session: Session) -> Amount:
    return work.remembered(_intact_flow, session.network)


def target_value(session: Session) -> Amount:
    return flow_value(
        session.study.question.target, session.network.unit, intact_flow(session), "The target flow"
    )


def _phi_below(network: Network, need: Amount) -> Amount | None:
    return resolve(formulate(network, unit_costs=True), None, need).phi


def target_as_phi(session: Session) -> Amount | None:
    """The target as a Φ, whichever way it is worded. None for a need of 0."""
    question = session.study.question
    if question.wording == "phi":
        return target_value(session)
    return work.remembered(_phi_below, session.network, target_value(session))


def draw(
    session: Session, *, target: bool = True, budget: bool = False, failures: bool = True
) -> Any:
    """Returns the folded container, for a page's own advanced settings."""
    network = session.network
    with st.sidebar:
        widgets.paragraph(
            f"{network.name or 'Untitled'}: {wording.size(network)}. {wording.assumed(network)}",
            quiet=True,
        )
        _terminals(session)
        widgets.notice("sidebar")
        if target and network.sources and network.sinks:
            _target(session, budget)
        if failures:
            widgets.bound(
                st.pills,
                "What can fail",
                list(session.study.question.fail),
                lambda kinds: session.ask(fail=failure_kinds(kinds)) if kinds else None,
                options=FAILURE_KINDS,
                selection_mode="multi",
                format_func=str.capitalize,
                help="A node takes its links with it. A group is links that share a risk, such "
                "as one duct, and fail together. Sources and sinks never fail.",
            )
        advanced = st.expander("Advanced")
    with advanced:
        widgets.bound(
            st.toggle,
            "Several sources or sinks",
            session.wants_several,
            lambda wanted: setattr(session, "wants_several", wanted),
            help="They are taken together, as one flow.",
        )
        widgets.bound(
            st.number_input,
            "Time limit, in seconds",
            session.time_limit,
            lambda seconds: setattr(session, "time_limit", seconds),
            min_value=0.1,
            max_value=MAX_TIME_LIMIT,
            step=10.0,
            format="%g",
        )
    return advanced


def require_terminals(session: Session) -> None:
    if not (session.network.sources and session.network.sinks):
        text = (
            "Choose a source and a sink in the sidebar."
            if len(session.network.nodes) > 1
            else "This network is empty. Draw or open one on the Network page."
        )
        widgets.message("info", text)
        raise work.Pending


def _terminals(session: Session) -> None:
    several = session.several_terminals
    with st.container(
        horizontal=not several, vertical_alignment="bottom", gap="xsmall", wrap=several
    ):
        _terminal(session, "Source", "Where the flow starts.", several)
        widgets.button(
            "Swap source and sink",
            lambda: session.edit(edits.swap_terminals, "sidebar"),
            key="swap",
            icon=":material/swap_horiz:",
            type="tertiary",
            help="Swap source and sink",
            disabled=not session.network.roles,
        )
        _terminal(session, "Sink", "Where the flow has to arrive.", several)


def _terminal(session: Session, label: str, explanation: str, several: bool) -> None:
    field, nodes = f"{label.lower()}s", session.network.nodes
    chosen = getattr(session.network, field)

    def choose(names: list[str]) -> None:
        role = label.lower()
        session.edit(lambda n: edits.set_terminals(n, role, filter(None, names)), "sidebar")

    if len(nodes) > LISTED_NODES:
        widgets.bound(
            st.text_input,
            label,
            "|".join(chosen),
            lambda text: choose([name.strip() for name in text.split("|")]),
            f"{label} typed",
            help=f"{explanation} Join several names with |.",
        )
    elif several:
        widgets.bound(
            st.multiselect, f"{label}s", list(chosen), choose, options=nodes, help=explanation
        )
    else:
        widgets.bound(
            st.selectbox,
            label,
            chosen[0] if chosen else None,
            lambda name: choose([name]),
            options=nodes,
            help=explanation,
            placeholder="Choose",
        )


def _target(session: Session, offer_budget: bool) -> None:
    question, unit = session.study.question, session.network.unit
    mode = "budget" if offer_budget and question.use_budget else question.wording
    widgets.bound(
        st.segmented_control,
        "Question",
        mode,
        lambda mode: (
            session.ask(use_budget=True)
            if mode == "budget"
            else session.ask(wording=mode, use_budget=False)
        ),
        options=list(_MODES)[: 2 + offer_budget],
        format_func=_MODES.get,
        required=True,
        help="**Down to Φ** (phi): the cheapest failures that leave at most Φ.\n\n**Need D**: "
        "the cheapest failures that leave less than D; exactly D is enough.\n\n**Budget**: "
        "the most harm that failures of a given total cost can do.",
    )
    intact = intact_flow(session)

    def typed(field: str, text: str) -> None:
        try:
            if field == "budget":
                typed_number(text, "The budget")
            else:
                flow_value(text, unit, intact, "The target flow")
        except InputError as error:
            session.notice = Notice("sidebar", "error", error)
        else:
            session.ask(**{field: text.strip()})

    if mode == "budget":
        widgets.bound(
            st.text_input,
            "Budget: the most that failures may cost",
            question.budget,
            lambda text: typed("budget", text),
        )
        return
    label = "Target Φ: the most flow left" if mode == "phi" else "D: the least flow you need"
    widgets.bound(
        st.text_input,
        label,
        question.target,
        lambda text: typed("target", text),
        help="A number such as 12, a rate such as 10G, or a share such as 60%.",
    )
    if intact in (0, UNLIMITED):
        return
    try:
        value = target_value(session)
    except InputError:
        return  # the page says what is wrong with it
    share = min(100, round(100 * float(value) / float(intact)))
    widgets.bound(
        st.slider,
        "Share of the intact flow",
        share,
        lambda percent: session.ask(target=f"{percent}%"),
        min_value=0,
        max_value=100,
        format="%d%%",
        label_visibility="collapsed",
    )
    widgets.paragraph(
        f"That is {show(value, unit)} of the intact {show(intact, unit)}.", quiet=True
    )
    widgets.message("warning", slip_of_unit(question.target, unit))
