"""A maximum flow, one augmenting path at a time (Edmonds and Karp)."""

import math
from collections import defaultdict, deque
from dataclasses import dataclass, replace

import numpy as np

from mfbp.analysis.formulation import Formulation, formulate
from mfbp.analysis.routing import Routing, route
from mfbp.model.amounts import UNLIMITED, Amount, scaled
from mfbp.model.arrays import mask_of
from mfbp.model.network import Network

# A link by its position, and whether it is taken from its source to its target.
Way = tuple[int, bool]
Room = dict[Way, int | float]


@dataclass(frozen=True)
class Augmentation:
    """The flow so far, and the shortest path that can add to it.

    The last one has no path, or else a path whose gain is unlimited.
    """

    routing: Routing  # its source side is what the source still reaches
    path: tuple[Way, ...]
    gain: Amount
    capacities: Room  # in the routing's unit

    def room(self, way: Way) -> Amount:
        """What the residual graph lets through this way."""
        link, forward = way
        flow = int(self.routing.net[link])
        return scaled(self.capacities[way] - (flow if forward else -flow), self.routing.unit)

    @property
    def undoes_flow(self) -> bool:
        """Whether the path runs against some of the flow so far."""
        net = self.routing.net
        return any(net[link] < 0 if forward else net[link] > 0 for link, forward in self.path)


def augmenting_paths(network: Network) -> list[Augmentation]:
    """Every step, from no flow to the maximum."""
    formulation, final = formulate(network, unit_costs=True), route(network)
    problem, capacities = formulation.problem, _capacities(formulation)
    leaving: dict[int, list[tuple[Way, int]]] = defaultdict(list)
    for link in range(network.link_count):
        tail, head = int(problem.tail[link]), int(problem.head[link])
        leaving[tail].append(((link, True), head))
        leaving[head].append(((link, False), tail))

    room, net, value, steps = dict(capacities), np.zeros(network.link_count, dtype=object), 0, []
    while True:
        paths = _shortest_paths(problem.source, leaving, room)
        path, side = paths.get(problem.sink, ()), mask_of(list(paths), problem.nodes)
        gain = min((room[way] for way in path), default=0)
        routing = replace(
            final,
            value=formulation.flow(value),
            net=net.copy(),
            source_side=formulation.node_side(side),
            kept_cut=formulation.links_of(problem.crossing(side)),
        )
        steps.append(Augmentation(routing, path, formulation.flow(gain), capacities))
        if steps[-1].gain in (0, UNLIMITED):
            return steps
        for link, forward in path:
            net[link] += gain if forward else -gain
            room[link, forward] -= gain
            room[link, not forward] += gain
        value += int(gain)


def _capacities(formulation: Formulation) -> Room:
    problem, links = formulation.problem, formulation.network.link_count
    capacities: Room = {(link, forward): 0 for link in range(links) for forward in (True, False)}
    owners = problem.owners(np.arange(problem.arcs)).tolist()
    for arc in np.flatnonzero(problem.tail != problem.head).tolist():
        capacity = math.inf if problem.unlimited[arc] else int(problem.capacity[arc])
        capacities[owners[arc], arc < links] = capacity
        if problem.two_way[arc]:
            capacities[arc, False] = capacity
    return capacities


def _shortest_paths(
    source: int, leaving: dict[int, list[tuple[Way, int]]], room: Room
) -> dict[int, tuple[Way, ...]]:
    """A path with room to each node that has one, by breadth-first search."""
    paths: dict[int, tuple[Way, ...]] = {source: ()}
    queue = deque([source])
    while queue:
        node = queue.popleft()
        for way, end in leaving[node]:
            if end not in paths and room[way] > 0:
                paths[end] = (*paths[node], way)
                queue.append(end)
    return paths
