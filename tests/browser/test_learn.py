from playwright.sync_api import expect

from mfbp import UNLIMITED, Network, Study, samples
from mfbp.formats import share_link
from mfbp.formats.share_link import Shared
from tests.analysis.test_lessons import solved_cost


def test_the_lessons(visit, tmp_path):
    visitor = (
        visit("learn")
        .press("Use the six-node sample")
        .sees("The flow is 0. The path s → a → d → t has room for 4 more.")
    )
    for _ in range(3):
        visitor.press("Forward")
    visitor.sees("runs against earlier flow").press("Forward").sees("10 is the maximum flow").press(
        "Back"
    ).sees("Step 4 of 5")

    visitor.tab("Be the blocker").click("l:3").click("l:4").click("l:5").sees(
        "Done at a cost of 5, but there is a cheaper way."
    )
    expect(visitor.figure("Optimum")).to_have_count(0)
    visitor.click("l:3").sees("nothing is cheaper: 3 is the optimum")
    visitor.page.get_by_text("Show the answers").click()
    expect(visitor.figure("Greedy's cost")).to_have_text("5")

    visitor.tab("One ILP").press("b. Penalty")
    expect(visitor.figure("With the penalty, as a linear program")).to_have_text("4")
    visitor.press("c. Dual cut").press("d. ILP")
    expect(visitor.figure("LP relaxation")).to_have_text("2.333")
    for suffix in ("lp", "mps"):
        (path := tmp_path / f"model.{suffix}").write_bytes(
            visitor.download(suffix.upper() + " file")
        )
        assert solved_cost(path) == 3

    visitor.tab("Two problems in one").sees("the least flow is 3")
    assert visitor.drawn("inside", 0) == visitor.drawn("inside", 1)
    assert visitor.drawn("blocked", 0) == visitor.drawn("kept", 1)

    visitor.tab("Surviving failures").sees(
        "Confirmed by trying each of the 7 links alone: the worst leaves 5"
    )

    visitor.tab("The experiment").type("Sizes", "8, 12").type("Networks of each size", "1")
    visitor.press("Run the experiment").sees("the fast method proved 6 of 6")
    assert visitor.download("Every solve as CSV").count(b",optimal,") == 12
    visitor.type("Sizes", "1,500.5").press("Run the experiment").sees("not “1500.5”")


def test_the_lessons_take_the_street_grid_and_an_unlimited_flow(visit):
    def lesson(study, tab):
        return visit(f"learn#{share_link.write(Shared(study, 'learn', tab))}").sees("from a link")

    lesson(samples.load("grid"), "1 · Flow and cut").settle().press("To the end").sees(
        "11 is the maximum flow"
    )
    links = [("s", "t", 3, 1), ("s", "a", UNLIMITED, 4), ("a", "t", UNLIMITED, 2)]
    unlimited = Study(Network.from_links(links, source="s", sink="t"))
    lesson(unlimited, "3 · One ILP").sees("Φ is 0 here").sees("the leader pays 3").sees("Bentoumi")
