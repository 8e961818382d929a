"""The same pages, on carried traffic."""

from playwright.sync_api import expect

import mfbp
from tests.browser.harness import ROOT


def test_a_planners_workbook_opens_on_the_worst_two_failures(visit):
    visitor = visit("network").upload(ROOT / "tests/formats/faults/workbook.xlsx").go("Solve")
    visitor.sees("Losing these 2 links drops 440 of 2,490 Gb/s; no other two drop more")
    expect(visitor.figure("Still carried")).to_have_text("2,050 of 2,490 Gb/s")
    failed = visitor.drawn("blocked")
    assert b"Why" in visitor.download("Table as CSV")

    visitor.go("Resilience").sees("Step shown on the graph")
    assert b"\n2,2050," in visitor.download("Table as CSV")
    visitor.go("What-if")
    for link in failed:
        visitor.click(f"l:{link}")
    visitor.sees("2,050 of 2,490 Gb/s is carried", ".mfbp-headline")
    visitor.tab("Critical elements").sees("The worst two together").settle()
    assert b",440,2050" in visitor.download("Table as CSV", index=1)


def test_assumed_demands_grow_are_hardened_and_get_another_metric(visit):
    visitor = visit("network").press("First steps").press("All traffic").go("Solve")
    visitor.sees("no demands yet").press("Type demands")
    expect(visitor.page.get_by_role("tab", name="Demands")).to_have_attribute(
        "aria-selected", "true"
    )
    expect(visitor.page.get_by_text("Type them here")).to_be_in_viewport()
    visitor.go("Solve").press("Assume a gravity matrix").sees("assumed, not measured")
    visitor.sees("With the best routing")
    visitor.page.get_by_role("slider", name="Growth").press("End")
    visitor.sees("Even with nothing lost, only")
    assert b"gamma" in visitor.settle().download("Model as LP")

    visitor.go("What-if").unfold("Fail from a list").type("New metric", "7").sees("metric 7")
    visitor.press("Save as a scenario").tab("Harden").sees("Protect th").press(
        "Apply this protection"
    )
    visitor.sees("Nothing needs protecting").go("Network").tab("Links")
    study = mfbp.read_study(visitor.press("Save").download("Download"))
    assert study.network.demands == mfbp.gravity(study.network).demands  # growth left them alone
    assert (study.question.growth, study.scenarios[0].link_changes) == (
        "300%",
        (("1", "metric", 7),),
    )


def test_demands_are_imported_where_they_are_missed(visit):
    visitor = visit("network").press("First steps").press("All traffic").go("What-if")
    file = {"name": "d.csv", "mimeType": "text/csv", "buffer": b"from,to,demand\ns,t,4\na,t,1"}
    visitor.page.locator("input[type=file]").set_input_files(file)
    visitor.sees("Imported 2 demands")
    expect(visitor.figure("Traffic carried")).to_have_text("5")
