"""The search with shared-risk groups against the ILP and exhaustive search, route by route."""

import itertools

import numpy as np
import pytest

import mfbp
from mfbp.analysis.formulation import formulate
from mfbp.solvers.cuts import groups
from mfbp.solvers.cuts.shares import Shares
from tests.analysis.test_interruption import StopAfter
from tests.oracle import case, exact, with_ducts

MODELS = ["groups", "links,groups", "links,nodes,groups"]
ROUTES = pytest.mark.parametrize(
    "searches", [10**6, 1, 0], ids=["branching only", "ILP on the core", "ILP at once"]
)


def medium(seed):
    costs = [(1, 1), (1, 5), (1, 10**6), (0, 3)][seed % 4]
    if seed % 5:
        network = mfbp.grid_network(4, 6, costs=costs, seed=seed)
    else:
        network = mfbp.random_network(16, 0.25, costs=costs, seed=seed)
    return with_ducts(network, 25, 4, costs, seed), f"{15 + seed * 13 % 70}%", MODELS[seed % 3]


@pytest.fixture(scope="module")
def optima():
    found = []
    for network, phi, fail in map(medium, range(24)):
        cost = mfbp.solve(network, phi, fail=fail, method="ilp").cost
        budget = max(0, (cost or 3) - 1)
        flow = mfbp.interdict(network, budget, fail=fail, method="ilp").remaining_flow
        found.append((cost, budget, flow))
    return found


@ROUTES
def test_every_route_gives_the_ilp_optimum(optima, monkeypatch, searches):
    monkeypatch.setattr(groups, "MAX_SEARCHES", searches)
    expanded, finished = [], []
    for name, log in (("_expand", expanded), ("_finish_with_ilp", finished)):
        original = getattr(groups.GroupSearch, name)
        monkeypatch.setattr(
            groups.GroupSearch,
            name,
            lambda self, node, log=log, step=original: log.append(node) or step(self, node),
        )
    for seed, (cost, budget, flow) in enumerate(optima):
        network, phi, fail = medium(seed)
        assert mfbp.solve(network, phi, fail=fail).cost == cost
        answer = mfbp.interdict(network, budget, fail=fail)
        assert (answer.status, answer.remaining_flow) == ("optimal", flow)
    branched = [node for node in expanded if len(node.spared)]
    assert len(branched if searches > 1 else finished) >= 3


@ROUTES
@pytest.mark.parametrize("fail", MODELS)
def test_every_route_gives_the_listed_frontier(monkeypatch, searches, fail):
    monkeypatch.setattr(groups, "MAX_SEARCHES", searches)
    for seed in range(100, 110):
        network, oracle = case(seed, fail)
        steps = mfbp.sweep(network, fail=fail).steps
        assert [(s.cost, exact(s.remaining_flow)) for s in steps] == oracle.frontier()


def test_a_stopped_search_keeps_a_true_bound(optima):
    cut_short = 0
    for (seed, (cost, budget, flow)), moment in itertools.product(enumerate(optima), [0, 9, 40]):
        network, phi, fail = medium(seed)
        blocker = mfbp.solve(network, phi, fail=fail, stop=StopAfter(moment))
        assert cost is None or blocker.bound <= cost <= blocker.cost
        answer = mfbp.interdict(network, budget, fail=fail, stop=StopAfter(moment))
        assert answer.bound <= flow <= answer.remaining_flow
        cut_short += blocker.status == "time_limit" and blocker.bound > 0
    assert cut_short >= 3


@pytest.mark.parametrize("seed", range(1, 8))
def test_shares_never_add_up_to_more_than_the_group(seed):
    problem = formulate(medium(seed)[0], fail="groups").problem
    shares, rng = Shares(problem), np.random.default_rng(seed)
    available = ~problem.protected & (problem.cost > 0)
    for _ in range(10):
        price, seller = shares.prices(available, np.ones(problem.arcs, dtype=bool))
        for group in np.flatnonzero(available):
            members = problem.groups[group - problem.arcs]
            assert (seller[members] >= 0).all() and (price[members] > 0).all()
            assert price[members].sum() <= problem.cost[group] * shares.scale
        shares.raise_for(rng.choice(problem.arcs, 20))
