"""Slow, plain algorithms whose steps can be shown. Only links fail here."""

import itertools
import math
from collections import Counter, defaultdict, deque
from dataclasses import dataclass, replace

import numpy as np
import pulp

from mfbp.analysis.blocker import interdict, solve
from mfbp.analysis.formulation import formulate, whole_units
from mfbp.analysis.results import Solution
from mfbp.analysis.routing import Routing, route
from mfbp.model.amounts import UNLIMITED, Amount, Amounts
from mfbp.model.arrays import Ints, Mask, mask_of
from mfbp.model.elements import Elements
from mfbp.model.network import Network
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.model import cut_model
from mfbp.solvers.cuts.problem import Problem
from mfbp.solvers.rows import Variable, weighted

MAX_LINKS = 60
MAX_TRIALS = 6000


@dataclass(frozen=True)
class Augmentation:
    """The flow so far, and the shortest path that can add to it. The last one has no path."""

    routing: Routing  # its source side is what the source still reaches
    path: tuple[tuple[int, bool], ...]  # each link, and whether the path follows its direction
    gain: Amount
    room_ahead: tuple[Amount, ...]  # the residual graph, link by link
    room_back: tuple[Amount, ...]


def augmenting_paths(network: Network) -> list[Augmentation]:
    """Edmonds and Karp's method, for a network whose maximum flow is finite."""
    formulation = formulate(network, unit_costs=True)
    problem, final = formulation.problem, route(network)
    capacity = np.where(problem.tail == problem.head, 0, problem.finite_capacity)
    net, value, steps = np.zeros_like(capacity), 0, []

    def amounts(room: Ints, unlimited: Mask) -> tuple[Amount, ...]:
        return tuple(
            formulation.flow(math.inf if u else r) for r, u in zip(room, unlimited, strict=True)
        )

    while True:
        ahead, back = capacity - net, capacity * problem.two_way + net
        path, reached = _shortest_path(problem, ahead, back)
        gain = min((int((ahead if forward else back)[link]) for link, forward in path), default=0)
        side = mask_of(reached, problem.nodes)
        routing = replace(
            final,
            value=formulation.flow(value),
            net=net.copy(),
            source_side=formulation.node_side(side),
            kept_cut=problem.crossing(side),
        )
        rooms = (
            amounts(ahead, problem.unlimited),
            amounts(back, problem.unlimited & problem.two_way),
        )
        steps.append(Augmentation(routing, path, formulation.flow(gain), *rooms))
        if not path:
            return steps
        for link, forward in path:
            net[link] += gain if forward else -gain
        value += gain


def _shortest_path(
    problem: Problem, ahead: Ints, back: Ints
) -> tuple[tuple[tuple[int, bool], ...], list[int]]:
    paths: dict[int, tuple[tuple[int, bool], ...]] = {problem.source: ()}
    queue = deque([problem.source])
    while queue:
        node = queue.popleft()
        for link, (tail, head) in enumerate(
            zip(problem.tail.tolist(), problem.head.tolist(), strict=True)
        ):
            for start, end, room, forward in ((tail, head, ahead, True), (head, tail, back, False)):
                if start == node and end not in paths and room[link] > 0:
                    paths[end] = (*paths[node], (link, forward))
                    queue.append(end)
    return paths.get(problem.sink, ()), list(paths)


def greedy(network: Network, phi: Amount) -> Elements:
    """Keep removing the link that takes the most flow away for its cost; in a tie, the biggest."""
    formulation = formulate(network)
    problem, limit = formulation.problem, whole_units(phi, formulation.flow_unit)
    blocked: list[int] = []
    left = np.flatnonzero(~problem.protected).tolist()

    def merit(link: int) -> tuple[float, int]:
        loss = flow - problem.flow_after(np.array([*blocked, link])).value
        cost = int(problem.cost[link])
        return loss / cost if cost else math.inf if loss else 0, int(problem.finite_capacity[link])

    while left and (flow := problem.flow_after(np.array(blocked, dtype=np.int64)).value) > limit:
        blocked.append(max(left, key=merit))
        left.remove(blocked[-1])
    return formulation.elements(np.array(blocked, dtype=np.int64))


def total_cost(elements: Elements) -> Amount:
    return Amounts.of(element.cost for element in elements).total()


def penalised_follower(network: Network, blocked: tuple[int, ...]) -> float:
    """max flow − Σ x·y with every link open: the follower who pays for using a blocked link."""
    formulation = formulate(network)
    problem = formulation.problem
    lp = pulp.LpProblem("follower", pulp.LpMaximize)
    scale = max(1, int(problem.intact.value))  # keeps the numbers near 1
    value = lp.add_variable("value", 0)
    balance: dict[int, list[tuple[Variable, int]]] = defaultdict(list)
    balance[problem.source].append((value, 1))
    balance[problem.sink].append((value, -1))
    penalties = []
    for link in np.flatnonzero(problem.tail != problem.head).tolist():
        ends = int(problem.tail[link]), int(problem.head[link])
        for tail, head in (ends, ends[::-1])[: 1 + int(problem.two_way[link])]:
            y = lp.add_variable(f"y_{link}_{tail}", 0, int(problem.finite_capacity[link]) / scale)
            balance[tail].append((y, -1))
            balance[head].append((y, 1))
            penalties += [(y, -1)] * int(link in blocked)
    for terms in balance.values():
        lp += weighted(terms) == 0
    lp.setObjective(weighted([(value, 1), *penalties]))
    lp.solve(pulp.HiGHS(msg=False))
    return float(pulp.value(lp.objective) * scale * formulation.flow_unit)


@dataclass(frozen=True)
class Variables:
    """The compact model's variables, by link and by node."""

    x: dict[int, float]
    mu: dict[int, float]
    gamma: dict[int, float]


def relaxed_model(network: Network, phi: Amount) -> tuple[float, Variables]:
    """The optimum when the variables may lie anywhere between 0 and 1."""
    formulation = formulate(network)
    problem = formulation.problem
    model = cut_model(problem, "relaxation", Control())
    scale = max(1, int(problem.intact.value))
    kept = [(mu, capacity / scale) for mu, capacity in model.kept_capacity]
    model.lp.addConstraint(weighted(kept) <= whole_units(phi, formulation.flow_unit) / scale)
    dearest = max([1, *(cost for _, cost in model.blocked_cost)])
    model.lp.setObjective(weighted([(x, cost / dearest) for x, cost in model.blocked_cost]))
    model.lp.solve(pulp.HiGHS(mip=False, msg=False))
    x, mu, gamma = (
        {index: abs(variable.value() or 0.0) for index, variable in family.items()}
        for family in (model.x, model.mu, model.gamma)
    )
    value = (
        sum(share * int(problem.cost[link]) for link, share in x.items()) * formulation.cost_unit
    )
    return float(value), Variables(x, mu, gamma)


@dataclass(frozen=True)
class Exchange:
    """The interdiction on the exchanged network, and the blocker that is read off its cut."""

    interdiction: Solution
    exchanged: Routing
    original: Routing


def exchange(network: Network, phi: Amount) -> Exchange:
    table = network.table
    swapped = table.changed(
        capacity=table.cost.replaced(table.protected, UNLIMITED),
        cost=table.capacity.replaced(table.unlimited, 0),
        protected=table.unlimited,
    )
    twin = replace(network, table=swapped, unit="")
    interdiction = interdict(twin, phi)
    exchanged = route(twin, interdiction.blocked.positions)
    original = route(network, np.flatnonzero(exchanged.kept_cut))
    # The ILP's cut need not be the minimum cut of what remains, and here it is the one to show.
    side = exchanged.source_side
    kept = formulate(network).problem.crossing(side) & ~original.down
    return Exchange(interdiction, exchanged, replace(original, source_side=side, kept_cut=kept))


def cheapest_cut(network: Network) -> Amount | None:
    return solve(network, 0).cost


@dataclass(frozen=True)
class Trials:
    """Every set of a given number of link failures."""

    outcomes: Counter[Amount]  # how many sets leave each flow
    worst: tuple[int, ...]


def count_trials(network: Network, failures: int) -> int:
    return math.comb(int((~network.table.protected).sum()), failures)


def try_all(network: Network, failures: int) -> Trials:
    formulation = formulate(network)
    problem = formulation.problem
    sets = itertools.combinations(np.flatnonzero(~problem.protected).tolist(), failures)
    flows = {links: problem.flow_after(np.array(links, dtype=np.int64)).value for links in sets}
    return Trials(Counter(map(formulation.flow, flows.values())), min(flows, key=flows.__getitem__))
