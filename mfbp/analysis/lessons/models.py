"""The follower's linear program, and the compact model with its variables' values."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pulp

from mfbp.analysis.formulation import Formulation, formulate
from mfbp.analysis.measure import whole_units
from mfbp.analysis.routing import Routing
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.arrays import mask_of
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.model import cut_model
from mfbp.solvers.rows import Variable, weighted


@dataclass(frozen=True)
class Arc:
    """What one μ stands for: a link, or the way back of one whose two ways differ."""

    number: int  # among the arcs
    position: int  # of its link
    link: Link
    capacity: Amount
    ways: tuple[tuple[str, str], ...]  # a row each, as (from, to)

    @property
    def is_way_back(self) -> bool:
        """Whether it is its link's second arc."""
        return self.number != self.position


@dataclass(frozen=True)
class CompactModel:
    """The ILP of one network, by name."""

    network: Network
    arcs: tuple[Arc, ...]  # those that can carry flow between the terminals
    phi: Amount
    limit: Amount  # Φ rounded down to a multiple of `step`, as every flow is one
    step: Amount


@dataclass(frozen=True)
class Variables:
    """Values for the compact model: x by link position, μ by arc number and γ by node name."""

    x: dict[int, float]
    mu: dict[int, float]
    gamma: dict[str, float]


def compact_model(network: Network, phi: Amount) -> CompactModel:
    """The same model as the one that the solver gets."""
    formulation = formulate(network)
    problem, links = formulation.problem, list(network.links())
    arcs = []
    for number in np.flatnonzero(problem.tail != problem.head).tolist():
        position = int(problem.owners(np.array([number]))[0])
        link = links[position]
        ahead, back = (link.source, link.target), (link.target, link.source)
        ways = (
            (ahead, back) if problem.two_way[number] else (ahead if number == position else back,)
        )
        size = (
            UNLIMITED if problem.unlimited[number] else formulation.flow(problem.capacity[number])
        )
        arcs.append(Arc(number, position, link, size, ways))
    limit = formulation.flow(whole_units(phi, formulation.flow_unit))
    return CompactModel(network, tuple(arcs), phi, limit, formulation.flow(1))


def whole_solution(routing: Routing) -> Variables:
    """The 0–1 values that a checked answer gives the variables."""
    formulation = formulate(routing.network)
    kept = formulation.problem.crossing(routing.source_side) & ~formulation.arcs_down(routing.down)
    x, mu, gamma = (
        dict(enumerate(map(float, mask))) for mask in (routing.down, kept, routing.source_side)
    )
    return Variables(x, mu, _by_name(routing.network, gamma))


def _by_name(network: Network, gamma: dict[int, float]) -> dict[str, float]:
    """Several sources are one node in the model, and so are several sinks."""
    first = {name: names[0] for names in (network.sources, network.sinks) for name in names}
    return {name: gamma.get(network.index[first.get(name, name)], 0.0) for name in network.nodes}


def relaxed_model(network: Network, phi: Amount) -> tuple[float, Variables]:
    """The optimum when the variables may lie anywhere between 0 and 1."""
    formulation = formulate(network)
    problem, limit = formulation.problem, whole_units(phi, formulation.flow_unit)
    model = cut_model(problem, "relaxation", Control())
    scale = _scale(formulation)
    kept = [(mu, capacity / scale) for mu, capacity in model.kept_capacity]
    model.lp.addConstraint(weighted(kept) <= limit / scale)
    dearest = max([1, *(cost for _, cost in model.blocked_cost)])
    model.lp.setObjective(weighted([(x, cost / dearest) for x, cost in model.blocked_cost]))
    model.lp.solve(pulp.HiGHS(mip=False, msg=False))
    of_arcs, mu, gamma = (
        {index: abs(variable.value() or 0.0) for index, variable in family.items()}
        for family in (model.x, model.mu, model.gamma)
    )
    x: dict[int, float] = defaultdict(float)
    for link, share in zip(
        problem.owners(np.array(list(of_arcs), int)), of_arcs.values(), strict=True
    ):
        x[int(link)] = max(x[int(link)], share)
    cost = sum(share * int(problem.cost[link]) for link, share in x.items())
    return float(cost * formulation.cost_unit), Variables(dict(x), mu, _by_name(network, gamma))


def _scale(formulation: Formulation) -> int:
    """A divisor that keeps a linear program's flows near 1."""
    problem = formulation.problem
    return max(1, int(min(problem.intact.value, problem.beyond_any_flow)))


def penalised_follower(network: Network, blocked: tuple[int, ...]) -> float:
    """max flow − Σ x·y with every link open: the follower who pays for using a blocked link."""
    formulation = formulate(network)
    problem, scale = formulation.problem, _scale(formulation)
    charged = formulation.arcs_down(mask_of(blocked, network.link_count))
    lp = pulp.LpProblem("follower", pulp.LpMaximize)
    value = lp.add_variable("value", 0)
    balance: dict[int, list[tuple[Variable, int]]] = defaultdict(list)
    balance[problem.source].append((value, 1))
    balance[problem.sink].append((value, -1))
    earnings = [(value, 1)]
    for arc in np.flatnonzero(problem.tail != problem.head).tolist():
        ends = int(problem.tail[arc]), int(problem.head[arc])
        for tail, head in (ends, ends[::-1]) if problem.two_way[arc] else (ends,):
            y = lp.add_variable(f"y_{arc}_{tail}", 0, int(problem.finite_capacity[arc]) / scale)
            balance[tail].append((y, -1))
            balance[head].append((y, 1))
            if charged[arc]:
                earnings.append((y, -1))
    for terms in balance.values():
        lp += weighted(terms) == 0
    lp.setObjective(weighted(earnings))
    lp.solve(pulp.HiGHS(msg=False))
    return float(pulp.value(lp.objective) * scale * formulation.flow_unit)
