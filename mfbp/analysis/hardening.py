"""What to protect so that any K failures leave enough flow."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from mfbp.analysis.measures import measure_of
from mfbp.analysis.results import OPTIONAL, Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import resolve, whole_number
from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Amount, Numeric, quoted, scaled
from mfbp.model.arrays import mask_of
from mfbp.model.edits import set_risk
from mfbp.model.elements import Element, Elements
from mfbp.model.network import Network, Terminals
from mfbp.model.status import Status
from mfbp.solvers.hardening import cheapest_protection


@dataclass(frozen=True)
class Hardening(Result):
    """What to protect.

    Attributes:
        status: "optimal", "time_limit", or "infeasible" if the intact network misses the target.
        cost: What the protection costs; None if infeasible.
        bound: What any protection costs at least.
        protected: The `Element`s to protect, each with its protection cost.
        failures: How many failures it withstands.
        max_flow: The flow, or the carried traffic, with nothing lost.
        phi: The target. With `at_least`, the largest flow that falls short of it.
        at_least: The needed flow, if the target was given so.
        seconds: How long it took.
        offered: For traffic, the sum of all demands.
        notes: How the network's file or graph was understood.

    >>> harden(Network.from_links([("s", "t", 4)], source="s", sink="t"), 4, failures=1).status
    'infeasible'
    """

    status: Status
    cost: Amount | None
    bound: Amount | None
    protected: Elements
    failures: int
    max_flow: Amount
    phi: Amount | None
    at_least: Amount | None = field(default=None, metadata=OPTIONAL)
    seconds: float = field(default=0.0, compare=False)


def harden(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    failures: int,
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Hardening:
    """Find the cheapest elements to protect, so that any K other failures leave more than `phi`.

    Each element costs its protection cost, and what is already protected is free.

    Args:
        network: A `Network` or a networkx graph.
        phi: The most flow that may be left: a number, a bit rate such as "10G", or a percentage
            of the intact flow such as "60%".
        failures: K, how many failures to withstand.
        at_least: In place of `phi`: the flow that is needed. Exactly that much is enough.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
        fail: What can fail: "links", "nodes", "groups", or several of them.
        time_limit: Seconds, after which the best checked result so far is returned.
        stop: Anything like a `threading.Event`. Setting it acts like the time limit.
        progress: Called now and then with a `Progress`.

    Returns:
        A `Hardening`. Its protection is enough even if time ran out, and `protect` applies it.

    Raises:
        InputError: An argument cannot be used, or the terminals or demands are missing.
        SolverError: A solver broke down, or its answer failed the independent check.

    >>> chain = Network.from_links([("s", "a", 5), *[("a", "t", 5)] * 2], source="s", sink="t")
    >>> [(link.source, link.target) for link in harden(chain, 0, failures=1).protected]
    [('s', 'a')]
    """
    failures = whole_number(failures, "The number of failures")
    run = Run(time_limit, stop, progress, network)
    measure = measure_of(network, source, sink, fail, True, traffic)
    target = resolve(measure, phi, at_least)
    prices, unit = measure.protection_prices()
    control = run.reporting(lambda count: scaled(count, unit))
    count = min(failures, len(prices))
    protection = cheapest_protection(measure.engine, prices, target.limit, count, control)
    feasible = protection.status != "infeasible"
    return Hardening(
        status=protection.status,
        cost=scaled(protection.cost, unit) if feasible else None,
        bound=scaled(protection.bound, unit) if feasible else None,
        protected=measure.elements(protection.elements, "protection"),
        failures=failures,
        max_flow=measure.max_flow,
        phi=target.phi,
        at_least=target.at_least,
        seconds=run.seconds,
        **measure.result_fields,
    )


def protect(network: AnyNetwork, elements: Iterable[Element]) -> Network:
    """Mark elements as never failing.

    Args:
        network: A `Network` or a networkx graph. It is left as it was.
        elements: The `Element`s to protect, such as `harden(...).protected`.

    Returns:
        A network in which they are protected.

    Raises:
        InputError: The network has no such element.

    >>> protect(Network.from_links([("s", "t", 4)]), [Element("link", "1", 1)]).link(0).protected
    True
    """
    network = as_network(network)
    links = []
    for element in elements:
        if not isinstance(element, Element):
            raise InputError(
                f"Give Elements, such as Element('link', '7', 1), not {quoted(element)}."
            )
        if element.kind == "link":
            links.append(element.id)
        else:
            network = set_risk(network, element.kind, element.id, protected=True)
    protected = network.table.protected | mask_of(network.find_links(links), network.link_count)
    return replace(network, table=network.table.changed(protected=protected))
