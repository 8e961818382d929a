from playwright.sync_api import expect

import mfbp
from tests.analysis.test_upgrade import spur


def test_from_a_cut_to_a_plan_that_is_saved_and_applied(visit, tmp_path):
    mfbp.write(mfbp.Study(spur(), mfbp.Question("at_least", "10")), path := tmp_path / "spur.json")
    visitor = visit("network").upload(path).go("What-if").tab("Upgrade")
    visitor.sees("No capacity can help: losing Oslo – Hamburg cuts off Oslo").settle()
    assert (visitor.drawn("blocked"), visitor.drawn("outside")) == ({"1"}, {"Oslo"})

    visitor.unfold("Candidate routes").choose("Route from", "Bonn").choose("Route to", "Oslo")
    visitor.type("Price a module", "7").press("Add this route").sees("1 new route, at a cost of 7")
    visitor.reload().tab("Upgrade").sees("1 new route, at a cost of 7").unfold("Candidate routes")
    visitor.press("Remove my routes").sees("No capacity can help")

    visitor.choose("Prices", "By length").press("Plan with suggested routes")
    visitor.sees("Add 1 module of 10 on 1 new route").sees("they leave 10")
    expect(visitor.figure("Availability")).to_contain_text("99.8")
    expect(visitor.figure("Availability")).to_contain_text("→ 99.999")
    assert visitor.settle().drawn("new route") == {"route 1"}
    assert b"Berlin,Oslo,1,838,0,10,new route (suggested)" in visitor.download("Table as CSV")
    visitor.press("Save as a scenario").sees("Saved as “Upgrade 1”")
    visitor.press("Apply this plan").sees("Nothing needs buying")

    visitor.choose("Goal", "Limit utilisation").type("At most, in %", "50")
    visitor.sees("no link passes 50% after any one failure")
    expect(visitor.figure("Highest utilisation after any one failure")).to_have_text("80% → 40%")
