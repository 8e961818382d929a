"""ζ for many pairs of nodes, each pair taken alone."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from mfbp.analysis.batching import run_tasks
from mfbp.analysis.formulation import formulate
from mfbp.analysis.results import OPTIONAL, Progress, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import resolve, the_one_given
from mfbp.errors import InputError, Remedy
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import UNLIMITED, Amount, Numeric, from_fraction
from mfbp.model.demands import NO_DEMANDS
from mfbp.model.elements import Element, failure_kinds
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.solvers.control import Control

DEMAND = "demand"
MAX_PAIRS = 2_000_000


@dataclass(frozen=True)
class Pair:
    """ζ for one pair of nodes.

    Attributes:
        source: Where the flow starts.
        sink: Where it ends.
        max_flow: The flow with nothing lost.
        zeta: The fewest failures that reach the target; None if none do.
        status: "optimal", or "infeasible" if no failures reach the target.
        phi: This pair's target. With `at_least`, the largest flow that falls short of it.
        at_least: This pair's needed flow, if the target was given so.
        remaining_flow: The least that ζ failures leave.
        blocked: The `Element`s of such a set.

    >>> pairs(Network.from_links([("a", "b", 4)]), 0, sources=["a"]).pairs[0].remaining_flow
    0
    """

    source: str
    sink: str
    max_flow: Amount
    zeta: int | None
    status: Status
    phi: Amount | None
    at_least: Amount | None = field(default=None, metadata=OPTIONAL)
    remaining_flow: Amount | None = field(default=None, compare=False)
    blocked: tuple[Element, ...] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True)
class Pairs(Result):
    """Many pairs, weakest first: by ζ, then by what those failures leave.

    Attributes:
        status: "optimal", or "time_limit" if it holds only the pairs that were reached.
        pairs: The `Pair`s.
        total: How many pairs were asked for.
        seconds: How long it took.
        notes: How the network's file or graph was understood, and any trouble with the workers.

    >>> pairs(Network.from_links([("a", "b", 4)]), 0).total
    2
    """

    status: Status
    pairs: tuple[Pair, ...]
    total: int
    seconds: float = field(default=0.0, compare=False)


class _Task(NamedTuple):
    source: str
    sink: str
    target: Numeric


@dataclass(frozen=True)
class _PairSolver:
    network: Network
    wording: str
    fail: tuple[str, ...]

    def __call__(self, task: _Task, control: Control) -> Pair:
        measure = formulate(self.network, task.source, task.sink, self.fail, unit_costs=True)
        engine, max_flow = measure.engine, measure.max_flow
        if max_flow == math.inf and str(task.target).strip().endswith("%"):
            # Any share of an unlimited flow is missed as soon as the flow is finite.
            limit, phi, at_least = engine.beyond_any_flow - 1, None, None
        else:
            target = resolve(measure, **{self.wording: task.target})
            limit, phi, at_least = target.limit, target.phi, target.at_least
        answer = engine.cheapest(limit, control)
        pair = Pair(task.source, task.sink, max_flow, None, answer.status, phi, at_least)
        if answer.status != "optimal":
            return pair
        zeta = answer.cost
        if zeta and answer.flow.value:
            # Mostly no set as cheap leaves less, and the blocker proves that sooner.
            less = engine.cheapest(answer.flow.value - 1, control, cutoff=zeta + 1, near=answer)
            if less.status != "infeasible":
                answer = engine.worst(zeta, control, near=answer)
        return replace(
            pair,
            zeta=zeta,
            status=answer.status,
            remaining_flow=measure.flow(answer.flow.value),
            blocked=tuple(measure.elements(answer.blocked)),
        )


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
    """Find ζ for many pairs of nodes, each with the whole network to itself.

    Where every link is two-way and alike both ways, a pair is listed once.

    Args:
        network: A `Network` or a networkx graph.
        phi: The most flow that may be left: a number, a bit rate such as "10G", a percentage of
            each pair's own flow, or "demand" for each pair's own demand.
        at_least: In place of `phi`: the flow that is needed. Exactly that much is enough.
        nodes: Compare only these nodes; by default all.
        sources: The nodes where a pair may start, in place of `nodes`.
        sinks: The nodes where a pair may end, in place of `nodes`.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        executor: Any `concurrent.futures` executor. Without one, local processes join in when that
            saves time. If it breaks down, the rest is solved here and the result has a note.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`. Its `partial` is the result so far.

    Returns:
        `Pairs`, weakest first.

    Raises:
        InputError: An argument cannot be used, or there are over 2,000,000 pairs.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> from mfbp import Link
    >>> ring = Network.from_links(Link(*ends, 10, directed=False) for ends in ("ab", "bc", "ca"))
    >>> [(pair.source, pair.sink, pair.zeta) for pair in pairs(ring, 0).pairs]
    [('a', 'b', 2), ('a', 'c', 2), ('b', 'c', 2)]
    """
    run = Run(time_limit, stop, progress, network)
    network = replace(as_network(network), sources=(), sinks=())
    starts, ends = (_chosen(network, nodes if side is None else side) for side in (sources, sinks))
    tasks = _tasks(network, starts, ends, the_one_given(phi, at_least))
    wording = "phi" if at_least is None else "at_least"
    solver = _PairSolver(replace(network, demands=NO_DEMANDS), wording, failure_kinds(fail))
    done: list[Pair] = []

    def so_far() -> Pairs:
        status: Status = "optimal" if len(done) == len(tasks) else "time_limit"
        ranked = tuple(sorted(done, key=lambda pair: _weakness(network, pair)))
        return Pairs(status, ranked, len(tasks), run.seconds, notes=(*network.notes, *run.notes))

    for pair in run_tasks(solver, tasks, executor, run):
        if pair.status != "time_limit":
            done.append(pair)
            run.tell(lambda: Progress(done=len(done), total=len(tasks), partial=so_far()))
    return so_far()


def _weakness(network: Network, pair: Pair) -> tuple[object, ...]:
    zeta = math.inf if pair.zeta is None else pair.zeta
    ends = network.index[pair.source], network.index[pair.sink]
    return zeta, pair.remaining_flow or 0, pair.max_flow, ends


def _chosen(network: Network, names: Iterable[object] | None) -> list[str]:
    if names is None:
        return list(network.nodes)
    listed = names if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    return list(dict.fromkeys(network.nodes[network.find_node(str(name))] for name in listed))


def _tasks(network: Network, starts: list[str], ends: list[str], value: Numeric) -> list[_Task]:
    from_here, to_here = set(starts), set(ends)
    if str(value).strip().lower() == DEMAND:
        return [task for task in _demands(network) if task[0] in from_here and task[1] in to_here]
    if len(starts) * len(ends) > MAX_PAIRS:
        raise InputError(
            f"That is over {MAX_PAIRS:,} pairs.",
            Remedy("Choose fewer nodes to start from", "sources"),
        )
    symmetric = network.table.symmetric

    def listed_the_other_way(source: str, sink: str) -> bool:
        mirrored = symmetric and sink in from_here and source in to_here
        return mirrored and network.index[source] > network.index[sink]

    return [
        _Task(source, sink, value)
        for source, sink in itertools.product(starts, ends)
        if source != sink and not listed_the_other_way(source, sink)
    ]


def _demands(network: Network) -> list[_Task]:
    """A task for each pair that has demands, with their sum as its target."""
    if not network.demands:
        raise InputError("This network has no demands. Give the target as a value or a percentage.")
    demand: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    for row, (source, sink, size) in enumerate(network.demands, start=1):
        if size == UNLIMITED:
            raise InputError(f"Demand {row} is unlimited, so it cannot be a target.")
        if source != sink:
            demand[source, sink] += Fraction(size)
    return [_Task(*pair, from_fraction(size)) for pair, size in demand.items()]
