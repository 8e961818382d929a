"""Carried traffic's speed. Run: python -m benchmarks.traffic [names from PARTS]"""

import csv
import itertools

import numpy as np

import mfbp
from benchmarks.common import REFERENCE, run_parts, timed, verdict
from mfbp.analysis.traffic import formulate_traffic
from mfbp.solvers.traffic.lp import TrafficLp
from tests.traffic_oracle import reference_network

COUNTING = {"traffic": True, "unit_costs": True}


def listed():
    """Each row of traffic.csv: its name, and the least carried after 0, 1, 2… failures."""
    if REFERENCE.is_dir():
        for row in csv.DictReader((REFERENCE / "traffic.csv").read_text().splitlines()):
            yield row["name"], [float(row[f"carried_{k}"]) for k in range(4) if row[f"carried_{k}"]]


def checked_curve(name, failures):
    network, known = reference_network(name), dict(listed())[name]
    curve, seconds = timed(lambda: mfbp.sweep(network, up_to=failures, **COUNTING))
    assert curve.status == "optimal"
    for count, carried in enumerate(known[: failures + 1]):
        step = [step for step in curve.steps if step.cost <= count][-1]
        assert abs(float(step.remaining_flow) - carried) <= 1e-7 * float(curve.offered)
    return seconds


def reference():
    seconds = [checked_curve(name, len(known) - 1) for name, known in listed()]
    if seconds:
        figure = f"matched and proved, slowest {max(seconds):.1f} s"
        yield verdict(f"{len(seconds)} reference curves", figure, max(seconds) < 15)


def curves():
    if REFERENCE.is_dir():
        for name, failures, most in (
            ("Geant2012", 4, 0.5),
            ("rf1755_real_hard", 3, 2),
            ("Cogentco", 2, 15),
        ):
            seconds = checked_curve(name, failures)
            yield verdict(f"{name}, the curve to {failures}", f"{seconds:.2f} s", seconds < most)


def ratios():
    if not REFERENCE.is_dir():
        return
    network = reference_network("Geant2012")
    fast, seconds = timed(lambda: mfbp.interdict(network, 2, **COUNTING), 5)
    measure = formulate_traffic(network)
    problem = measure.arrays.problem
    lp, sets = TrafficLp(problem), itertools.combinations(range(network.link_count), 2)
    least, every = timed(lambda: min(lp.solve(problem.down(np.array(two))).value for two in sets))
    plain = mfbp.interdict(network, 2, method="ilp", **COUNTING)
    assert fast.remaining_flow == measure.flow(least) == plain.remaining_flow
    assert fast.status == plain.status == "optimal"
    for name, slow, wanted in (
        ("an LP for every set", every, 200),
        ("the ILP", plain.seconds, 100),
    ):
        figure = f"{slow / seconds:.0f}× ({seconds:.3f} s against {slow:.1f} s)"
        yield verdict(f"Geant2012, the worst two, against {name}", figure, slow / seconds >= wanted)


PARTS = {"reference": reference, "curves": curves, "ratios": ratios}

if __name__ == "__main__":
    mfbp.interdict(mfbp.gravity(mfbp.grid_network(2, 2)), 1, traffic=True)  # kernels load once
    run_parts(PARTS)
