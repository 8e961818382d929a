"""What to protect so that any K failures leave enough flow."""

from collections.abc import Iterable

from mfbp.amounts import Numeric, quoted, scaled
from mfbp.analysis.formulation import formulate
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import resolve
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork
from mfbp.network import Terminals
from mfbp.results import Hardening
from mfbp.solvers.hardening import cheapest_protection


def harden(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    failures: int,
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Hardening:
    """The cheapest elements to protect so that any `failures` others leave more than `phi`.

    Each element costs its protection cost, and what is already protected is free.

    >>> from mfbp import Network
    >>> chain = Network.from_links([("s", "a", 5), ("a", "t", 5), ("a", "t", 5)], source="s", sink="t")
    >>> [(link.source, link.target) for link in harden(chain, 0, failures=1).protected]
    [('s', 'a')]
    """
    if not str(failures).isdecimal():
        raise InputError(
            f"The number of failures must be a whole number from 0, not {quoted(failures)}."
        )
    run = Run(time_limit, stop, progress)
    formulation = formulate(network, source, sink, fail, unit_costs=True)
    problem, target = formulation.problem, resolve(formulation, phi, at_least)
    prices, unit = formulation.protection_prices()
    control = run.reporting(lambda count: scaled(count, unit))
    count = min(int(failures), len(prices))
    protection = cheapest_protection(problem, prices, target.limit, count, control)
    feasible = protection.status != "infeasible"
    return Hardening(
        status=protection.status,
        cost=scaled(protection.cost, unit) if feasible else None,
        bound=scaled(protection.bound, unit) if feasible else None,
        protected=formulation.elements(protection.elements, "protection"),
        failures=int(failures),
        max_flow=formulation.flow(problem.intact.value),
        phi=target.phi,
        at_least=target.at_least,
        seconds=run.seconds,
    )
