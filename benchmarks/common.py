"""What the benchmarks share: timing, the yardstick, and an independent check of each answer."""

import csv
import os
import platform
import statistics
import sys
import time
import warnings
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

import mfbp

REFERENCE = Path(os.environ.get("MFBP_REFERENCE", Path(__file__).parents[2] / "shared/reference"))


def hardware():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    return (
        f"{os.cpu_count()} cores of {(names or [platform.machine()])[0]}, Python "
        f"{platform.python_version()}"
    )


def timed(work, repeats=1):
    """The last result, and the median seconds."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return result, statistics.median(seconds)


def verdict(name, figure, met):
    print(f"{'met   ' if met else 'MISSED'} {name}: {figure}", flush=True)
    return met


def run_parts(parts, *arguments):
    """Run the parts named on the command line, or all. One that measures nothing has failed."""
    print(hardware())
    results = []
    warnings.simplefilter("ignore", mfbp.InputWarning)
    for name in sys.argv[1:] or parts:
        results += list(parts[name](*arguments)) or [verdict(name, "nothing was measured", False)]
    sys.exit(0 if all(results) else 1)


def plain_max_flow(network, without=()):
    """One OR-Tools max flow, loading its arcs included, with none of mfbp's solver code."""
    table = network.table
    capacity = np.where(table.unlimited, table.capacity.digits.sum() + 1, table.capacity.digits)
    capacity[np.asarray(without, dtype=np.int64)] = 0
    back = ~table.directed
    arcs = (
        np.concatenate([table.tail, table.head[back]]),
        np.concatenate([table.head, table.tail[back]]),
        np.concatenate([capacity, capacity[back]]),
    )

    def run():
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(*arcs)
        solver.solve(network.index[network.sources[0]], network.index[network.sinks[0]])
        return Fraction(solver.optimal_flow(), 10**table.capacity.places)

    return timed(run)


def one_flow_seconds(network):
    return statistics.median(plain_max_flow(network)[1] for _ in range(3))


def check(network, solution):
    blocked, costs = solution.blocked.positions, network.table.cost
    assert plain_max_flow(network, blocked)[0] == solution.remaining_flow <= solution.phi
    assert Fraction(int(costs.digits[blocked].sum()), 10**costs.places) == solution.cost
    assert not network.table.protected[blocked].any()


def reference_rows():
    """Each row of instances.csv with its network. Without the reference folder there are none."""
    if not REFERENCE.is_dir():
        print(f"No reference cases at {REFERENCE}; set MFBP_REFERENCE.")
        return
    name = network = None
    for row in csv.DictReader((REFERENCE / "instances.csv").read_text().splitlines()):
        if row["instance"] != name:
            name = row["instance"]
            network = mfbp.read(REFERENCE / "instances" / name, directed=row["undirected"] == "0")
        yield row, network


def with_columns(network, capacity=None, cost=None):
    table = network.table
    if capacity is not None:
        table = table.changed(capacity=capacity.replaced(table.unlimited, mfbp.UNLIMITED))
    return replace(network, table=table if cost is None else table.changed(cost=cost))


def backbone(nodes=200, links=300, seed=0):
    """Random cities, joined by their shortest spanning tree and by other short links."""
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import Delaunay, distance_matrix

    rng = np.random.default_rng(seed)
    points = rng.random((nodes, 2)) * (1600, 800)
    distance = distance_matrix(points, points)
    tree = {
        tuple(sorted(map(int, pair)))
        for pair in zip(*minimum_spanning_tree(distance).nonzero(), strict=True)
    }
    near = sorted(
        {
            tuple(sorted(map(int, (t[i], t[i - 1]))))
            for t in Delaunay(points).simplices
            for i in range(3)
        }
        - tree
    )
    near = [pair for pair in near if distance[pair] < np.median([distance[p] for p in near]) * 1.5]
    pairs = sorted(tree) + [near[i] for i in rng.permutation(len(near))[: links - len(tree)]]
    records = [
        mfbp.Link(
            a, b, int(rng.choice([10, 40, 100, 400])), int(rng.integers(1, 6)), directed=False
        )
        for a, b in pairs
    ]
    network = mfbp.Network.from_links(records, nodes=range(nodes), name="Backbone", unit="Gb/s")
    degree = np.bincount(np.ravel(pairs))
    west = points[:, 0] < 800
    return replace(network, positions=points).between(
        int(np.argmax(degree * west)), int(np.argmax(degree * ~west))
    )
