import mfbp
from mfbp import Link, Network
from mfbp.analysis.traffic import impact
from mfbp.views.graphs import result_drawing
from mfbp.views.scene import scene


def test_it_shows_what_failed_what_is_full_and_who_is_cut_off():
    links = [
        Link("a", "b", 10, reverse_capacity=3),
        *(Link(*ends, 8, directed=False) for ends in ("bc", "cd", "ae")),
    ]
    demands = [("a", "b", 5), ("c", "a", 4), ("a", "d", 1)]
    network = Network.from_links(links, source="a", sink="d", demands=demands)
    drawing = result_drawing(impact(network, [2]))
    assert [(link.style, link.caption) for link in drawing.links] == [
        ("full", "3/3"), ("flow", "3/8"), ("blocked", "8"), ("idle", ""),
    ]  # fmt: skip
    assert drawing.links[0].tooltip.endswith("carries 5 toward b\ncarries 3 toward a")
    assert {node.caption: node.style for node in drawing.nodes if node.style != "plain"} == {
        "d": "cut off"
    }
    assert not any("U" in entry["legend"] for entry in scene(drawing)["legend"])


def test_a_large_network_shows_the_neighbourhood_of_the_failures():
    network = mfbp.grid_network(20, 25).with_demands([("1", "30", 1), ("7", "90", 1)])
    for failed in ([], [3, 400]):
        drawing = result_drawing(impact(network, failed))
        assert "too large to draw" in drawing.note
        assert sum(edge["style"] == "blocked" for edge in scene(drawing)["edges"]) == len(failed)
