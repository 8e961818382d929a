"""The rule that everyone tries first, and that is often wrong."""

import math

import numpy as np

from mfbp.analysis.formulation import formulate
from mfbp.analysis.measure import whole_units
from mfbp.model.amounts import Amount, Amounts
from mfbp.model.elements import Elements
from mfbp.model.network import Network

# Each choice takes a maximum flow for every link in use.
MAX_GREEDY_LINKS = 400


def greedy(network: Network, phi: Amount) -> Elements:
    """Keep removing the link that takes the most flow away for its cost; in a tie, the biggest."""
    formulation = formulate(network)
    problem, limit = formulation.problem, whole_units(phi, formulation.flow_unit)
    blocked: list[int] = []
    left = np.flatnonzero(~network.table.protected).tolist()
    flow = problem.intact

    def merit(link: int) -> tuple[float, int, int]:
        after = problem.flow_after(np.array([*blocked, link])).value if used[link] else flow.value
        loss, cost = 0 if after == flow.value else flow.value - after, int(problem.cost[link])
        worth = loss / cost if cost else math.inf if loss else 0
        return worth, int(problem.finite_capacity[link]), -cost

    while left and flow.value > limit:
        used = formulation.link_flows(flow.net) != 0
        blocked.append(max(left, key=merit))
        left.remove(blocked[-1])
        flow = problem.flow_after(np.array(blocked))
    return formulation.elements(np.array(blocked, dtype=np.int64))


def total_cost(elements: Elements) -> Amount:
    """What all of them cost together."""
    return Amounts.of(element.cost for element in elements).total()
