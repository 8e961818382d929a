"""The blocking sets beyond the one cheapest answer."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from mfbp.analysis.blocker import Solution, blocker_solution
from mfbp.analysis.measures import measure_of
from mfbp.analysis.results import Progress, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import resolve, whole_number
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Numeric
from mfbp.model.network import Terminals
from mfbp.model.status import Status
from mfbp.solvers.alternatives import blocking_sets
from mfbp.solvers.control import Interrupted


@dataclass(frozen=True)
class Alternatives(Result):
    """Minimal blocking sets, cheapest first.

    Attributes:
        status: "optimal", or "time_limit" if more were asked for than were found in time.
        solutions: A `Solution` for each set.
        offered: For traffic, the sum of all demands.
        notes: How the network's file or graph was understood.

    >>> Alternatives("optimal", ()).solutions
    ()
    """

    status: Status
    solutions: tuple[Solution, ...]


def alternatives(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    count: int = 5,
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Alternatives:
    """List the cheapest sets of failures that reach the target and hold nothing needless.

    Args:
        network: A `Network` or a networkx graph.
        phi: The most flow that may be left: a number, a bit rate such as "10G", or a percentage
            of the intact flow such as "60%".
        count: How many sets to list. There may be fewer.
        at_least: In place of `phi`: the flow that is needed. Exactly that much is enough.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        unit_costs: Count every failure as 1, whatever its own cost.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`.

    Returns:
        `Alternatives`, whose `solutions` come cheapest first.

    Raises:
        InputError: An argument cannot be used, or the terminals or demands are missing.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> from mfbp import Network
    >>> chain = Network.from_links([("s", "a", 5, 2), ("a", "t", 5, 3)], source="s", sink="t")
    >>> [solution.cost for solution in alternatives(chain, 0).solutions]
    [2, 3]
    """
    count = whole_number(count, "The number of sets to list", least=1)
    run = Run(time_limit, stop, progress, network)
    measure = measure_of(network, source, sink, fail, unit_costs, traffic)
    target = resolve(measure, phi, at_least)
    found: list[Solution] = []
    status: Status = "optimal"
    try:
        sets = blocking_sets(measure.engine, target.limit, run.control)
        for answer in itertools.islice(sets, count):
            found.append(blocker_solution(measure, answer, target, "auto"))
            run.tell(lambda: Progress(done=len(found), total=count))
    except Interrupted:
        status = "time_limit"
    return Alternatives(status, tuple(found), **measure.result_fields)
