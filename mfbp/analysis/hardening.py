"""What to protect so that any K failures leave enough flow."""

from collections.abc import Iterable
from dataclasses import replace

from mfbp.analysis.formulation import formulate
from mfbp.analysis.results import Hardening
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import resolve
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Numeric, quoted, scaled
from mfbp.model.arrays import mask_of
from mfbp.model.edits import set_risk
from mfbp.model.elements import Element
from mfbp.model.network import Network, Terminals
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
    >>> chain = Network.from_links([("s", "a", 5), *[("a", "t", 5)] * 2], source="s", sink="t")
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
        max_flow=formulation.max_flow,
        phi=target.phi,
        at_least=target.at_least,
        seconds=run.seconds,
    )


def protect(network: AnyNetwork, elements: Iterable[Element]) -> Network:
    """The network with these elements protected: `protect(network, harden(...).protected)`."""
    network = as_network(network)
    links = []
    for element in elements:
        if element.kind == "link":
            links.append(element.id)
        else:
            network = set_risk(network, element.kind, element.id, protected=True)
    protected = network.table.protected | mask_of(network.find_links(links), network.link_count)
    return replace(network, table=network.table.changed(protected=protected))
