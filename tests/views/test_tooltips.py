from dataclasses import replace

from mfbp import Link, Network, Risk
from mfbp.analysis.routing import route
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.views.graphs import network_drawing, result_drawing


def test_a_tooltip_tells_what_is_given_and_nothing_else():
    full = Link(
        "a", "b", 10, 2, reverse_capacity=4, metric=0, length=465, availability="0.9995",
        groups=["duct"], extra={"Owner": "<b>Us</b>"},
    )  # fmt: skip
    network = Network.from_links(
        [full, ("b", "c", 3)],
        unit="Gb/s",
        node_risks={"b": Risk(mttr=4, protected=True)},
        group_risks={"duct": Risk(cost=7)},
    )
    drawing = network_drawing(replace(network, node_extra={"b": {"Country": "FR"}}))
    assert drawing.links[0].tooltip.splitlines() == [
        "a – b (link 1)", "Capacity: 10 Gb/s", "Cost: 2", "Groups: duct", "Capacity back: 4 Gb/s",
        "Metric: 0", "Length: 465 km", "Availability: 99.95%", "Group duct: Cost: 7",
        "Owner: <b>Us</b>",
    ]  # fmt: skip
    assert drawing.links[1].tooltip == "b → c (link 2)\nCapacity: 3 Gb/s\nCost: 1"
    assert drawing.nodes[1].tooltip == "b\nProtected\nMTTR: 4 h\nCountry: FR"


def test_every_declared_number_reaches_the_tooltip():
    numbers = {n: a for n, a in LINK_ATTRIBUTES.items() if a.type in ("number", "share")}
    network = Network.from_links([Link("a", "b", 1, **dict.fromkeys(numbers, "0.5"))])
    tooltip = network_drawing(network).links[0].tooltip
    assert [a.label for a in numbers.values() if f"\n{a.label}: " not in tooltip] == []


def test_idle_links_have_no_label_unless_asked():
    network = Network.from_links([("s", "t", 4), ("s", "a", 40)], source="s", sink="t")
    routing = route(network)
    assert [link.caption for link in result_drawing(routing).links] == ["4/4", ""]
    assert result_drawing(routing, idle_labels=True).links[1].caption == "0/40"
