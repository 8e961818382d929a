"""Nothing is lost: not by opening something else, by a reload, or by a second tab."""

import base64
import zlib

from playwright.sync_api import expect

import mfbp
from tests.browser.harness import ROOT
from tests.browser.relay import Relay


def add_node(visitor, name):
    canvas = visitor.page.locator(".mfbp-canvas")
    canvas.click(position={"x": 30, "y": 60 + 25 * len(name)})
    visitor.page.keyboard.type(f"{name}\n")
    return visitor.settle()


def listed(visitor):
    return visitor.tab("My studies").page.locator(".mfbp-studies li")


def do(visitor, action):
    visitor.page.get_by_role("button", name=action, exact=True).first.click()
    return visitor.settle()


def test_a_study_outlasts_a_sample_and_is_renamed_copied_downloaded_and_deleted(visit):
    visitor = add_node(visit("network").press("New"), "Oslo").press("First steps")
    rows = listed(visitor.reload().sees("First steps", ".mfbp-headline"))
    expect(rows).to_have_count(1)  # the untouched sample is not one of them
    expect(rows).to_contain_text("1 node")

    do(visitor, "Rename Untitled").page.keyboard.type("<b>North</b>\n")
    do(visitor, "Duplicate <b>North</b>")
    with visitor.page.expect_download() as started:
        do(visitor, "Download <b>North</b> (copy)")
    network = mfbp.read(started.value.path().read_bytes())
    assert (network.name, network.nodes) == ("<b>North</b> (copy)", ("Oslo",))
    do(do(visitor, "Delete <b>North</b> (copy)"), "Delete for good")
    expect(rows).to_have_count(1)
    do(visitor, "Open <b>North</b>").sees("<b>North</b>", ".mfbp-headline")
    assert visitor.drawn("plain") == {"Oslo"}


def test_undoing_past_a_reopening_makes_no_second_version(visit):
    visitor = add_node(visit("network").press("New"), "Oslo").press("First steps")
    visitor.tab("My studies")
    add_node(do(visitor, "Open Untitled"), "Bergen")
    for _ in range(3):
        visitor.page.keyboard.press("Control+z")
        visitor.settle()
    add_node(visitor, "Trondheim")
    assert visitor.reload().drawn("plain") == {"Oslo", "Trondheim"}
    expect(listed(visitor)).to_have_count(1)


def test_two_tabs_that_change_one_study_keep_both_versions(visit):
    first = add_node(visit("network").press("New"), "Oslo")
    second = visit("network", context=first.context).sees("1 node")
    add_node(first, "Bergen")
    add_node(second, "Trondheim").sees("Both versions are kept")
    second.click("n:Oslo").sees("Both versions are kept").press("Got it")
    expect(second.page.get_by_text("Both versions are kept")).to_have_count(0)
    assert first.reload().sees("2 nodes").drawn("plain") == {"Oslo", "Bergen"}
    assert second.reload().sees("2 nodes").drawn("plain") == {"Oslo", "Trondheim"}
    expect(listed(first)).to_have_count(2)


def test_unsaved_changes_and_the_question_outlast_a_reload(visit):
    visitor = visit("what_if").click("l:12").type("Target Φ", "11")
    visitor.reload().sees("Now: Frankfurt – Munich failed").sees("That is 11 Gb/s")


def test_what_is_drawn_just_before_a_reload_is_there_after_it(visit, server):
    with Relay(server.port) as line:
        visitor = add_node(visit("network", line.url).press("New"), "s")
        line.delay = 0.5
        for x, name in ((150, "a"), (250, "b"), (350, "c")):  # the last stays in its box
            visitor.page.locator(".mfbp-canvas").click(position={"x": x, "y": 150})
            visitor.page.keyboard.type(name)
        line.delay = 0
        for _ in range(2):
            visitor.reload().sees("4 nodes")
            assert visitor.graph("view => view.nodes.getIds()") == ["n:s", "n:a", "n:b", "n:c"]
            expect(visitor.page.locator(".mfbp-error")).to_have_count(0)


def test_the_last_releases_copy_comes_over_and_a_damaged_one_is_handed_back(visit):
    document = (ROOT / "tests/formats/study_v1.json").read_bytes()
    study, packed = mfbp.read_study(document), base64.b64encode(zlib.compress(document, 1)).decode()
    visitor = visit("network")
    visitor.page.evaluate("text => localStorage.setItem('mfbp-study', text)", packed)
    visitor.reload().sees(study.network.name, ".mfbp-headline")
    opened = mfbp.read_study(visitor.press("Save").download("Download"))
    assert list(opened.network.links()) == list(study.network.links())
    assert (opened.question, opened.scenarios) == (study.question, study.scenarios)

    visitor.page.evaluate("sessionStorage.clear(), sessionStorage.setItem('mfbp-study', 'junk')")
    visitor.reload().sees("could not be opened")
    assert visitor.download("The work that did not open") == b"junk"
    expect(listed(visitor)).to_have_count(2)


def test_a_network_of_many_links_is_kept_and_one_of_too_many_is_announced(visit):
    rows = "".join(f"n{i % 150},n{150 + i // 150},1\n" for i in range(12_000))
    visitor = visit("network").upload(("wide.csv", f"source,target,capacity\n{rows}".encode()))
    expect(listed(visitor)).to_contain_text("12,000")
    visitor.reload().sees("12,000 one-way links")
    visitor.go("Learn").press("Use the six-node sample").reload().go("Network").tab("Generate")
    visitor.choose("Family", "Grid").type("Rows", "330").type("Columns", "330").press("Generate")
    visitor.sees("keeps networks of up to 200,000 links").sees("Download the open study")
    expect(listed(visitor)).to_contain_text("12,000")


def test_full_storage_is_announced_and_the_study_is_kept_once_there_is_room(visit):
    visitor = add_node(visit("network").press("New"), "Oslo")
    visitor.page.evaluate(
        """() => {
            const put = IDBObjectStore.prototype.put;
            globalThis.makeRoom = () => (IDBObjectStore.prototype.put = put);
            IDBObjectStore.prototype.put = () => {
                throw new DOMException("full", "QuotaExceededError");
            };
        }"""
    )
    add_node(visitor.press("New"), "Bergen").sees("storage is full")
    assert mfbp.read(visitor.download("Download the open study")).nodes == ("Bergen",)
    expect(listed(visitor.press("First steps")).first).to_contain_text("Not kept: Untitled")
    with visitor.page.expect_download() as started:
        do(visitor, "Download Untitled, which is not kept")
    assert mfbp.read(started.value.path().read_bytes()).nodes == ("Bergen",)
    visitor.page.evaluate("() => { makeRoom(); }")
    do(do(visitor.press("Undo"), "Delete Untitled"), "Delete for good")
    expect(visitor.page.get_by_text("storage is full")).to_have_count(0)
    assert visitor.reload().sees("1 node").drawn("plain") == {"Bergen"}
