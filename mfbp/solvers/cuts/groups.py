"""The fast exact method where shared-risk groups fail, for the blocker and for interdiction.

Let each link be blocked for its share of a group's cost. No plan gets dearer that way, so the
search on links alone gives a bound. docs/method.md has the whole argument.
"""

import heapq
import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mfbp.model.arrays import NO_INDICES, Ints, Mask, wide_enough
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.cuts import ilp
from mfbp.solvers.cuts.core import SINK, SOURCE
from mfbp.solvers.cuts.problem import Outcome, Plan, Problem
from mfbp.solvers.cuts.search import Search
from mfbp.solvers.cuts.shares import Shares

# The ILP takes over after this many searches on links. A count keeps answers repeatable.
MAX_SEARCHES = 30
# With this many groups, branching seldom closes a gap. The ILP then takes over after the root,
# unless the network is so large that a few more searches cost little beside it.
MANY_GROUPS, SMALL_ENOUGH_ARCS = 150, 5000
# How often moving the shares may fail to raise the root's bound before branching starts.
ROOT_PATIENCE = 3


class _Node(NamedTuple):
    bound: int
    order: int
    failed: Ints  # groups, and whatever is free
    spared: Ints
    cut: Ints | None  # the arcs of a cut to start from


class GroupSearch:
    """The best plan below `cutoff`. `limit` is Φ for the blocker, and else the budget."""

    def __init__(
        self, problem: Problem, limit: int, control: Control, cutoff: int, *, blocker: bool
    ) -> None:
        self.problem, self.limit, self.control, self.blocker = problem, limit, control, blocker
        self.best: Plan | None = None
        self.cutoff = cutoff
        self._shares = Shares(problem)
        self._sides: Sequence[Mask] = ()
        self._order = itertools.count(1)
        self._searches = 0
        self._bound = 0  # of the node in hand
        self._open: list[_Node] = []

    @property
    def bound(self) -> int:
        return min(self.cutoff, self._bound, *(node.bound for node in self._open[:1]))

    def run(self, sides: Sequence[Mask], bound: int = 0) -> Outcome:
        """Search, starting from some cuts of the problem and a bound that is already known."""
        root = _Node(bound, 0, self.problem.free, NO_INDICES, None)
        self._sides, self._open = sides, [root]
        crowded = len(self.problem.groups) >= MANY_GROUPS and self.problem.arcs <= SMALL_ENOUGH_ARCS
        try:
            while self._open and self._open[0].bound < self.cutoff:
                node = heapq.heappop(self._open)
                self._bound = node.bound
                if (node.order and crowded) or self._searches >= MAX_SEARCHES:
                    self._open = []
                    self._finish_with_ilp(root)
                else:
                    self._expand(node)
        except Interrupted:
            return Outcome(self.best, self.bound)
        return Outcome(self.best, self.cutoff)

    def _expand(self, node: _Node) -> None:
        """Move the shares for as long as the bound rises, then branch on a group."""
        problem, scale = self.problem, self._shares.scale
        paid = problem.cost_of(node.failed)
        highest, patience = -1, 1 if node.order else ROOT_PATIENCE
        while patience:
            self.control.report(self.cutoff if self.best else None, self.bound)
            if self._room(paid) < 0:
                return
            self._searches += 1
            search, seller, price = self._relaxed(node)
            found, bound = search.run(self._sides)
            self._bound = max(self._bound, paid - (-bound // scale) if self.blocker else bound)
            if found is None:
                if bound < search.cutoff:
                    raise Interrupted
                return
            plan = found if self.blocker else found.exchanged()
            node = node._replace(cut=np.concatenate([plan.blocked, plan.kept]))
            self._accept(np.concatenate([node.failed, seller[plan.blocked]]), plan)
            shared = plan.blocked[seller[plan.blocked] >= problem.arcs]
            groups, group_of = np.unique(seller[shared], return_inverse=True)
            due = problem.cost[groups].astype(float) * scale
            unpaid = due - np.bincount(group_of, price[shared].astype(float))
            if self._bound < self.cutoff:
                self._round(node, groups[np.argsort(unpaid / due, kind="stable")])
            if bound < search.cutoff:
                raise Interrupted
            if self._bound >= self.cutoff:  # always so once the plan uses no share
                return
            self._shares.raise_for(shared)
            if bound <= highest + (scale // 50 if self.blocker else 0):
                patience -= 1
            highest = max(highest, bound)

        pivot = groups[np.argmax(unpaid)]
        for child in (
            node._replace(spared=np.append(node.spared, pivot)),
            node._replace(failed=np.append(node.failed, pivot)),
        ):
            heapq.heappush(self._open, child._replace(bound=self._bound, order=-next(self._order)))

    def _room(self, paid: int) -> int:
        """What a better plan may still spend."""
        return (self.cutoff - 1 if self.blocker else self.limit) - paid

    def _relaxed(self, node: _Node) -> tuple[Search, Ints, Ints]:
        """The search on links at their shares, with each arc's seller and price."""
        problem = self.problem
        available = ~problem.protected & (problem.cost <= self._room(problem.cost_of(node.failed)))
        available[node.failed] = available[node.spared] = False
        price, seller = self._shares.prices(available, ~problem.down(node.failed))
        return self._on_links(node, price, seller < 0, self._shares.scale), seller, price

    def _on_links(self, node: _Node, price: Ints, protected: Mask, scale: int) -> Search:
        problem = self.problem
        up = ~problem.down(node.failed)
        links = replace(
            problem,
            capacity=np.where(up, problem.capacity, 0),
            unlimited=up & problem.unlimited,
            cost=wide_enough(np.where(up, price, 0)),
            protected=up & protected,
            groups=(),
        )
        room, control = scale * self._room(problem.cost_of(node.failed)), self.control.silent()
        if self.blocker:
            search = Search(links, self.limit, control, room + 1)
        else:
            search = Search(links.exchanged(), room, control, self.cutoff)
        if node.cut is not None:
            search.offer_arcs(node.cut[up[node.cut]])
        return search

    def _round(self, node: _Node, groups: Ints) -> None:
        """Fail the first groups that fit, or one fewer, and block single links for the rest."""
        problem = self.problem
        spent = np.cumsum(problem.cost[groups].astype(object))
        fitting = int(np.count_nonzero(spent <= self._room(problem.cost_of(node.failed))))
        cost, protected = problem.cost[: problem.arcs], problem.protected[: problem.arcs]
        for count in range(max(0, fitting - 1), fitting + 1):
            failed = np.concatenate([node.failed, groups[:count]])
            if self._room(problem.cost_of(failed)) < 0:
                return
            if found := self._on_links(node._replace(failed=failed), cost, protected, 1).best:
                plan = found if self.blocker else found.exchanged()
                self._accept(np.concatenate([failed, plan.blocked]), plan)

    def _accept(self, blocked: Ints, plan: Plan) -> None:
        """Take these elements, which leave what `plan` keeps, if they are allowed and better."""
        blocked = self.problem.canonical(blocked)
        cost = self.problem.cost_of(blocked)
        value, used = (cost, plan.flow) if self.blocker else (plan.flow, cost)
        if value < self.cutoff and used <= self.limit:
            self.best, self.cutoff = plan._replace(blocked=blocked, cost=cost), value

    def _finish_with_ilp(self, root: _Node) -> None:
        """The contraction for the shares holds for the groups, so the ILP gets only the core."""
        core = self._relaxed(root)[0].contracted(self._sides)
        if core is None:
            return
        arcs, first = np.unique(core.origin, return_index=True)
        tail, head = np.zeros((2, self.problem.arcs), dtype=np.int32)  # the rest become loops
        tail[arcs], head[arcs] = core.tail[first], core.head[first]
        small = replace(
            self.problem, nodes=core.nodes, source=SOURCE, sink=SINK, tail=tail, head=head
        )

        def report(best: int | None, bound: int) -> None:
            self._bound = max(self._bound, bound)
            self.control.report(self.cutoff if best is None else best, self.bound)

        def take(outcome: Outcome) -> None:
            if plan := outcome.plan:
                self._accept(np.concatenate([root.failed, plan.blocked]), plan)
            self._bound = max(self._bound, outcome.bound)

        from mfbp.solvers.cuts.group_model import GroupModel, is_safe  # loads HiGHS

        control = replace(self.control, report=report)
        if is_safe(small):
            take(GroupModel(small, self.limit, control, self.cutoff, blocker=self.blocker).run())
        if self._bound < self.cutoff:
            control.check()
            solve = ilp.cheapest if self.blocker else ilp.least_flow
            take(solve(small, self.limit, control, self.cutoff))
        if self._bound < self.cutoff:
            raise Interrupted
