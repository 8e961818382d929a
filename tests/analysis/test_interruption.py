"""Wherever a run is stopped, its answer is real and its bound is true."""

import itertools

import pytest

import mfbp
from mfbp.analysis.routing import route


class StopAfter:
    """A stop flag that rises at its nth reading, so that no test depends on the clock."""

    def __init__(self, readings):
        self._left = itertools.count(readings, -1)

    def is_set(self):
        return next(self._left) <= 0


GRID = mfbp.grid_network(7, 12, costs=(1, 9), seed=5)
MOMENTS = [0, 1, 2, 3, 5, 8, 13, 40, 150, 400, 1200, 1210, 1230]


def flow_after(elements):
    return route(elements.network, elements.positions).value


@pytest.mark.parametrize("method", ["auto", "ilp", "interdiction"])
def test_blocker(method):
    best = mfbp.solve(GRID, "35%").cost
    answers = [mfbp.solve(GRID, "35%", method=method, stop=StopAfter(n)) for n in MOMENTS]
    assert answers[0].status == "time_limit"
    for answer in answers:
        assert answer.bound <= best <= answer.cost
        assert (answer.status == "optimal") == (answer.bound == answer.cost)
        assert flow_after(answer.blocked) == answer.remaining_flow <= answer.phi


@pytest.mark.parametrize("method", ["auto", "ilp", "blocker"])
def test_interdiction(method):
    best = mfbp.interdict(GRID, 9).remaining_flow
    answers = [mfbp.interdict(GRID, 9, method=method, stop=StopAfter(n)) for n in MOMENTS]
    assert answers[0].status == "time_limit"
    for answer in answers:
        assert answer.bound <= best <= answer.remaining_flow == flow_after(answer.blocked)
        assert answer.cost <= 9


def test_frontier():
    exact = {step.cost: step.remaining_flow for step in mfbp.sweep(GRID).steps}
    partials = [mfbp.sweep(GRID, stop=StopAfter(n)) for n in MOMENTS]
    assert any(p.status == "time_limit" and len(p.steps) > 3 for p in partials)
    for partial in partials:
        assert (partial.status == "optimal") <= (len(partial.steps) == len(exact))
        next_costs = [step.cost for step in partial.steps[1:]] + [10**9]
        for step, next_cost in zip(partial.steps, next_costs, strict=True):
            assert flow_after(step.blocked) == step.remaining_flow
            assert step.bound <= min(flow for cost, flow in exact.items() if cost < next_cost)
            assert not step.proved or exact[step.cost] == step.remaining_flow


def test_hardening():
    best = mfbp.harden(GRID, "60%", failures=2).cost
    answers = [mfbp.harden(GRID, "60%", failures=2, stop=StopAfter(n)) for n in MOMENTS]
    assert answers[0].status == "time_limit"
    for answer in answers:
        assert answer.bound <= best <= answer.cost
        attack = mfbp.solve(mfbp.protect(GRID, answer.protected), "60%", unit_costs=True)
        assert attack.cost is None or attack.cost > 2


def test_pairs_keep_what_they_have():
    nodes = GRID.nodes[:6]
    whole, part = (
        mfbp.pairs(GRID, "50%", nodes=nodes),
        mfbp.pairs(GRID, "50%", nodes=nodes, stop=StopAfter(25)),
    )
    assert (part.status, part.total) == ("time_limit", 30)
    assert part.pairs and set(part.pairs) < set(whole.pairs)


def test_progress_closes_in_on_the_optimum():
    news = []
    best = mfbp.solve(GRID, "35%", progress=news.append).cost
    assert len(news) > 1
    assert all(item.bound <= best <= item.best for item in news)
    assert news[0].bound < news[-1].bound


def test_an_interdiction_is_optimal_only_once_it_is_the_cheapest_too():
    grid = mfbp.grid_network(3, 4, costs=(1, 9), capacities=(1, 3), seed=2)
    assert mfbp.interdict(grid, 20).cost == 16
    answers = [mfbp.interdict(grid, 20, stop=StopAfter(n)) for n in range(12)]
    assert {answer.cost for answer in answers if answer.status == "optimal"} == {16}
    assert mfbp.interdict(grid, 20, time_limit=0).status == "time_limit"


def test_critical_and_alternatives_keep_what_they_have():
    whole, part = mfbp.critical(GRID), mfbp.critical(GRID, stop=StopAfter(20))
    assert part.status == "time_limit" and part.losses and set(part.losses) < set(whole.losses)
    costs = [one.cost for one in mfbp.alternatives(GRID, "60%", count=3).solutions]
    for moment in MOMENTS[:10]:
        part = mfbp.alternatives(GRID, "60%", count=3, stop=StopAfter(moment))
        assert [one.cost for one in part.solutions] == costs[: len(part.solutions)]
        assert (part.status == "optimal") == (len(part.solutions) == 3)


def test_a_stopped_comparison_never_understates_zeta():
    options = {"scenarios": [mfbp.Scenario("one down", failed_links="1")]}
    exact = [one.zeta for one in mfbp.compare(GRID, "35%", **options).outlooks]
    stopped = mfbp.compare(GRID, "35%", **options, stop=StopAfter(0))
    assert stopped.status == "time_limit"
    assert all(one.zeta >= zeta for one, zeta in zip(stopped.outlooks, exact, strict=True))
