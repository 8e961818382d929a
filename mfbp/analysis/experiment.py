"""The computational study of Bentoumi, Furini, Mahjoub and Martin, on seeded random networks."""

import itertools
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from mfbp.analysis.blocker import BLOCKER_METHODS, Solution, solve
from mfbp.analysis.results import Progress, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import whole_number
from mfbp.errors import InputError, SolverError
from mfbp.model.amounts import Amount, Numeric, quoted
from mfbp.model.generators import random_network
from mfbp.model.status import Status
from mfbp.model.units import typed_number

NODES = (25, 50, 100, 150)
DENSITY = 0.2
SEEDS = 3
METHODS = ("auto", "ilp")
LIMIT_EACH = 2
PERCENTS = (30, 60, 90)


@dataclass(frozen=True)
class Trial:
    """One solve of an experiment.

    Attributes:
        nodes: The size that was asked for; the source and the sink come on top.
        links: How many links the network has.
        seed: Its seed for `random_network`.
        percent: Φ, as a percentage of the intact flow.
        method: As in `solve`.
        status: "optimal" if it was proved within the limit, else "time_limit".
        cost: The best cost found.
        bound: What no answer can beat.
        seconds: The time that it took, building the model and checking the answer included.

    >>> experiment([10], seeds=1, methods=["auto"]).trials[0].percent
    30
    """

    nodes: int
    links: int
    seed: int
    percent: int
    method: str
    status: Status
    cost: Amount | None
    bound: Amount | None
    seconds: float = field(compare=False)


@dataclass(frozen=True)
class Experiment(Result):
    """What `experiment` returns.

    Attributes:
        status: "optimal" once every solve was run, proved or not; else "time_limit".
        trials: A `Trial` for each solve that was run.
        total: How many solves the whole experiment has.
        density: The chance that two nodes are linked.
        limit_each: The seconds that one solve was allowed.
        seconds: The time that it all took.

    >>> experiment([10, 20], seeds=1, methods=["auto"]).total
    6
    """

    status: Status
    trials: tuple[Trial, ...]
    total: int
    density: Amount
    limit_each: Amount
    seconds: float = field(default=0.0, compare=False)


def experiment(
    nodes: Iterable[int] = NODES,
    *,
    density: Numeric = DENSITY,
    seeds: int = SEEDS,
    methods: Iterable[str] = METHODS,
    limit_each: Numeric = LIMIT_EACH,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Experiment:
    """Time the methods on random networks, with Φ at 30, 60 and 90% of the intact flow.

    Args:
        nodes: The sizes of the networks.
        density: The chance that two nodes are linked, above 0 and at most 1.
        seeds: How many networks of each size. Their seeds count from 0.
        methods: Any of the methods of `solve`.
        limit_each: The seconds after which one solve counts as not proved.
        time_limit: Seconds for the whole experiment. A solve that it cuts short is left out.
        stop: A `threading.Event`; setting it acts like the time limit.
        progress: Called with a `Progress` whose `partial` is the `Experiment` so far.

    Returns:
        An `Experiment`. Every size is run for one seed before the next seed starts.

    Raises:
        InputError: An argument is out of range, or a network would be too large.
        SolverError: Two methods contradict each other.

    >>> trials = experiment([12], seeds=1).trials
    >>> [(trial.method, trial.status) for trial in trials[:2]]
    [('auto', 'optimal'), ('ilp', 'optimal')]
    """
    run = Run(time_limit, stop, progress)
    sizes = sorted({whole_number(size, "A number of nodes", 2) for size in _several(nodes)})
    chosen = _checked_methods(methods)
    count = whole_number(seeds, "The number of seeds", 1)
    chance = typed_number(density, "The density")
    limit = typed_number(limit_each, "The limit for each solve")
    if not sizes or not limit:
        raise InputError("An experiment needs at least one size, and a limit above 0 seconds.")
    random_network(sizes[-1], float(chance))  # refuses now what it would refuse after minutes
    trials: list[Trial] = []
    total = len(sizes) * count * len(PERCENTS) * len(chosen)

    def so_far() -> Experiment:
        status: Status = "optimal" if len(trials) == total else "time_limit"
        return Experiment(status, tuple(trials), total, chance, limit, run.seconds)

    for trial in _trials(sizes, float(chance), count, chosen, float(limit), run):
        trials.append(trial)
        run.tell(lambda: Progress(done=len(trials), total=total, partial=so_far()))
    return so_far()


def _several(values: Any) -> list[Any]:
    return [values] if isinstance(values, str | int) else list(values)


def _checked_methods(methods: Iterable[str]) -> list[str]:
    chosen, known = list(dict.fromkeys(_several(methods))), BLOCKER_METHODS
    if not chosen or not set(chosen) <= set(known):
        raise InputError(
            f"The methods must be one or more of {', '.join(known)}, not "
            f"{quoted(', '.join(map(str, chosen)))}."
        )
    return chosen


class _Ended:
    """One solve's stop: its own seconds are up, or the experiment has ended."""

    def __init__(self, run: Run, seconds: float) -> None:
        self._control, self._deadline = run.control, time.monotonic() + seconds

    def is_set(self) -> bool:
        return time.monotonic() >= self._deadline or self._control.expired()


def _trials(
    sizes: list[int], density: float, seeds: int, methods: list[str], limit: float, run: Run
) -> Iterator[Trial]:
    for method in methods:  # so that no timed solve loads a library
        solve(random_network(8, 1.0), "50%", method=method)
    for seed, size in ((seed, size) for seed in range(seeds) for size in sizes):
        network = random_network(size, density, seed=seed)
        for percent in PERCENTS:
            answers: list[Solution] = []
            for method in methods:
                # Under a time limit alone, an ILP that is not built by half time is given up.
                ending: dict[str, Any] = {"time_limit": 2 * limit, "stop": _Ended(run, limit)}
                found = solve(network, f"{percent}%", method=method, **ending)
                if run.control.expired():
                    return
                answers.append(found)
                _check_agreement(answers, f"{size} nodes, seed {seed}, Φ = {percent}%")
                in_time = found.status == "optimal" and found.seconds <= limit
                yield Trial(
                    size, network.link_count, seed, percent, method,
                    "optimal" if in_time else "time_limit", found.cost, found.bound, found.seconds,
                )  # fmt: skip


def _check_agreement(answers: list[Solution], case: str) -> None:
    for one, other in itertools.permutations(answers, 2):
        if (one.cost or 0) < (other.bound or 0):
            raise SolverError(f"The methods {one.method} and {other.method} disagree on {case}.")


def experiment_beside(network: object, **options: Any) -> Experiment:
    """`experiment` in the shape of the other operations, for whatever runs those."""
    return experiment(**options)
