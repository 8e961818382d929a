import numpy as np
import pytest

from mfbp import Network, Question, samples
from mfbp.analysis.exercises import best_answer, can_fail, greedy_trap, judge
from mfbp.analysis.lessons.greedy import greedy, total_cost
from mfbp.model.elements import Elements, failure_kinds
from mfbp.views.wording.exercises import feedback, task
from tests.oracle import MODELS, case, exact, keys


@pytest.mark.parametrize("seed", range(1, 7))
def test_greedy_is_wrong_on_every_new_exercise(seed):
    study = greedy_trap(seed)
    assert (
        study == greedy_trap(seed)
        and study.network.table.digest != greedy_trap(0).network.table.digest
    )
    best = best_answer(study.network, study.question)
    assert total_cost(greedy(study.network, best.phi)) > best.cost


@pytest.mark.parametrize("fail", MODELS)
@pytest.mark.parametrize("seed", range(4))
def test_a_try_is_judged_as_exhaustive_search_would(seed, fail):
    network, oracle = case(seed, fail)
    (phi,) = oracle.targets(seed, 1)
    question = Question(target=phi, fail=failure_kinds(fail))
    best, choices = best_answer(network, question), can_fail(network, question)
    assert keys(choices) == max(oracle.flows, key=len)
    rng = np.random.default_rng(seed)
    tries = [choices.positions[rng.random(len(choices)) < 0.5] for _ in range(4)]
    for tried in (best.blocked.positions, *tries):
        verdict = judge(network, question, best, tried.tolist())
        assert verdict.valid == (oracle.flows[keys(Elements(network, tried))] <= exact(phi))
        assert verdict.best == (verdict.valid and exact(verdict.cost) == oracle.cheapest(phi))


def test_feedback_tells_no_more_than_valid_and_best():
    links = [("s", "t", 60, 13), ("s", "t", 50, 17), ("s", "t", 40, 19)]
    network = Network.from_links(links, source="s", sink="t")

    def heard(question, *tries):
        best = best_answer(network, question)
        return [
            task(question, best),
            *(feedback(question, best, judge(network, question, best, x)) for x in tries),
        ]

    assert heard(Question("at_least", "70%"), [2], [1], [0]) == [
        "Get the flow s → t below 105, as cheaply as you can.",
        "Not valid. That does not get the flow below 105.",
        "Valid, at a cost of 17, but not the cheapest.",
        "Valid, at a cost of 13, and the cheapest. Well done.",
    ]
    assert heard(Question(budget="18", use_budget=True), [2], [1], [0])[1:] == [
        "Not valid. That costs 19, which is over the budget.",
        "Valid, at a cost of 17, but not the most harmful.",
        "Valid, at a cost of 13, and the most harmful. Well done.",
    ]
    assert heard(Question(use_budget=True, failures=2), [0, 1, 2], [0, 2], [0, 1]) == [
        "With at most 2 failures, get the flow s → t as low as you can.",
        "Not valid. That is 3 failures, which is too many.",
        "Valid, but not the most harmful.",
        "Valid, and the most harmful. Well done.",
    ]


def test_an_unproved_optimum_is_not_called_cheapest():
    network, question = samples.load("backbone").network, Question(target="10")
    found = best_answer(network, question, time_limit=0)
    assert judge(network, question, found, found.blocked.positions.tolist()).best is None


def test_an_exercise_can_be_about_all_traffic():
    links = [("a", "b", 9, 2), ("b", "c", 9, 1), ("c", "d", 9, 3)]
    network = Network.from_links(links, demands=[("a", "c", 4), ("b", "d", 3), ("c", "d", 1)])
    question = Question(target="3", traffic=True)
    best = best_answer(network, question)
    verdicts = [judge(network, question, best, tried) for tried in ([0], [0, 2], [1])]
    assert [(x.valid, x.best) for x in verdicts] == [(False, False), (True, False), (True, True)]
