import json
import os
import subprocess
import sys
from decimal import Decimal

import pytest

import mfbp
from mfbp.paths import SAMPLES
from tests.analysis.test_lessons import solved_cost

ENDS = ["--source", "s", "--sink", "t"]
BACKBONE = SAMPLES / "backbone.json"


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text(
        "source,target,capacity,cost,id,groups,directed\n"
        "s,t,10.5,1,big,duct,yes\ns,a,3,5,in,duct,yes\na,t,2,5,out,,yes\n"
    )
    return path


@pytest.fixture
def ask(cli):
    def ask(*arguments):
        status, out, err = cli(*arguments, "--json")
        assert (status, err) == (0, "")
        return json.loads(out, parse_float=Decimal)

    return ask


@pytest.mark.parametrize("method", ["auto", "ilp", "interdiction"])
def test_solve_json(ask, table, method):
    answer = ask("solve", table, *ENDS, "--phi", "3", "--method", method)
    assert answer.pop("seconds") >= 0
    link = {
        "kind": "link",
        "id": "big",
        "cost": 1,
        "source": "s",
        "target": "t",
        "capacity": 10.5,
        "directed": True,
    }
    assert answer == {
        "status": "optimal", "cost": 1, "bound": 1, "max_flow": 12.5, "remaining_flow": 2, "phi": 3,
        "blocked": [link], "source_side": ["s", "a"], "method": method,
    }  # fmt: skip


def test_the_other_commands_json(ask, table):
    interdiction = ask("interdict", table, *ENDS, "--budget", "5", "--method", "blocker")
    assert (interdiction["budget"], interdiction["remaining_flow"], interdiction["cost"]) == (
        5,
        2,
        1,
    )
    steps = ask("sweep", table, *ENDS)["steps"]
    assert [(s["cost"], s["remaining_flow"], len(s["blocked"])) for s in steps] == [
        (0, 12.5, 0),
        (1, 2, 1),
        (6, 0, 2),
    ]
    pairs = ask("pairs", table, "--phi", "0", "--undirected")["pairs"]
    assert [(p["source"], p["sink"], p["max_flow"], p["zeta"]) for p in pairs] == [
        ("s", "a", 5, 2),
        ("t", "a", 5, 2),
        ("s", "t", 12.5, 2),
    ]
    assert len(ask("pairs", table, "--phi", "0", "--source", "s")["pairs"]) == 2
    hardening = ask("harden", table, *ENDS, "--at-least", "3", "--failures", "1")
    assert (hardening["cost"], [e["id"] for e in hardening["protected"]]) == (1, ["big"])
    weak = ask("critical", table, *ENDS, "--phi", "0")
    assert (weak["losses"][0]["lost_flow"], len(weak["alternatives"])) == (10.5, 2)


def test_failure_models_and_several_terminals(ask, table):
    assert ask("solve", table, *ENDS, "--phi", "0", "--fail", "groups")["blocked"] == [
        {"kind": "group", "id": "duct", "cost": 1}
    ]
    assert ask("solve", table, *ENDS, "--phi", "11", "--fail", "nodes")["blocked"] == [
        {"kind": "node", "id": "a", "cost": 1}
    ]
    assert ask("solve", table, *ENDS, "--sink", "a", "--phi", "100%")["max_flow"] == 13.5
    assert ask("solve", table, *ENDS, "--phi", "0", "--fail", "nodes")["status"] == "infeasible"


def test_nodes_and_groups_take_costs_and_protection(ask, table):
    def blocked(*flags):
        answer = ask("solve", table, *ENDS, "--phi", "11", "--fail", "nodes,groups", *flags)
        return [(element["id"], element["cost"]) for element in answer["blocked"]]

    assert blocked("--node-cost", "a", "2.5", "--group-cost", "duct", "3") == [("a", 2.5)]
    assert blocked("--protect-node", "a", "--group-cost", "duct", "3") == [("duct", 3)]
    assert blocked("--protect-group", "duct", "--node-cost", "a", "9") == [("a", 9)]
    prices = ["--node-protection-cost", "a", "4", "--group-protection-cost", "duct", "6"]
    question = ["--phi", "11", "--fail", "nodes,groups", "--failures", "1"]
    assert ask("harden", table, *ENDS, *question, *prices)["cost"] == 10


def test_a_target_of_a_few_bits_is_pointed_out(cli, tmp_path):
    (path := tmp_path / "rates.csv").write_text("from,to,capacity,directed\ns,t,100G,yes")
    assert "write 20G" in cli("solve", path, *ENDS, "--phi", "20")[2]
    assert cli("solve", path, *ENDS, "--phi", "20G")[2] == ""


def test_compare(ask, table):
    changes = [
        "--without-link",
        "big",
        "--set-capacity",
        "out",
        "9",
        "--add-two-way-link",
        "t",
        "s",
        "1",
    ]
    outlooks = ask("compare", table, *ENDS, "--phi", "2", *changes)["outlooks"]
    assert [(one["curve"]["max_flow"], one["zeta"]) for one in outlooks] == [(12.5, 1), (4, 1)]


def test_a_study_brings_its_question(cli):
    status, out, _ = cli("solve", BACKBONE)
    assert status == 0
    assert out.startswith(
        "Losing these 2 links cuts Paris → Vienna from 38 to 8 Gb/s; nothing cheaper gets "
        "it to 10 Gb/s or below."
    )


def test_no_time_gives_an_answer_that_is_not_called_optimal(ask):
    answer = ask("solve", BACKBONE, "--time-limit", "0")
    assert answer["status"] == "time_limit"
    assert answer["bound"] <= 2 <= answer["cost"]


def test_files_are_written(cli, table, tmp_path):
    assert (
        "cannot hold: the source and the sink"
        in cli("convert", table, tmp_path / "a.csv", *ENDS)[1]
    )
    assert "cannot hold" not in cli("convert", table, tmp_path / "a.xlsx", *ENDS)[1]
    assert list(mfbp.read(tmp_path / "a.xlsx").links()) == list(mfbp.read(table).links())
    cli("model", table, tmp_path / "a.lp", *ENDS, "--phi", "0")
    assert solved_cost(tmp_path / "a.lp") == 6
    cli("report", BACKBONE, tmp_path / "a.html")
    assert "Losing these 2 links" in (tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "FILE", "--phi", "1"], "No source is set"),
        (["solve", "FILE", *ENDS], "Give a target"),
        (["solve", "FILE", *ENDS, "--phi", "x"], "not a number"),
        (["solve", "FILE", *ENDS, "--phi", "-3"], "negative"),
        (["solve", "FILE", *ENDS, "--phi", "1", "--at-least", "1"], "not allowed with"),
        (
            ["solve", "FILE", "--source", "s", "--sink", "q", "--phi", "1"],
            "“q” is not in the network",
        ),
        (["solve", "missing.csv", "--phi", "1"], "Cannot read missing.csv"),
        (["sweep", "FILE", *ENDS, "--node-cost", "q", "1"], "“q” is not in the network"),
        (["sweep", "FILE", *ENDS, "--group-cost", "duct", "x"], "cost of a group is not a number"),
        (["interdict", "FILE", *ENDS], "Give a budget"),
        (["harden", "FILE", *ENDS, "--phi", "1", "--failures", "-1"], "whole number"),
        (["pairs", "FILE", "--phi", "demand"], "no demands"),
        (["compare", "FILE", *ENDS, "--phi", "1", "--without-link", "x"], "No link has the id"),
        (["convert", "FILE", "out.pdf"], "does not end in a format"),
        (["convert", "FILE", "no/such/folder.csv"], "Cannot write"),
        (["convert", "FILE", "out.json", "--phi", "banana"], "not a number"),
        (["solve", "FILE", "--traffic", "--phi", "0"], "(--demands)"),
        ([], "required"),
    ],
)
def test_bad_input_is_one_line_and_status_2(cli, table, arguments, message):
    status, out, err = cli(*(table if argument == "FILE" else argument for argument in arguments))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_the_only_group_can_be_taken_out(ask, table):
    question = ["--phi", "0", "--fail", "groups", "--without-group", "duct"]
    outlooks = ask("compare", table, *ENDS, *question)["outlooks"]
    assert [(one["curve"]["max_flow"], one["zeta"]) for one in outlooks] == [(12.5, 1), (0, 0)]


def test_a_pipe_in_a_windows_code_page_keeps_every_character():
    command = [sys.executable, "-m", "mfbp", "sweep", BACKBONE, "--unit-costs"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    out = subprocess.run(command, env=environment, check=True, capture_output=True).stdout.decode()
    assert "Paris → Vienna" in out and "ζ" in out


def test_all_traffic(cli, table, tmp_path):
    (demands := tmp_path / "demands.csv").write_text("source,target,demand\ns,t,8\ns,a,2")

    def ask(command, *more):
        status, out, _ = cli(command, table, *more, "--traffic", "--demands", demands, "--json")
        assert status == 0
        return json.loads(out)

    worst = ask("interdict", "--budget", "1")
    assert (worst["offered"], worst["max_flow"], worst["remaining_flow"]) == (10, 10, 3)
    assert ask("solve", "--phi", "50%")["blocked"][0]["id"] == "big"
    assert ask("sweep", "--scale-demands", "200%", "--up-to", "0")["max_flow"] == 13.5
    assert ask("sweep", "--both-ways")["offered"] == 20
    assert ask("critical")["doubles"][0]["remaining_flow"] == 0
    assert ask("harden", "--at-least", "100%", "--failures", "1")["cost"] == 2
    assert ask("compare", "--phi", "0", "--without-link", "in")["outlooks"][1]["zeta"] == 1
    assert ask("model", tmp_path / "a.lp", "--phi", "0")["offered"] == 10
    assert solved_cost(tmp_path / "a.lp") == 6
    _, out, _ = cli(
        "interdict", table, "--traffic", "--demands", demands, "--budget", "1", "--unit-costs"
    )
    assert out.startswith("Losing this link drops 7 of 10; no other single failure drops more.")


def test_nothing_flows_but_two_way_links_would(cli, table):
    out = cli("solve", table, "--source", "t", "--sink", "s", "--phi", "0")[1]
    assert "If its one-way links were two-way, it would carry 12.5." in out
