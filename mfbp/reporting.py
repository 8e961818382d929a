"""The report: it runs the analysis and then draws it, and so stands above both."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from mfbp.analysis.availability.rates import CUTS_PER_1000_KM, REPAIR_HOURS, Defaults
from mfbp.analysis.findings import Brief, gather
from mfbp.analysis.results import Result
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Numeric
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Terminals
from mfbp.model.status import Status
from mfbp.model.study import Scenario


@dataclass(frozen=True)
class Report(Result):
    """A document to hand on.

    Attributes:
        status: "time_limit" if the time limit or a stop cut any part short, else "optimal".
        verdict: Its first sentence.
        html: The whole page, with its scripts.
        offered: For traffic, the sum of all demands.
        notes: How the network's file or graph was understood.

    >>> from mfbp import Network
    >>> report(Network.from_links([("s", "t", 10)]), 0, source="s", sink="t").html[:15]
    '<!doctype html>'
    """

    status: Status
    verdict: str
    html: str = field(repr=False)


def report(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    budget: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    scenarios: Sequence[Scenario] = (),
    description: str = "",
    file: str = "",
    failures: int | None = None,
    module: Numeric | None = None,
    link_availability: Numeric | None = None,
    node_availability: Numeric | None = None,
    group_availability: Numeric | None = None,
    cuts_per_1000_km: Numeric = CUTS_PER_1000_KM,
    repair_hours: Numeric = REPAIR_HOURS,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Report:
    """Write the findings for one target as an HTML page that opens offline and prints.

    It holds the verdict, the worst failures, what to protect and what to buy. Demands add the
    loads, and failure rates, lengths or coordinates add the availability. Parts that might never
    finish get 15 seconds each, and then say how far they got.

    Args:
        network: A `Network` or a networkx graph.
        phi: The target as the most flow left: a number, a bit rate ("10G") or a percentage.
        at_least: The target as the flow needed, in place of `phi`.
        budget: If given, the verdict is about the worst failures within this cost.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        traffic: Measure all the demands that can be carried at once, not one pair's flow.
        fail: What can fail: "links", "nodes", "groups" or several.
        unit_costs: Whether every failure costs 1.
        scenarios: `Scenario`s to compare with the network as it is.
        description: The author's own words about the network.
        file: The name of the file that the network came from, for the heading.
        failures: How many failures the advice is to survive. By default it is one more than are
            survived today, up to 3 for a pair and 2 for traffic.
        module: The capacity of a module to buy; by default one that is usual in the network.
        link_availability: A rate to assume, as in `availability`.
        node_availability: The same for nodes.
        group_availability: The same for shared-risk groups.
        cuts_per_1000_km: How often a link fails in a year, where only its length is known.
        repair_hours: How long a repair takes, where no `mttr` is given.
        time_limit: Seconds for all the parts together. A part that is cut short says so.
        stop: A `threading.Event`; setting it acts like the time limit.
        progress: Called with a `Progress` that counts the parts.

    Returns:
        A `Report`, with the verdict as a sentence and the page as `html`.

    Raises:
        InputError: The target, a terminal or another argument does not fit the network.

    >>> from mfbp import Network
    >>> twin = Network.from_links([("s", "t", 10)] * 2, source="s", sink="t")
    >>> report(twin, 0).verdict
    'Losing these 2 links cuts s → t from 20 to 0; nothing cheaper gets it to 0.'
    """
    # The drawing libraries take a second to load, and only the report needs them.
    from mfbp.views import wording
    from mfbp.views.report import Heading, page

    run = Run(time_limit, stop, progress, network)
    brief = Brief(
        network=as_network(network).between(source, sink),
        target={"phi": phi, "at_least": at_least},
        budget=budget,
        kinds=failure_kinds(fail),
        traffic=traffic,
        unit_costs=unit_costs,
        scenarios=scenarios,
        failures=failures,
        module=module,
        rates=Defaults(
            link_availability, node_availability, group_availability, cuts_per_1000_km, repair_hours
        ),
    )
    findings = gather(brief, run, stop)
    solution, html = findings.solution, page(findings, Heading(date.today(), file, description))
    return Report(
        findings.status,
        wording.verdict(solution),
        html,
        offered=solution.offered,
        notes=solution.notes,
    )
