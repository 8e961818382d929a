"""Independent truth for carried traffic: an LP with one commodity a demand, for every set."""

import math
import random
import warnings
from dataclasses import replace
from fractions import Fraction

import highspy
import numpy as np

from mfbp import InputWarning, Link, Network, Risk, read
from tests.conftest import REFERENCE
from tests.oracle import Oracle, subsets

ENDLESS = 10**4  # stands for an unlimited demand; every finite value here is far smaller


def small_traffic(seed, fail="links"):
    """Mixed directions, unequal ways back, groups, protection, unlimited links, 10¹¹ beside 1."""
    rng = random.Random(seed)
    names = [f"n{i}" for i in range(4 + seed % 2)]
    count = 7 if fail == "links" or "links" not in fail else 4
    cost = rng.choice([lambda: 1, lambda: rng.randint(0, 5), lambda: 10**20 + rng.randint(0, 3)])

    def capacity():
        return rng.choice([math.inf, 10**11, 0, 1, 2.5, *range(1, 8)])

    links = []
    for _ in range(count):
        two_way = rng.random() < 0.65
        links.append(
            Link(
                *rng.sample(names, 2),
                capacity(),
                cost(),
                directed=not two_way,
                reverse_capacity=capacity() if two_way and rng.random() < 0.3 else None,
                protected=rng.random() < 0.1,
                groups=[g for g in "xy" if rng.random() < 0.35 or not links],
                protection_cost=rng.randint(0, 4),
            )
        )
    demands = [(*rng.sample(names, 2), rng.choice([1, 2, 3.5, 6])) for _ in range(1 + seed % 6)]

    def risks(keys):
        return {key: Risk(cost(), rng.random() < 0.15, rng.randint(1, 4)) for key in keys}

    network = Network.from_links(
        links, nodes=names, node_risks=risks(names), group_risks=risks("xy"), demands=demands
    )
    return replace(network, no_transit=frozenset(names[:1] if seed % 4 == 3 else ()))


def carried(network, failed=frozenset()):
    """`failed` holds (kind, id) pairs."""
    arcs = []
    for x in network.links():
        causes = {("link", x.id), ("node", x.source), ("node", x.target)}
        if failed.isdisjoint(causes | {("group", group) for group in x.groups}):
            arcs.append((x.source, x.target, x.capacity))
            if not x.directed:
                back = x.capacity if x.reverse_capacity is None else x.reverse_capacity
                arcs.append((x.target, x.source, back))
    demands, nodes = list(network.demands), network.nodes
    width = len(arcs) + 1  # a demand's flows, and then what it delivers
    lp = highspy.Highs()
    lp.setOptionValue("output_flag", False)
    upper = []
    for source, _, size in demands:
        upper += [0 if a in network.no_transit - {source} else np.inf for a, _, _ in arcs]
        upper.append(ENDLESS if size == math.inf else float(size))
    lp.addVars(len(upper), np.zeros(len(upper)), np.array(upper, dtype=float))
    for k, (source, target, _) in enumerate(demands):
        lp.changeColCost(k * width + len(arcs), -1)
        for node in set(nodes) - {target}:
            row = [int(a == node) - int(b == node) for a, b, _ in arcs] + [-int(node == source)]
            lp.addRow(0, 0, width, k * width + np.arange(width), np.array(row, dtype=float))
    for arc, (_, _, room) in enumerate(arcs):
        columns = arc + width * np.arange(len(demands))
        lp.addRow(0, float(room), len(columns), columns, np.ones(len(columns)))
    lp.run()
    value = Fraction(-lp.getObjectiveValue()).limit_denominator(1000)
    return math.inf if value >= ENDLESS else value


class TrafficOracle(Oracle):
    """The same questions as for one pair. Any node can fail."""

    def __init__(self, network, fail="links", unit_costs=False):
        elements = {}
        if "links" in fail:
            elements |= {("link", link.id): link for link in network.links()}
        if "nodes" in fail:
            elements |= {("node", node): network.node_risk(node) for node in network.nodes}
        if "groups" in fail:
            elements |= {("group", g): network.group_risk(g) for g in network.groups}
        self.elements = {key: item for key, item in elements.items() if not item.protected}
        self.costs = {k: 1 if unit_costs else Fraction(x.cost) for k, x in self.elements.items()}
        known = {}

        def after(failed):
            down = frozenset(
                ("link", x.id)
                for x in links
                if {("link", x.id), ("node", x.source), ("node", x.target)} & failed
                or {("group", group) for group in x.groups} & failed
            )
            if down not in known:
                known[down] = carried(network, down)
            return known[down]

        links = list(network.links())
        self.flows = {failed: after(failed) for failed in subsets(self.elements)}
        self.max_flow = self.flows[frozenset()]


def reference_network(name):
    """A row of the reference folder's traffic.csv, with its demands."""
    folder = REFERENCE / "traffic"
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        if name == "workbook":
            return read(REFERENCE / "faults/workbook.xlsx")
        if name.startswith("pyntm"):
            return read(folder / f"{name}.csv")
        return read(folder / f"{name}.graph", demands=folder / f"{name}.demands")
