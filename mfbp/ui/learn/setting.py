"""What the lessons need from the current network, and what to say when it is not there."""

import contextlib
from collections.abc import Iterator

import streamlit as st

from mfbp import samples
from mfbp.analysis.blocker import Solution, solve
from mfbp.analysis.routing import route
from mfbp.errors import InputError
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.network import Network
from mfbp.ui import widgets, work
from mfbp.ui.session import Session, current
from mfbp.views import wording
from mfbp.views.layout import MAX_DRAWN_LINKS, MAX_DRAWN_NODES, is_drawable

# Up to this many links, there is room for a label on the idle ones too.
ALL_LABELLED_LINKS = 100


def offer_the_sample(session: Session) -> None:
    """A button in the sidebar for the network that the lessons were written around."""
    sample = samples.load("first_steps")
    if session.network != sample.network:
        with st.sidebar:
            widgets.button(
                "Use the six-node sample",
                lambda: session.open(sample),
                help="Your own work stays under My studies, on the Network page.",
            )


@contextlib.contextmanager
def worked_example() -> Iterator[None]:
    """The part of a lesson that needs the network. If it cannot be shown, the rest still is."""
    try:
        yield
    except work.Pending:
        pass
    except InputError as error:
        widgets.message("info", error)


def lesson_network(drawn_whole: bool = False) -> Network:
    """The current network. Ends this part of the lesson if it does not do for it."""
    network = current().network
    if not (network.sources and network.sinks):
        raise InputError("To see this on your network, choose a source and a sink in the sidebar.")
    if drawn_whole and not is_drawable(network):
        raise InputError(
            f"This part shows every link, so it takes up to {MAX_DRAWN_LINKS:,} links and "
            f"{MAX_DRAWN_NODES} nodes. This network has {wording.size(network)}."
        )
    return network


def optimum(unit_costs: bool = False) -> tuple[Solution, Amount]:
    """The proved answer and its Φ. Ends this part of the lesson if there is nothing to block."""
    network, question = lesson_network(), current().study.question
    target = question.target_argument
    if "%" in question.target and work.remembered(route, network).value == UNLIMITED:
        target = {"phi": 0}
        widgets.paragraph(
            "A share of an unlimited flow is no number, so Φ is 0 here. Type a value in the "
            "sidebar for another.",
            quiet=True,
        )
    solution = work.result_of(solve, network, "Solving", **target, unit_costs=unit_costs)
    if solution.status != "optimal" or not solution.blocked or solution.phi is None:
        other = "target" if solution.max_flow else "source or sink"
        raise InputError(
            f"{wording.verdict(solution)} For this lesson, choose another {other} in the sidebar."
        )
    if solution.at_least is not None:
        widgets.paragraph(wording.as_phi(solution.at_least, solution.phi, network.unit), quiet=True)
    return solution, solution.phi
