import json
import math
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import resources

import pytest
from pytest import approx

import mfbp
from mfbp import InputError, Link, Network, Scenario
from mfbp.analysis.loads import growth, loads
from mfbp.solvers.traffic import ecmp as ecmp_solver
from tests.loads_oracle import best_utilisation, carrier, ecmp, failure_sets
from tests.oracle import keys

KINDS = ("links", "links,groups", "nodes", "links,nodes,groups", "groups")


def arc(row):
    return row.id, row.source, row.target


def square(size=12, **columns):
    """Two ways from a to d. Each keyword has a value for each of the four links."""
    links = [
        Link(*ends, **{"capacity": 10, "directed": False} | {k: v[i] for k, v in columns.items()})
        for i, ends in enumerate(("ab", "bd", "ac", "cd"))
    ]
    return Network.from_links(links, demands=[("a", "d", size)])


def via_b(network, **options):
    return loads(network, **options).links[0].load


@pytest.mark.parametrize("seed", range(12))
def test_ecmp_agrees_with_following_every_demand_through_every_failure_set(seed):
    network = carrier(seed, sizes=(1, 3, 10**11) if seed % 3 == 0 else (1, 2, "0.7"))
    fail = KINDS[seed % len(KINDS)]
    truth = {failed: ecmp(network, failed) for failed in failure_sets(network, fail, 2)}
    result = loads(network, failures=2, fail=fail)
    assert result.status == "optimal"
    for row in result.links:
        by_set = {failed: load[arc(row)] for failed, (load, _) in truth.items()}
        worst = max(by_set.values())
        assert (row.load, row.worst_load) == approx((by_set[frozenset()], worst), rel=1e-13)
        assert by_set[keys(row.worst_failure)] == worst
        assert len(row.worst_failure) == min(len(f) for f in by_set if by_set[f] == worst)
        assert row.worst_utilisation == approx(float(worst) / float(row.capacity or 1))
    most = max(unrouted for _, unrouted in truth.values())
    assert result.unrouted == approx(float(truth[frozenset()][1]))
    assert result.worst_unrouted == approx(float(most))
    assert truth[keys(result.worst_unrouted_failure)][1] == most
    assert result.worst_utilisation == max(row.worst_utilisation for row in result.links)


@pytest.mark.parametrize("seed", range(5))
def test_the_best_routing_agrees_with_a_plain_lp(seed):
    network, fail = carrier(seed), KINDS[seed % len(KINDS)]
    truth = {f: best_utilisation(network, f) for f in failure_sets(network, fail, 1)}
    result = loads(network, routing="best", failures=1, fail=fail)
    assert result.max_utilisation == approx(truth[frozenset()])
    assert result.worst_utilisation == approx(max(truth.values()))
    assert truth[keys(result.worst_failure)] == approx(max(truth.values()))
    assert result.unrouted == ecmp(network)[1]
    room = growth(network, fail=fail)
    assert 1 / room.intact == approx(truth[frozenset()])
    assert 1 / room.after_failure == approx(max(truth.values())) == truth[keys(room.failure)]
    assert room.worst_unrouted == max(ecmp(network, failed)[1] for failed in truth)


@pytest.mark.parametrize("small", [1, 10**5, 10**11])
def test_the_best_routing_shares_by_capacity_at_any_scale(small):
    network = square(small + 10**11, capacity=[small, 10**12, 10**11, math.inf])
    result = loads(network, routing="best")
    assert (result.status, result.max_utilisation) == ("optimal", approx(1, rel=1e-7))


def test_the_best_routing_takes_no_needless_detour():
    links = [Link(*ends, 10, directed=False) for ends in ("ab", "bc", "ca", "cd")]
    network = Network.from_links(links, demands=[("a", "b", 2), ("c", "d", 9)])
    assert sum(row.load for row in loads(network, routing="best").links) == approx(11)


@pytest.mark.parametrize("name", ["abilene", "polska", "geant", "germany50", "cost266"])
def test_ecmp_reproduces_topohub(name):
    data = json.loads((resources.files("topohub") / f"data/sndlib/{name}.json").read_text())
    edges = data["edges"]
    demands = [(s, t, x) for s, row in data["graph"]["demands"].items() for t, x in row.items()]
    links = [Link(edge["source"], edge["target"], 1, directed=False) for edge in edges]
    result = loads(Network.from_links(links).with_demands(demands, both_ways=True))
    ours = [100 * row.utilisation / result.max_utilisation for row in result.links]
    theirs = [edge[way]["org"] for edge in edges for way in ("ecmp_fwd", "ecmp_bwd")]
    assert ours == approx(theirs, abs=0.006)


@pytest.mark.parametrize("routing", ["ecmp", "best"])
@pytest.mark.parametrize("seed", range(2))
def test_paths_and_crossings_add_up_to_the_loads(seed, routing):
    network = carrier(seed)
    result, on_arc = loads(network, routing=routing), Counter()
    for pair in {demand[:2] for demand in network.demands}:
        for path in loads(network, routing=routing, demand=pair).paths:
            for step in zip(path.links, path.nodes, path.nodes[1:], strict=False):
                on_arc[step, pair] += path.load
    for row in result.links:
        listed = loads(network, routing=routing, link=row.id).crossings
        here = {(x.source, x.target): x.load for x in listed if x.toward == row.target}
        assert here == approx({pair: x for (step, pair), x in on_arc.items() if step == arc(row)})
        assert sum(here.values()) == approx(row.load)


def test_metrics_come_from_the_file_hops_length_or_inverse_capacity():
    network = square(metric=[1, 1, 1, 2], length=[5, 5, 4, 4], capacity=[15, 30, 20, 20])
    by = {m: via_b(network, metric=m) for m in ("file", "hops", "length", "inverse-capacity")}
    assert by == {"file": 12, "hops": 6, "length": 0, "inverse-capacity": 6}


def test_metrics_are_compared_exactly():
    assert via_b(square(metric=[0.1, 0.2, 0.15, 0.15])) == 6
    assert via_b(square(metric=[10**30, 1, 10**30, 2])) == 12


def test_missing_metrics_are_named():
    assert "No link has a metric" in loads(square()).notes[0]
    assert "Link “3”" in loads(square(metric=[1, 1, None, 1])).notes[0]
    assert not loads(square(metric=[1] * 4)).notes


def test_a_scenario_changes_metrics_and_takes_things_down():
    dearer = Scenario(link_changes=[("1", "metric", 5)])
    assert via_b(square(), scenario=dearer) == 0
    assert via_b(square(metric=[1, 1, 9, 9]), scenario=dearer, metric="hops") == 0
    result = loads(square(), scenario=Scenario(failed_nodes="d"))
    assert (result.unrouted, result.unrouted_at_failed_nodes) == (12, 12)
    result = loads(square(), scenario=Scenario(failed_links="3"), failures=1)
    assert (result.max_utilisation, result.worst_unrouted, result.sets) == (1.2, 12, 3)


def test_any_executor_and_any_portions_give_the_same_answer(monkeypatch):
    network = carrier(1, nodes=8, links=16)
    whole = loads(network, failures=3)
    monkeypatch.setattr(ecmp_solver, "_REPAIRS_AT_ONCE", 50)
    with ThreadPoolExecutor(2) as pool:
        parts = loads(network, failures=3, executor=pool)
    assert (parts.sets_tried, parts.status) == (whole.sets, "optimal")
    assert [x.worst_failure for x in parts.links] == [x.worst_failure for x in whole.links]
    assert [x.worst_load for x in parts.links] == approx([x.worst_load for x in whole.links])


@pytest.mark.parametrize("routing", ["ecmp", "best"])
def test_a_stop_keeps_what_was_found(routing):
    stop, network = threading.Event(), carrier(1)
    result = loads(network, routing=routing, failures=3, stop=stop, progress=lambda _: stop.set())
    assert result.status == "time_limit"
    assert 0 < result.sets_tried < result.sets
    hurried = loads(network, routing=routing, failures=1, time_limit=0)
    assert (hurried.status, hurried.sets_tried) == ("time_limit", 0)
    assert hurried.max_utilisation >= result.max_utilisation > 0


def test_json_has_a_row_for_each_direction():
    data = json.loads(mfbp.to_json(loads(square(), failures=1)))
    assert [data[key] for key in ("max_utilisation", "worst_utilisation")] == [0.6, 1.2]
    ahead, back = data["links"][:2]
    assert (ahead["worst_load"], ahead["worst_failure"][0]["id"]) == (12, "3")
    assert (back["source"], back["target"], back["load"], back["worst_failure"]) == (
        "b",
        "a",
        0,
        [],
    )


@pytest.mark.parametrize("routing", ["ecmp", "best"])
def test_nothing_to_route_is_an_answer(routing):
    apart = Network.from_links([], nodes="ab", demands=[("a", "b", 3)])
    assert loads(apart, routing=routing, failures=1).unrouted == 3
    assert loads(square(0), routing=routing, failures=1).worst_utilisation == 0


@pytest.mark.parametrize(
    ("network", "options", "says"),
    [
        (square().with_demands([]), {}, "no demands"),
        (square(math.inf), {}, "Demand 1, from “a” to “d”, is unlimited"),
        (square(metric=[1, 0, 1, 1]), {}, "Link “2”.* metric 0"),
        (square(length=[1, 1, None, 1]), {"metric": "length"}, "Link “3”.* no length"),
        (square(), {"metric": "delay"}, "no metric “delay”"),
        (square(), {"routing": "rsvp"}, "no routing “rsvp”"),
        (square(), {"failures": -1}, "whole number"),
        (square(), {"link": "9"}, "No link has the id"),
        (square(), {"demand": ("d", "a")}, "No traffic is offered"),
        (carrier(1, links=400), {"failures": 50}, "over 20,000,000 sets.*at most 3"),
    ],
)
def test_bad_input_is_named(network, options, says):
    with pytest.raises(InputError, match=says):
        loads(network, **options)


def test_a_closed_node_sends_and_receives_but_passes_nothing_on():
    network = replace(square(), no_transit=frozenset("abd"))
    assert [row.load for row in loads(network).links[::2]] == [0, 0, 12, 12]
