import json

import pytest

from mfbp import Scenario
from mfbp.analysis.loads import growth, loads
from mfbp.analysis.upgrade import upgrade
from mfbp.paths import SAMPLES
from mfbp.views.loads import FULL, loads_drawing, loads_table
from mfbp.views.upgrade import upgrade_drawing
from mfbp.views.wording import loads as words
from mfbp.views.wording.upgrade import upgrade_facts, upgrade_verdict
from tests.analysis.test_loads import square
from tests.analysis.test_upgrade import spur

CARRIER = SAMPLES / "carrier.json"


def styles(drawing):
    return [link.style for link in drawing.links]


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (1e-6, "<0.1%"), (0.9999, "<100%"), (1 + 1e-15, "100%"), (1.0001, ">100%")],
)
def test_a_rounded_percentage_never_hides_an_overload(share, text):
    assert words.percent(share) == text


def test_the_verdict_claims_only_what_was_tried():
    assert words.loads_verdict(loads(square(), failures=1)).endswith("no other failure does worse.")
    hurried = loads(square(), failures=2, time_limit=0)
    assert "worse" not in words.loads_verdict(hurried)
    assert words.loads_facts(hurried) == ["Only 0 of the 10 failure sets were tried."]


def test_growth_is_rounded_down():
    assert words.growth_text(growth(square())) == (
        "With the best routing, this traffic can grow by 66.6%. After any one failure, every "
        "demand must shrink to 83.3% for all to fit (the worst is a – b)."
    )


def test_the_picture_and_the_table_show_each_direction():
    result = loads(square(), scenario=Scenario(failed_nodes="c"))
    drawing = loads_drawing(result)
    assert styles(drawing) == ["load over", "load over", "lost", "lost"]
    assert drawing.links[0].caption == "120 / 0%"
    lines = loads_table(result, FULL).csv().decode("utf-8-sig").splitlines()
    assert (len(lines), lines[1]) == (9, "a,b,1.2,12,10,1,1")


def test_an_impossible_upgrade_names_and_shows_its_cut():
    result = upgrade(spur(), at_least=10, failures=1, module=10, fail="nodes")
    assert "losing node Hamburg cuts off Oslo" in upgrade_verdict(result)
    drawing = upgrade_drawing(result)
    assert styles(drawing).count("new route") == 2
    assert [node.style for node in drawing.nodes[:2]] == ["outside", "failed"]


def test_an_ecmp_plan_warns_of_traffic_that_it_cannot_carry():
    result = upgrade(spur(), max_utilisation="80%", failures=1, module=10)
    assert "losing Oslo – Hamburg cuts off Oslo" in upgrade_facts(result)[-1]


def test_the_commands_json(cli):
    def ask(*arguments):
        return json.loads(cli(*arguments, "--failures", "1", "--json")[1])

    before = ask("loads", CARRIER)
    assert (before["max_utilisation"], len(before["links"])) == (0.93, 44)
    assert ask("loads", CARRIER, "--scale-demands", "2")["max_utilisation"] == 1.86
    assert ask("loads", CARRIER, "--set-metric", "1", "999")["links"][0]["load"] == 0
    plan = ask(
        "upgrade", CARRIER, "--routing", "ecmp", "--max-utilisation", "80%", "--module", "100G"
    )
    over = {row["id"] for row in before["links"] if row["worst_utilisation"] > 0.8}
    assert {row["id"] for row in plan["upgrades"]} == over
