"""The sidebar's question put to the operations, for one pair's flow and for all traffic alike."""

import contextlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mfbp.analysis.blocker import Solution, interdict, solve
from mfbp.analysis.frontier import Frontier, sweep
from mfbp.analysis.impact import Impact
from mfbp.analysis.lookup import solution_from
from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Numeric
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.ui import work
from mfbp.ui.session import Session

# Destinations times links, up to which one LP is solved in the page's own thread.
QUICK_ROUTES = 6000


def cheapest(
    session: Session, doing: str, counting: bool = False, method: str = "auto"
) -> Solution:
    """The cheapest failures that reach the target; with `counting`, the fewest."""
    question, network = session.study.question, session.asked_network
    if method == "auto" and (found := _from_curve(session, counting, question.target_argument)):
        return found
    options: dict[str, Any] = {"unit_costs": counting, "least_flow": not counting, "method": method}
    return work.result_of(solve, network, doing, **question.arguments, **options)


def worst(
    session: Session, doing: str, network: Network | None = None, method: str = "auto"
) -> Solution:
    """The worst failures within the question's count or budget, by default on the study itself."""
    question = session.study.question
    limit = question.budget_arguments
    if network is None and method == "auto":
        counting = bool(question.failures)
        if found := _from_curve(session, counting, {"budget": limit["budget"]}):
            return found
    network = session.asked_network if network is None else network
    options = {**limit, **question.measure_arguments, "method": method}
    return work.result_of(interdict, network, doing, **options)


def curve(
    session: Session,
    doing: str,
    network: Network | None = None,
    *,
    counting: bool = True,
    up_to: Numeric | None = None,
    preview: Callable[[Frontier], None] | None = None,
) -> Frontier:
    """The frontier. Once the study's own is known, it answers `cheapest` and `worst` too."""
    network = session.asked_network if network is None else network
    measure = session.study.question.measure_arguments
    found = work.result_of(
        sweep, network, doing, preview, **measure, unit_costs=counting, up_to=up_to
    )
    work.keep(_curve_key(session, network, counting), network, found)
    return found


def _curve_key(session: Session, network: Network, counting: bool) -> tuple[object, ...]:
    question = session.study.question
    return "curve", network.fingerprint, question.traffic, question.fail, counting


def _from_curve(session: Session, counting: bool, asked: dict[str, Any]) -> Solution | None:
    network, traffic = session.asked_network, session.study.question.traffic
    known = work.kept(_curve_key(session, network, counting))
    # Who loses what still takes an LP, which on a large network is work for a worker.
    if known is None or (traffic and not _routes_quickly(network)):
        return None
    return solution_from(known, **asked)


def _routes_quickly(network: Network) -> bool:
    return len(np.unique(network.demands.target)) * network.link_count <= QUICK_ROUTES


@dataclass(frozen=True)
class _Routed:
    impact: Impact
    status: Status = "optimal"


def _route(network: Network, failed: tuple[int, ...], **_: object) -> _Routed:
    """`impact` in the shape of an operation, so that a worker can take it."""
    from mfbp.analysis.traffic import impact  # loads HiGHS

    return _Routed(impact(network, failed))


def impact_of(network: Network, failed: Iterable[int], doing: str) -> Impact:
    """Who loses what after the failures at these positions."""
    positions = tuple(sorted(map(int, failed)))
    if _routes_quickly(network):
        return work.remembered(_route, network, positions).impact
    return work.result_of(_route, network, doing, in_worker=True, failed=positions).impact


def intact_traffic_if_ready(network: Network) -> Amount | None:
    """What is carried with nothing lost. Where that takes long, it is started out of sight."""
    if not _routes_quickly(network):
        routed = work.result_if_ready(_route, network, failed=())
        return routed.impact.intact if routed else None
    with contextlib.suppress(InputError):  # the page says what is wrong
        return impact_of(network, (), "").intact
    return None
