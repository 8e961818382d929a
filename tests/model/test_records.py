"""Attributes, demands, the numbering and scenarios."""

import math
import pickle
from dataclasses import replace
from decimal import Decimal

import pytest

import mfbp
from mfbp import Link, Network, Risk, Scenario
from mfbp.model import edits
from mfbp.model.attributes import LINK_ATTRIBUTES

VALUES = {"capacity": math.inf, "number": 2.5, "share": 0.5, "names": ("x", "y")}


@pytest.mark.parametrize("attribute", LINK_ATTRIBUTES.values(), ids=LINK_ATTRIBUTES)
def test_each_declared_attribute_is_stored(attribute):
    plain = Link("a", "b", 1, id="2")
    value = VALUES.get(attribute.type, not attribute.default)
    changed = replace(plain, id="1", **{attribute.name: value})
    network = pickle.loads(pickle.dumps(Network.from_links([changed, plain])))
    assert list(network.links()) == [changed, plain]
    assert getattr(network.link(0), attribute.name) == value
    assert network != Network.from_links([replace(plain, id="1"), plain])


def test_not_given_is_not_zero_and_unused_columns_survive_edits():
    network = Network.from_links([Link("a", "b", 1, metric=0, extra={"Owner": "X"}), ("b", "c", 1)])
    network = edits.change_link(edits.add_links(network, [Link("c", "a", 2, length=7)]), 0, cost=3)
    assert [(x.metric, x.length, x.extra) for x in network.links()] == [
        (0, None, (("Owner", "X"),)),
        (None, None, ()),
        (None, 7, ()),
    ]


def test_bad_attributes():
    with pytest.raises(mfbp.InputError, match=r"availability of the link .* between 0 and 1"):
        Link("a", "b", 1, availability=99)
    with pytest.raises(TypeError, match="lenght"):
        Link("a", "b", 1, lenght=3)
    with pytest.raises(mfbp.InputError, match="must be a Risk"):
        Network.from_links([("a", "b", 1)], node_risks={"a": 3})


def test_demands_follow_their_nodes():
    network = Network.from_links([("a", "b", 1), ("b", "c", 1)], demands={"ab": 1, "ac": 0.5})
    assert list(edits.rename_node(network, "c", "z").demands) == [("a", "b", 1), ("a", "z", 0.5)]
    assert edits.remove_nodes(network, ["b"]).demands == [("a", "c", 0.5)]
    grown = network.with_demands(scale=1.3, both_ways=True)
    assert (grown.demands[-1], grown.demands.offered) == (
        ("c", "a", Decimal("0.65")),
        Decimal("3.9"),
    )
    assert grown != network == network.with_demands(list(network.demands))


def test_the_numbering():
    network = Network.from_links(
        [Link("a", "b", 1, groups="x"), Link("b", "c", 1), Link("c", "d", 1)]
    )
    numbering = network.numbering
    failed = [*numbering.find("group", ["x"]), *numbering.find("node", ["d"])]
    assert [numbering.kind(position) for position in failed] == ["group", "node"]
    assert numbering.links_down(failed).tolist() == [True, False, True]
    assert numbering.names("node", failed) == ["d"]


def test_a_risk_for_an_unknown_group_is_pointed_out():
    with pytest.warns(mfbp.InputWarning, match="“Duct”. Did you mean “duct”"):
        links = [Link("s", "t", 1, groups="duct")]
        network = Network.from_links(links, group_risks={"Duct": Risk(protected=True)})
    assert "Duct" in mfbp.solve(network, 0, source="s", sink="t").notes[0]


def test_scenarios_read_what_was_meant():
    network = Network.from_links([("s", "t", n) for n in range(1, 13)], source="s", sink="t")
    for ids in ("12", 12, (12,), ["12"]):
        assert Scenario(failed_links=ids).applied(network).link_count == 11
    wide = Scenario("wide", capacities={1: math.inf}, added_links=[("s", "t", 0.1)])
    assert '["1", "inf"]' in mfbp.to_json(mfbp.compare(network, 3, scenarios=[wide]))


@pytest.mark.parametrize(
    "changes",
    [
        {"capacities": [("1", -2)]},
        {"capacities": ("1", 2)},
        {"added_links": ["st"]},
        {"link_changes": [("1", "colour", 2)]},
        {"link_changes": [("1", "metric", "x")]},
    ],
)
def test_malformed_scenarios_are_refused(changes):
    with pytest.raises(mfbp.InputError):
        Scenario(**changes)


def test_remedies_are_data_and_survive_a_worker():
    with pytest.raises(mfbp.InputError) as caught:
        mfbp.solve(Network.from_links([("a", "b", 1)]), 0)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.text, error.remedies[0].setting) == ("No source is set.", "source")
    assert str(error).endswith("(source=…).")
    note = mfbp.Note("Read as one-way.", *error.remedies)
    assert pickle.loads(pickle.dumps(note)).remedies == error.remedies


def test_flags_given_as_text_mean_what_they_say():
    assert not Link("a", "b", 1, directed="no").directed and not Risk(protected="False").protected
    assert Risk(protected="yes").protected
    with pytest.raises(mfbp.InputError, match="“directed” must be True or False, not “both”"):
        Link("a", "b", 1, directed="both")


def test_arguments_of_the_wrong_type_are_named():
    network = Network.from_links([("a", "b", 1)], demands={"ab": 1})
    with pytest.raises(mfbp.InputError, match="wording"):
        mfbp.Question(wording="most")
    with pytest.raises(mfbp.InputError, match="must be a Scenario, not “storm”"):
        mfbp.loads(network, scenario="storm")
    with pytest.raises(mfbp.InputError, match="Give Elements"):
        mfbp.protect(network, ["1"])
