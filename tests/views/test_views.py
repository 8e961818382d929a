import itertools
import math

import numpy as np
import pytest

import mfbp
from mfbp import Link, Network, samples
from mfbp.analysis.routing import route
from mfbp.model import edits
from mfbp.views import charts, tables, wording
from mfbp.views.graphs import network_drawing, result_drawing
from mfbp.views.layout import placed
from mfbp.views.scene import scene
from tests.oracle import MODELS, capacity_back, case, exact

TRIPLE = Network.from_links([("s", "t", 10, 5)] * 3, source="s", sink="t")


@pytest.mark.parametrize(
    ("question", "sentence"),
    [
        (
            {"phi": 10},
            "It keeps more than 10 after any single failure; 2 can take it to 10 or below.",
        ),
        ({"at_least": 10}, "It keeps at least 10 after any 2 failures; 3 can take it below 10."),
        ({"phi": 20}, "One failure is enough to take it to 20 or below."),
        ({"phi": 30}, "With nothing lost it is already at or below 30."),
    ],
)
def test_tolerance_says_which_wording_it_uses(question, sentence):
    assert wording.resilience(mfbp.solve(TRIPLE, **question, unit_costs=True)) == sentence


def test_an_unproved_answer_does_not_claim_to_be_cheapest():
    sentence = wording.verdict(mfbp.solve(samples.load("backbone").network, 10, time_limit=0))
    assert "not proved" in sentence and "nothing cheaper" not in sentence


@pytest.mark.parametrize(("fail", "seed"), list(itertools.product(MODELS, range(12))))
def test_the_picture_shows_the_answer(fail, seed):
    network, oracle = case(seed, fail)
    solution = mfbp.solve(network, oracle.targets(seed, 1)[0], fail=fail)
    routing = route(network, solution.blocked.positions)
    drawn = scene(result_drawing(routing))
    assert routing.value == solution.remaining_flow
    assert {n["id"][2:] for n in drawn["nodes"] if n["style"] == "inside"} == set(
        solution.source_side
    )
    assert len(drawn["edges"]) == network.link_count
    if routing.value < math.inf:
        kept = [
            x
            for x, edge in zip(network.links(), drawn["edges"], strict=True)
            if edge["style"] == "kept"
        ]
        onward = [
            x.capacity if x.source in solution.source_side else capacity_back(x) for x in kept
        ]
        assert sum(map(exact, onward)) == solution.remaining_flow
    assert wording.verdict(solution).endswith(".")
    assert len(charts.target_chart(mfbp.sweep(network, fail=fail), False, solution.phi).data) == 1


def test_parallel_and_opposite_links_take_different_curves():
    edges = scene(
        network_drawing(
            Network.from_links([("a", "b", 1), ("a", "b", 1), ("b", "a", 1), ("b", "a", 1)])
        )
    )["edges"]
    sides = {
        e["smooth"]["roundness"]
        * (1 if (e["smooth"]["type"] == "curvedCW") == (e["from"] == "n:a") else -1)
        for e in edges
    }
    assert len(sides) == 4


def test_the_layout_does_not_depend_on_the_answer_and_parts_all_nodes():
    network = mfbp.random_network(40, 0.05)
    positions = [result_drawing(route(network, failed)).positions for failed in ([], [0, 1])]
    assert np.array_equal(*positions)
    assert len(np.unique(placed(network).positions, axis=0)) == len(network.nodes)


def test_a_new_node_does_not_land_on_a_link():
    line = edits.move_nodes(Network.from_links([("c", "e", 1)]), {"c": (0, 0), "e": (100, 0)})
    _, height = placed(edits.add_links(line, [Link("c", "g", 1)])).positions[-1]
    assert abs(height) > 10


def test_changes_are_told_by_name_and_value():
    network = samples.load("backbone").network
    added = (Link("Paris", "Vienna", 5, id="new"),)
    scenario = mfbp.Scenario("", ("12", "new"), ("Milan",), (), (("9", 40),), added)
    assert wording.changes(scenario, network) == (
        "Frankfurt – Munich, Paris → Vienna, node Milan failed; "
        "Amsterdam – Hamburg changed from 20 to 40 Gb/s; Paris → Vienna added at 5 Gb/s"
    )


def test_a_report_names_what_it_assumes():
    links = [Link("s", "a", 5, protected=True), Link("a", "t", 5, 3, assumed=True)]
    page = mfbp.report(Network.from_links(links), 0, source="s", sink="t", fail="links,nodes").html
    for sentence in ("by itself: s → a.", "Assumed: a → t.", "The node a costs 1, the default"):
        assert sentence in page


@pytest.mark.parametrize(("others", "labels"), [(True, ["5", "7"]), (False, ["≈5", "7"])])
def test_an_assumed_capacity_is_marked_only_among_known_ones(others, labels):
    links = [Link("s", "a", 5, assumed=True), Link("a", "t", 7, assumed=others)]
    drawing = network_drawing(Network.from_links(links))
    assert [link.caption for link in drawing.links] == labels and "assumed" in drawing.caption_key


def test_the_legend_has_no_ring_that_the_picture_lacks():
    network = Network.from_links([Link("s", "t", 5, protected=True)], source="s", sink="t")
    for drawing, ring in (
        (network_drawing(network), True),
        (result_drawing(route(network)), False),
    ):
        assert ("protected" in [entry["legend"] for entry in scene(drawing)["legend"]]) == ring


def test_a_large_network_shows_its_cut_and_says_so():
    network = mfbp.random_network(300, 0.3)
    drawing = result_drawing(route(network, mfbp.solve(network, "50%").blocked.positions))
    assert "too large to draw" in drawing.note
    assert {"blocked", "kept"} <= {link.style for link in drawing.links}
    assert len(drawing.links) < 200


def test_names_stay_text_in_charts_and_downloads():
    network = Network.from_links([Link("<b>x</b>", "=1+1", 1, directed=False)])
    result = mfbp.pairs(network, 0)
    assert "&lt;b&gt;x&lt;/b&gt;" in charts.pairs_chart(result, network).layout.xaxis.ticktext
    assert b",'=1+1," in tables.pairs_table(result.pairs, "").csv()


@pytest.mark.parametrize(("up_to", "reach"), [(None, 4), (1, 1), (2, 2)])
def test_the_guarantee_is_drawn_only_as_far_as_it_is_proved(up_to, reach):
    curve = mfbp.sweep(TRIPLE, unit_costs=True, up_to=up_to)
    figure = charts.guarantee_chart([("flow", curve)], None)
    assert max(max(trace.x) for trace in figure.data) == reach
