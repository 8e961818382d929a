import itertools

import mfbp
from mfbp import samples
from mfbp.paths import SAMPLES


def test_every_sample_file_is_offered():
    assert sorted(samples.NAMES) == sorted(path.stem for path in SAMPLES.glob("*.json"))


def test_the_carrier_has_a_full_matrix_coordinates_lengths_and_ducts():
    network = samples.load("carrier").network
    pairs = {(source, target) for source, target, size in network.demands if size}
    assert pairs == set(itertools.permutations(network.nodes, 2))
    assert network.geographic
    assert network.table.length.given.all()
    assert all(len(links) > 1 for links in network.groups.values())


def test_the_carriers_worst_pair_is_not_its_two_worst_singles():
    network = samples.load("carrier").network
    first, second, third = mfbp.critical(network, traffic=True).losses[:3]
    assert first.lost_flow > second.lost_flow > third.lost_flow
    singles = {first.element.id, second.element.id}
    without_both = mfbp.Scenario(failed_links=singles).applied(network)

    worst = mfbp.interdict(network, 2, traffic=True)
    assert worst.status == "optimal"
    assert singles.isdisjoint(link.id for link in worst.blocked)
    assert worst.remaining_flow < mfbp.interdict(without_both, 0, traffic=True).max_flow
