import pytest
from playwright.sync_api import expect

import mfbp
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


def enter_table(visitor, row):
    grid = visitor.page.locator('[data-testid="stDataFrame"] canvas').first
    grid.scroll_into_view_if_needed()
    box = grid.bounding_box()
    visitor.page.mouse.click(box["x"] + 80, box["y"] + 15 + 35 * row)
    return visitor.settle().page.keyboard


def overwrite(visitor, text):
    if not visitor.page.locator("#portal textarea").count():
        visitor.page.keyboard.press("Enter")
    visitor.page.locator("#portal textarea").fill(text)
    visitor.page.keyboard.press("Tab")
    return visitor.settle()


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


def test_the_table_and_pasting_edit_the_same_network(visit):
    visitor = visit("network").press("First steps")
    keyboard = enter_table(visitor, 1)
    for key in ("ArrowRight", "ArrowRight"):
        keyboard.press(key, delay=100)
    for value in ("60", "50"):  # the cursor stays in the table from one edit to the next
        keyboard.press("Enter")
        visitor.page.locator("#portal textarea").fill(value)
        keyboard.press("Enter")
        visitor.settle()
    captions = "view => view.edges.get().map(edge => edge.caption)"
    assert visitor.graph(captions)[:2] == ["60 (4)", "50 (3)"]

    visitor.press("its capacity").tab("Paste links")
    visitor.page.get_by_role("textbox", name="One link a line").fill("s, x, 3\nx, t, 2.5, 4")
    visitor.press("Add these links").sees("Added 2 links")
    assert visitor.graph(captions)[-3:] == ["5 (5)", "3 (1)", "2.5 (4)"]
    study = mfbp.read_study(visitor.press("Save").download("Download"))
    assert (study.network.link_count, study.question.target) == (9, "4")
    visitor.page.get_by_text("DIMACS", exact=True).click()
    visitor.sees("DIMACS cannot hold: costs", ".mfbp-message")


def test_a_file_asks_for_what_it_lacks(visit):
    data = "Inventory\nVon;Nach;Länge;Mbit\nKöln;Bonn;30;2,5\nBonn;Mainz;150;\n".replace(
        "Mbit", "Durchsatz"
    ).encode("cp1252")
    visitor = visit("network").upload(("netz.csv", data)).sees("None of the 2 links has a capacity")
    visitor.choose("Capacity column", "Durchsatz").sees("1 of 2 links has no capacity")
    visitor.type("Capacity to assume", "4").sees("Opened netz.csv").sees(
        "The capacity of 1 link is assumed"
    )
    visitor.go("Solve").sees("Köln → Mainz from 2.5 to 0")


def test_an_instance_as_its_three_files(visit):
    files = {
        "link.csv": b"srcNodeId,dstNodeId,bandwidth,cost\n0,1,5,2\n",
        "node.csv": b"NodeID\n0\n1\n",
        "service.txt": b"0;1",
    }
    visit("network").upload(*files.items()).go("Solve").sees("0 → 1 from 5 to 0")


def test_the_catalogue_and_the_generator(visit):
    visitor = (
        visit("network")
        .tab("Real backbones")
        .sees("TopoHub")
        .choose("Network", "polska")
        .press("Open")
    )
    visitor.sees("12 nodes, 18 two-way links. The capacity of every link is assumed")
    visitor.tab("Generate").type("Nodes", "400").press("Generate").go("Solve").sees(
        "too large to draw"
    )
    expect(visitor.figure("Answer")).to_have_text("Proved best")
    assert visitor.drawn("blocked")


def test_quick_edits_are_neither_lost_nor_doubled(visit):
    visitor = visit("network").click("n:Lyon")
    for pause in range(0, 240, 20):
        visitor.page.keyboard.press("Delete")
        visitor.page.wait_for_timeout(pause)
        visitor.page.keyboard.press("Control+z")
        visitor.settle().sees("16 nodes, 27 two-way links")
    expect(visitor.page.get_by_role("button", name="Undo").first).to_be_disabled()


def test_a_row_typed_into_the_table_adds_a_link_and_a_bad_cell_holds_up_nothing(visit):
    visitor = visit("network").press("First steps")
    keyboard = enter_table(visitor, 1)
    for _ in range(2):
        keyboard.press("ArrowRight", delay=100)
    overwrite(visitor, "abc").sees("Not applied to s → a (link 1): the capacity is not a number")
    enter_table(visitor, 8)
    for text in ("s", "new", "9"):
        overwrite(visitor, text)
    visitor.sees("7 nodes, 8 one-way links")


def test_the_keyboard_goes_on_after_a_deleted_row_and_a_bad_cell(visit):
    visitor = visit("network").press("First steps")
    keyboard = enter_table(visitor, 1)
    for key in ("Shift+Space", "Delete", "ArrowDown", "Home", "Tab", "Tab"):
        keyboard.press(key)
        visitor.settle()
    visitor.sees("6 nodes, 6 one-way links")
    overwrite(overwrite(visitor, "99"), "x").sees("the cost is not a number")
    captions = visitor.graph("view => view.edges.get().map(edge => edge.caption)")
    assert [caption[:2] for caption in captions].count("99") == 1


def test_the_nodes_table_renames_and_prices_a_node(visit):
    visitor = visit("network").press("First steps").tab("Nodes")
    keyboard = enter_table(visitor, 2)
    overwrite(visitor, "Bonn")
    keyboard.press("Tab", delay=100)
    overwrite(visitor, "7")
    network = mfbp.read(visitor.press("Save").download("Download"))
    assert (network.nodes[1], network.node_risk("Bonn").cost) == ("Bonn", 7)


def test_edits_are_not_lost_or_misread_in_silence(visit):
    visitor = visit("network").upload(("rates.csv", b"from,to,capacity\na,b,100G\nb,c,40G"))
    visitor.click("l:1").type("Capacity", "50").sees("needs a unit here, such as 50G")
    visitor.type("Capacity", "50G").unfold("How the file is read").choose(
        "Direction", "All two-way"
    )
    visitor.sees("without your edits").press("Undo").press("two-way").sees("2 two-way links")
    assert visitor.graph("view => view.edges.get('l:1').caption") == "50"


def test_pasted_links_come_into_view(visit):
    visitor = visit("network").press("New")
    box = visitor.page.locator(".mfbp-canvas").bounding_box()
    visitor.page.mouse.click(box["x"] + 100, box["y"] + 100)
    visitor.settle().tab("Paste links")
    visitor.page.get_by_role("textbox", name="One link a line").fill("p, q, 3\nq, r, 2\nr, u, 2")
    visitor.press("Add these links").sees("Added 3 links")
    for point in visitor.graph("view => view.nodes.getIds().map(id => view.pointOf(id))"):
        assert 0 < point["x"] < box["width"] and 0 < point["y"] < box["height"]
