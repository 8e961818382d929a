"""Availability against the exact sum over every state, and against published values."""

import json
import math
import random
import threading
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from mfbp import InputError, Link, Network, Risk
from mfbp.analysis.availability import availability, has_failure_rates
from mfbp.errors import InputWarning
from mfbp.model.amounts import from_fraction
from mfbp.solvers.availability import search
from tests.oracle import MODELS, exact, keys, small_network, subsets

RATES = ["0.5", "0.9", "0.9", "0.99", "0.999", "0.99999", "0.999999999999", "0.2", "1"]


def rated(network, seed):
    """The network with an availability for everything, and some unequal ways back."""
    rng = random.Random(seed)

    def rate():
        return "0" if rng.random() < 0.02 else rng.choice(RATES)

    links = list(network.links())
    backs = [
        None if x.directed else rng.choice([None, 0, rng.choice(links).capacity]) for x in links
    ]
    return Network.from_links(
        [
            replace(link, availability=rate(), reverse_capacity=back)
            for link, back in zip(links, backs, strict=True)
        ],
        nodes=network.nodes,
        source=network.sources,
        sink=network.sinks,
        node_risks={n: replace(r, availability=rate()) for n, r in network.node_risks.items()},
        group_risks={g: replace(r, availability=rate()) for g, r in network.group_risks.items()},
    )


class Enumeration:
    """Every state with its exact probability, and the flow as the least of all cuts."""

    def __init__(self, network, fail):
        self.network = network
        items = {("link", link.id): link for link in network.links()}
        items |= {("node", n): network.node_risk(n) for n in network.nodes if self.can_fail(n)}
        items |= {("group", group): network.group_risk(group) for group in network.groups}
        up = {
            key: Fraction(item.availability)
            for key, item in items.items()
            if key[0] in fail and not item.protected
        }
        self.always_down = frozenset(key for key in up if up[key] == 0)
        self.chances = {
            down: math.prod(1 - p if key in down else p for key, p in up.items())
            for down in subsets(up)
        }
        self.arcs = [
            ({("link", x.id), ("node", a), ("node", b), *(("group", g) for g in x.groups)}, a, b, c)
            for x in network.links()
            for a, b, c in [(x.source, x.target, x.capacity), (x.target, x.source, self.back(x))]
            if c
        ]
        self.known = {}

    def can_fail(self, node):
        return node not in self.network.roles

    @staticmethod
    def back(link):
        if link.directed:
            return 0
        return link.capacity if link.reverse_capacity is None else link.reverse_capacity

    def flow(self, down):
        arcs = tuple(arc[1:] for arc in self.arcs if arc[0].isdisjoint(down))
        if arcs not in self.known:
            self.known[arcs] = self.flow_over(arcs)
        return self.known[arcs]

    def flow_over(self, arcs):
        network = self.network
        closed = network.no_transit - set(network.roles)
        arcs = [(a, b, exact(c)) for a, b, c in arcs if not {a, b} & closed]
        inner = [node for node in network.nodes if node not in network.roles]
        sides = ({*network.sources, *more} for more in subsets(inner))
        return min(sum(c for a, b, c in arcs if a in side and b not in side) for side in sides)

    def unavailability(self, misses):
        return sum(p for down, p in self.chances.items() if p and misses(self.flow(down)))


def case(seed, fail):
    terminals = 2 if seed % 5 == 0 else 1
    links = 8 if "," not in fail else 5
    network = rated(
        small_network(seed, links, 3 + terminals + seed % 2, "g" in fail, terminals), seed
    )
    if seed % 4 == 0:
        network = replace(network, no_transit=frozenset(network.nodes[:2]))
    return network, Enumeration(network, fail)


def holds(result, truth):
    return Fraction(result.unavailability_low) <= truth <= Fraction(result.unavailability_high)


@pytest.mark.parametrize("fail", MODELS)
def test_the_interval_holds_the_sum_over_every_state(fail):
    uncertain = 0
    for seed in range(24):
        network, states = case(seed, fail)
        flows = sorted({states.flow(down) for down in states.chances} - {math.inf}) or [7]
        flow = random.Random(seed).choice(flows)
        for wording, value, misses in (
            ("phi", flow, lambda left, flow=flow: left <= flow),
            ("at_least", flow, lambda left, flow=flow: left < flow),
            ("at_least", flow + Fraction(1, 100), lambda left, flow=flow: left <= flow),
        ):
            question = {wording: from_fraction(Fraction(value)), "fail": fail}
            truth, result = states.unavailability(misses), availability(network, **question)
            assert result.status == "optimal" and holds(result, truth), (seed, question)
            assert result.unavailability_high <= 1.01 * result.unavailability_low
            assert holds(availability(network, **question, time_limit=0), truth)
            for outage in result.outages:
                down = keys(outage.failed) | states.always_down
                assert misses(states.flow(down))
                assert not any(misses(states.flow(down - {key})) for key in keys(outage.failed))
            uncertain += 0 < truth < 1
    assert uncertain >= 8


class TrafficEnumeration(Enumeration):
    """The same states, with an LP that has a commodity a demand."""

    def can_fail(self, node):
        return True

    def flow_over(self, arcs):
        demands, nodes = list(self.network.demands), self.network.nodes
        balance = np.zeros((len(demands), len(nodes), len(demands), len(arcs) + 1))
        limits = np.zeros((len(demands), len(arcs) + 1))
        for k, (source, target, size) in enumerate(demands):
            closed = self.network.no_transit - {source, target}
            for j, (a, b, most) in enumerate([*arcs, (target, source, size)]):
                balance[k, nodes.index(a), k, j] += 1
                balance[k, nodes.index(b), k, j] -= 1
                limits[k, j] = 0 if {a, b} & closed else min(float(most), 1e4)
        shared = np.tile(np.eye(len(arcs) + 1)[:-1], len(demands))
        best = linprog(
            -np.tile(np.eye(len(arcs) + 1)[-1], len(demands)),
            shared,
            [min(float(arc[2]), 1e4) for arc in arcs],
            balance.reshape(len(demands) * len(nodes), -1),
            np.zeros(len(demands) * len(nodes)),
            [(0, limit) for limit in limits.ravel()],
        )
        return Fraction(-best.fun).limit_denominator(1000)


def traffic_case(seed, fail):
    rng, names = random.Random(seed), "abcd"
    links = [
        Link(
            *rng.sample(names, 2),
            rng.choice([1, 2, 3, 5, 8, math.inf]),
            directed=rng.random() < 0.2,
            groups=[g for g in "xy" if i == 0 or rng.random() < 0.3],
        )
        for i in range(5 if "," in fail else 6)
    ]
    network = Network.from_links(
        links,
        nodes=names,
        node_risks={name: Risk(protected=rng.random() < 0.3) for name in names},
        group_risks={"x": Risk(), "y": Risk()},
    )
    demands = [(*rng.sample(names, 2), rng.randint(1, 6)) for _ in range(rng.choice([1, 3, 5]))]
    network = rated(network, seed).with_demands(demands)
    network = replace(network, no_transit=frozenset("a" if seed % 3 == 0 else ""))
    return network, TrafficEnumeration(network, fail)


@pytest.mark.parametrize("fail", MODELS)
def test_all_traffic_holds_the_sum_over_every_state(fail):
    uncertain = 0
    for seed in range(6):
        network, states = traffic_case(10 * seed + len(fail), fail)
        flows = sorted({states.flow(down) for down in states.chances})
        for flow in {flows[-1], random.Random(seed).choice(flows)}:
            for wording, misses in (("phi", flow.__ge__), ("at_least", flow.__gt__)):
                question = {wording: float(flow), "fail": fail, "traffic": True}
                truth, result = states.unavailability(misses), availability(network, **question)
                assert result.status == "optimal" and holds(result, truth), (seed, question)
                assert holds(availability(network, **question, stop=StopAfter(seed)), truth)
                uncertain += 0 < truth < 1
    assert uncertain >= 3


class StopAfter:
    def __init__(self, looks):
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


def test_the_interval_holds_wherever_it_is_stopped():
    unfinished = 0
    for seed in range(20, 32):
        network, states = case(seed, "links")
        truth = states.unavailability(lambda left: left <= 0)
        for looks in range(12):
            result = availability(network, 0, stop=StopAfter(looks))
            assert holds(result, truth), (seed, looks)
            unfinished += result.status == "time_limit"
            if guess := result.estimate:
                assert result.unavailability_low <= guess.low <= guess.unavailability <= guess.high
    assert unfinished > 20


def test_every_level_of_the_curve_holds_at_both_its_ends():
    for seed in range(12):
        network, states = case(seed, "links")
        curve = availability(network, 0, curve=True).curve
        assert curve or states.flow(frozenset()) == 0
        assert [level.above for level in curve] == [0, *(x.at_least for x in curve)][:-1]
        for level in curve:
            assert holds(level, states.unavailability(lambda f, x=level: f < exact(x.at_least)))
            assert holds(level, states.unavailability(lambda f, x=level: f <= exact(x.above)))


def grid(side):
    links = [Link(a, b, 1, directed=False) for a, b in nx.grid_2d_graph(side, side).edges]
    return Network.from_links(links, source=(0, 0), sink=(side - 1, side - 1))


# Corner to corner at 0.9, by Graphillion 2.1.
CONNECTED = {3: 0.972502171407, 4: 0.975046349577, 5: 0.975556589505, 8: 0.975661264482}


@pytest.mark.parametrize("side", [3, 4, 5])
def test_grids_have_their_published_values(side):
    result = availability(grid(side), at_least=1, link_availability=0.9)
    assert result.status == "optimal" and result.estimate is None
    assert (
        result.unavailability_low - 1e-12 < 1 - CONNECTED[side] < result.unavailability_high + 1e-12
    )
    assert [len(outage.failed) for outage in result.outages[:3]] == [2, 2, 3]


def test_a_slow_search_adds_a_seeded_estimate(monkeypatch):
    monkeypatch.setattr(search, "MAX_BOXES", 5000)
    monkeypatch.setattr(search, "SAMPLES", 20_000)
    first, again = (availability(grid(8), at_least=1, link_availability=0.9) for _ in range(2))
    guess = first.estimate
    assert first.status == "time_limit" and guess == again.estimate
    assert first.unavailability_low < guess.low < 1 - CONNECTED[8] < guess.high < 0.03


def test_progress_narrows_and_stop_is_heard():
    stop, news = threading.Event(), []

    def listen(progress):
        news.append(progress.partial)
        if len(news) == 2:
            stop.set()

    result = availability(grid(8), 0, link_availability=0.9, stop=stop, progress=listen)
    widths = [x.unavailability_high - x.unavailability_low for x in (*news, result)]
    assert result.status == "time_limit" and widths[0] > widths[1] >= widths[2]


def parallel(count, **attributes):
    return Network.from_links([Link("s", "t", 1, **attributes)] * count, source="s", sink="t")


@pytest.mark.parametrize("count", [3, 30, 100])
def test_tiny_probabilities_keep_their_digits_and_do_not_underflow(count):
    result = availability(parallel(count, availability="0.999999"), 0)
    assert holds(result, Fraction(1, 10 ** (6 * count)))
    assert result.status == "optimal" or result.unavailability_high < 1e-250


@pytest.mark.parametrize(
    ("attributes", "options", "down", "said"),
    [
        (
            {"availability": 0.9, "mtbf": 1, "mttr": 1, "length": 9},
            {},
            0.1,
            "availability is given",
        ),
        ({"mtbf": 996, "mttr": 4, "length": 9}, {"link_availability": 0.5}, 0.004, "MTBF and MTTR"),
        ({"mtbf": 988}, {}, 0.012, "Assumed: 12 hours a repair"),
        ({"length": 500}, {}, 12 / 8772, "2 cuts per 1,000 km a year, and 12 hours"),
        ({"length": 500, "mttr": 4}, {}, 4 / 8764, "the given MTTR"),
        ({"length": 250}, {"cuts_per_1000_km": 4, "repair_hours": 1}, 1 / 8761, "1 hour a repair"),
        ({"length": 500}, {"link_availability": "99,99%"}, 1e-4, "up 99.99% of the time"),
        ({"length": 0}, {}, 0, "by length"),
        ({"protected": True}, {}, 0, "independent"),
    ],
)
def test_rates_are_taken_in_order_and_named(attributes, options, down, said):
    result = availability(parallel(1, **attributes), 0, **options)
    assert result.unavailability_high == pytest.approx(down, rel=1e-9)
    assert said in " ".join(result.assumptions)


def test_coordinates_give_lengths_even_if_a_site_has_none():
    chain = Network.from_links([("s", "a", 1), ("a", "t", 1)], source="s", sink="t")
    placed = replace(chain, geographic=True, positions=np.array([[0, 0], [9, 0], [np.nan] * 2]))
    up = [8760 / (8760 + km / 1000 * 2 * 12) for km in (1000.7557, 1001)]  # 9° of the equator
    result = availability(placed, 0)
    assert result.unavailability_high == pytest.approx(1 - math.prod(up))
    assert all(words in " ".join(result.assumptions) for words in ("great circle", "1,001 km"))
    assert holds(availability(placed, 0, link_availability=0.9), Fraction(19, 100))


def test_one_figure_fills_in_for_missing_lengths():
    chain = Network.from_links([Link("s", "a", 1, length=500), ("a", "t", 1)]).between("s", "t")
    assert not has_failure_rates(chain)
    with pytest.raises(InputError, match=r"for 1 link \(“a to t”\).*link_availability"):
        availability(chain, 0)
    result = availability(chain, 0, link_availability=Decimal("0.99"))
    assert result.unavailability_high == pytest.approx(1 - 0.99 * 8760 / 8772)


def test_nodes_without_a_rate_are_named_or_asked_for():
    links = [Link(a, b, 1, availability=1) for a, b in ("sa", "ab", "bt")]
    chain = Network.from_links(links, source="s", sink="t")
    with pytest.raises(InputError, match="node_availability"):
        availability(chain, 0, fail="nodes")
    chain = replace(chain, node_risks={"a": Risk(availability=0.9)})
    with pytest.warns(InputWarning, match=r"1 node \(“b”\): taken as never failing"):
        assert holds(availability(chain, 0, fail="nodes"), Fraction(1, 10))
    assert holds(availability(chain, 0, fail="nodes", node_availability=0.5), Fraction(55, 100))


def test_a_rate_that_plays_no_part_is_named():
    duct = replace(parallel(2, groups="duct", mtbf=9), group_risks={"duct": Risk(availability=0.5)})
    with pytest.warns(InputWarning, match="rates of groups are not used"):
        availability(duct, 0)


@pytest.mark.parametrize("typed", [99.9, "101%", -0.1, "high", "nan", ""])
def test_a_figure_outside_0_to_1_is_refused(typed):
    with pytest.raises(InputError, match="link availability must lie between 0 and 1"):
        availability(parallel(1), 0, link_availability=typed)


def test_the_command_prints_the_interval(cli, tmp_path):
    (path := tmp_path / "twins.csv").write_text("source,target,capacity\ns,t,10\ns,t,30\n")
    question = ("availability", path, "--source", "s", "--sink", "t", "--at-least", "10")
    status, _, err = cli(*question)
    assert status == 2 and "--link-availability" in err
    answer = json.loads(cli(*question, "--link-availability", "90%", "--json")[1])
    assert answer["status"] == "optimal"
    assert 0.00999 < answer["unavailability_low"] <= 0.01 <= answer["unavailability_high"] < 0.01001


def test_a_figure_that_no_link_needs_is_pointed_out():
    rated = [Link("s", "t", 1, availability=0.99)]
    network = Network.from_links(rated, source="s", sink="t")
    result = availability(network, at_least=1, link_availability=0.5)
    assert result.unavailability_high == pytest.approx(0.01)
    assert "for links is not used" in result.notes[-1]
