import csv
import json
import threading
from dataclasses import replace

import pytest

import mfbp
from mfbp.analysis import experiment as module
from mfbp.analysis.experiment import experiment
from mfbp.cli.main import main
from mfbp.views import experiment as views


def test_every_row_can_be_made_again_from_its_own_cells():
    result = experiment([14, 8], density=0.5, seeds=2, limit_each=60)
    assert (result.status, len(result.trials), result.total) == ("optimal", 24, 24)
    for row in result.trials:
        network = mfbp.random_network(row.nodes, 0.5, seed=row.seed)
        assert row.cost == row.bound == mfbp.solve(network, f"{row.percent}%").cost
    assert views.verdict(result) == (
        "Within 60 s each, the fast method proved 12 of 12 and the plain ILP proved 12 of 12."
    )
    boxes = [trace for trace in views.times_chart(result).data if trace.type == "box"]
    assert [(box.name, len(box.y)) for box in boxes] == [("fast method", 12), ("plain ILP", 12)]


def test_a_solve_that_passes_its_limit_is_counted_as_not_proved():
    result = experiment([40], seeds=1, methods="ilp", limit_each=0.0001)
    assert result.status == "optimal"
    assert views.verdict(result).endswith("the plain ILP proved 0 of 3.")


def test_a_solve_that_is_not_proved_had_all_its_time():
    trials = experiment([120], seeds=1, methods="ilp", limit_each=0.04).trials
    assert all(trial.seconds > 0.039 for trial in trials if trial.status != "optimal")


def test_stopping_keeps_what_was_finished():
    stop, heard = threading.Event(), []

    def progress(news):
        heard.append(news.partial)
        stop.set()

    result = experiment([10], stop=stop, progress=progress)
    assert (result.status, result.trials) == ("time_limit", heard[0].trials)
    assert views.verdict(result).startswith("After 1 of 18 solves, within 2 s each")


def test_methods_that_contradict_each_other_are_an_error(monkeypatch):
    def wrong(*arguments, method, **options):
        found = mfbp.solve(*arguments, **options)
        return replace(found, cost=0, bound=0, method=method) if method == "ilp" else found

    monkeypatch.setattr(module, "solve", wrong)
    with pytest.raises(mfbp.SolverError, match="disagree on 20 nodes"):
        experiment([20], seeds=1)


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        ("--nodes ten", "number of nodes must be a whole number from 2"),
        ("--nodes 10 100000", "the limit is"),
        ("--density 2", "density above 0, at most 1"),
        ("--seeds 0", "seeds must be a whole number from 1"),
        ("--limit-each 0", "above 0 seconds"),
        ("--csv no/such/folder.csv", "cannot be written"),
    ],
)
def test_bad_input_is_refused_before_any_work(flags, says, capsys):
    assert main(["experiment", *flags.split()]) == 2
    assert says in capsys.readouterr().err


def test_the_command_writes_the_rows(tmp_path, capsys):
    path = tmp_path / "rows.csv"
    flags = ["--nodes", "10", "12", "--seeds", "1", "--method", "auto", "--csv", str(path)]
    assert main(["experiment", *flags, "--json"]) == 0
    trials = json.loads(capsys.readouterr().out)["trials"]
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert [(row["nodes"], row["phi_percent"], row["cost"]) for row in rows] == [
        (str(nodes), str(percent), str(trial["cost"]))
        for (nodes, percent), trial in zip(
            [(n, p) for n in (10, 12) for p in (30, 60, 90)], trials, strict=True
        )
    ]
