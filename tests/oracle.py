"""Independent truth: seeded small networks, and exhaustive search that shares no code with mfbp."""

import itertools
import math
import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pyarrow as pa

from mfbp import Link, Network, Risk

STYLES = {
    "small": lambda rng: rng.randint(0, 6),
    "equal": lambda rng: 5,
    "decimal": lambda rng: Decimal(rng.randint(0, 40)) / 10,
    "wide": lambda rng: rng.randint(1, 10**6),
    "close": lambda rng: rng.randint(1, 4) * 10**11 + rng.randint(0, 3),
    "huge": lambda rng: rng.randint(1, 4) * 10**25 + rng.randint(0, 3),
}


def small_network(seed, links=8, nodes=5, groups=False, terminals=1):
    """With parallel, two-way, protected, unlimited, zero, looping and backward links."""
    rng = random.Random(seed)
    capacity, cost = (rng.choice(list(STYLES.values())) for _ in range(2))
    names = [f"n{i}" for i in range(nodes)]
    records = []
    for _ in range(links):
        ends = sorted(rng.sample(names, 2), reverse=rng.random() < 0.15)
        ends[0] = names[0] if rng.random() < 0.2 else ends[0]
        ends[1] = names[-1] if rng.random() < 0.2 else ends[1]
        records.append(
            Link(
                *ends,
                math.inf if rng.random() < 0.1 else capacity(rng),
                cost(rng),
                directed=rng.random() < 0.6,
                protected=rng.random() < 0.1,
                groups=[g for g in "xyz" if groups and rng.random() < 0.3],
                protection_cost=cost(rng),
            )
        )
    if seed % 3 == 2:
        records = [x if x.directed else replace(x, reverse_capacity=capacity(rng)) for x in records]
    if groups:
        records[0] = replace(records[0], groups=("x",))

    def risks(keys):
        return {key: Risk(cost(rng), rng.random() < 0.15, cost(rng)) for key in keys}

    return Network.from_links(
        records,
        nodes=names,
        source=names[:terminals],
        sink=names[-terminals:],
        node_risks=risks(names),
        group_risks=risks("xyz" if groups else ""),
    )


def with_ducts(network, count, size=3, costs=(1, 1), seed=0):
    """The network with `count` groups, each of up to `size` links near one another."""
    rng = np.random.default_rng(seed)
    table, names = network.table, [[] for _ in range(network.link_count)]
    for group in range(count):
        ends = table.take(rng.integers(len(table), size=1))
        centre = [ends.tail[0], ends.head[0]]
        near = np.flatnonzero(np.isin(table.tail, centre) | np.isin(table.head, centre))
        for link in rng.permutation(near[~table.protected[near]])[:size]:
            names[link].append(f"duct {group}")
    risks = {f"duct {g}": Risk(int(rng.integers(*costs, endpoint=True))) for g in range(count)}
    groups = pa.array(map("|".join, names), pa.string())
    return replace(network, table=table.changed(groups=groups), group_risks=risks)


def exact(value):
    return math.inf if value == math.inf else Fraction(value)


def capacity_back(link):
    return link.capacity if link.reverse_capacity is None else link.reverse_capacity


def keys(elements):
    return frozenset((element.kind, element.id) for element in elements)


class Oracle:
    """The flow after a set of failures is the least capacity over all cuts, each one listed."""

    def __init__(self, network, fail="links", unit_costs=False):
        self.network, self.links = network, list(network.links())
        terminals = {*network.sources, *network.sinks}
        inner = [node for node in network.nodes if node not in terminals]
        elements = {}
        if "links" in fail:
            elements |= {("link", link.id): link for link in self.links}
        if "nodes" in fail:
            elements |= {("node", node): network.node_risk(node) for node in inner}
        if "groups" in fail:
            elements |= {("group", g): network.group_risk(g) for x in self.links for g in x.groups}
        self.elements = {key: item for key, item in elements.items() if not item.protected}
        self.costs = {k: 1 if unit_costs else Fraction(x.cost) for k, x in self.elements.items()}
        self.sides = [frozenset({*network.sources, *more}) for more in subsets(inner)]
        self.cuts = [
            [
                (
                    {("link", x.id), ("node", x.source), ("node", x.target)}
                    | {("group", group) for group in x.groups},
                    exact(x.capacity if x.source in side else capacity_back(x)),
                )
                for x in self.links
                if (x.source in side) != (x.target in side) and (x.source in side or not x.directed)
            ]
            for side in self.sides
        ]
        self.flows = {failed: min(self.cut_values(failed)) for failed in subsets(self.elements)}
        self.max_flow = self.flows[frozenset()]

    def cut_values(self, failed):
        return [sum(c for causes, c in cut if causes.isdisjoint(failed)) for cut in self.cuts]

    def cost(self, failed):
        return sum(self.costs[key] for key in failed)

    def source_side(self, failed):
        """The residual graph reaches exactly the smallest source side of a minimum cut."""
        values = self.cut_values(failed)
        return min(
            (s for s, v in zip(self.sides, values, strict=True) if v == min(values)), key=len
        )

    def cheapest(self, phi):
        return min((self.cost(f) for f, flow in self.flows.items() if flow <= phi), default=None)

    def least_flow(self, budget):
        return min(flow for failed, flow in self.flows.items() if self.cost(failed) <= budget)

    def frontier(self):
        steps = []
        for cost, flow in sorted((self.cost(f), flow) for f, flow in self.flows.items()):
            if not steps or flow < steps[-1][1]:
                steps.append((cost, flow))
        return steps

    def is_minimal(self, failed, phi):
        return all(self.flows[failed - {key}] > phi for key in failed)

    def targets(self, seed, count=3):
        """Flows that some set leaves, and values a hair below them: where rounding would show."""
        rng = random.Random(seed)
        flows = sorted({flow for flow in self.flows.values() if flow < math.inf}) or [7]
        return [max(0, rng.choice(flows) - rng.choice([0, Fraction(1, 100)])) for _ in range(count)]


def subsets(items):
    items = list(items)
    return [frozenset(c) for n in range(len(items) + 1) for c in itertools.combinations(items, n)]


MODELS = ["links", "nodes", "links,nodes", "groups", "links,groups", "links,nodes,groups"]


def case(seed, fail="links", unit_costs=False):
    """A network sized so that its failure sets can all be listed, and its oracle."""
    links = 8 if fail == "links" else 11 if "links" not in fail else 6
    terminals = 2 if seed % 5 == 0 else 1
    nodes = (6 if fail == "nodes" else 4 + seed % 2) + terminals - 1
    network = small_network(seed, links, nodes, "groups" in fail, terminals)
    return network, Oracle(network, fail, unit_costs)
