"""ζ for many pairs of nodes, each pair taken alone."""

import itertools
import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, replace
from fractions import Fraction

from mfbp.analysis.executors import local_processes, worker_count
from mfbp.analysis.formulation import formulate
from mfbp.analysis.results import Pair, Pairs, Progress
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import resolve, the_one_given
from mfbp.errors import InputError, SolverError
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Numeric, from_fraction
from mfbp.model.demands import NO_DEMANDS
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.methods import block

DEMAND = "demand"
MAX_PAIRS = 2_000_000
# Starting processes takes about a second, so they are used only when much more work than that is
# left.
WORTH_PROCESSES_SECONDS = 4.0
BATCH_SECONDS = 0.3

_Task = tuple[str, str, Numeric]


@dataclass(frozen=True)
class _Job:
    network: Network
    at_least: bool
    fail: tuple[str, ...]

    def one(self, task: _Task, control: Control) -> Pair:
        source, sink, value = task
        formulation = formulate(self.network, source, sink, self.fail, unit_costs=True)
        max_flow = formulation.max_flow
        if max_flow == math.inf and str(value).strip().endswith("%"):
            # Any share of an unlimited flow is missed as soon as the flow is finite.
            answer = block(formulation.problem, formulation.problem.beyond_any_flow - 1, control)
            phi = at_least = None
        else:
            target = resolve(formulation, *((None, value) if self.at_least else (value, None)))
            answer = block(formulation.problem, target.limit, control)
            phi, at_least = target.phi, target.at_least
        zeta = answer.cost if answer.status == "optimal" else None
        return Pair(source, sink, max_flow, zeta, answer.status, phi, at_least)

    def batch(self, tasks: Sequence[_Task], seconds: float) -> list[Pair]:
        control = Run(seconds, None, None).control
        return [self.one(task, control) for task in tasks if not control.expired()]


def pairs(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    nodes: Iterable[object] | None = None,
    sources: Iterable[object] | None = None,
    sinks: Iterable[object] | None = None,
    fail: str | Iterable[str] = "links",
    executor: Executor | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Pairs:
    """ζ between all nodes, among `nodes`, or from each of `sources` to each of `sinks`.

    A percentage is of each pair's own flow, and the target "demand" is each pair's demand. Where
    every link is two-way, a pair is listed once. Without an `executor`, local processes join in
    when that saves time.

    >>> from mfbp import Link, Network
    >>> ring = Network.from_links(Link(*ends, 10, directed=False) for ends in ("ab", "bc", "ca"))
    >>> [(pair.source, pair.sink, pair.zeta) for pair in pairs(ring, 0).pairs]
    [('a', 'b', 2), ('a', 'c', 2), ('b', 'c', 2)]
    """
    run = Run(time_limit, stop, progress)
    network = replace(as_network(network), sources=(), sinks=())
    starts, ends = (_chosen(network, nodes if side is None else side) for side in (sources, sinks))
    tasks = _tasks(network, starts, ends, the_one_given(phi, at_least))
    job = _Job(replace(network, demands=NO_DEMANDS), at_least is not None, failure_kinds(fail))
    done: list[Pair] = []

    def so_far() -> Pairs:
        status: Status = "optimal" if len(done) == len(tasks) else "time_limit"
        ranked = sorted(done, key=lambda pair: _weakness(network, pair))
        return Pairs(status, tuple(ranked), len(tasks), run.seconds)

    for pair in _results(job, deque(tasks), executor, run):
        if pair.status != "time_limit":
            done.append(pair)
            run.tell(lambda: Progress(done=len(done), total=len(tasks), partial=so_far()))
    return so_far()


def _weakness(network: Network, pair: Pair) -> tuple[float, object, int, int]:
    zeta = math.inf if pair.zeta is None else pair.zeta
    return zeta, pair.max_flow, network.index[pair.source], network.index[pair.sink]


def _chosen(network: Network, names: Iterable[object] | None) -> list[str]:
    if names is None:
        return list(network.nodes)
    listed = [names] if isinstance(names, str) else names
    return list(dict.fromkeys(network.nodes[network.find_node(str(name))] for name in listed))


def _tasks(network: Network, starts: list[str], ends: list[str], value: Numeric) -> list[_Task]:
    from_here, to_here = set(starts), set(ends)
    if str(value).strip().lower() == DEMAND:
        if not network.demands:
            raise InputError(
                "This network has no demands. Give the target as a value or a percentage."
            )
        demand: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
        for source, sink, size in network.demands:
            if source != sink and source in from_here and sink in to_here:
                demand[source, sink] += Fraction(size)
        return [(source, sink, from_fraction(size)) for (source, sink), size in demand.items()]
    if len(starts) * len(ends) > MAX_PAIRS:
        raise InputError(f"That is over {MAX_PAIRS:,} pairs. Choose the nodes to compare (--node).")
    symmetric = not network.table.directed.any()

    def listed_the_other_way(source: str, sink: str) -> bool:
        mirrored = symmetric and sink in from_here and source in to_here
        return mirrored and network.index[source] > network.index[sink]

    return [
        (source, sink, value)
        for source, sink in itertools.product(starts, ends)
        if source != sink and not listed_the_other_way(source, sink)
    ]


def _results(
    job: _Job, waiting: deque[_Task], executor: Executor | None, run: Run
) -> Iterator[Pair]:
    """Start here, which checks the input and times a pair, and hand the rest over if that pays."""
    for count in itertools.count(1):
        if not waiting or run.control.expired():
            return
        yield job.one(waiting.popleft(), run.control)
        each = run.seconds / count
        pays = run.seconds > BATCH_SECONDS and each * len(waiting) > WORTH_PROCESSES_SECONDS
        if executor is not None or (pays and worker_count() > 1):
            break
    size = max(1, min(int(BATCH_SECONDS / max(each, 1e-4)), len(waiting) // 16))
    running: set[Future[list[Pair]]] = set()
    if executor is None:
        # Closing the pool ends its work. Cancelling as well would break loky's own clean-up.
        with local_processes() as pool:
            yield from _in_batches(job, waiting, running, size, pool, run.control)
        return
    try:
        yield from _in_batches(job, waiting, running, size, executor, run.control)
    finally:
        for future in running:
            future.cancel()


def _in_batches(
    job: _Job,
    waiting: deque[_Task],
    running: set[Future[list[Pair]]],
    size: int,
    executor: Executor,
    control: Control,
) -> Iterator[Pair]:
    try:
        while (waiting or running) and not control.expired():
            while waiting and len(running) < 64:
                batch = [waiting.popleft() for _ in range(min(size, len(waiting)))]
                running.add(executor.submit(job.batch, batch, control.seconds_left()))
            for future in wait(running, timeout=0.1, return_when=FIRST_COMPLETED).done:
                running.remove(future)
                yield from future.result()
    except BrokenExecutor as error:
        raise SolverError(
            "A worker process died while solving pairs, perhaps out of memory."
        ) from error
