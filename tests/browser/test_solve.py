import itertools
import json

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Server

TABLE = ("lines.csv", b"source,target,capacity,cost\ns,t,10,1\ns,a,3,5\na,t,2,5\n")


def test_it_opens_on_a_solved_sample_with_labels_apart(visit):
    visitor = visit().sees("Losing these 2 links cuts Paris → Vienna from 38 to 8 Gb/s")
    labels = visitor.graph("view => view.labels")
    assert {"Paris (source)", "Vienna (sink)", "4/4"} <= {label["text"] for label in labels}
    for a, b in itertools.combinations(labels, 2):
        assert (
            2 * abs(a["x"] - b["x"]) >= a["w"] + b["w"]
            or 2 * abs(a["y"] - b["y"]) >= a["h"] + b["h"]
        )
    inked = """view => {
        const canvas = view.canvas.querySelector("canvas");
        const image = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return image.data.filter(Boolean).length;
    }"""
    assert visitor.graph(inked) > 10_000


def test_upload_solve_and_sweep(visit):
    visitor = visit("network").upload(TABLE).sees("3 nodes, 3 one-way links")
    visitor.go("Solve").type("Target Φ", "3").sees(
        "Losing this link cuts s → t from 12 to 2; nothing cheaper gets it to 3 or below."
    )
    assert (visitor.drawn("blocked"), visitor.drawn("kept"), visitor.drawn("inside")) == (
        {"1"},
        {"3"},
        {"s", "a"},
    )
    assert json.loads(visitor.download("JSON"))["cost"] == 1
    assert visitor.download("CSV").decode("utf-8-sig").splitlines()[1] == "link,1,s,t,10,1"

    places = visitor.graph("view => view.network.getPositions()")
    visitor.press("Worst failures").sees("from 12 to 0").page.get_by_text("By cost, not by").click()
    visitor.settle().type("Budget", "6").sees(
        "from 12 to 0; nothing within a budget of 6 does more harm"
    )
    assert visitor.graph("view => view.network.getPositions()") == places
    visitor.press("Keep at least…").sees("nothing cheaper gets it below 3")

    visitor.go("Resilience").sees("One failure is enough to take it below 3")
    curve = "plot => [plot.data[0].x, plot.data[0].y]"
    assert visitor.page.locator(".js-plotly-plot").evaluate(curve) == [[0, 2, 12], [2, 1, 0]]
    box = visitor.page.locator(".scatterlayer .point").first.bounding_box()
    visitor.page.mouse.click(
        box["x"] + box["width"] / 2 + 1, box["y"] + box["height"] / 2, delay=50
    )
    assert len(visitor.settle().drawn("blocked")) == 2
    visitor.press("Cheapest cost")
    assert visitor.page.locator(".js-plotly-plot").evaluate(curve) == [[0, 2, 12], [6, 1, 0]]
    assert visitor.download("Table as CSV").decode("utf-8-sig").splitlines()[2] == "1,2,s → t"


def test_bad_input_changes_nothing(visit):
    visitor = visit("network").upload(("bad.csv", b"source,target,capacity\na,b,1\nb,c,-2"))
    visitor.sees("Row 3: the capacity is negative").sees("European backbone", ".mfbp-headline")
    visitor.go("Solve").type("Target Φ", "lots").sees("not a number")
    visitor.sees("Paris → Vienna from 38 to 8")


def test_source_and_sink_swap_and_no_error_is_left_standing(visit):
    visitor = visit().choose("Source", "Vienna").sees("cuts Vienna → Paris")
    visitor.page.get_by_role("button", name="Swap source and sink").first.click()
    visitor.sees("cuts Paris → Vienna").go("What-if").type("Target Φ", "lots").sees("not a number")
    expect(visitor.tab("Harden").page.locator(".mfbp-error")).to_have_count(0)


def test_names_stay_text(visit):
    names = ["<b>x</b>", "*a*", "<img src=x onerror=boom()> href", "constructor"]
    rows = "".join(f"{a},{b},5,{b}\n" for a, b in itertools.pairwise(names))
    visitor = visit("network").upload(
        ("odd.csv", f"source,target,capacity,groups\n{rows}".encode())
    )
    visitor.go("Solve").sees("cuts <b>x</b> → constructor")
    visitor.page.mouse.move(*visitor.point(f"n:{names[2]}"), steps=4)
    expect(visitor.page.locator(".vis-tooltip")).to_have_text(names[2])
    visitor.go("What-if").tab("Weakest pairs").sees("<b>x</b>", ".ytick")
    assert visitor.page.locator('[data-testid="stMain"] img, [data-testid="stMain"] b').count() == 0


@pytest.mark.parametrize("path", ["solve", "what_if"])
def test_a_direct_link_on_a_fresh_server(visit, path):
    with Server() as fresh:
        visitor = visit(path, fresh.url)
        expect(visitor.page.get_by_test_id("stTopNavLink")).to_have_count(6)
        visitor.sees("Losing these" if path == "solve" else "Click a link")
        assert visitor.page.get_by_text("Page not found").count() == 0


def test_the_labels_follow_a_change_of_theme(visit):
    visitor = visit()
    light = visitor.graph("view => view.theme.ink")
    visitor.page.emulate_media(color_scheme="dark")
    visitor.page.wait_for_function(
        "ink => mfbp.canvases.get('answer').view.theme.ink !== ink", arg=light
    )


def test_a_click_that_leaves_with_a_receipt_still_redraws_the_page(visit):
    visitor = visit().sees("cuts Paris → Vienna")
    visitor.page.evaluate(
        """() => {
            mfbp.keeper.outbox.post({ actions: [], attempt: -1 });
            document.querySelector(".st-key-swap button").click();
        }"""
    )
    visitor.sees("cuts Vienna → Paris")
