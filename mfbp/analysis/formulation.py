"""One pair's flow as a measure: from a named network to the cut engine's problem, and back."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from mfbp.analysis.measure import Measure, check_something_can_fail, failure_costs
from mfbp.errors import InputError, Remedy
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import UNLIMITED, Amount, Amounts
from mfbp.model.arrays import Ints, Mask, mask_of
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Network, Terminals
from mfbp.solvers.cuts.engine import CutEngine
from mfbp.solvers.cuts.problem import Flow, Problem
from mfbp.solvers.engine import Answer


@dataclass(frozen=True)
class Formulation(Measure):
    """Arc i of the problem is link i. Where nodes fail, an arc for each node follows.

    Then come the twins: the ways back of two-way links that one arc cannot stand for.
    """

    problem: Problem

    def evidence(self, answer: Answer[Any]) -> dict[str, Any]:
        return self._cut(answer.flow)

    def evidence_for(self, failed: Ints, left: Amount) -> dict[str, Any]:
        down = self.arcs_down(self.network.numbering.links_down(failed))
        return self._cut(self.problem.flow_without(down))

    def _cut(self, flow: Flow) -> dict[str, Any]:
        return {"source_side": self.source_side(flow.side) if flow.value < math.inf else ()}

    def source_side(self, side: Mask) -> tuple[str, ...]:
        """The names of the nodes in U."""
        return tuple(
            map(self.network.nodes.__getitem__, np.flatnonzero(self.node_side(side)).tolist())
        )

    def node_side(self, side: Mask) -> Mask:
        """U among the network's nodes. A split node counts by its exit, so a failed one is out."""
        inside = side[-len(self.network.nodes) :].copy()
        inside[_indices(self.network, self.network.sources)] = True
        return inside

    def arcs_down(self, links: Mask) -> Mask:
        """The problem's arcs that belong to these links."""
        return self.problem.with_twins(np.flatnonzero(links))[: self.problem.arcs]

    def links_of(self, arcs: Mask) -> Mask:
        """The links that own one of these arcs."""
        return self.problem.touching(arcs)[: self.network.link_count]

    def link_flows(self, net: Ints) -> Ints:
        """Each link's flow from its source to its target, given each arc's."""
        flows = net[: self.network.link_count].copy()
        if (owner := self.problem.owner) is not None:
            twins = np.flatnonzero(owner != np.arange(len(owner)))
            flows[owner[twins]] -= net[twins]
        return flows


def formulate(
    network: AnyNetwork,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    *,
    demand: Amount | None = None,
) -> Formulation:
    """The problem between these terminals, or the network's own.

    With a `demand` the flow is that one demand's: no larger, and lost if an end of it fails.
    """
    network = as_network(network).between(source, sink)
    kinds = failure_kinds(fail)
    for role, names in (("source", network.sources), ("sink", network.sinks)):
        if not names:
            example = ", ".join(network.nodes[:5])
            remedies = [Remedy(f"Choose a node as the {role}, such as {example}", role)]
            if network.demands:
                remedies.append(Remedy("Or ask about all its traffic", "traffic", True))
            raise InputError(f"No {role} is set.", *remedies)
    check_something_can_fail(network, kinds)

    ahead, back, flow_unit = _capacities(network, demand)
    problem = _links_problem(network, ahead, "links" in kinds)
    if "nodes" in kinds:
        problem = _split_nodes(network, problem, back, () if demand is not None else network.roles)
    elif back is not ahead:
        unequal = (ahead.digits != back.digits) | (ahead.unlimited != back.unlimited)
        problem = _with_twins(problem, np.flatnonzero(problem.two_way & unequal), back)
    positions = problem.owner
    if demand is not None and demand != UNLIMITED:
        problem = _with_inlet(problem, int(Fraction(demand) / flow_unit))
        positions = np.append(problem.owners(np.arange(problem.arcs - 1)), 0)  # it is never named
    if "groups" in kinds:
        arcs = np.arange(problem.arcs) if positions is None else positions
        positions = np.concatenate([arcs, network.numbering.positions("group")])
        problem = _with_groups(network, problem)
    cost, cost_unit = failure_costs(network, positions, problem.protected, unit_costs)
    problem = replace(problem, cost=cost)
    return Formulation(
        network, CutEngine(problem), positions, kinds, unit_costs, flow_unit, cost_unit, problem
    )


def _indices(network: Network, names: Iterable[str]) -> list[int]:
    return [network.index[name] for name in names]


def _capacities(network: Network, demand: Amount | None) -> tuple[Amounts, Amounts, Fraction]:
    """The capacities each way as integers, and their unit. One object where the ways are equal."""
    table = network.table
    if demand is None and not table.is_set("reverse_capacity"):
        digits, unit = table.capacity.reduced()
        capacity = Amounts(digits, 0, table.unlimited)
        return capacity, capacity, unit
    joined = Amounts.joined(table.capacity, table.capacity_back, Amounts.of([demand or 0]))
    digits, unit = joined.reduced()
    both, links = Amounts(digits, 0, joined.unlimited), np.arange(len(table))
    return both.take(links), both.take(links + len(table)), unit


def _links_problem(network: Network, capacity: Amounts, links_fail: bool) -> Problem:
    """All sources become the first source, and all sinks the first sink."""
    table, size = network.table, len(network.nodes)
    sources, sinks = _indices(network, network.sources), _indices(network, network.sinks)
    tail, head = table.tail, table.head
    if len(sources) + len(sinks) > 2:
        merged = np.arange(size, dtype=np.int32)
        merged[sources], merged[sinks] = sources[0], sinks[0]
        tail, head = merged[tail], merged[head]
    if network.no_transit:
        closed = mask_of(_indices(network, network.no_transit), size)
        closed[sources + sinks] = False
        head = np.where(closed[tail] | closed[head], tail, head)  # a loop carries nothing
    return Problem(
        nodes=size,
        source=sources[0],
        sink=sinks[0],
        tail=tail,
        head=head,
        two_way=~table.directed,
        capacity=capacity.digits,
        unlimited=capacity.unlimited,
        cost=capacity.digits,  # replaced once all elements are known
        protected=table.protected if links_fail else np.ones(len(table), dtype=bool),
    )


def _with_arcs(
    problem: Problem, tail: Ints, head: Ints, capacity: Amounts, protected: Mask, owner: Ints | None
) -> Problem:
    """More one-way arcs at the end. Without an `owner` each is an element of its own."""
    if owner is None:
        owner = problem.arcs + np.arange(len(tail))
    return replace(
        problem,
        tail=np.concatenate([problem.tail, tail]).astype(np.int32),
        head=np.concatenate([problem.head, head]).astype(np.int32),
        two_way=np.concatenate([problem.two_way, np.zeros(len(tail), dtype=bool)]),
        capacity=np.concatenate([problem.capacity, capacity.digits]),
        unlimited=np.concatenate([problem.unlimited, capacity.unlimited]),
        protected=np.concatenate([problem.protected, protected]),
        owner=np.concatenate([problem.owners(np.arange(problem.arcs)), owner]),
    )


def _with_twins(problem: Problem, links: Ints, back: Amounts) -> Problem:
    """These two-way links become one-way, and each gets a second arc for its way back."""
    one_way = replace(problem, two_way=problem.two_way & ~mask_of(links, problem.arcs))
    starts, ends = problem.head[links], problem.tail[links]
    return _with_arcs(one_way, starts, ends, back.take(links), problem.protected[links], links)


def _split_nodes(
    network: Network, links: Problem, back: Amounts, unsplit: Iterable[str]
) -> Problem:
    """Node v becomes an unlimited arc from entrance v to exit n + v; a two-way link, two arcs."""
    size = links.nodes
    whole = mask_of(_indices(network, unsplit), size)
    entrance = np.arange(size, dtype=np.int32)
    leave = np.where(whole, entrance, entrance + size)
    safe = whole | network.numbering.protected()[network.numbering.span("node")]
    through = Amounts(np.zeros(size, dtype=np.int64), 0, ~whole)
    problem = _with_arcs(links, entrance, leave, through, safe, None)
    loop = links.tail == links.head
    problem = _with_twins(problem, np.flatnonzero(links.two_way & ~loop), back)
    of_nodes = mask_of(network.numbering.positions("node"), problem.arcs)
    stays = of_nodes | (problem.tail == problem.head)
    return replace(
        problem,
        nodes=2 * size,
        sink=int(leave[links.sink]),
        tail=np.where(stays, problem.tail, leave[problem.tail]),
        two_way=np.zeros(problem.arcs, dtype=bool),
    )


def _with_inlet(problem: Problem, size: int) -> Problem:
    """A new source, whose one arc lets `size` through to the old one."""
    ends = np.array([problem.nodes]), np.array([problem.source])
    fed = _with_arcs(problem, *ends, Amounts.of([size]), np.ones(1, dtype=bool), None)
    return replace(fed, nodes=problem.nodes + 1, source=problem.nodes)


def _with_groups(network: Network, problem: Problem) -> Problem:
    groups = tuple(network.groups.values())
    if (owner := problem.owner) is not None:
        twin = np.full(problem.arcs, -1)
        twins = np.flatnonzero(owner != np.arange(problem.arcs))
        twin[owner[twins]] = twins
        groups = tuple(np.union1d(links, twin[links][twin[links] >= 0]) for links in groups)
    safe = np.array([network.group_risk(name).protected for name in network.groups], dtype=bool)
    return replace(problem, groups=groups, protected=np.concatenate([problem.protected, safe]))
