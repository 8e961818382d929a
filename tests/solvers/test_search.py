"""The fast method against the ILP on networks too large to list, with each stage forced to run."""

import collections
from dataclasses import replace

import numpy as np
import pytest

import mfbp
from mfbp.analysis.formulation import formulate
from mfbp.model import arrays
from mfbp.model.amounts import Amounts
from mfbp.solvers import flow
from mfbp.solvers.control import Control
from mfbp.solvers.cuts import check, lagrange, search
from tests.oracle import case


def medium(seed):
    costs = [(1, 3), (1, 10**6), (1, 1), (1, 20)][seed % 4]
    capacities = [(1, 49), (5, 5), (20, 30)][seed % 3]
    if seed % 5:
        network = mfbp.grid_network(4, 7, capacities=capacities, costs=costs, seed=seed)
    else:
        network = mfbp.random_network(25, 0.15, capacities=capacities, costs=costs, seed=seed)
    if seed % 7 == 0:
        network = replace(
            network, table=network.table.changed(cost=Amounts(network.table.capacity.digits + 10))
        )
    return network, f"{15 + seed * 13 % 70}%"


@pytest.fixture(scope="module")
def optima():
    return [mfbp.solve(*medium(seed), method="ilp").cost for seed in range(60)]


@pytest.fixture
def calls(monkeypatch):
    counts = collections.Counter()

    def count(owner, name):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args: counts.update([name]) or original(*args))

    count(search, "fixing")
    count(search.Search, "_finish_with_ilp")
    count(lagrange.Relaxation, "contraction")
    count(flow, "reach")  # only the flow for large integers calls it
    return counts


@pytest.mark.parametrize(
    ("settings", "stage"),
    [
        ({}, "contraction"),
        ({(search, "MIN_BRANCHES"): 10**6}, "fixing"),
        ({(search, "MIN_BRANCHES"): 0, (search, "ARCS_PER_BRANCH"): 10**6}, "_finish_with_ilp"),
        ({(search, "QUICK_STATES"): 0, (search, "THOROUGH_STATES"): 1}, "_finish_with_ilp"),
        ({(arrays, "INT_LIMIT"): 2, (flow, "INT_LIMIT"): 2}, "reach"),
    ],
    ids=[
        "as shipped",
        "branching only",
        "ILP on the core",
        "knapsack gives up",
        "overflow fallback",
    ],
)
def test_every_route_gives_the_ilp_optimum(optima, calls, monkeypatch, settings, stage):
    for (module, name), value in settings.items():
        monkeypatch.setattr(module, name, value)
    for seed, optimum in enumerate(optima):
        solution = mfbp.solve(*medium(seed))
        assert (solution.status, solution.cost) == ("optimal", optimum)
    assert calls[stage] >= 3


def test_real_overflow_takes_the_slow_route(optima, calls):
    for seed in range(1, 12):
        network, phi = medium(seed)
        # Too small to change which set is cheapest, and enough to defeat the common divisor.
        noise = np.arange(network.link_count).astype(object)
        costs = Amounts(network.table.cost.digits.astype(object) * 10**20 + noise)
        solution = mfbp.solve(replace(network, table=network.table.changed(cost=costs)), phi)
        assert solution.cost // 10**20 == optima[seed]
    assert calls["reach"]


def test_branching_passes_over_a_disputed_node_that_has_no_arcs_left():
    network, oracle = case(1259)
    costs = [s.cost for s in mfbp.alternatives(network, 1249016, count=2).solutions]
    assert costs[0] == oracle.cheapest(1249016) <= costs[1]


@pytest.mark.parametrize(
    ("blocked", "bound", "message"), [([0], 1, "above the target"), ([0, 1], 3, "bound")]
)
def test_the_check_refuses_a_wrong_answer(blocked, bound, message):
    problem = formulate(mfbp.Network.from_links([("s", "t", 1)] * 2), "s", "t").problem
    with pytest.raises(mfbp.SolverError, match=message):
        check.checked_blocker(problem, np.array(blocked), 0, bound, Control())
