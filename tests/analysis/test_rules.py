"""The conventions that are easy to get wrong, each on the smallest network that shows it."""

import copy
import dataclasses
import math
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import pytest

import mfbp
from mfbp import Link, Network
from mfbp.solvers.cuts import methods

METHODS = ["auto", "ilp", "interdiction"]


def network(*links):
    return Network.from_links(links, source="s", sink="t")


TRIPLE = network(*[("s", "t", 10, 5)] * 3)


@pytest.mark.parametrize("method", METHODS)
def test_u_is_the_minimum_cut_of_what_remains(method):
    solution = mfbp.solve(
        network(("s", "t", 10, 1), ("s", "a", 3, 5), ("a", "t", 2, 5)), 3, method=method
    )
    assert (solution.cost, solution.remaining_flow, solution.source_side) == (1, 2, ("s", "a"))


def test_arcs_into_the_source_are_not_in_the_cut():
    assert mfbp.solve(network(("s", "t", 4), ("t", "s", 9), ("s", "s", 9)), 0).cost == 1


def test_a_cost_is_not_a_number_of_failures():
    assert mfbp.solve(TRIPLE, 10).cost == 10
    assert mfbp.solve(TRIPLE, 10, unit_costs=True).cost == 2


def test_needing_ten_tolerates_one_more_failure_than_a_target_of_ten():
    solution = mfbp.solve(TRIPLE, at_least=10, unit_costs=True)
    assert (solution.cost, solution.at_least, solution.phi) == (3, 10, 0)


@pytest.mark.parametrize("method", METHODS)
def test_decimals_are_exact(method):
    links = network(("s", "t", 0.1), ("s", "t", 0.2), ("s", "t", 0.5))
    solution = mfbp.solve(links, 0.3, method=method)
    assert (solution.cost, solution.remaining_flow) == (1, Decimal("0.3"))


def test_an_unreachable_sink_is_an_answer():
    solution = mfbp.solve(network(("s", "a", 1), ("t", "a", 1)), "50%")
    assert (solution.status, solution.cost, solution.max_flow) == ("optimal", 0, 0)


def test_a_percentage_of_an_unlimited_flow_is_refused():
    with pytest.raises(mfbp.InputError, match="unlimited"):
        mfbp.solve(network(("s", "t", math.inf)), "50%")


def test_a_target_can_be_a_bit_rate():
    links = Network.from_links(
        [("s", "t", 2500), ("s", "t", 100)], source="s", sink="t", unit="Mbps"
    )
    assert mfbp.solve(links, "2.5 Gb/s").phi == 2500
    with pytest.raises(mfbp.InputError, match="have no unit"):
        mfbp.solve(TRIPLE, "10G")


def test_protection_belongs_to_the_element_not_to_its_duct():
    ducted = network(Link("s", "t", 5, protected=True, groups=["duct"]))
    assert mfbp.solve(ducted, 0).status == "infeasible"
    assert [e.id for e in mfbp.solve(ducted, 0, fail="links,groups").blocked] == ["duct"]


def test_zones_carry_no_through_traffic_unless_they_are_terminals():
    zoned = dataclasses.replace(
        network(("s", "z", 5), ("z", "t", 5), ("s", "t", 1)), no_transit={"s", "z"}
    )
    assert mfbp.solve(zoned, 0).max_flow == 1
    assert mfbp.solve(zoned, 0, sink="z").max_flow == 5


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graphs_are_read_and_left_alone(kind):
    graph = kind()
    graph.add_edge((0, 0), 1, capacity=3, cost=2)
    graph.add_edge(1, 2, capacity=2.5, cost=4)
    graph.add_edge(2, (0, 0), capacity=1)
    before = copy.deepcopy(graph)
    solution = mfbp.solve(graph, 0, source=(0, 0), sink=2)
    assert (solution.max_flow, solution.cost) == ((2.5, 2) if graph.is_directed() else (3.5, 3))
    assert nx.utils.graphs_equal(graph, before)


def test_a_missing_networkx_capacity_is_not_infinite():
    with pytest.raises(mfbp.InputError, match="None of the 2 links has a capacity"):
        mfbp.solve(nx.path_graph(3), 0, source=0, sink=2)


def test_the_same_input_gives_the_same_frozen_answer():
    first, second = (
        mfbp.solve(mfbp.grid_network(6, 9, capacities=(3, 4), seed=1), "40%") for _ in range(2)
    )
    assert first == second
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.cost = 0


def test_importing_the_library_leaves_streamlit_out():
    code = "import sys, mfbp; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"phi": -1}, "negative"),
        ({"phi": "many"}, "not a number"),
        ({}, "exactly one target"),
        ({"phi": 1, "at_least": 1}, "exactly one target"),
        ({"phi": 1, "sink": "s"}, "both a source and a sink"),
        ({"phi": 1, "sink": "T"}, "Did you mean “t”"),
        ({"phi": 1, "sink": []}, "No sink"),
        ({"phi": 1, "fail": "ducts"}, "links, nodes and groups"),
        ({"phi": 1, "fail": "groups"}, "no link is in a shared-risk group"),
        ({"phi": 1, "method": "blocker"}, "no method"),
        ({"phi": 1, "time_limit": -1}, "time limit is negative"),
    ],
)
def test_bad_questions(options, message):
    with pytest.raises(mfbp.InputError, match=message):
        mfbp.solve(TRIPLE, **options)


def test_hardening_a_ring_takes_a_few_attacks_a_link(monkeypatch):
    prices = [1 + 37 * link % 60 for link in range(40)]
    links = [
        mfbp.Link(node, (node + 1) % 40, 10, directed=False, protection_cost=price)
        for node, price in enumerate(prices)
    ]
    attacks, block = [], methods.block
    monkeypatch.setattr(methods, "block", lambda *a, **k: attacks.append(1) or block(*a, **k))
    news = []
    ring = mfbp.Network.from_links(links, source=0, sink=20)
    plan = mfbp.harden(ring, 0, failures=2, progress=news.append)
    assert (plan.status, plan.cost) == ("optimal", min(sum(prices[:20]), sum(prices[20:])))
    assert len(attacks) < 4 * len(links)
    assert 0 < news[0].bound <= plan.cost
