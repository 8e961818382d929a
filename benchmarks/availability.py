"""The speed of availability. Run: python -m benchmarks.availability [names from PARTS]"""

import itertools
import statistics
from functools import partial

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import connected_components

import mfbp
from benchmarks.common import REFERENCE, run_parts, timed, verdict
from mfbp.model.geography import link_lengths
from mfbp.solvers.flow import adjacency
from tests.traffic_oracle import reference_network

GRID_CONNECTED = 0.975556589505  # 5 × 5, corner to corner at 0.9, by Graphillion 2.1


def shares_down(network):
    lengths = link_lengths(network)
    hours = np.nan_to_num(lengths, nan=round(np.nanmedian(lengths))) / 1000 * 2 * 12
    return hours / (8760 + hours)


def up_to(failures, down):
    """Each set of at most so many links, with the probability that just those are down."""
    for count in range(failures + 1):
        for failed in map(list, itertools.combinations(range(len(down)), count)):
            yield failed, np.prod(1 - down) * np.prod(down[failed] / (1 - down[failed]))


def overlaps(result, low, high):
    return result.unavailability_low <= high and low <= result.unavailability_high * (1 + 1e-9)


def germany50():
    network = mfbp.read(REFERENCE / "files/sndlib/germany50.xml", default_capacity=1)
    size, table = len(network.nodes), network.table

    def all_double_failures():
        apart, unknown = np.zeros((size, size)), 1.0
        for failed, chance in up_to(2, shares_down(network)):
            ends = (np.delete(end, failed) for end in (table.tail, table.head))
            part = connected_components(adjacency(size, *ends), directed=False)[1]
            apart, unknown = apart + chance * (part[:, None] != part), unknown - chance
        return apart, unknown

    (apart, unknown), listing = timed(all_double_failures)
    times, answers = [], []
    for source, sink in list(itertools.combinations(range(size), 2))[::25]:
        pair = network.between(network.nodes[source], network.nodes[sink])
        result, seconds = timed(partial(mfbp.availability, pair, at_least=1), 3)
        assert result.status == "optimal"
        assert overlaps(result, apart[source, sink], apart[source, sink] + unknown)
        times.append(seconds)
        answers.append(result.unavailability_high)
    median = statistics.median(times)
    figure = (
        f"median {median * 1000:.1f} ms, slowest {max(times) * 1000:.0f} ms, for answers from "
        f"{min(answers):.0e} to {max(answers):.0e}; all double failures take "
        f"{listing / median:.0f}× as long, and leave an interval {unknown:.1e} wide"
    )
    yield verdict(f"{len(times)} germany50 pairs, to 1%", figure, listing / median > 50)


def grid():
    links = [mfbp.Link(a, b, 1, directed=False) for a, b in nx.grid_2d_graph(5, 5).edges]
    network = mfbp.Network.from_links(links, source=(0, 0), sink=(4, 4))
    result, seconds = timed(lambda: mfbp.availability(network, 0, link_availability=0.9), 3)
    low, high = result.unavailability_low, result.unavailability_high
    assert result.status == "optimal" and low < 1 - GRID_CONNECTED < high
    figure = f"{seconds * 1000:.0f} ms, {low:.5f} to {high:.5f}"
    yield verdict("The 5 × 5 grid at 0.9, to 1%", figure, seconds < 0.15)


def traffic():
    network = reference_network("Geant2012")
    result, seconds = timed(
        lambda: mfbp.availability(network, at_least="95%", traffic=True, time_limit=60), 3
    )
    low, high = result.unavailability_low, result.unavailability_high

    # The check: a fresh LP for each single and double failure.
    def carried(failed):
        scenario = mfbp.Scenario(failed_links=[link.id for link in network.links(failed)])
        return mfbp.interdict(scenario.applied(network), 0, traffic=True).max_flow

    def all_double_failures():
        states = list(up_to(2, shares_down(network)))
        missed = sum(chance for failed, chance in states if carried(failed) < result.at_least)
        return missed, 1 - sum(chance for _, chance in states)

    (missed, unknown), listing = timed(all_double_failures)
    assert result.status == "optimal" and overlaps(result, missed, missed + unknown)
    figure = (
        f"{seconds:.1f} s, {low:.5f} to {high:.5f}; an LP for all double failures takes "
        f"{listing / seconds:.0f}× as long, and leaves {missed:.5f} to {missed + unknown:.5f}"
    )
    yield verdict("Geant2012, 95% of all traffic, to 1%", figure, listing / seconds > 15)


PARTS = {"germany50": germany50, "grid": grid, "traffic": traffic}

if __name__ == "__main__":
    run_parts(PARTS)
