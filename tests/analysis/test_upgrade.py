import itertools
import json
import math
import threading
from dataclasses import replace
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np
import pytest

import mfbp
from mfbp import InputError, Link, Network
from mfbp.analysis.loads import loads
from mfbp.analysis.upgrade import upgrade, usual_module
from tests.loads_oracle import carried, carrier, ecmp, failure_sets, working_arcs

KINDS = ("links", "links,groups", "links,nodes", "groups")


def grown(network, plan, module):
    """The network's links with so many modules each."""
    for link, count in zip(network.links(), plan, strict=True):
        back = link.reverse_capacity
        yield replace(
            link,
            capacity=link.capacity + count * module,
            reverse_capacity=None if back is None else back + count * module,
        )


def cheapest_by_enumeration(network, module, most, holds):
    """The least price of a plan that holds, with up to `most` modules a link; None if none does."""
    prices = [1 if x.upgrade_cost is None else x.upgrade_cost for x in network.links()]
    plans = sorted(
        itertools.product(range(most + 1), repeat=len(prices)), key=lambda p: np.dot(p, prices)
    )
    if not holds((most,) * len(prices)):
        return None
    # A plan within one that fails also fails, so each failure is grown as far as it goes.
    failing = []
    for plan in plans:
        if any(all(map(int.__le__, plan, other)) for other in failing):
            continue
        if holds(plan):
            return np.dot(plan, prices)
        for link in list(range(len(plan))) * most:
            more = (*plan[:link], plan[link] + 1, *plan[link + 1 :])
            plan = more if more[link] <= most and not holds(more) else plan
        failing.append(plan)
    raise AssertionError


def pair_flow(network, arcs):
    """The narrowest of all cuts."""
    (source,), (sink,) = network.sources, network.sinks
    inner = [node for node in network.nodes if node not in network.roles]
    closed = network.no_transit - {sink}
    sides = (
        {source, *some} for n in range(len(inner) + 1) for some in itertools.combinations(inner, n)
    )
    return min(
        sum(c for (_, u, v), (c, _) in arcs.items() if u in side and v not in side | closed)
        for side in sides
    )


def check_against_enumeration(network, flow, need, module, fail, failures, **options):
    spared = () if options.get("traffic") else network.roles
    sets = list(failure_sets(network, fail, failures, spared))

    @cache
    def holds(plan):
        links = list(grown(network, plan, module))
        return all(flow(network, working_arcs(links, f)) >= need - 1e-9 for f in reversed(sets))

    truth = cheapest_by_enumeration(network, module, math.ceil(need / module), holds)
    result = upgrade(network, at_least=need, failures=failures, module=module, fail=fail, **options)
    assert (result.status, result.cost) == ("infeasible" if truth is None else "optimal", truth)
    if truth is not None:
        modules = {one.id: one.modules for one in result.upgrades}
        plan = tuple(modules.get(link.id, 0) for link in network.links())
        assert holds(plan)
        assert result.bound == truth == sum(one.cost for one in result.upgrades)
        after = result.scenario.applied(network)
        assert working_arcs(after.links(), set()) == working_arcs(
            grown(network, plan, module), set()
        )
    return result


@pytest.mark.parametrize("seed", range(16))
def test_one_pair_costs_what_enumeration_finds(seed):
    network = carrier(seed, nodes=4, links=7, capacities=(0, 1, 2, 3, 5)).between("n0", "n3")
    check_against_enumeration(network, pair_flow, 7, 4, KINDS[seed % 4], failures=1 + (seed > 11))


@pytest.mark.parametrize("seed", range(4))
def test_all_traffic_costs_what_enumeration_finds(seed):
    network = carrier(seed, nodes=3, links=5, sizes=(1, 2, 3), capacities=(0, 1, 2))
    need = min(8, sum(demand.size for demand in network.demands))
    check_against_enumeration(network, carried, need, 4, KINDS[seed % 2], 1, traffic=True)


@pytest.mark.parametrize("seed", range(6))
def test_ecmp_buys_the_fewest_modules_on_each_link(seed):
    network, fail = carrier(seed), KINDS[seed % 4]
    result = upgrade(network, max_utilisation="80%", failures=1, module=3, fail=fail)
    needed = {}
    for failed in failure_sets(network, fail, 1):
        arcs = working_arcs(network.links(), failed)
        for arc, load in ecmp(network, failed)[0].items():
            count = next(
                n for n in itertools.count() if load / Fraction("0.8") <= arcs[arc][0] + 3 * n
            )
            needed[arc[0]] = max(needed.get(arc[0], 0), count)
    assert {x.id: x.modules for x in result.upgrades} == {k: n for k, n in needed.items() if n}
    assert loads(result.scenario.applied(network), failures=1, fail=fail).worst_utilisation <= 0.8


def test_an_ecmp_plan_keeps_metrics_that_follow_capacity():
    links = [Link("a", "b", 10), Link("a", "b", 20)]
    network = Network.from_links(links, demands=[("a", "b", 15)])
    result = upgrade(network, max_utilisation=1, failures=1, module=50, metric="inverse-capacity")
    after = loads(result.scenario.applied(network))
    assert [(row.capacity, row.load) for row in after.links] == [(60, 0), (20, 15)]
    assert "fixes today's metrics" in result.notes[-1]


def spur():
    """Oslo hangs on one link from a ring."""
    places = {
        "Oslo": (10.8, 59.9),
        "Hamburg": (10, 53.6),
        "Berlin": (13.4, 52.5),
        "Bonn": (7, 50.7),
    }
    ends = [("Oslo", "Hamburg"), *itertools.combinations(list(places)[1:], 2)]
    network = Network.from_links(
        [Link(*pair, 10, directed=False) for pair in ends],
        source="Bonn",
        sink="Oslo",
        demands=[("Bonn", "Oslo", 8), ("Berlin", "Bonn", 4)],
    )
    return replace(network, positions=np.array(list(places.values())), geographic=True)


@pytest.mark.parametrize("traffic", [False, True])
def test_a_site_that_can_be_cut_off_needs_a_route(traffic):
    question = {"at_least": "100%", "failures": 1, "module": 10, "traffic": traffic}
    result = upgrade(spur(), **question)
    assert (result.status, result.cost, result.cut_off) == ("infeasible", None, ("Oslo",))
    assert [link.id for link in result.cut] == ["1"]
    assert [(x.source, x.target) for x in result.suggestions] == [
        ("Berlin", "Oslo"),
        ("Bonn", "Oslo"),
    ]

    (own,) = upgrade(spur(), **question, candidates=[("Oslo", "Bonn", 7)]).upgrades
    assert (own.cost, own.new_route, own.suggested) == (7, True, False)
    plan = upgrade(spur(), **question, suggest_routes=True, prices="length")
    assert [(x.source, x.suggested) for x in plan.upgrades] == [("Berlin", True)]
    assert 830 < plan.cost < 850
    assert plan.scenario.applied(spur()).link_count == 5


def test_a_site_without_coordinates_is_taken_to_be_at_its_neighbour():
    network, question = spur(), {"at_least": 10, "failures": 1, "module": 10}
    network.positions[0] = math.nan
    assert upgrade(network, **question).suggestions[0].source == "Berlin"
    network.positions[:] = math.nan
    assert upgrade(network, **question, suggest_routes=True).status == "infeasible"


def test_routes_are_suggested_until_any_number_of_failures_is_survived():
    plan = upgrade(spur(), at_least=10, failures=4, module=10, suggest_routes=True)
    assert mfbp.solve(plan.scenario.applied(spur()), at_least=10, unit_costs=True).cost == 5


def test_no_route_brings_back_a_failed_site_or_traffic_that_is_not_offered():
    question = {"failures": 1, "module": 10, "traffic": True, "suggest_routes": True}
    result = upgrade(spur(), at_least="100%", fail="nodes", **question)
    assert (result.status, result.cut[0].id, result.suggestions) == ("infeasible", "Bonn", ())
    assert upgrade(spur(), at_least=13, **question).status == "infeasible"


def twins(*capacities, **columns):
    links = [Link("s", "t", capacity, **columns) for capacity in capacities]
    return Network.from_links(links, source="s", sink="t")


def test_targets_are_exact():
    assert upgrade(twins(10, 10), at_least=20, failures=1, module=10).cost == 2
    assert upgrade(twins(10, 10), phi=20, failures=1, module=10).cost == 4
    assert upgrade(twins(10, 10), at_least="150%", failures=0, module="0.3").cost == 34
    assert upgrade(twins(10**11, math.inf), at_least=10**11 + 1, failures=1, module=1).cost == 1
    assert upgrade(twins(1, 1), at_least=10**11, failures=1, module=1).cost == 2 * 10**11 - 2
    assert upgrade(twins(10), at_least=0, failures=1, module=10).cost == 0


def test_prices():
    network, question = twins(1, length=30, upgrade_cost=5), {"at_least": 3, "module": 1}
    costs = [
        upgrade(network, **question, failures=0, prices=p).cost
        for p in ("column", "unit", "length")
    ]
    assert costs == [10, 2, 60]
    free = upgrade(twins(1, 1, upgrade_cost=0), **question, failures=0)
    assert sum(one.modules for one in free.upgrades) == 1


def test_a_stop_keeps_a_checked_plan_and_a_true_bound():
    graph = nx.grid_2d_graph(4, 4, periodic=True)
    links = [Link(*e, 3, directed=False, upgrade_cost=1 + i % 7) for i, e in enumerate(graph.edges)]
    network = Network.from_links(links, source="(0, 0)", sink="(2, 2)")
    question, stop = {"at_least": 25, "failures": 2, "module": 10}, threading.Event()
    early = upgrade(network, **question, stop=stop, progress=lambda news: news.best and stop.set())
    assert early.bound <= upgrade(network, **question).cost <= early.cost
    assert mfbp.interdict(early.scenario.applied(network), 2).remaining_flow >= 25
    hurried = upgrade(network, **question, time_limit=0)
    assert (hurried.status, hurried.cost) == ("time_limit", None)


def test_json():
    data = json.loads(mfbp.to_json(upgrade(twins(10, 40), at_least=30, failures=1, module=10)))
    assert (data["status"], data["cost"], data["bound"]) == ("optimal", 2, 2)
    row = {"id": "1", "source": "s", "target": "t", "modules": 2, "cost": 2}
    assert row.items() <= data["upgrades"][0].items()


def test_the_usual_module_is_the_commonest_capacity():
    assert usual_module(twins(0, 0, 0, 40, 40, 10, math.inf)) == 40


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"module": 0, "at_least": 1}, "module must be above 0"),
        ({"at_least": 1, "prices": "length"}, "“s” to “t” has no length"),
        ({"at_least": 1, "candidates": [("s", "x")]}, "“x” is not in the network"),
        ({"at_least": 1, "candidates": ["st"]}, "candidate route is"),
        ({}, "exactly one target"),
        ({"routing": "ecmp", "at_least": 1}, "a utilisation and not a flow"),
        ({"max_utilisation": 80}, "Did you mean 80%"),
        ({"max_utilisation": 1, "suggest_routes": True}, "would move the traffic"),
    ],
)
def test_bad_input_is_named(options, says):
    with pytest.raises(InputError, match=says):
        upgrade(twins(1, 1), **{"failures": 1, "module": 1} | options)


def test_a_plain_module_on_a_network_in_bits_is_pointed_out():
    network = mfbp.Network.from_links([("s", "t", 10**10)], source="s", sink="t", unit="b/s")
    assert "write 10G" in mfbp.upgrade(network, at_least="1G", failures=0, module=10).notes[-1]
