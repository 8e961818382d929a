"""The operations around one solve, in solves. Run: python -m benchmarks.operations [PARTS]"""

import statistics
import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pyarrow as pa

import mfbp
from benchmarks.common import plain_max_flow, run_parts, timed, verdict
from mfbp.paths import SAMPLES


@cache
def yardstick():
    """The network of "a solve", and its seconds."""
    network = mfbp.random_network(300, 0.2, seed=2)
    return network, timed(lambda: mfbp.solve(network, "60%"), 41)[1]


def in_solves(name, work, most):
    work()  # compiled kernels load once
    result, seconds = timed(work, 3)
    assert result.status == "optimal"
    solves = seconds / yardstick()[1]
    return result, verdict(name, f"{solves:,.0f} solves, {seconds:.2f} s", solves <= most)


def critical():
    network = yardstick()[0]
    ranking, met = in_solves("critical", lambda: mfbp.critical(network), 100)
    left = {loss.element.id: loss.remaining_flow for loss in ranking.losses}
    for link in {*network.find_links(list(left)).tolist(), *range(0, network.link_count, 20)}:
        if not network.table.protected[link]:
            expected = left.get(network.link(link).id, ranking.max_flow)
            assert plain_max_flow(network, [link])[0] == expected
    yield met


def frontier():
    network = yardstick()[0]
    curve, met = in_solves("the weighted frontier", lambda: mfbp.sweep(network), 1000)
    for step in curve.steps:
        assert plain_max_flow(network, step.blocked.positions)[0] == step.remaining_flow
        assert network.table.cost.digits[step.blocked.positions].sum() == step.cost
    for before, step in list(zip(curve.steps, curve.steps[1:], strict=False))[::25]:
        assert mfbp.solve(network, at_least=before.remaining_flow).cost == step.cost
    yield met


def harden():
    grid = mfbp.grid_network(8, 12, seed=1)
    plan, met = in_solves("hardening", lambda: mfbp.harden(grid, "60%", failures=4), 400)
    attack = mfbp.solve(mfbp.protect(grid, plan.protected), "60%", unit_costs=True, method="ilp")
    assert attack.cost is None or attack.cost > 4
    yield met


def with_groups(network, members):
    names = [[] for _ in range(network.link_count)]
    for group, links in enumerate(members):
        for link in links:
            names[link].append(f"duct {group}")
    groups = pa.array(map("|".join, names), pa.string())
    return replace(network, table=network.table.changed(groups=groups))


def ducted_map(seed):
    """TopoHub's gabriel/500/0 with 400 ducts of 2 to 6 neighbouring links, from west to east."""
    import topohub

    rng, data = np.random.default_rng(seed), topohub.get("gabriel/500/0")
    links = [
        mfbp.Link(e["source"], e["target"], int(rng.choice([10, 40, 100, 400])), directed=False)
        for e in data["edges"]
    ]
    by_x = [node["id"] for node in sorted(data["nodes"], key=lambda node: node["pos"][0])]
    network = mfbp.Network.from_links(links, source=by_x[:40], sink=by_x[-40:])
    table, ducts = network.table, []
    for link in rng.integers(len(table), size=400):
        ends = [table.tail[link], table.head[link]]
        near = np.flatnonzero(np.isin(table.tail, ends) | np.isin(table.head, ends))
        ducts.append(rng.permutation(near)[: rng.integers(2, 7)])
    return with_groups(network, ducts)


def ducts():
    times, ratios = [], []
    for network in map(ducted_map, range(5)):
        fast, plain = (
            mfbp.solve(network, "30%", fail="links,groups", method=method)
            for method in ("auto", "ilp")
        )
        assert (fast.status, fast.cost) == ("optimal", plain.cost)
        times.append(fast.seconds)
        ratios.append(fast.seconds / yardstick()[1])
    figure = (
        f"median {statistics.median(times):.2f} s, slowest {max(times):.2f} s "
        f"or {max(ratios):.0f} solves"
    )
    yield verdict("500 nodes with 400 ducts, five seeds", figure, max(ratios) <= 125)


def scattered_groups(seed=0):
    grid = mfbp.grid_network(20, 40)
    group = np.random.default_rng(seed).integers(300, size=grid.link_count)
    free = ~grid.table.protected
    return with_groups(grid, [np.flatnonzero(free & (group == one)) for one in range(300)])


def scattered():
    """A hard case, held so that the limits in the manual stay true."""
    network = scattered_groups()
    for share, widest in (("30%", 7), ("60%", 2), ("90%", 0)):
        found = mfbp.solve(network, share, fail="links,groups", time_limit=30)
        down = network.numbering.links_down(found.blocked.positions)
        assert plain_max_flow(network, np.flatnonzero(down))[0] == found.remaining_flow <= found.phi
        figure = f"cost {found.cost}, bound {found.bound}, {found.seconds:.1f} s"
        name = f"3,120 links in 300 scattered groups, at {share}"
        yield verdict(name, figure, found.cost - found.bound <= widest)


def start_up():
    def seconds(*arguments):
        command = [sys.executable, *map(str, arguments)]
        return min(
            timed(lambda: subprocess.run(command, check=True, capture_output=True))[1]
            for _ in range(7)
        )

    numpy = seconds("-c", "import numpy")
    ratio = seconds("-m", "mfbp", "--help") / numpy
    yield verdict("mfbp --help", f"{ratio:.1f}× importing numpy", ratio <= 1)
    ratio = seconds("-m", "mfbp", "solve", SAMPLES / "backbone.json") / numpy
    yield verdict("a small solve", f"{ratio:.1f}× importing numpy", ratio <= 6)


PARTS = {
    "critical": critical, "frontier": frontier, "harden": harden, "ducts": ducts,
    "scattered": scattered, "start": start_up,
}  # fmt: skip

if __name__ == "__main__":
    run_parts(PARTS)
