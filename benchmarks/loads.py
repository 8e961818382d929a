"""Link loads: the reference values, NetGraph beside mfbp, and a 200-node sweep.

Run `python -m benchmarks.loads`. NetGraph comes from the Python in $MFBP_NETGRAPH_PYTHON, by
default this one (`pip install ngraph`).
"""

import contextlib
import csv
import itertools
import json
import math
import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import psutil

import mfbp
from benchmarks.common import REFERENCE, run_parts, timed, verdict
from tests.traffic_oracle import reference_network

COGENTCO_WORST = 2.695476


def close(ours, listed):
    return math.isclose(ours, float(listed), abs_tol=1e-6)


def reference_values():
    checked, wrong = 0, []
    for row in csv.DictReader((REFERENCE / "traffic.csv").read_text().splitlines()):
        network = reference_network(row["name"])
        questions = {f"ecmp_{k}": {"failures": k} for k in range(3)}
        if row["name"] == "Cogentco":
            del questions["ecmp_2"]  # large_sweep checks it
        for column, options in (questions | {"best_utilisation": {"routing": "best"}}).items():
            if row[column]:
                result, checked = mfbp.loads(network, **options), checked + 1
                if result.status != "optimal" or not close(result.worst_utilisation, row[column]):
                    wrong.append(f"{row['name']} {column} is {result.worst_utilisation}")
    figure = f"{checked - len(wrong)} of {checked} match. {'; '.join(wrong)}"
    yield verdict("loads in traffic.csv", figure, checked > 0 and not wrong)


def beside_netgraph():
    network = reference_network("Geant2012")
    links = list(network.links())
    ids = [link.id for link in links]
    failures = [some for size in range(3) for some in itertools.combinations(ids, size)]
    case = {
        "nodes": [f"n{index}" for index in range(len(network.nodes))],
        "links": [
            (x.id, f"n{network.index[x.source]}", f"n{network.index[x.target]}", x.metric)
            for x in links
        ],
        "demands": [
            (f"n{network.index[source]}", f"n{network.index[target]}", size)
            for source, target, size in network.demands
            if source != target and size
        ],
        "failures": failures,
    }
    python = os.environ.get("MFBP_NETGRAPH_PYTHON", sys.executable)
    script = Path(__file__).with_name("netgraph_peer.py")
    peer = subprocess.run([python, script], input=json.dumps(case), capture_output=True, text=True)
    if peer.returncode:
        yield verdict("NetGraph", f"did not run: {peer.stderr.splitlines()[-1]}", False)
        return
    theirs = json.loads(peer.stdout)
    result, seconds = timed(lambda: mfbp.loads(network, failures=2), repeats=5)

    order = [theirs["arcs"].index([link_id, back]) for link_id in ids for back in (False, True)]
    loads = np.array(theirs["loads"])[:, order]
    after = [loads[failures.index(tuple(x.id for x in row.worst_failure))] for row in result.links]
    worst = [row.worst_load for row in result.links]
    same = all(
        np.allclose(ours, other, rtol=1e-9)
        for ours, other in (
            ([row.load for row in result.links], loads[0]),
            (worst, loads.max(axis=0)),
            (worst, np.diag(after)),
        )
    )
    ratio = theirs["seconds"] / (seconds / len(failures))
    figure = (
        f"{ratio:.0f}× NetGraph, {1000 * seconds / len(failures):.3f} ms against "
        f"{1000 * theirs['seconds']:.1f} ms a set, {'the same' if same else 'OTHER'} loads"
    )
    yield verdict("ECMP, all double failures of Geant2012", figure, same and ratio >= 150)


def large_sweep():
    network, done, peak = reference_network("Cogentco"), threading.Event(), 0

    def watch():
        nonlocal peak
        while not done.wait(0.25):
            processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
            with contextlib.suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(process.memory_info().rss for process in processes))

    threading.Thread(target=watch, daemon=True).start()
    result, seconds = timed(lambda: mfbp.loads(network, failures=2))
    done.set()
    right = result.status == "optimal" and close(result.worst_utilisation, COGENTCO_WORST)
    figure = f"{result.sets:,} sets in {seconds:.1f} s, {peak / 1e6:.0f} MB with its workers"
    met = right and seconds <= 20 and 0 < peak < 1e9
    yield verdict("ECMP, all double failures of Cogentco", figure, met)


if __name__ == "__main__":
    run_parts({"reference": reference_values, "netgraph": beside_netgraph, "large": large_sweep})
