from playwright.sync_api import expect

import mfbp


def test_try_it(visit):
    visitor = visit("what_if").click("l:12")  # Frankfurt – Munich
    expect(visitor.figure("Flow")).to_have_text("38 Gb/s → 24 Gb/s")
    expect(visitor.figure("Failures tolerated")).to_have_text("1 → 0")
    visitor.click("l:12").click("n:Milan")
    expect(visitor.figure("Flow")).to_have_text("38 Gb/s → 34 Gb/s")
    assert visitor.drawn("failed") == {"Milan"}
    visitor.type("Scenario name", "*Milan* down").press("Save as a scenario").press(
        "Drop the changes"
    )
    assert b"*Milan* down,node Milan failed,34,2,1" in visitor.download("Table as CSV")

    visitor.unfold("Fail from a list").choose("From", "Paris").choose("To", "Vienna").type(
        "Capacity", "20G"
    )
    expect(visitor.figure("Flow")).to_have_text("38 Gb/s → 58 Gb/s")
    visitor.press("Save as a scenario").press("Drop the changes").type("Capacity", "5G")
    expect(visitor.page.get_by_role("button", name="Show it above").first).to_be_disabled()
    visitor.type("Target Φ", "50%").press("Keep them").sees("The target stays 19 Gb/s")
    assert b",63," in visitor.download(
        "Table as CSV"
    )  # the saved link comes on top of the kept one
    visitor.go("Network").sees("28 two-way links")
    study = mfbp.read_study(visitor.press("Save").download("Download"))
    assert (study.scenarios[0].failed_nodes, study.question.target) == (("Milan",), "19")
    visitor.page.keyboard.press("Escape")
    visitor.press("Undo").go("What-if")
    expect(visitor.figure("Flow")).to_have_text("38 Gb/s → 43 Gb/s")  # being tried again


def test_a_link_that_failed_with_its_group_comes_back_with_it(visit):
    visitor = visit("what_if").unfold("Fail from a list").choose("Failed groups", "Danube")
    visitor.page.keyboard.press("Escape")
    visitor.sees("Now: group Danube failed").click(f"l:{min(visitor.drawn('blocked'))}")
    expect(visitor.figure("Flow")).to_have_text("38 Gb/s")


def test_critical_elements_and_groups(visit):
    visitor = visit("what_if").tab("Critical elements")
    visitor.sees(
        "The worst single failure is Amsterdam – Hamburg (tied with 2 others): it cuts "
        "Paris → Vienna from 38 to 24 Gb/s"
    )
    visitor.sees("a tie of 2 sets").press("Groups").sees("The worst single failure is group Danube")


def test_weakest_pairs(visit):
    visitor = visit("what_if").tab("Weakest pairs").sees("Among 120 pairs")
    visitor.unfold("Choose the nodes").page.get_by_text("Use each pair's own demand").click()
    visitor.sees("the weakest is London – Frankfurt: 1 failure (London – Amsterdam)").settle()
    cell = visitor.page.locator(".scatterlayer .point").first
    cell.scroll_into_view_if_needed()
    box = cell.bounding_box()
    visitor.page.mouse.click(box["x"] + 7, box["y"] + 7, delay=50)
    visitor.sees("cuts London → Frankfurt from 40 to 20 Gb/s; nothing cheaper gets it to 25 Gb/s")


def test_harden(visit):
    visitor = visit("what_if").tab("Harden").sees("Protect this link, at a cost of 1")
    assert visitor.drawn("protect") == {"12"}
    visitor.press("Apply this protection").sees("Nothing needs protecting").go("Solve")
    expect(visitor.figure("Failures tolerated")).to_have_text("2")


def test_the_report_opens_offline(visit, tmp_path):
    visitor = visit("what_if").tab("Report")
    (path := tmp_path / "report.html").write_bytes(visitor.download("Download the report"))
    visitor.page.goto(path.as_uri())
    visitor.sees("Losing these 2 links", ".verdict").sees("Assumptions", "h2")
    assert visitor.drawn("blocked") == {"9", "12"}
    expect(visitor.page.locator("#curve .point")).to_have_count(5)


def test_the_worst_two_take_one_click_and_stay_the_question(visit):
    visitor = visit().press("Worst failures").sees("cuts Paris → Vienna from 38 to 8 Gb/s")
    visitor.go("What-if").click("l:12")
    expect(visitor.figure("Left after the worst 2 failures")).to_have_text("8 Gb/s → 4 Gb/s")
    visitor.tab("Critical elements").sees("other sets that do as much harm")
    assert len(visitor.drawn("blocked")) == 2
    visitor.type("How many fail", "1").tab("Harden").sees("after any single failure")
