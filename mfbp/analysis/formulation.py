"""From a named network to an integer problem, and from its answers back."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

import numpy as np

from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Amount, Amounts, scaled
from mfbp.model.arrays import Ints, Mask, mask_of
from mfbp.model.elements import Elements, failure_kinds
from mfbp.model.network import Network, Terminals
from mfbp.model.risks import Risk
from mfbp.solvers.cuts.problem import Problem


@dataclass(frozen=True)
class Formulation:
    """Arc i of the problem is link i. Where nodes fail, an arc for each node follows."""

    network: Network
    problem: Problem
    kinds: tuple[str, ...]
    unit_costs: bool
    flow_unit: Fraction
    cost_unit: Fraction

    def flow(self, count: int | float) -> Amount:
        return scaled(count, self.flow_unit)

    @property
    def max_flow(self) -> Amount:
        return self.flow(self.problem.intact.value)

    def cost(self, count: int | float) -> Amount:
        return scaled(count, self.cost_unit)

    def elements(self, indices: Ints, costs: Literal["protection"] | None = None) -> Elements:
        shift = self.network.link_count + len(self.network.nodes) - self.problem.arcs
        positions = np.where(indices >= self.problem.arcs, indices + shift, indices)
        return Elements(self.network, positions, costs or ("unit" if self.unit_costs else "own"))

    def source_side(self, side: Mask) -> tuple[str, ...]:
        names = self.network.nodes
        return tuple(names[node] for node in np.flatnonzero(self.node_side(side)))

    def node_side(self, side: Mask) -> Mask:
        """U among the network's nodes. A split node counts by its exit, so a failed one is out."""
        inside = side[-len(self.network.nodes) :].copy()
        inside[_indices(self.network, self.network.sources)] = True
        return inside

    def protection_prices(self) -> tuple[Ints, Fraction]:
        network = self.network
        return _per_element(
            network, self.problem, self.kinds, network.table.protection_cost, "protection_cost"
        )


def formulate(
    network: AnyNetwork,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
) -> Formulation:
    network = as_network(network).between(source, sink)
    kinds = failure_kinds(fail)
    for role, names in (("source", network.sources), ("sink", network.sinks)):
        if not names:
            example = ", ".join(network.nodes[:5])
            raise InputError(
                f"No {role} is set. Choose a node as the {role} (--{role}), such as: {example}."
            )
    if kinds == ("groups",) and not network.groups:
        raise InputError("Only groups can fail, but no link is in a shared-risk group.")

    capacity, flow_unit = network.table.capacity.reduced()
    problem = _links_problem(network, capacity, "links" in kinds)
    if "nodes" in kinds:
        problem = _split_nodes(network, problem)
    if "groups" in kinds:
        problem = _with_groups(network, problem)
    if unit_costs:
        cost, cost_unit = np.ones(len(problem.protected), dtype=np.int64), Fraction(1)
    else:
        cost, cost_unit = _per_element(network, problem, kinds, network.table.cost, "cost")
    return Formulation(
        network, replace(problem, cost=cost), kinds, unit_costs, flow_unit, cost_unit
    )


def _indices(network: Network, names: Iterable[str]) -> list[int]:
    return [network.index[name] for name in names]


def _links_problem(network: Network, capacity: Ints, links_fail: bool) -> Problem:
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
        capacity=capacity,
        unlimited=table.unlimited,
        cost=capacity,  # replaced once all elements are known
        protected=table.protected | (not links_fail),
    )


def _split_nodes(network: Network, links: Problem) -> Problem:
    """Node v becomes an unlimited arc from entrance v to exit n + v; a two-way link, two arcs."""
    size = links.nodes
    terminal = mask_of(_indices(network, network.roles), size)
    entrance = np.arange(size, dtype=np.int32)
    leave = np.where(terminal, entrance, entrance + size)
    loop = links.tail == links.head
    twins = np.flatnonzero(links.two_way & ~loop)
    safe = mask_of(
        _indices(network, (n for n, r in network.node_risks.items() if r.protected)), size
    )
    tail = np.concatenate(
        [np.where(loop, links.tail, leave[links.tail]), entrance, leave[links.head[twins]]]
    )
    return replace(
        links,
        nodes=2 * size,
        tail=tail,
        head=np.concatenate([links.head, leave, links.tail[twins]]),
        two_way=np.zeros(len(tail), dtype=bool),
        capacity=np.concatenate([links.capacity, np.zeros(size, np.int64), links.capacity[twins]]),
        unlimited=np.concatenate([links.unlimited, ~terminal, links.unlimited[twins]]),
        protected=np.concatenate([links.protected, safe | terminal, links.protected[twins]]),
        owner=np.concatenate([np.arange(links.arcs + size), twins]),
    )


def _with_groups(network: Network, problem: Problem) -> Problem:
    owner = problem.owner
    groups = tuple(
        members if owner is None else np.flatnonzero(np.isin(owner, members))
        for members in network.groups.values()
    )
    safe = np.array([network.group_risk(name).protected for name in network.groups], dtype=bool)
    return replace(problem, groups=groups, protected=np.concatenate([problem.protected, safe]))


def _per_element(
    network: Network, problem: Problem, kinds: tuple[str, ...], of_links: Amounts, field: str
) -> tuple[Ints, Fraction]:
    """The cost or the protection cost of each element, as integers and their unit."""

    def column(risks: Iterable[Risk]) -> Amounts:
        return Amounts.of(getattr(risk, field) for risk in risks)

    values = of_links
    if problem.owner is not None:
        values = Amounts.joined(values, column(map(network.node_risk, network.nodes))).take(
            problem.owner
        )
    if "groups" in kinds:
        values = Amounts.joined(values, column(map(network.group_risk, network.groups)))
    return Amounts(np.where(problem.protected, 0, values.digits), values.places).reduced()


def whole_units(value: Amount, unit: Fraction) -> int:
    """How many whole units fit into a finite amount."""
    return math.floor(Fraction(value) / unit)
