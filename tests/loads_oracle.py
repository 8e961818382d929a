"""Independent truth for loads: seeded networks with demands, exact ECMP, and a plain LP."""

import itertools
import math
import random
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

import numpy as np
from scipy.optimize import linprog

from mfbp import Link, Network, Risk

METRICS = (
    lambda rng: None,
    lambda rng: rng.choice([1, 1, 2, 3, None]),
    lambda rng: rng.choice(["0.1", "0.2", "0.3"]),
    lambda rng: rng.randint(1, 2) * 10**25 + rng.randint(0, 1),
)


def carrier(seed, nodes=6, links=10, sizes=(1, 2, 3, 7), capacities=(0, 4, 5, 10, 10, math.inf)):
    """With parallel, one-way and protected links, unequal ways back, groups and closed nodes."""
    rng = random.Random(seed)
    names, metric = [f"n{i}" for i in range(nodes)], METRICS[seed % len(METRICS)]
    records = []
    for index in range(links):
        back = {"reverse_capacity": rng.choice(capacities), "reverse_metric": metric(rng)}
        directed = rng.random() < 0.25
        records.append(
            Link(
                *rng.sample(names, 2),
                rng.choice(capacities),
                directed=directed,
                metric=metric(rng),
                protected=rng.random() < 0.1,
                groups=[g for g in "xy" if rng.random() < 0.25 or not index],
                upgrade_cost=rng.choice([0, 1, 2, 3, "2.5", None]),
                **(back if not directed and rng.random() < 0.3 else {}),
            )
        )
    demands = [(*rng.sample(names, 2), rng.choice(sizes)) for _ in range(nodes + 2)]
    risks = {name: Risk(protected=rng.random() < 0.2) for name in names}
    network = Network.from_links(records, nodes=names, demands=demands, node_risks=risks)
    return replace(network, no_transit=frozenset(n for n in names if rng.random() < 0.1))


def failure_sets(network, fail, most, spared=()):
    elements = [("link", x.id) for x in network.links() if not x.protected and "links" in fail]
    if "nodes" in fail:
        safe = {*spared, *(n for n in network.nodes if network.node_risk(n).protected)}
        elements += [("node", node) for node in network.nodes if node not in safe]
    elements += [("group", group) for group in network.groups if "groups" in fail]
    for size in range(most + 1):
        yield from map(frozenset, itertools.combinations(elements, size))


def working_arcs(links, failed):
    """(id, tail, head) to (capacity, metric), for each direction that can be routed over."""
    arcs = {}
    for x in links:
        causes = {("link", x.id), ("node", x.source), ("node", x.target)}
        if failed & (causes | {("group", group) for group in x.groups}):
            continue
        arcs[x.id, x.source, x.target] = x.capacity, int(10 * Fraction(x.metric or 1))
        if not x.directed:
            capacity = x.capacity if x.reverse_capacity is None else x.reverse_capacity
            arcs[x.id, x.target, x.source] = (
                capacity,
                int(10 * Fraction(x.reverse_metric or x.metric or 1)),
            )
    return {arc: values for arc, values in arcs.items() if values[0] > 0}


def _toward(network, arcs, target):
    """The arcs that traffic to `target` may take, and each node's distance over them."""
    usable = [arc for arc in arcs if arc[2] == target or arc[2] not in network.no_transit]
    distance, before = {target: 0}, None
    while distance != before:
        before = dict(distance)
        for arc in usable:
            if arc[2] in distance:
                over = distance[arc[2]] + arcs[arc][1]
                distance[arc[1]] = min(distance.get(arc[1], over), over)
    return usable, distance


def ecmp(network, failed=frozenset()):
    """Each arc's load in fractions, following each demand by itself, and the traffic cut off."""
    arcs, load, unrouted = working_arcs(network.links(), failed), defaultdict(Fraction), 0
    toward = cache(partial(_toward, network, arcs))
    for source, target, size in network.demands:
        usable, distance = toward(target)
        if source not in distance:
            unrouted += size
            continue
        held = [(source, Fraction(size))]
        for node, amount in held:
            hops = [
                arc
                for arc in usable
                if arc[1] == node and distance.get(arc[2]) == distance[node] - arcs[arc][1]
            ]
            for arc in hops:
                load[arc] += amount / len(hops)
                held.append((arc[2], amount / len(hops)))
    return load, unrouted


def _flow_rows(network, arcs, demands):
    """Conservation with a variable for each demand and arc, then each demand's amount sent."""
    width = len(demands) * (len(arcs) + 1)
    balance = np.zeros((len(demands), len(network.nodes), width))
    usage, bounds = np.zeros((len(arcs), width)), []
    for d, (source, target, _) in enumerate(demands):
        for a, (_, tail, head) in enumerate(arcs):
            column = d * len(arcs) + a
            balance[d, network.index[tail], column] += 1
            balance[d, network.index[head], column] -= 1
            usage[a, column] = 1
            bounds.append((0, 0 if head != target and head in network.no_transit else None))
        balance[d, network.index[source], d - len(demands)] = -1
        balance[d, network.index[target], d - len(demands)] = 1
    capacity = np.array([float(values[0]) for values in arcs.values()])
    finite = np.isfinite(capacity)
    return balance.reshape(-1, width), usage[finite], capacity[finite], bounds


def best_utilisation(network, failed=frozenset()):
    arcs = working_arcs(network.links(), failed)
    demands = [d for d in network.demands if d.source in _toward(network, arcs, d.target)[1]]
    if not demands:
        return 0
    balance, usage, capacity, bounds = _flow_rows(network, arcs, demands)
    return linprog(
        [0] * balance.shape[1] + [1],
        np.column_stack([usage, -capacity]),
        np.zeros(len(usage)),
        np.column_stack([balance, np.zeros(len(balance))]),
        np.zeros(len(balance)),
        [*bounds, *((float(d.size),) * 2 for d in demands), (0, None)],
    ).fun


def carried(network, arcs):
    demands = list(network.demands)
    balance, usage, capacity, bounds = _flow_rows(network, arcs, demands)
    sizes = [(0, float(d.size)) for d in demands]
    objective = [0] * len(bounds) + [-1] * len(demands)
    return -linprog(objective, usage, capacity, balance, np.zeros(len(balance)), bounds + sizes).fun
