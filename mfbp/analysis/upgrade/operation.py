"""The operation `upgrade`."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any, Literal

from mfbp.analysis.loads.results import MetricName
from mfbp.analysis.measures import measure_of
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import flow_value, the_one_given, whole_number
from mfbp.analysis.upgrade.goal import Goal
from mfbp.analysis.upgrade.results import Prices, Upgrade
from mfbp.analysis.upgrade.routes import given_routes
from mfbp.analysis.upgrade.shop import Shop
from mfbp.analysis.upgrade.utilisation import utilisation_limit, within_utilisation
from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Amount, Numeric, finite_amount, quoted
from mfbp.model.links import Link
from mfbp.model.network import Network, Terminals
from mfbp.model.units import slip_of_unit, typed_capacity


def upgrade(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    failures: int,
    module: Numeric,
    at_least: Numeric | None = None,
    traffic: bool = False,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    prices: Prices = "column",
    candidates: Iterable[Link | Sequence[Any]] = (),
    suggest_routes: bool = False,
    routing: Literal["ecmp"] | None = None,
    max_utilisation: Numeric | None = None,
    metric: MetricName = "file",
    executor: Executor | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Upgrade:
    """The cheapest modules to add so that a target holds, intact and after any `failures`.

    A module adds its capacity to each direction of a link, and fails with that link. A link of
    capacity 0 is a candidate route. The target is `at_least`, `phi` or `max_utilisation`.

    Args:
        network: A `Network`, or a networkx graph.
        phi: The flow has to stay above this: a number, "10G", or a percentage of today's flow.
        failures: The most elements that fail together.
        module: One module's capacity, such as 100 or "100G".
        at_least: The flow has to reach this, given in the same ways.
        traffic: Whether the flow is all the carried traffic, and not one pair's.
        source: A node or a list of nodes, in place of the network's own.
        sink: The same for the sink.
        fail: What can fail: any of "links", "nodes" and "groups". What is protected never does.
        prices: A module costs its link's `upgrade_cost` or else 1 ("column"), always 1 ("unit"),
            or its link's kilometres ("length").
        candidates: More candidate routes: (source, target), (source, target, price) or `Link`s.
        suggest_routes: Whether to add the shortest routes across each cut that no capacity mends.
            The plan is then the cheapest with those routes, not with all that could be built.
        routing: "ecmp" goes with `max_utilisation`, and is implied by it.
        max_utilisation: Under ECMP, no link may pass this: 0.8 or "80%". No route is added.
        metric: What ECMP routes by, as in `loads`.
        executor: Where ECMP's failure sets run, as in `loads`.
        time_limit: Seconds after which to give the best plan so far.
        stop: An event, such as `threading.Event`, that does the same once it is set.
        progress: Called with a `Progress`: the best price and its bound, or a count of sets.

    Returns:
        The `Upgrade`. Its plan has passed a fresh interdiction.

    Raises:
        InputError: There is not exactly one target, the module is not positive, a node is unknown,
            or a price by length needs a length that is unknown.
        SolverError: A solver broke down, or the plan failed its check.

    >>> from mfbp import Network
    >>> twins = Network.from_links([("s", "t", 10), ("s", "t", 40)], source="s", sink="t")
    >>> plan = upgrade(twins, at_least=30, failures=1, module=10)
    >>> plan.cost, [(link.id, link.modules) for link in plan.upgrades]
    (2, [('1', 2)])
    """
    run = Run(time_limit, stop, progress, network)
    count, network = whole_number(failures, "The number of failures"), as_network(network)
    added = given_routes(network, candidates)
    slips = tuple(map(Note, filter(None, [slip_of_unit(str(module), network.unit)])))
    if routing is not None or max_utilisation is not None:
        has_flow_target = phi is not None or at_least is not None
        _check_ecmp(routing, max_utilisation, has_flow_target, bool(added) or suggest_routes)
        result = within_utilisation(
            Shop(network, _module(module, network), prices),
            utilisation_limit(max_utilisation),
            run,
            failures=count,
            fail=fail,
            metric=metric,
            executor=executor,
            stop=stop,
            progress=progress,
        )
        return replace(result, seconds=run.seconds, notes=(*result.notes, *slips))

    from mfbp.analysis.upgrade.flow import for_flow  # loads HiGHS

    today = measure_of(network, source, sink, fail, unit_costs=True, traffic=traffic)
    what = "The target flow" if at_least is None else "The needed flow"
    value = flow_value(the_one_given(phi, at_least), network.unit, today.max_flow, what)
    above, reach = (value, None) if at_least is None else (None, value)
    shop = Shop(today.network, _module(module, network), prices).with_routes(added)
    result = for_flow(shop, Goal(today, traffic, above, reach, count, run, stop), suggest_routes)
    return replace(result, seconds=run.seconds, notes=(*result.notes, *slips))


def _module(size: Numeric, network: Network) -> Amount:
    module = finite_amount(typed_capacity(size, network.unit, "The module"), "The module")
    if not module:
        raise InputError("The module must be above 0.")
    return module


def _check_ecmp(routing: object, limit: object, has_flow_target: bool, has_routes: bool) -> None:
    if routing not in (None, "ecmp"):
        raise InputError(
            f"An upgrade's routing can only be ecmp, not {quoted(routing)}.",
            Remedy("For the best routing, set a target for all traffic", "traffic", True),
        )
    if limit is None or has_flow_target:
        raise InputError(
            "Under ECMP nothing is dropped, so the target is a utilisation and not a flow.",
            Remedy("Give only the utilisation that no link may pass", "max_utilisation"),
        )
    if has_routes:
        raise InputError(
            "Under ECMP a new route would move the traffic, so none is chosen for you. Add it to "
            "the network with one module's capacity, and ask again."
        )
