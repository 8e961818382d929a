import pytest

import mfbp
from mfbp.model import edits

SLIP = mfbp.Network.from_links(
    [("Basel", "Bern", 4), ("bern", "Genf", 3)], source="Basel", sink="Genf"
)


def test_a_misspelt_node_merges_into_the_right_one():
    mended = edits.rename_node(SLIP, "bern", "Bern")
    assert mended.nodes == ("Basel", "Bern", "Genf")
    assert (mfbp.solve(SLIP, 0).max_flow, mfbp.solve(mended, 0).max_flow) == (0, 3)
    assert edits.rename_node(SLIP.between("bern"), "bern", "Bern").sources == ("Bern",)


def test_a_name_that_another_node_has_is_refused():
    with pytest.raises(mfbp.InputError, match="already a node named “Basel”"):
        edits.rename_node(SLIP, "bern", "Basel")


@pytest.mark.parametrize(
    ("names", "terminals"),
    [
        (["Genf"], (("Genf",), ("Basel",))),
        (["Bern"], (("Bern",), ("Genf",))),
        (["Basel", "Genf"], (("Basel", "Genf"), ())),
    ],
)
def test_no_node_ends_up_as_source_and_sink(names, terminals):
    network = edits.set_terminals(SLIP, "source", names)
    assert (network.sources, network.sinks) == terminals


def test_a_node_named_like_a_terminal_takes_only_a_free_role():
    before = SLIP.between(sink=[])
    after = edits.with_named_terminals(edits.add_nodes(before, {"s": None, "T": None}), before)
    assert (after.sources, after.sinks) == (("Basel",), ("T",))


def test_a_removed_node_takes_its_links_demands_and_role_and_renumbers_the_rest():
    network = SLIP.with_demands([("Basel", "Bern", 1), ("bern", "Genf", 2)])
    left = edits.remove_nodes(network, ["Basel"])
    assert [(x.id, x.source, x.target) for x in left.links()] == [("2", "bern", "Genf")]
    assert (list(left.demands), left.sources) == ([("bern", "Genf", 2)], ())
    assert network.link_count == 2


def test_a_changed_link_keeps_its_place_and_its_id():
    changed = edits.change_link(SLIP, 0, target="Genf", capacity=9)
    assert [(x.id, x.target, x.capacity) for x in changed.links()] == [
        ("1", "Genf", 9),
        ("2", "Genf", 3),
    ]


def test_pasted_links_convert_to_the_networks_unit():
    gigabits = mfbp.Network.from_links([("a", "b", 1)], unit="Gb/s")
    megabits = mfbp.Network.from_links([("b", "c", 500)], unit="Mb/s")
    assert edits.add_network(gigabits, megabits, keep_ids=False).link(1).capacity == 0.5
    with pytest.raises(mfbp.InputError, match="plain numbers"):
        edits.add_network(SLIP, megabits, keep_ids=False)
