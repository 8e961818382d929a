"""A network and its demands as the traffic solvers' integers, with the way back."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mfbp.errors import InputError, Remedy
from mfbp.model.amounts import UNLIMITED, Amount, Amounts, scaled
from mfbp.model.arcs import Arcs
from mfbp.model.arrays import Floats, Ints, Mask, mask_of, total, wide_enough
from mfbp.model.network import Network
from mfbp.solvers.traffic.problem import TOLERANCE, TrafficProblem


@dataclass(frozen=True, eq=False)
class TrafficArrays:
    """The problem's elements are the network's positions, and its integers count `unit`s.

    Demands between one pair are merged. A node that allows no through traffic is split in two, so
    the problem may have more nodes than the network.
    """

    problem: TrafficProblem
    unit: Fraction
    link: Ints  # by arc
    backward: Mask  # by arc: it runs from its link's target to its source
    source: Ints  # by demand, among the network's nodes
    target: Ints
    size: Amounts  # by demand, as offered, in the user's numbers
    rows: int  # how many of the network's demands went into them

    @property
    def offered(self) -> Amount:
        """The sum of all demands."""
        return self.size.total()

    def amount(self, count: float) -> Amount:
        """The problem's flow in the user's numbers, rounded to a whole unit."""
        return UNLIMITED if count == math.inf else scaled(round(count), self.unit)

    def touching(self, nodes: Ints) -> Mask:
        """The demands that start or end at one of these nodes."""
        return np.isin(self.source, nodes) | np.isin(self.target, nodes)

    def delivered_at(self, nodes: Ints, delivered: Floats) -> Amount:
        """How much of a routing's traffic starts or ends at these nodes."""
        return self.amount(self.problem.finite(round(delivered[self.touching(nodes)].sum())))


def traffic_arrays(network: Network, kinds: tuple[str, ...], tighten: bool = True) -> TrafficArrays:
    """Only elements of these `kinds` can be searched over, but any can be failed.

    Without `tighten` the numbers are left as they are, so that capacity can be added later.
    """
    nodes = len(network.nodes)
    source, target, offered, rows = _merged_demands(network)
    arcs = Arcs.of(network.table)
    real = arcs.in_link_order[(arcs.tail != arcs.head)[arcs.in_link_order]]
    capacity = arcs.capacity.take(real)
    digits, unit = Amounts.joined(capacity, offered).reduced()
    room, size = np.split(digits, [len(real)])
    beyond = 2 * total(digits) + 1  # twice any finite flow, so that rounding cannot blur the two
    size = _with_unlimited(size, offered.unlimited, 2 * beyond)
    closed = mask_of([network.index[name] for name in network.no_transit], nodes)
    entrance = np.where(closed, nodes + np.cumsum(closed) - 1, np.arange(nodes))
    problem = TrafficProblem(
        nodes=nodes + int(closed.sum()),
        tail=arcs.tail[real],
        head=entrance[arcs.head[real]],
        capacity=_with_unlimited(room, capacity.unlimited, total(size)),
        source=source,
        target=entrance[target],
        size=size,
        beyond_any_flow=beyond,
        arcs_of=_arcs_by_element(network, arcs.link[real]),
        node_of=_transit_nodes(network, closed, "nodes" in kinds),
    )
    problem = problem.tightened() if tighten else problem
    fine = _fine_unit(unit, problem.scale)
    problem = problem.times(int(unit / fine))
    return TrafficArrays(
        problem, fine, arcs.link[real], arcs.back[real], source, target, offered, rows
    )


def _merged_demands(network: Network) -> tuple[Ints, Ints, Amounts, int]:
    """Each pair's ends and the sum of its demands, and how many demands that is in all."""
    source, target = network.demands.ends(network.index)
    rows = np.flatnonzero(source != target)
    if not len(rows):
        raise InputError(
            "This network has no demands between two nodes, so there is no traffic to carry.",
            Remedy("Give a list or a matrix of them", "demands"),
        )
    keys = source[rows].astype(np.int64) * len(network.nodes) + target[rows]
    pairs, pair_of = np.unique(keys, return_inverse=True)
    size = network.demands.size.take(rows)
    digits = wide_enough(size.digits, total(size.digits))
    sums = np.zeros(len(pairs), dtype=digits.dtype)
    np.add.at(sums, pair_of, digits)
    endless = mask_of(pair_of[size.unlimited], len(pairs))
    source, target = np.divmod(pairs, len(network.nodes))
    return source, target, Amounts(np.where(endless, 0, sums), size.places, endless), len(rows)


def _fine_unit(unit: Fraction, traffic: int) -> Fraction:
    """An LP's value can be a fraction of the data's unit. This divides both that unit and a power
    of ten within the tolerance, so exact values stay exact and the others print well."""
    power = Fraction(10) ** math.floor(math.log10(TOLERANCE * traffic * unit))
    return unit / (unit / power).numerator


def _with_unlimited(values: Ints, unlimited: Mask, stand_in: int) -> Ints:
    values = wide_enough(values, stand_in).copy()
    values[unlimited] = stand_in
    return values


def _arcs_by_element(network: Network, link: Ints) -> tuple[Ints, ...]:
    of_link = _by_key(link, np.arange(len(link)), network.link_count)
    ends = np.concatenate([network.table.tail[link], network.table.head[link]])
    of_node = _by_key(ends, np.tile(np.arange(len(link)), 2), len(network.nodes))
    of_group = (
        np.concatenate([of_link[one] for one in links]) for links in network.groups.values()
    )
    return (*of_link, *of_node, *of_group)


def _by_key(keys: Ints, values: Ints, count: int) -> list[Ints]:
    starts = np.cumsum(np.bincount(keys, minlength=count))
    return np.split(values[np.argsort(keys, kind="stable")], starts)[:count]


def _transit_nodes(network: Network, closed: Mask, nodes_fail: bool) -> Ints:
    node_of = np.full(len(network.numbering), -1)
    if nodes_fail:
        node_of[network.numbering.span("node")] = np.where(closed, -1, np.arange(len(closed)))
    return node_of
