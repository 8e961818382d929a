"""How the flow runs once some elements have failed: what the pictures show."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from mfbp.analysis.formulation import formulate
from mfbp.model.amounts import Amount, scaled
from mfbp.model.arrays import Ints, Mask
from mfbp.model.elements import Elements
from mfbp.model.geography import link_lengths
from mfbp.model.network import Network
from mfbp.solvers.cuts.problem import Flow, Problem

# Beyond this many links the picture shows only part of the network, and detours do not show.
TIDY_LINKS = 5000
LENGTH_STEPS = 100_000


@dataclass(frozen=True)
class Routing:
    """A maximum flow after some failures, and the cut that proves it."""

    network: Network
    failed: Elements
    value: Amount
    down: Mask  # links
    kept_cut: Mask  # links that leave U and still work
    source_side: Mask  # nodes
    net: Ints  # on each link, from its source to its target, in `unit`s
    unit: Fraction

    def carried(self, link: int) -> Amount:
        """What a link carries, in whichever direction."""
        return scaled(abs(int(self.net[link])), self.unit)


def route(network: Network, failed: Sequence[int] | Ints = ()) -> Routing:
    """A maximum flow and its cut without these elements, given by position."""
    formulation = formulate(network, unit_costs=True)
    problem, down = formulation.problem, network.numbering.links_down(failed)
    arcs_down = formulation.arcs_down(down)
    flow = problem.flow_without(arcs_down)
    finite = flow.value < math.inf
    side, net = flow.side & finite, np.zeros_like(flow.net)
    if finite:
        net = _shortest_routes(network, problem, arcs_down, flow)
    return Routing(
        network,
        Elements(network, np.asarray(failed, dtype=np.int64)),
        formulation.flow(flow.value),
        down,
        formulation.links_of(problem.crossing(side)) & ~down,
        formulation.node_side(side),
        formulation.link_flows(net),
        formulation.flow_unit,
    )


def _route_weights(network: Network) -> Ints:
    """Whole numbers in proportion to the links' lengths. An unknown one counts as typical."""
    lengths = link_lengths(network)
    known = lengths[~np.isnan(lengths)]
    if not known.any():
        return np.ones(network.link_count, dtype=np.int64)
    lengths = np.nan_to_num(lengths, nan=np.median(known))
    return np.asarray(1 + np.round(lengths / known.max() * LENGTH_STEPS), dtype=np.int64)


def _shortest_routes(network: Network, problem: Problem, down: Mask, flow: Flow) -> Ints:
    """The same amount over the least length; push-relabel leaves detours and circles."""
    if problem.arcs > TIDY_LINKS or not 0 < flow.value < 2**44:
        return flow.net
    capacity = np.minimum(problem.finite_capacity, flow.value).astype(np.int64) * ~down
    weights = _route_weights(network)[problem.owners(np.arange(problem.arcs))]
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        np.concatenate([problem.tail, problem.head]),
        np.concatenate([problem.head, problem.tail]),
        np.concatenate([capacity, capacity * problem.two_way]),
        np.tile(weights, 2),
    )
    solver.set_node_supply(problem.source, int(flow.value))
    solver.set_node_supply(problem.sink, -int(flow.value))
    if solver.solve() != solver.OPTIMAL:
        return flow.net
    ahead, back = np.split(solver.flows(arcs), 2)
    return np.asarray(ahead - back)
