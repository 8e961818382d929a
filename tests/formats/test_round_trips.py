import csv
import io
import json
import random
import re
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pytest

import mfbp
from mfbp import Link, Question, Scenario, Study
from mfbp.formats import study_file
from mfbp.formats.shared import records
from mfbp.formats.writing import FORMATS
from mfbp.model import edits
from mfbp.model.attributes import ATTRIBUTES
from mfbp.model.demands import Demands
from tests.oracle import small_network

NAMES = [
    "<b>x</b>",
    "*a*",
    "href",
    "=1+1",
    "'=2",
    "-1",
    "@x",
    "NA",
    "None",
    "007",
    "1e5",
    "Zürich",
    'say "hi", ok; fine',
    "a\nb",
    "#1",
    "]]>&amp;",
    "東京",
    "source",
]


def odd_study(seed):
    rng = random.Random(seed)
    network = small_network(seed, links=10, groups=True, terminals=1 + seed % 2)
    for old, new in zip(network.nodes, rng.sample(NAMES, 5), strict=True):
        network = edits.rename_node(network, old, new)
    network = edits.change_link(network, 1, id=rng.choice(NAMES), assumed=True, groups=["=g"])
    a, b = network.nodes[1:3]
    network = replace(
        network,
        positions=np.random.default_rng(seed).normal(0, 20, (5, 2)),
        geographic=bool(seed % 2),
        name=rng.choice(NAMES),
        unit=rng.choice(["", "Gb/s", "veh/h"]),
        no_transit=frozenset([a]),
        demands=Demands.of([(a, b, 3)]),
    )
    scenario = Scenario(
        "*plan*", ("1",), (a,), ("x",), (("3", mfbp.UNLIMITED),), (Link(a, b, 0.5, id="new 1"),)
    )
    return Study(
        network,
        Question("at_least", "60%", "2.5", True, ("links", "groups")),
        (scenario,),
        "notes\n<i>",
    )


@pytest.mark.parametrize("seed", range(30))
def test_every_writer(seed):
    study = full_study(seed) if seed % 2 else odd_study(seed)
    network = study.network
    back = {name: mfbp.read_study(format.write(study)) for name, format in FORMATS.items()}

    assert back["study"] == study
    assert FORMATS["study"].write(back["study"]) == FORMATS["study"].write(study)
    assert back["graphml"].network == replace(network, demands=Demands.of(()), group_risks={})
    for name in ("csv", "excel"):
        assert list(back[name].network.links()) == list(network.links())
        assert back[name].network.unit == network.unit
    assert by_name(back["excel"].network) == by_name(network)
    assert back["excel"].description == back["graphml"].description == study.description

    dimacs = back["dimacs"].network
    assert (dimacs.nodes, dimacs.sources, dimacs.sinks, dimacs.unit) == (
        network.nodes,
        network.sources,
        network.sinks,
        network.unit,
    )
    flow = mfbp.solve(replace(network, no_transit=frozenset()), 0).max_flow
    assert flow in (mfbp.solve(dimacs, 0).max_flow, mfbp.UNLIMITED)


def by_name(network):
    """All but the links, whatever the order of the nodes."""
    nodes = {
        name: (
            point,
            network.roles.get(name),
            network.node_risk(name),
            network.node_extra.get(name),
        )
        for name, point in zip(network.nodes, network.positions.tolist(), strict=True)
    }
    groups = {name: network.group_risk(name) for name in network.groups}
    demands = list(network.demands), network.demands.assumed
    return nodes, groups, demands, network.name, network.geographic, network.no_transit


def test_unused_columns_are_written_back_and_stay_unused():
    text = b"from,to,capacity,cost,Owner,Status\na,b,1,7,Acme,Live"
    study = mfbp.read_study(text, cost_column="")
    for name in ("study", "csv", "excel", "graphml"):
        link = mfbp.read(FORMATS[name].write(study)).link(0)
        assert (link.cost, dict(link.extra)) == (
            1,
            {"cost": "7", "Owner": "Acme", "Status": "Live"},
        )


def test_dimacs_has_one_source_and_one_sink_or_says_so(tmp_path):
    network = mfbp.Network.from_links([("a", "c", 1), ("b", "c", 2), ("c", "d", 9)])
    assert "source and a sink" in mfbp.write(network, tmp_path / "a.max")[0]
    mfbp.write(network.between(["a", "b"], "d"), tmp_path / "a.max")
    lines = (tmp_path / "a.max").read_text().splitlines()
    assert sorted(line[-1] for line in lines if line[0] == "n") == ["s", "t"]
    bare = "\n".join(line for line in lines if line[0] != "c")
    assert mfbp.solve(mfbp.read(bare.encode()), 0).max_flow == 3


def test_a_study_saved_in_format_1_opens_whole():
    study = mfbp.read_study(Path(__file__).with_name("study_v1.json"))
    assert study.question == Question("at_least", "60%", "2.5", True, ("links", "groups"))
    before = json.loads(Path(__file__).with_name("study_v1.json").read_bytes())
    before["question"] |= {"traffic": False, "growth": "100%", "failures": 0}
    before["scenarios"][0]["link_changes"] = []
    assert json.loads(FORMATS["study"].write(study)) == before | {"version": 2}


def test_a_newer_study_is_refused_by_version():
    with pytest.raises(mfbp.InputError, match="version 3, and this mfbp reads up to version 2"):
        mfbp.read(b'{"format": "mfbp-study", "version": 3}')


@pytest.mark.parametrize("long", [1000, 0], ids=["an entry a line", "a column a line"])
@pytest.mark.parametrize("seed", range(5))
def test_a_study_holds_everything(seed, long, monkeypatch):
    monkeypatch.setattr(records, "LONG", long)
    study = full_study(seed)
    assert mfbp.read_study(FORMATS["study"].write(study)) == study


def full_study(seed):
    """Every declared attribute is set somewhere, and so is all else that the model has."""
    study = odd_study(seed)
    network = study.network
    a, b = network.nodes[1:3]
    values = {"capacity": 12.5, "number": 0.001, "share": 0.9999}
    optional = [x for x in ATTRIBUTES if x.default is None and x.name != "capacity"]

    def given(kind):
        return {x.name: values[x.type] for x in optional if kind in x.kinds}

    network = edits.change_link(network, 2, **given("link"), directed=False, extra={"Owner": '"é'})
    network = edits.set_risk(network, "node", a, **given("node"))
    network = edits.set_risk(network, "group", "=g", **given("group"))
    demands = replace(Demands.of([(a, b, 0.25), (b, a, mfbp.UNLIMITED)]), assumed=True)
    changes = [("3", "metric", 20), ("3", "reverse_capacity", "inf"), ("4", "groups", ["x"])]
    return replace(
        study,
        network=replace(network, demands=demands, node_extra={b: {"Tier": "Core"}}),
        question=replace(study.question, traffic=True, growth="130%", failures=2),
        scenarios=(*study.scenarios, Scenario("more", link_changes=changes)),
    )


@pytest.mark.parametrize(
    ("change", "note"),
    [
        ({"scenario": []}, "“scenario” in the study is not known.* mean “scenarios”"),
        ({"links": [{"source": "a", "target": "b", "capacity": 1, "protectd": True}]}, "protectd"),
        ({"links": [{"source": "a", "target": "b", "capacity": 1, "length": "far"}]}, "“length”"),
        ({"question": {"taget": 3}}, "“taget” in “question”"),
        ({"question": {"target": "banana"}}, "cannot be asked.*banana"),
        ({"groups": [{"name": "Duct", "protected": True}]}, "“Duct”. Did you mean “duct”"),
    ],
)
def test_slips_in_version_1_are_notes(change, note):
    link = {"source": "a", "target": "b", "capacity": 1, "groups": ["duct"]}
    document = {"format": "mfbp-study", "version": 1, "links": [link]}
    assert study_file.read(document).notes == ()
    assert re.search(note, study_file.read(document | change).notes[0])


def test_no_cell_is_a_formula():
    study = Study(mfbp.Network.from_links([Link("=1+1", "@x", 1, id="+7", groups=["-g"])]))
    row = list(csv.reader(io.StringIO(FORMATS["csv"].write(study).decode("utf-8-sig"))))[1]
    assert [cell for cell in row if cell[:1] in "=+-@"] == []
    cells = openpyxl.load_workbook(io.BytesIO(FORMATS["excel"].write(study))).active[2]
    assert (cells[0].value, cells[0].data_type) == ("=1+1", "s")


def test_networkx_reads_the_graphml():
    graph = nx.read_graphml(io.BytesIO(FORMATS["graphml"].write(Study(mfbp.grid_network(2, 2)))))
    assert (
        nx.maximum_flow_value(graph, "n4", "n5") == mfbp.solve(mfbp.grid_network(2, 2), 0).max_flow
    )


def test_writing_says_what_is_left_out(tmp_path):
    study = odd_study(0)
    assert mfbp.write(study, tmp_path / "a.json") == ()
    assert {
        "positions",
        "scenarios",
        "the name",
        "the description",
        "the source and the sink",
    } <= set(mfbp.write(study, tmp_path / "a.csv"))
    assert "costs" in mfbp.convert(tmp_path / "a.json", tmp_path / "a.max")
    assert mfbp.write(mfbp.Network.from_links([("a", "b", 1)]), tmp_path / "b.csv") == ()
