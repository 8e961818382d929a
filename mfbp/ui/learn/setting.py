"""What the lessons need from the current network, and what to do when it is not there."""

import streamlit as st

import mfbp
from mfbp import samples
from mfbp.analysis.lessons import MAX_LINKS
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.ui import sidebar, widgets, work
from mfbp.ui.session import Session, current
from mfbp.views import wording


def require_small_network(session: Session) -> None:
    network = session.network
    if max(network.link_count, len(network.nodes)) > MAX_LINKS:
        problem = (
            f"The lessons show every step, so they take up to {MAX_LINKS} links and nodes. This "
            f"network has {wording.size(network)}."
        )
    elif not (network.sources and network.sinks):
        problem = "The lessons need a network with a source and a sink."
    elif sidebar.intact_flow(session) in (0, UNLIMITED):
        problem = (
            "The lessons need a flow that is neither zero nor unlimited. Choose another source "
            "or sink."
        )
    else:
        problem = ""
    widgets.message("info", problem)
    if network != samples.load("first_steps").network:
        with st.container() if problem else st.sidebar:
            st.button(
                "Use the six-node sample",
                on_click=session.open,
                args=(samples.load("first_steps"),),
                help="Undo on the Network page brings your own network back.",
            )
    if problem:
        raise work.Pending


def optimum(unit_costs: bool = False) -> tuple[mfbp.Solution, Amount]:
    """The proved answer and its Φ. Ends the lesson if there is nothing to block."""
    session = current()
    solution = work.result_of(
        mfbp.solve,
        session.network,
        "Solving",
        **session.study.question.target_argument,
        unit_costs=unit_costs,
    )
    if solution.status != "optimal" or not solution.blocked or solution.phi is None:
        widgets.message(
            "info",
            f"{wording.verdict(solution)} For this lesson, choose another target in the sidebar.",
        )
        raise work.Pending
    if solution.at_least is not None:
        text = wording.as_phi(solution.at_least, solution.phi, session.network.unit)
        widgets.paragraph(text, quiet=True)
    return solution, solution.phi
