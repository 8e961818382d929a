"""The solver's speed. Run: python -m benchmarks.engine [names from PARTS]"""

import multiprocessing
import resource
import statistics
import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

import mfbp
from benchmarks.common import (
    REFERENCE,
    backbone,
    check,
    one_flow_seconds,
    reference_rows,
    run_parts,
    timed,
    verdict,
    with_columns,
)
from mfbp.model.amounts import Amounts
from tests.oracle import with_ducts

SHARES = ("30%", "60%", "90%")
ILP_SECONDS = 60
ILP_INSTANCES = (
    "net20_40_8",
    "net40_80_1",
    "MDVADB4_B4",
    "MDVADC1_C1",
    "RANDOM_300_0.2_3_1",
    "RANDOM_500_0.2_3_1",
)


def proved(network, phi, repeats=1):
    solution, seconds = timed(lambda: mfbp.solve(network, phi), repeats)
    assert solution.status == "optimal"
    check(network, solution)
    return solution, seconds


def reference():
    sparse, dense, ratios = [], [], []
    for row, network in reference_rows():
        solution, seconds = proved(network, row["phi"], 3)
        assert (solution.cost, solution.max_flow) == (int(row["cost"]), int(row["max_flow"]))
        if row["instance"].startswith("RANDOM"):
            dense.append(seconds)
            ratios.append(seconds / one_flow_seconds(network))
        else:
            sparse.append(seconds)
    if sparse:
        slowest, median, ratio = (
            max(sparse + dense),
            statistics.median(sparse),
            statistics.median(ratios),
        )
        yield verdict(
            f"{len(sparse + dense)} reference rows proved, slowest", f"{slowest:.2f} s", slowest < 1
        )
        yield verdict("grids and roads, median", f"{median:.3f} s", median < 0.03)
        yield verdict("RANDOM rows, median", f"{ratio:.1f} max flows", ratio <= 5)


def ilp():
    ratios = []
    for row, network in reference_rows():
        if row["instance"] in ILP_INSTANCES:
            solution, fast = proved(network, row["phi"], 3)
            plain = mfbp.solve(network, row["phi"], method="ilp", time_limit=ILP_SECONDS)
            check(network, plain)
            assert plain.bound <= solution.cost <= plain.cost
            ratios.append(min(plain.seconds, ILP_SECONDS) / fast)
            print(
                f"       {row['instance']} at {row['phi']}: {fast:.3f} s, ILP "
                f"{plain.seconds:.1f} s ({plain.status})",
                flush=True,
            )
    if ratios:
        mean = statistics.geometric_mean(ratios)
        figure = f"{mean:.0f}× in geometric mean, least {min(ratios):.0f}×"
        yield verdict(
            f"against the plain ILP on {len(ratios)} rows", figure, mean >= 300 and min(ratios) > 40
        )


def _large_case(path):
    network, reading = timed(lambda: mfbp.read(path).between("s", "t"))
    seconds = [proved(network, share)[1] for share in SHARES]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    flow = one_flow_seconds(network)
    return network.link_count, reading, [s / flow for s in seconds], flow, megabytes


def large():
    with (
        tempfile.TemporaryDirectory() as folder,
        multiprocessing.get_context("spawn").Pool(1) as fresh,
    ):
        path = Path(folder) / "large.csv"
        mfbp.write(mfbp.random_network(1500, 0.8), path)
        links, reading, ratios, flow, megabytes = fresh.apply(_large_case, (path,))
    figure = f"{', '.join(f'{r:.1f}' for r in ratios)} max flows of {flow:.2f} s"
    yield verdict(f"{links:,} links at {', '.join(SHARES)}", figure, max(ratios) <= 8)
    yield verdict("  peak memory", f"{megabytes:.0f} MB", megabytes < 900)
    yield verdict("  reading its CSV", f"{reading:.1f} s", reading < 3.5)


def _variants(network):
    rng, size = np.random.default_rng(0), network.link_count

    def drawn(low, high, places=0):
        return Amounts(rng.integers(low, high, size, endpoint=True), places)

    decimals = drawn(100, 4900, 2)
    return {
        "costs 1 to 10^6": with_columns(network, cost=drawn(1, 10**6)),
        "cost = capacity": with_columns(network, cost=network.table.capacity),
        "decimals": with_columns(network, decimals, drawn(100, 999, 2)),
        "decimal cost = capacity": with_columns(network, decimals, decimals),
        "equal capacities": with_columns(network, drawn(10, 10)),
        "all equal": with_columns(network, drawn(10, 10), drawn(1, 1)),
    }


def costs():
    families = {
        "random 600": mfbp.random_network(600, 0.4),
        "grid 40×80": mfbp.grid_network(40, 80),
        "backbone": backbone(),
    }
    for family, base in families.items():
        for name, network in _variants(base).items():
            seconds = max(proved(network, share)[1] for share in SHARES)
            figure = f"{seconds:.3f} s, {seconds / one_flow_seconds(network):.0f} max flows"
            yield verdict(f"{family}, {name}, slowest of three targets", figure, seconds < 0.2)


def small_backbone():
    networks = [backbone(seed=seed) for seed in range(5)]
    solves = [proved(network, share, 3)[1] for network in networks for share in SHARES]
    sweeps = [timed(lambda n=n: mfbp.sweep(n, unit_costs=True), 3) for n in networks]
    for network, (frontier, _) in zip(networks, sweeps, strict=True):
        for step in frontier.steps:
            assert (
                mfbp.solve(network, step.remaining_flow, unit_costs=True, method="ilp").cost
                == step.cost
            )
    slowest = max(seconds for _, seconds in sweeps)
    figure = (
        f"median {statistics.median(solves) * 1000:.1f} ms, slowest {max(solves) * 1000:.1f} ms"
    )
    yield verdict("200-node backbones, a solve", figure, max(solves) < 0.01)
    yield verdict(
        "200-node backbones, the unit-cost frontier, slowest",
        f"{slowest * 1000:.0f} ms",
        slowest < 0.012,
    )


def scaling():
    def measure(networks):
        seconds = statistics.median(
            proved(network, share)[1] for network in networks for share in SHARES
        )
        tracemalloc.start()
        mfbp.solve(networks[0], "60%")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        flow = statistics.median(map(one_flow_seconds, networks))
        return np.array([networks[0].link_count, seconds, peak, flow])

    for family, generate, sizes in (
        ("random", mfbp.random_network, ((475, 0.8), (1500, 0.8))),
        ("grid", mfbp.grid_network, ((40, 80), (126, 253))),
    ):
        small, big = (measure([generate(*size, seed=seed) for seed in range(3)]) for size in sizes)
        links, seconds, memory, flow = big / small
        yield verdict(
            f"{family}, {links:.0f}× the links",
            f"{seconds:.0f}× the time (one max flow: {flow:.0f}×), {memory:.0f}× the array memory",
            max(seconds, memory) < 2 * links,
        )


def planning():
    path = REFERENCE / "files/sndlib/germany50.xml"
    if not path.exists():
        return
    network = mfbp.read(path, default_capacity=40)
    result, seconds = timed(lambda: mfbp.pairs(network, "50%"))
    for pair in result.pairs:  # with equal capacities, ζ follows from the number of disjoint paths
        assert pair.zeta == -(-pair.max_flow // 80)
    yield verdict(
        f"germany50, {len(result.pairs):,} pairs",
        f"{seconds:.1f} s",
        seconds < 5 and len(result.pairs) == 1225,
    )

    times = []
    for ends in (
        ("Hamburg", "Muenchen"),
        ("Flensburg", "Konstanz"),
        ("Aachen", "Dresden"),
        ("Berlin", "Karlsruhe"),
    ):
        for phi in ("0", "60%"):
            between = network.between(*ends)
            hardening, seconds = timed(lambda n=between, phi=phi: mfbp.harden(n, phi, failures=2))
            after = mfbp.solve(
                mfbp.protect(between, hardening.protected), phi, unit_costs=True, method="ilp"
            )
            assert hardening.status == "optimal" and (after.cost is None or after.cost > 2)
            times.append(seconds)
    figure = f"median {statistics.median(times):.2f} s, slowest {max(times):.2f} s"
    yield verdict("germany50, hardening for K = 2, eight cases", figure, max(times) < 0.05)


def groups():
    fail, ratios, times = "links,groups", [], []
    for seed in range(5):
        network = with_ducts(backbone(seed=seed), 80, seed=seed)
        for share in SHARES:
            (fast, seconds), (plain, ilp_seconds) = (
                timed(partial(mfbp.solve, network, share, fail=fail, method=method), 3)
                for method in ("auto", "ilp")
            )
            assert (fast.status, fast.cost) == ("optimal", plain.cost)
            times.append(seconds)
            ratios.append(ilp_seconds / seconds)
    mean = statistics.geometric_mean(ratios)
    figure = (
        f"median {statistics.median(times) * 1000:.1f} ms, slowest {max(times) * 1000:.0f} ms, "
        f"{mean:.0f}× the plain ILP"
    )
    yield verdict("200-node backbones with 80 groups, a solve", figure, mean > 6)

    path = REFERENCE / "files/sndlib/germany50.xml"
    if not path.exists():
        yield verdict("germany50 with 25 groups", "nothing was measured", False)
    else:
        network = with_ducts(mfbp.read(path, default_capacity=40), 25)
        result, seconds = timed(lambda: mfbp.pairs(network, "50%", fail=fail))
        for pair in result.pairs[::49]:
            between = network.between(pair.source, pair.sink)
            assert pair.zeta == mfbp.solve(between, "50%", fail=fail, method="ilp").cost
        name = f"germany50 with 25 groups, {len(result.pairs):,} pairs"
        yield verdict(name, f"{seconds:.1f} s", seconds < 12)


PARTS = {
    "reference": reference, "ilp": ilp, "large": large, "costs": costs, "backbone": small_backbone,
    "scaling": scaling, "planning": planning, "groups": groups,
}  # fmt: skip

if __name__ == "__main__":
    run_parts(PARTS)
