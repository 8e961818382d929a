"""Small files shaped like real ones that were once misread, each with its right result."""

import csv
import json
import shlex
from pathlib import Path

import pytest

FAULTS = Path(__file__).with_name("faults")
ROWS = list(csv.DictReader(FAULTS.with_suffix(".csv").read_text().splitlines()))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_fault(row, cli):
    ends = ["--source", row["source"], "--sink", row["sink"]]
    command = ["solve", FAULTS / row["file"], *ends, "--phi", "0", *shlex.split(row["flags"])]
    status, out, err = cli(*command)
    assert row["says"].lower() in (out + err).replace(str(FAULTS / row["file"]), "").lower()
    assert (status == 0) == (row["outcome"] == "opens"), err
    if status == 0:
        result = json.loads(cli(*command, "--json")[1])
        for key in filter(row.get, ("max_flow", "cost")):
            assert result[key] == int(row[key])
