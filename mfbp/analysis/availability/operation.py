"""The share of time for which a target is missed, as a proved interval."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from mfbp.analysis.availability.rates import CUTS_PER_1000_KM, REPAIR_HOURS, Defaults
from mfbp.analysis.availability.results import Availability, Estimate, Outage
from mfbp.analysis.results import Progress
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.targets import flow_value, the_one_given
from mfbp.errors import warn
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Numeric
from mfbp.model.elements import Elements, failure_kinds
from mfbp.model.network import Terminals

TOLERANCE = 0.01
_FEWEST_OUTAGES, _MOST_OUTAGES = 3, 10
_PROVING_SHARE = 0.85  # of the time; the rest is for sampling
_SAMPLING_SECONDS = 5


def availability(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    link_availability: Numeric | None = None,
    node_availability: Numeric | None = None,
    group_availability: Numeric | None = None,
    cuts_per_1000_km: Numeric = CUTS_PER_1000_KM,
    repair_hours: Numeric = REPAIR_HOURS,
    curve: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Availability:
    """Bound the share of time for which the flow misses a target.

    Elements fail independently. Each is down for 1 − `availability` of the time, or else for
    `mttr` / (`mtbf` + `mttr`), or else as its length suggests. Protected elements never fail.

    Args:
        network: A `Network` or a networkx graph.
        phi: The most flow that counts as missing: a number, a bit rate ("10G") or a percentage of
            the intact flow ("60%").
        at_least: The flow needed, in place of `phi`.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Whether to measure the traffic carried for all demands, and not one pair's flow.
        fail: What can fail: "links", "nodes", "groups" or several.
        link_availability: A figure such as 0.999 or "99.9%" for links with no rate and no
            `length`. If there are none, it replaces the rates that come from lengths.
        node_availability: A figure for nodes with no rate, which otherwise never fail.
        group_availability: The same for shared-risk groups.
        cuts_per_1000_km: How often a link fails in a year, where only its length is known.
        repair_hours: How long a repair takes, where no `mttr` is given.
        curve: Whether to bound it for other needs too, with about a second for each.
        time_limit: Seconds after which to return the interval as it stands.
        stop: A `threading.Event`; setting it acts like the time limit.
        progress: Called with a `Progress` whose `partial` is the `Availability` so far.

    Returns:
        An `Availability`. Its interval holds whatever its status.

    Raises:
        InputError: A link has no rate or length, nothing that can fail has a rate, or an argument
            does not fit the network.

    Warns:
        InputWarning: Some nodes or groups that can fail have no rate, or a given rate is not used.

    >>> from mfbp import Network
    >>> twin = Network.from_links([("s", "t", 10)] * 2, source="s", sink="t")
    >>> result = availability(twin, at_least=10, link_availability="99%")
    >>> result.status, round(result.unavailability_low, 9), round(result.unavailability_high, 9)
    ('optimal', 0.0001, 0.0001)
    """
    # These load numba, which takes a while.
    from mfbp.analysis.availability.curve import trace
    from mfbp.analysis.availability.subjects import prepare
    from mfbp.solvers.availability.search import Search, shortened

    run, wanted = Run(time_limit, stop, progress, network), the_one_given(phi, at_least)
    network = as_network(network).between(source, sink)
    defaults = Defaults(
        link_availability, node_availability, group_availability, cuts_per_1000_km, repair_hours
    )
    setting = prepare(network, failure_kinds(fail), traffic, defaults)
    warn(setting.rates.omissions)
    subject, max_flow = setting.subject, setting.measure.max_flow
    shared = setting.measure.result_fields
    what = "The target flow" if at_least is None else "The needed flow"
    value = flow_value(wanted, network.unit, max_flow, what)
    search = Search(setting.risks, subject.judge("phi" if at_least is None else "at_least", value))

    def outages() -> Iterator[Outage]:
        for rank, down in enumerate(search.outages(_MOST_OUTAGES)):
            chance = float(setting.risks.down[down].prod())
            if down.any() and (rank < _FEWEST_OUTAGES or chance > TOLERANCE * search.low):
                failed = Elements(network, setting.positions[down])
                yield Outage(failed, chance, chance / search.high)

    def so_far() -> Availability:
        return Availability(
            status="optimal" if search.within(TOLERANCE) else "time_limit",
            unavailability_low=search.low,
            unavailability_high=search.high,
            max_flow=max_flow,
            phi=value if at_least is None else None,
            at_least=None if at_least is None else value,
            offered=shared.get("offered"),
            outages=tuple(outages()),
            estimate=None,
            curve=(),
            assumptions=setting.rates.assumptions,
            network=network,
            notes=(*shared["notes"], *setting.rates.omissions),
        )

    control = shortened(run.control, share=2 / 3) if curve else run.control
    search.narrow(
        TOLERANCE,
        shortened(control, share=_PROVING_SHARE),
        lambda: run.tell(lambda: Progress(partial=so_far())),
    )
    result = so_far()
    if result.status != "optimal" and (
        sample := search.sample(shortened(control, seconds=_SAMPLING_SECONDS))
    ):
        result = replace(result, estimate=Estimate(*sample))
    if curve:
        levels = trace(
            setting,
            value,
            run.control,
            lambda levels: run.tell(lambda: Progress(partial=replace(result, curve=levels))),
        )
        result = replace(result, curve=levels)
    return replace(result, seconds=run.seconds)
