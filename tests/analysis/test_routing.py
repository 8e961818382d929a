from dataclasses import replace

import numpy as np
import pytest

import mfbp
from mfbp import Link, Network
from mfbp.analysis.routing import route
from mfbp.views.graphs import result_drawing


def two_ways_to_t(**direct):
    """Through far in two hops, or through a and b in three."""
    pairs = [("s", "far"), ("far", "m"), ("s", "a"), ("a", "b"), ("b", "m")]
    links = [Link(*ends, 5, directed=False, **(direct if "far" in ends else {})) for ends in pairs]
    return Network.from_links([*links, ("m", "t", 3)], source="s", sink="t")


def on_the_globe(network):
    places = {
        "s": (2, 49),
        "far": (-74, 41),
        "a": (9, 50),
        "b": (16, 48),
        "m": (26, 44),
        "t": (28, 44),
    }
    positions = np.array([places[name] for name in network.nodes], dtype=float)
    return replace(network, positions=positions, geographic=True)


@pytest.mark.parametrize(
    ("network", "net"),
    [
        (two_ways_to_t(), [3, 3, 0, 0, 0, 3]),
        (on_the_globe(two_ways_to_t()), [0, 0, 3, 3, 3, 3]),
        (on_the_globe(two_ways_to_t(length=1)), [3, 3, 0, 0, 0, 3]),
    ],
    ids=["hops", "great circle", "given length"],
)
def test_flow_takes_the_shortest_routes(network, net):
    routing = route(network)
    assert [routing.carried(link) for link in range(6)] == net


@pytest.mark.parametrize("seed", range(30))
def test_a_routing_keeps_to_each_way_s_capacity(seed):
    rng = np.random.default_rng(seed)
    links = [
        Link(*rng.choice(list("stabc"), 2, replace=False), ahead, reverse_capacity=back)
        for ahead, back in rng.integers(0, 9, (9, 2)).tolist()
    ]
    network = Network.from_links(links, nodes="stabc", source="s", sink="t")
    routing, table = route(network, [0]), network.table
    net = (routing.net * routing.unit).astype(float)
    assert net[0] == 0
    assert (-table.capacity_back.floats() <= net).all() and (net <= table.capacity.floats()).all()
    value = mfbp.solve(mfbp.Scenario(failed_links="1").applied(network), 0).max_flow
    balance = np.bincount(table.head, net, 5) - np.bincount(table.tail, net, 5)
    assert balance.tolist() == [-value, value, 0, 0, 0]
    assert np.abs(net[routing.kept_cut]).sum() == value


def test_a_label_gives_the_capacity_of_the_way_that_is_used():
    network = Network.from_links([Link("t", "s", 10, reverse_capacity=4)], source="s", sink="t")
    captions = [result_drawing(route(network, failed)).links[0].caption for failed in ([], [0])]
    assert captions == ["4/4", "10 ⇄ 4"]
