"""Generated sentences in their edge cases."""

from decimal import Decimal

import pytest

import mfbp
from mfbp import Link, Network
from mfbp.model.study import Question, Study
from mfbp.model.units import show, typed_capacity
from mfbp.views import tables, wording
from mfbp.views.parts import Scale
from mfbp.views.wording.exercises import costs_matter, how_to_block
from mfbp.views.wording.loads import loads_verdict

TWINS = Network.from_links(
    [
        Link("a", "b", 10, directed=False),
        Link("b", "a", 5, directed=False),
        Link("b", "c", 40, directed=False),
    ],
    source="a",
    sink="b",
    demands=[("a", "c", 8)],
)


@pytest.mark.parametrize("unit", ["", "t", "Gb/s"])
def test_thousands_are_grouped_and_read_back(unit):
    for value, text in ((2090, "2,090"), (Decimal("1234.567"), "1,234.567")):
        assert show(value, unit) == f"{text} {unit}".strip()
        assert typed_capacity(show(value, unit), unit, "It") == value
    assert [Scale.short(x) for x in (999.9, 999.99, 2090)] == ["999.9", "1,000", "2,090"]


def test_only_parallel_links_are_named_with_their_ids():
    both = "a – b (link 1); b – a (link 2)"
    assert wording.what_fails(mfbp.solve(TWINS, 0).blocked) == f"What fails: {both}."
    assert wording.what_fails(mfbp.solve(TWINS, 0, sink="c").blocked) == "What fails: b – c."
    steps = tables.frontier_table(mfbp.sweep(TWINS), True)
    assert [row[-1] for row in steps.rows] == ["nothing", "a – b (link 1)", both]
    assert "a → b (link 2), at 80%. Losing a – b (link 1) takes it" in loads_verdict(
        mfbp.loads(TWINS, failures=1)
    )
    alike = Network.from_links([("s", "t", 1)] * 2)
    pairs = tables.pairs_table(mfbp.pairs(alike, 0).pairs, "")
    assert "s → t (link 1); s → t (link 2)" in pairs.rows[-1]


@pytest.mark.parametrize(
    ("question", "claim"),
    [
        ({"budget": 1}, "no other single failure does more harm."),
        ({"budget": 2}, "no other two do more harm."),
        ({"budget": 3}, "no 3 failures do more harm."),
        ({"budget": 2.5}, "nothing within a budget of 2.5 does more harm."),
        ({"budget": 3, "traffic": True}, "drops all 8; no 3 failures drop more."),
    ],
)
def test_a_number_of_failures_is_not_called_a_budget(question, claim):
    solution = mfbp.interdict(TWINS, **question)
    assert wording.verdict(solution).endswith(claim)
    assert ("Cost" in dict(wording.figures(solution))) == ("budget" in claim)


def test_the_worst_two_never_leave_more_than_the_worst_one():
    star = Network.from_links(
        [("hub", x, 9) for x in "abc"], demands=[("hub", x, 1) for x in "abc"]
    )
    ranking = mfbp.critical(star, traffic=True, fail="nodes")
    assert wording.ranking_verdict(ranking, star).endswith("to 0. No two failures do worse.")
    impact = mfbp.interdict(star, 1, traffic=True, fail="nodes").impact
    assert wording.who_loses(impact)[0].startswith("The whole loss is traffic that starts or ends")


def test_an_exercise_says_what_can_be_blocked_and_whether_costs_count():
    priced = Network.from_links([("s", "t", 1, 5)], source="s", sink="t")
    counting = Question(use_budget=True, failures=2, fail=("links", "nodes", "groups"))
    assert costs_matter(Study(priced)) and not costs_matter(Study(priced, question=counting))
    assert how_to_block(Study(TWINS)).endswith("to restore it. Each costs 1.")
    assert how_to_block(Study(priced, question=counting)) == (
        "Click a link or a node to block it, and again to restore it. "
        "Choose shared-risk groups from the list."
    )


def test_one_failure_is_not_announced_twice():
    one = mfbp.solve(TWINS, 0, sink="c")
    assert (wording.resilience(one, one), wording.resilience(one)[:11]) == ("", "One failure")
