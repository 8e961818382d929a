import pytest
from playwright.sync_api import expect

from tests.browser.harness import Server


def draw_a_triangle(visitor):
    """A to C directly with capacity 7, and by way of B with 10."""
    visitor.press("New")
    box = visitor.page.locator(".mfbp-canvas").bounding_box()
    a, b, c = ((box["x"] + x, box["y"] + y) for x, y in ((120, 250), (320, 90), (520, 250)))
    for point in (a, b, c):
        visitor.page.mouse.click(*point)
    visitor.drag(a, b).drag(b, c).drag(a, c).settle().sees("A → C", ".mfbp-text")
    visitor.type("Capacity", "7")
    visitor.click("n:A").press("Source").click("n:C").press("Sink").type("Name", "Oslo")
    place = visitor.graph("view => view.pointOf('n:Oslo')")
    assert place == pytest.approx({"x": 520, "y": 250}, abs=1.5)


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
    with server:
        visitor.open().sees("A → Oslo")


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
    visitor = visit("network").click("n:Lyon")
    for pause in range(0, 240, 20):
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
