"""The frontier's knapsack tables against one search for every step."""

import pytest

import mfbp
from mfbp.analysis.routing import route
from mfbp.solvers.cuts import frontier

NETWORKS = {
    "dense": lambda seed: mfbp.random_network(14, 0.5, costs=(1, 9), seed=seed),
    "grid": lambda seed: mfbp.grid_network(5, 6, costs=(1, 12), seed=seed),
    "many ties": lambda seed: mfbp.grid_network(5, 4, capacities=(2, 4), costs=(2, 3), seed=seed),
}


@pytest.mark.parametrize("fail", ["links", "links,nodes"])
@pytest.mark.parametrize("family", NETWORKS)
@pytest.mark.parametrize("seed", range(4))
def test_tables_find_the_steps_that_searches_find(seed, family, fail, monkeypatch):
    network = NETWORKS[family](seed)
    with_tables = mfbp.sweep(network, fail=fail)
    monkeypatch.setattr(frontier, "MOST_COSTS", 0)
    searched = mfbp.sweep(network, fail=fail)
    assert with_tables.status == searched.status == "optimal"
    assert [(s.cost, s.remaining_flow) for s in with_tables.steps] == [
        (s.cost, s.remaining_flow) for s in searched.steps
    ]
    for step in with_tables.steps[::3]:
        assert route(network, step.blocked.positions).value == step.remaining_flow
        assert step.blocked.own_cost == step.cost


def test_tables_spare_most_searches(monkeypatch):
    searches, search = [], frontier.interdict
    monkeypatch.setattr(
        frontier, "interdict", lambda *a, **k: searches.append(1) or search(*a, **k)
    )
    steps = mfbp.sweep(mfbp.random_network(50, 0.5, capacities=(1, 6), seed=1)).steps
    assert len(searches) < len(steps) / 3
