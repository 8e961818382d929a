import pytest
from playwright.sync_api import expect

import mfbp
from tests.browser.harness import Server
from tests.browser.relay import Relay


def spots(visitor, *offsets):
    """Start a new drawing, and return these points of its canvas in the window."""
    visitor.press("New").page.locator(".mfbp-canvas").scroll_into_view_if_needed()
    box = visitor.settle().page.locator(".mfbp-canvas").bounding_box()
    return [(box["x"] + x, box["y"] + y) for x, y in offsets]


def saved_network(visitor):
    return mfbp.read(visitor.settle().press("Save").download("Download"))


def draw_a_triangle(visitor):
    """A to C directly with capacity 7, and by way of B with 10."""
    a, b, c = spots(visitor, (120, 250), (320, 90), (520, 250))
    for point in (a, b, c):
        visitor.page.mouse.click(*point)
    visitor.drag(a, b).drag(b, c).drag(a, c).click("l:3").sees("A → C", ".mfbp-text")
    visitor.type("Capacity", "7")
    visitor.click("n:A").press("Source").click("n:C").press("Sink").type("Name", "Oslo")
    place = visitor.graph("view => view.pointOf('n:Oslo')")
    assert place == pytest.approx({"x": 520, "y": 250}, abs=1.5)


def test_a_textbook_network_takes_one_gesture_an_element_on_a_slow_line(visit, server):
    places = {"s": (70, 200), "v1": (260, 80), "v2": (260, 320), "v3": (480, 80)}
    places |= {"v4": (480, 320), "t": (660, 200)}
    links = [("s", "v1", 16), ("s", "v2", 13), ("v1", "v3", 12), ("v2", "v1", 4), ("v2", "v4", 14)]
    links += [("v3", "v2", 9), ("v3", "t", 20), ("v4", "v3", 7), ("v4", "t", 4)]
    with Relay(server.port) as line:
        visitor = visit("network", line.url)
        at = dict(zip(places, spots(visitor, *places.values()), strict=True))
        line.delay = 0.5
        for name, point in at.items():
            visitor.page.mouse.click(*point)
            visitor.page.keyboard.type(name)
        for source, target, capacity in links:
            visitor.drag(at[source], at[target])
            visitor.page.keyboard.type(f"{capacity}/5" if capacity == 16 else str(capacity))
        captions = visitor.graph("view => view.edges.get().map(edge => edge.caption)")
        assert len(captions) == 9  # all there, whatever the server has seen
        # The last value is still in its box, and its canvas goes away.
        visitor.go("Solve").sees("cuts s → t from 23")
        line.delay = 0
        network = saved_network(visitor.go("Network"))
    assert [(x.source, x.target, x.capacity) for x in network.links()] == links
    assert [link.cost for link in network.links()] == [5] + [1] * 8


def test_a_double_click_edits_and_a_click_that_deselects_adds_nothing(visit):
    visitor = visit("network").press("First steps")
    keyboard, mouse = visitor.page.keyboard, visitor.page.mouse
    for item, text in (("l:2", "30/2"), ("n:a", "Bonn")):
        mouse.dblclick(*visitor.point(item))
        keyboard.type(f"{text}\n")
    box = visitor.page.locator(".mfbp-canvas").bounding_box()
    mouse.click(box["x"] + 15, box["y"] + 70)
    network = saved_network(visitor)
    assert (len(network.nodes), network.link(0).target) == (6, "Bonn")
    assert (network.link(1).capacity, network.link(1).cost) == (30, 2)


def test_a_refused_value_is_named_even_after_later_edits(visit):
    visitor = visit("network")
    a, b, c = spots(visitor, (120, 250), (320, 90), (520, 250))
    for point, name in ((a, "x"), (b, "y"), (c, "x")):
        visitor.page.mouse.click(*point)
        visitor.page.keyboard.type(name)
    visitor.drag(a, b).page.keyboard.type("lots")
    visitor.drag(b, c).page.keyboard.type("4\n")
    visitor.sees("already a node named “x”").sees("x → y is still 10.").sees("2 one-way links")
    visitor.page.keyboard.press("Control+z")  # the link goes with its capacity
    visitor.sees("3 nodes, 1 one-way link")


def test_draw_reload_and_solve(visit):
    visitor = visit("network")
    draw_a_triangle(visitor)
    visitor.page.reload()
    visitor.sees("3 nodes, 3 one-way links").settle().go("Solve").type("Target Φ", "7")
    visitor.sees("Losing this link cuts A → Oslo from 17 to 7")
    visit().sees("Paris → Vienna")  # another visitor has their own work


def test_a_drawing_outlasts_the_server(visit):
    server = Server()
    with server:
        visitor = visit("network", server.url)
        draw_a_triangle(visitor)
    visitor.page.keyboard.press("Escape")
    visitor.page.mouse.dblclick(*visitor.point("n:A"))  # while there is no server
    visitor.page.keyboard.type("Bergen\n")
    with server:
        visitor.open().sees("Bergen → Oslo")


def test_move_delete_undo_and_redo_keep_the_view(visit):
    visitor = visit("network")
    visitor.page.get_by_role("button", name="Zoom out").click()
    x, y = visitor.point("n:Lyon")
    visitor.press("Move").drag((x, y), (x - 60, y - 10)).settle()
    assert visitor.point("n:Lyon") == pytest.approx((x - 60, y - 10), abs=1.5)
    visitor.click("n:Lyon").page.keyboard.press("Delete")
    visitor.sees("15 nodes, 24 two-way links").page.keyboard.press("Control+z")
    visitor.sees("16 nodes, 27 two-way links").press("Undo")
    assert visitor.point("n:Lyon") == pytest.approx((x, y), abs=1.5)
    visitor.press("Redo").press("First steps").sees("6 nodes").press("Undo").sees("16 nodes")


def test_quick_edits_are_neither_lost_nor_doubled(visit):
    visitor = visit("network")
    for pause in range(0, 240, 40):
        visitor.page.mouse.click(*visitor.point("n:Lyon"))
        visitor.page.keyboard.press("Delete")
        visitor.page.wait_for_timeout(pause)
        visitor.page.keyboard.press("Control+z")
        visitor.settle().sees("16 nodes, 27 two-way links")
    expect(visitor.page.get_by_role("button", name="Undo").first).to_be_disabled()


def test_pasted_links_come_into_view(visit):
    visitor = visit("network").press("New")
    box = visitor.page.locator(".mfbp-canvas").bounding_box()
    visitor.page.mouse.click(box["x"] + 100, box["y"] + 100)
    visitor.settle().tab("Paste links")
    visitor.page.get_by_role("textbox", name="One link a line").fill("p, q, 3\nq, r, 2\nr, u, 2")
    visitor.press("Add these links").sees("Added 3 links")
    for point in visitor.graph("view => view.nodes.getIds().map(id => view.pointOf(id))"):
        assert 0 < point["x"] < box["width"] and 0 < point["y"] < box["height"]
