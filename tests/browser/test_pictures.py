"""The graph and chart tools. Most tests need only the script in an empty page, and no server."""

import io
import itertools
import math
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import mfbp
from mfbp import Link, Network, samples
from mfbp.analysis.routing import route
from mfbp.formats import catalogue
from mfbp.views.graphs import network_drawing, result_drawing
from mfbp.views.scene import asset, scene, script

WIDTH, HEIGHT = 900, 430


@pytest.fixture
def show(browser):
    page = browser.new_page(viewport={"width": WIDTH + 2, "height": 700})
    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.set_content(f"<style>body {{ margin: 0 }} {asset('graph.css')}</style><body></body>")
    page.add_script_tag(content=script())
    page.evaluate("document.body.append((window.view = new GraphView()).root)")

    def show(drawing):
        page.evaluate("scene => view.show(scene)", scene(drawing) | {"height": HEIGHT})
        return page

    yield show
    page.close()
    assert not errors


def answer(network, phi="50%"):
    return result_drawing(route(network, mfbp.solve(network, phi).blocked.positions))


def on_the_globe(places, links):
    network = Network.from_links([Link(*ends, 5, directed=False) for ends in links], nodes=places)
    return replace(network, positions=np.array(list(places.values()), float), geographic=True)


def two_continents():
    """A chain through each, whose narrowest link is a short one in Europe."""
    places = {
        f"{name}{i}": (west + 2.0 * i, 45.0 + 3 * (i % 3))
        for name, west in (("a", -120), ("e", -4))
        for i in range(15)
    } | {"near": (10.5, 48.1)}
    chain = list(places)[:-1]
    chain.insert(chain.index("e7") + 1, "near")
    links = [
        Link(a, b, 1 if b == "near" else 9, directed=False) for a, b in itertools.pairwise(chain)
    ]
    network = Network.from_links(links, nodes=places, source="e2", sink="e12")
    return replace(network, positions=np.array(list(places.values())), geographic=True)


def pixels(page, *names):
    points = page.evaluate("names => names.map((name) => view.pointOf(`n:${name}`))", names)
    return [(point["x"], point["y"]) for point in points]


def saved(page, kind):
    page.get_by_role("button", name="Save this picture").first.click()
    with page.expect_download() as started:
        page.get_by_role("button", name=f"Save as {kind}").click()
    return started.value.path().read_bytes()


def texts(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_sites_sit_on_land_and_the_map_is_not_stretched(show):
    # Each is 500 km from Frankfurt: due north, in the North Sea's latitude, and due east.
    places = {"Frankfurt": (8.7, 50.1), "N": (8.7, 54.6), "E": (15.71, 50.1), "sea": (3, 55)}
    page = show(network_drawing(on_the_globe(places, [("Frankfurt", "N"), ("Frankfurt", "E")])))
    middle, north, east, sea = pixels(page, *places)
    assert math.dist(middle, north) == pytest.approx(math.dist(middle, east), rel=0.06)
    ink = "([x, y]) => view.map.canvas.getContext('2d').getImageData(x, y, 1, 1).data[3]"
    assert (page.evaluate(ink, list(middle)) > 0, page.evaluate(ink, list(sea))) == (True, 0)
    back = page.evaluate("view.toModel(view.toCanvas({ x: 8.7, y: 50.1 }))")
    assert back == pytest.approx({"x": 8.7, "y": 50.1})


def test_a_pacific_network_is_not_torn_at_the_date_line(show):
    places = {"Tokyo": (139.7, 35.7), "Honolulu": (-157.9, 21.3), "Seattle": (-122.3, 47.6)}
    page = show(network_drawing(on_the_globe(places, itertools.pairwise(places))))
    across = [x for x, _ in pixels(page, *places)]
    assert across == sorted(across)


def test_the_first_view_makes_a_short_cut_plain_and_so_does_the_schematic(show):
    page = show(answer(two_continents()))
    for _ in ("map", "schematic"):
        ends = pixels(page, "e7", "near")
        assert math.dist(*ends) > 20
        assert all(0 < x < WIDTH and 0 < y < HEIGHT for x, y in ends)
        page.get_by_role("button", name="Schematic").click()
    page.get_by_role("button", name="Fit to view").click()
    assert math.dist(*pixels(page, "e7", "near")) < 5


def test_an_island_does_not_shrink_the_answer(show):
    places = {f"m{i}": (1.5 * i, 40.0 + i % 2) for i in range(8)} | {"island": (-15, 15)}
    network = on_the_globe(places, [*itertools.pairwise(list(places)[:-1]), ("m0", "island")])
    assert math.dist(*pixels(show(network_drawing(network)), "m3", "m4")) < 30
    assert math.dist(*pixels(show(answer(network.between("m1", "m6"))), "m3", "m4")) > 60


@pytest.mark.parametrize("name", ["random", "germany50"])
def test_every_link_of_the_answer_keeps_its_label_and_a_mark_of_its_own(show, name):
    if name == "random":
        network = mfbp.random_network(30, 0.2)
    else:
        network = catalogue.load("sndlib/germany50", "40").network.between("Essen", "Muenchen")
    drawing = answer(network)
    page = show(drawing)
    page.get_by_role("button", name="Fit to view").click()
    labels, marks = page.evaluate("[view.labels, view.marks.filter((m) => m.mark !== 'ring')]")
    cut = {f"l:{link.id}" for link in drawing.links if link.style in ("blocked", "kept")}
    assert cut <= {label["id"] for label in labels}
    assert cut == {mark["id"] for mark in marks}
    for a, b in itertools.combinations(marks, 2):
        assert max(abs(a["x"] - b["x"]), abs(a["y"] - b["y"])) >= 7.9 * (a["size"] + b["size"])
    for a, b in itertools.combinations(labels, 2):
        assert 2 * abs(a["x"] - b["x"]) >= a["w"] + b["w"] or abs(a["y"] - b["y"]) >= a["h"]


def test_a_graph_saves_with_its_legend_and_its_names_as_text(show):
    name = "<b>Köln</b> & \x07co"
    network = mfbp.model.edits.rename_node(samples.load("backbone").network, "London", name)
    page = show(answer(network, 10))
    assert {"<b>Köln</b> &  co", "blocked link", "4/4", "Made with Natural Earth"} <= set(
        texts(saved(page, "SVG"))
    )
    image = Image.open(io.BytesIO(saved(page, "PNG"))).convert("RGB")
    legend = image.crop((0, image.width * HEIGHT // WIDTH + 4, *image.size))
    assert image.width == 2400
    assert (0xE0, 0x52, 0x0B) in {color for _, color in legend.getcolors(10**6)}


def test_in_the_app_graphs_and_charts_fill_the_screen_and_charts_save(visit):
    visitor = visit("resilience")
    page, graph = visitor.page, visitor.page.locator(".mfbp-graph")
    graph.get_by_role("button", name="Full screen").click()
    page.wait_for_function(
        "view => view.size.width > 1300", arg=graph.evaluate_handle("g => g.view")
    )
    assert visitor.graph("view => view.magnified") > 1.5
    graph.get_by_role("button", name="Leave full screen").click()

    assert "ζ − 1: tolerated" in texts(saved(page, "SVG"))
    assert Image.open(io.BytesIO(saved(page, "PNG"))).width == 2400
    page.locator(".mfbp-chart").get_by_role("button", name="Full screen").click()
    enlarged = page.get_by_alt_text("The chart, enlarged")
    expect(enlarged).to_be_visible()
    assert enlarged.bounding_box()["width"] > 1300
    page.get_by_role("button", name="Leave full screen").click()
    expect(enlarged).to_have_count(0)
