import csv
import io

import mfbp
from mfbp import Link, Network


def square(tmp_path):
    """Two equal ways from a to d, each of 10, for a demand of 12."""
    links = [Link(*ends, 10, directed=False) for ends in ("ab", "bd", "ac", "cd")]
    network = Network.from_links(links, source="a", sink="d", demands=[("a", "d", 12)])
    mfbp.write(network, tmp_path / "square.json")
    return tmp_path / "square.json"


def choose_first_row(visitor):
    table = visitor.page.get_by_test_id("stDataFrame").first
    table.scroll_into_view_if_needed()
    box = table.bounding_box()
    visitor.page.mouse.click(box["x"] + 16, box["y"] + 50, delay=50)
    return visitor.settle()


def test_loads_failures_demands_paths_and_metrics(visit, tmp_path):
    visitor = visit("network").upload(square(tmp_path)).go("Traffic")
    visitor.sees("the busiest link is a → b, at 60%. Losing a – c takes it to 120%").settle()
    assert visitor.drawn("load medium") == {"1", "2", "3", "4"}
    first, *rest = csv.DictReader(io.StringIO(visitor.download("Table as CSV").decode("utf-8-sig")))
    assert (first["Load"], first["Worst load"], len(rest)) == ("6", "12", 7)

    choose_first_row(visitor).sees("Shown: without a – c").settle()
    assert (visitor.drawn("blocked"), visitor.drawn("load over")) == ({"3"}, {"1", "2"})
    visitor.press("Show no failure").click("l:2").sees("carries 1 demand: 6 toward d").settle()
    choose_first_row(visitor).sees("a → d sends 12 over 2 paths").settle()
    assert visitor.drawn("path") == {"1", "2", "3", "4"}

    visitor.press("Metrics").type("Metric", "5").sees("the busiest link is a → c, at 120%")
    visitor.press("Save as a scenario").sees("Saved as “Scenario 1”")
    visitor.choose("Routing", "Best routing").sees("With the best routing").sees("at 60%")
