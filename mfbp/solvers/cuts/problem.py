"""The integer problem that every method solves, and the plans that they return."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mfbp.model.arrays import NO_INDICES, Ints, Mask, mask_of, total, wide_enough
from mfbp.solvers.flow import max_flow


class Flow(NamedTuple):
    value: int | float  # math.inf where a path of unlimited arcs joins the terminals
    net: Ints  # on each arc, from tail to head
    side: Mask  # U: what the source reaches in the residual graph


class Plan(NamedTuple):
    """A cut, divided into what is blocked and what is kept."""

    blocked: Ints
    kept: Ints
    cost: int  # of the blocked elements
    flow: int  # the capacity of the kept arcs, so at least the flow that remains

    def exchanged(self) -> "Plan":
        return Plan(self.kept, self.blocked, self.flow, self.cost)


class Outcome(NamedTuple):
    """The best plan found below the cutoff, and a lower bound that is at most the cutoff."""

    plan: Plan | None
    bound: int


@dataclass(frozen=True, eq=False)
class Problem:
    """Arcs with capacities, and the elements that can be blocked to take them down.

    Element i is arc i, and after the arcs come the groups, each taking several arcs down.
    `cost` and `protected` have an entry an element. Where two arcs stand for one link, `owner`
    names for each arc the one that is reported and paid for.
    """

    nodes: int
    source: int
    sink: int
    tail: Ints
    head: Ints
    two_way: Mask
    capacity: Ints  # 0 where unlimited
    unlimited: Mask
    cost: Ints
    protected: Mask
    groups: tuple[Ints, ...] = ()
    owner: Ints | None = None

    @property
    def arcs(self) -> int:
        return len(self.tail)

    def owners(self, elements: Ints) -> Ints:
        """The elements, with a link's second arc replaced by its first."""
        if self.owner is None:
            return elements
        return np.asarray(
            np.concatenate([self.owner, self.arcs + np.arange(len(self.groups))])[elements]
        )

    def canonical(self, elements: Ints) -> Ints:
        """Their owners, sorted, each once."""
        return np.flatnonzero(mask_of(self.owners(elements), len(self.cost)))

    def with_twins(self, elements: Ints) -> Mask:
        """A mask over all elements: these canonical ones, and the second arcs that they own."""
        chosen = mask_of(elements, len(self.cost))
        if self.owner is not None:
            chosen[: self.arcs] = chosen[self.owner]
        return chosen

    def down(self, blocked: Ints) -> Mask:
        """The arcs that carry nothing once these canonical elements are blocked."""
        down = self.with_twins(blocked)[: self.arcs]
        for element in blocked[blocked >= self.arcs]:
            down[self.groups[element - self.arcs]] = True
        return down

    def protecting(self, elements: Ints) -> "Problem":
        changed = replace(self, protected=self.protected | self.with_twins(elements))
        changed.__dict__["intact"] = self.intact  # protection leaves the intact flow as it is
        return changed

    def exchanged(self) -> "Problem":
        """Capacities as costs and costs as capacities: a blocker here is an interdiction there.

        Groups have no capacity to exchange, and are left out.
        """
        protected = self.protected[: self.arcs]
        return replace(
            self,
            capacity=np.where(protected, 0, self.cost[: self.arcs]),
            unlimited=protected,
            cost=self.capacity,
            protected=self.unlimited,
            groups=(),
            owner=None,
        )

    @property
    def free(self) -> Ints:
        """The canonical elements that cost nothing to block."""
        return self.canonical(np.flatnonzero((self.cost == 0) & ~self.protected))

    def crossing(self, side: Mask) -> Mask:
        """The arcs that leave `side`."""
        starts, ends = side[self.tail], side[self.head]
        return np.asarray((starts != ends) & (starts | self.two_way))

    def touching(self, arcs: Mask) -> Mask:
        """The canonical elements whose failure takes down at least one of these arcs."""
        groups = [self.arcs + i for i, members in enumerate(self.groups) if arcs[members].any()]
        elements = np.concatenate([np.flatnonzero(arcs), np.array(groups, dtype=np.int64)])
        return mask_of(self.canonical(elements), len(self.cost))

    def cost_of(self, elements: Ints) -> int:
        return total(self.cost[elements])

    def plan(self, side: Mask, blocked: Ints) -> Plan:
        """The plan that blocks these elements and keeps what else leaves `side`."""
        blocked = self.canonical(blocked)
        kept = np.flatnonzero(self.crossing(side) & ~self.down(blocked))
        return Plan(blocked, kept, self.cost_of(blocked), total(self.capacity[kept]))

    @cached_property
    def beyond_any_flow(self) -> int:
        return total(self.capacity) + 1

    @cached_property
    def finite_capacity(self) -> Ints:
        """Capacities with unlimited ones set above every finite cut."""
        capacity = wide_enough(self.capacity, self.beyond_any_flow).copy()
        capacity[self.unlimited] = self.beyond_any_flow
        return capacity

    def flow_without(self, down: Mask) -> Flow:
        forward = np.where(down | (self.tail == self.head), 0, self.finite_capacity)
        backward = np.where(self.two_way, forward, 0)
        value, net, side = max_flow(
            self.nodes, self.tail, self.head, forward, backward, self.source, self.sink
        )
        return Flow(value if value < self.beyond_any_flow else math.inf, net, side)

    def flow_after(self, blocked: Ints) -> Flow:
        return self.flow_without(self.down(blocked)) if len(blocked) else self.intact

    @cached_property
    def intact(self) -> Flow:
        return self.flow_without(self.down(NO_INDICES))

    @cached_property
    def floor(self) -> Flow:
        """The flow when everything that can fail has failed."""
        return self.flow_after(np.flatnonzero(~self.protected))
