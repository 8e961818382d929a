"""A group's cost shared out among its members, so that links can be priced one by one."""

import numpy as np

from mfbp.model.arrays import Ints, Mask, largest, mask_of, wide_enough
from mfbp.solvers.cuts.problem import Problem

# A unit of cost is cut into this many parts for each member of the largest group.
PARTS_PER_MEMBER = 64
GROWTH = 4.0
_LEAST_WEIGHT = 1e-4
_WEIGHT_BITS = 16


class Shares:
    """Floats steer the shares. The shares are integers that add up to at most the group's cost."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        members = [np.unique(problem.owners(arcs)) for arcs in problem.groups]
        self._sizes = np.array([len(arcs) for arcs in members])
        self._arc = np.concatenate(members)
        self._group = np.repeat(np.arange(len(members)), self._sizes)
        self._weight = np.ones(len(self._arc))
        self.scale = PARTS_PER_MEMBER * max(1, largest(self._sizes))

    def prices(self, available: Mask, up: Mask) -> tuple[Ints, Ints]:
        """Each arc's lowest price, times `scale`, and the element that sells it so, or -1.

        Only `available` elements sell. They cost something, and share it among the arcs
        that are still `up`.
        """
        problem, groups = self._problem, len(self._sizes)
        cost = wide_enough(problem.cost, largest(problem.cost) * self.scale << _WEIGHT_BITS + 1)
        cost = cost * self.scale
        live = np.flatnonzero(available[problem.arcs + self._group] & up[self._arc])
        arc, group, weight = self._arc[live], self._group[live], self._weight[live]
        weight = weight / np.bincount(group, weight, groups)[group]
        parts = np.ceil(weight * 2**_WEIGHT_BITS).astype(np.int64)
        whole = np.bincount(group, parts, groups).astype(np.int64)
        # No share is 0, because an interdiction passes over what is free to block.
        share = 1 + (cost[problem.arcs :] - self._sizes)[group] * parts // whole[group]

        price = cost[: problem.arcs]
        seller = np.where(available[: problem.arcs], np.arange(problem.arcs), -1)
        by_share = np.argsort(share, kind="stable")
        best = by_share[np.unique(arc[by_share], return_index=True)[1]]
        best = best[(seller[arc[best]] < 0) | (share[best] < price[arc[best]])]
        price[arc[best]], seller[arc[best]] = share[best], problem.arcs + group[best]
        owners = problem.owners(np.arange(problem.arcs))
        return price[owners], seller[owners]

    def raise_for(self, arcs: Ints) -> None:
        """Move more of each group's cost onto these arcs."""
        problem = self._problem
        self._weight[mask_of(problem.owners(arcs), problem.arcs)[self._arc]] *= GROWTH
        whole = np.bincount(self._group, self._weight)
        self._weight = np.maximum(self._weight / whole[self._group], _LEAST_WEIGHT)
