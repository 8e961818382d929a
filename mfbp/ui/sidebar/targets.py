"""The target that was typed, as a flow."""

from mfbp.analysis.formulation import formulate
from mfbp.analysis.targets import flow_value, resolve
from mfbp.model.amounts import Amount
from mfbp.model.network import Network
from mfbp.ui import answers, work
from mfbp.ui.session import Session


def _intact_flow(network: Network) -> Amount:
    return formulate(network, unit_costs=True).max_flow


def intact_flow(session: Session) -> Amount:
    """The pair's flow with nothing lost."""
    return work.remembered(_intact_flow, session.network)


def target_value(session: Session) -> Amount:
    """A percentage of all traffic may have to wait for its routing, and then raises Pending."""
    question = session.study.question
    intact: Amount = 0
    if question.target.strip().endswith("%"):
        intact = (
            answers.impact_of(session.asked_network, (), "Finding the target").intact
            if question.traffic
            else intact_flow(session)
        )
    return flow_value(question.target, session.network.unit, intact, "The target flow")


def _phi_below(network: Network, need: Amount) -> Amount | None:
    return resolve(formulate(network, unit_costs=True), None, need).phi


def target_as_phi(session: Session) -> Amount | None:
    """The target as a Φ, whichever way it is worded. None for a need of 0.

    Carried traffic takes any value, so on a chart "less than D" is at D itself.
    """
    question = session.study.question
    if question.wording == "phi" or question.traffic:
        return target_value(session)
    return work.remembered(_phi_below, session.network, target_value(session))
