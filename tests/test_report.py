"""The report's sections follow the study, agree with each other, and cut nothing short."""

import html
import re
from dataclasses import replace
from datetime import date

import pytest

import mfbp
from mfbp import InputError, Link, Network, Scenario
from mfbp.views.report import failures


def text_of(report):
    body = re.sub(r"(?s)<(script|style).*?</\1>", "", report.html)
    return html.unescape(re.sub(r"(\s*<[^>]+>\s*)+", " | ", body))


def sections(report):
    return re.findall(r"<h2>(.*?)</h2>", report.html.partition("<body>")[2])


def twins(**attributes):
    links = [Link("s", "t", capacity, directed=False, **attributes) for capacity in (10, 30)]
    return Network.from_links(links, source="s", sink="t")


def test_sections_follow_what_the_study_holds():
    always = ["Worst failures", "What to protect", "What to buy", "Assumptions"]
    assert sections(mfbp.report(twins(), 0)) == always
    assert sections(mfbp.report(twins(protected=True), 0)) == ["Worst failures", "Assumptions"]
    assert "Availability" in sections(mfbp.report(twins(), 0, link_availability=0.9))
    full = twins(length=500).with_demands([("s", "t", 12)])
    assert sections(mfbp.report(full, 0, scenarios=[Scenario("one", "1")])) == [
        always[0],
        "Loads",
        "Availability",
        *always[1:3],
        "Scenarios",
        always[3],
    ]


def test_its_figures_are_the_known_ones():
    network = twins(availability=0.9).with_demands([("s", "t", 12)])
    days = {date.today().isoformat()}
    made = mfbp.report(network, at_least=25, module=10, file="twins.csv")
    days.add(date.today().isoformat())
    text = text_of(made)
    assert made.status == "optimal" and any(f"{day} · twins.csv" in text for day in days)
    for sentence in (
        "from 40 to 10",
        "s – t (link 2)",
        "to 120%",
        "at least 25 for 90% of the time",
        "Protect this link",
        "Add 2 modules of 10",
        "now 90%, becomes 99%",
        "independent",
    ):
        assert sentence in text


def test_the_verdict_and_the_table_show_the_same_flow():
    links = [("s", "t", capacity) for capacity in (5, 6, 7, 20)]
    network = Network.from_links(links, source="s", sink="t")
    for phi in (33, 17):
        made = mfbp.report(network, phi)
        count = mfbp.solve(network, phi).cost
        assert f"to {mfbp.interdict(network, count).remaining_flow};" in made.verdict


def test_no_list_is_cut_short():
    sites = [f"site{number:02}" for number in range(70)]
    links = [Link("s", site, 9, protected=True) for site in sites]
    links += [Link(site, "t", 1) for site in sites]
    network = Network.from_links(links, source="s", sink="t")
    storm = Scenario("storm", failed_nodes=sites[:9])
    text = text_of(mfbp.report(network, 0, scenarios=[storm]))
    assert not re.search(r"and \d+ more|The first \d+", text)
    # In the verdict, the worst sets and the single failures; and once as protected.
    assert all(text.count(f"{site} → t") >= 3 and f"s → {site}" in text for site in sites)
    assert "node site08" in text and len(text) < 15_000


def test_a_huge_list_gets_a_narrower_caption(monkeypatch):
    monkeypatch.setattr(failures, "_MOST_STEPS", 12)
    monkeypatch.setattr(failures, "_MOST_SINGLES", 12)
    links = [("s", "t", 1 + number // 5) for number in range(15)]
    text = text_of(mfbp.report(Network.from_links(links, source="s", sink="t"), "99%"))
    assert "of each number up to 10" in text and "(link 6)" in text
    assert "loses more than 1 |" in text and "5 single failures lose 1 or less" in text


def test_all_traffic_needs_no_terminals():
    ring = [Link(a, b, 10, directed=False, availability=0.9) for a, b in ("ab", "bc", "ca")]
    network = Network.from_links(ring, demands=[("a", "b", 8), ("a", "c", 7)])
    made = mfbp.report(network, at_least="100%", traffic=True, module=5)
    text = text_of(made)
    assert (made.status, made.offered) == ("optimal", 15)
    for sentence in (
        "all traffic",
        "81% of the time",
        "The worst double failures",
        "Add 2 modules",
    ):
        assert sentence in text


def test_names_stay_text():
    name = "</script><img src=x onerror=alert(1)>$title"
    links = [Link(name, "t", 1, groups=["<i>"], length=9)] * 2
    network = Network.from_links(links, source=name, sink="t", demands=[(name, "t", 2)])
    made = mfbp.report(replace(network, name=name), 0, fail="groups", description=name, file=name)
    assert "<img src=x" not in made.html and f"{name} → t" in text_of(made)


def test_a_report_out_of_time_says_so():
    network = mfbp.grid_network(8, 12, costs=(1, 9), seed=1)
    made = mfbp.report(network, "30%", link_availability=0.9, time_limit=0)
    assert made.status == "time_limit" and "not yet within 1%" in text_of(made)


@pytest.mark.parametrize("option", [{"module": "x"}, {"failures": -1}, {"link_availability": 2}])
def test_a_wrong_setting_is_refused(option):
    with pytest.raises(InputError):
        mfbp.report(twins(), 0, **option)
