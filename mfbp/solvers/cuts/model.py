"""The compact model in PuLP (Bentoumi, Furini, Mahjoub and Martin; Wood for interdiction).

    x      the element is blocked
    mu     the arc leaves U and is kept
    gamma  the node is in U, the source's side

Both problems share the cut rows. The blocker minimises the cost of x and limits the capacity of mu;
interdiction does the opposite.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pulp

from mfbp.solvers.control import Control
from mfbp.solvers.cuts.problem import Problem
from mfbp.solvers.rows import Terms, Variable


@dataclass(frozen=True)
class CutModel:
    """The shared rows. A variable that could only be 0 is left out."""

    lp: pulp.LpProblem
    x: dict[int, Variable]
    mu: dict[int, Variable]
    gamma: dict[int, Variable]
    blocked_cost: Terms
    kept_capacity: Terms


def cut_model(problem: Problem, name: str, control: Control) -> CutModel:
    lp = pulp.LpProblem(name, pulp.LpMinimize)

    def binaries(prefix: str, indices: list[int]) -> dict[int, Variable]:
        variables = {}
        for index in indices:
            control.check()
            variables[index] = lp.add_variable(f"{prefix}_{index + 1}", cat=pulp.LpBinary)
        return variables

    live = problem.tail != problem.head
    blockable = ~problem.protected & np.concatenate([live, np.ones(len(problem.groups), bool)])
    touched = np.union1d(problem.tail[live], problem.head[live])
    x = binaries("x", np.flatnonzero(blockable).tolist())
    mu = binaries("mu", np.flatnonzero(live & ~problem.unlimited).tolist())
    gamma = binaries("gamma", np.union1d(touched, [problem.source, problem.sink]).tolist())

    groups_of: dict[int, list[int]] = defaultdict(list)
    for element, members in enumerate(problem.groups, start=problem.arcs):
        for arc in members.tolist():
            groups_of[arc].append(element)

    for arc in np.flatnonzero(live).tolist():
        control.check()
        u, v = int(problem.tail[arc]), int(problem.head[arc])
        # An arc that leaves U is kept, or blocked alone, or blocked with a group.
        kept_or_blocked = [mu[arc]] if arc in mu else []
        kept_or_blocked += [
            x[element] for element in (arc, *groups_of.get(arc, ())) if element in x
        ]
        lp += pulp.lpSum(kept_or_blocked) + gamma[v] - gamma[u] >= 0, f"cut_{arc + 1}"
        if problem.two_way[arc]:
            lp += pulp.lpSum(kept_or_blocked) + gamma[u] - gamma[v] >= 0, f"cut_{arc + 1}_back"
    lp += gamma[problem.source] - gamma[problem.sink] >= 1, "separate"

    blocked_cost = [(x[element], int(problem.cost[element])) for element in x]
    kept_capacity = [(mu[arc], int(problem.capacity[arc])) for arc in mu]
    return CutModel(lp, x, mu, gamma, blocked_cost, kept_capacity)
