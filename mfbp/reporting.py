"""The report: it runs the analysis and then draws it, and so stands above both."""

from collections.abc import Iterable, Sequence

from mfbp.analysis.findings import gather
from mfbp.analysis.results import Report
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Numeric
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Terminals
from mfbp.model.study import Scenario


def report(
    network: AnyNetwork,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    budget: Numeric | None = None,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    scenarios: Sequence[Scenario] = (),
    description: str = "",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Report:
    """Write the findings for one target as an HTML page that opens offline and prints.

    Args:
        network: A `Network` or a networkx graph.
        phi: The target as the most flow left: a number, a bit rate ("10G") or a percentage.
        at_least: The target as the flow needed, in place of `phi`.
        budget: If given, the verdict is about the worst failures within this cost.
        source: A node or a list of nodes; by default the network's own.
        sink: The same for the sink.
        fail: What can fail: "links", "nodes", "groups" or several.
        unit_costs: Whether every failure costs 1.
        scenarios: `Scenario`s to compare with the network as it is.
        description: The author's own words about the network.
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
    from mfbp.views.report import page

    network, run = as_network(network).between(source, sink), Run(time_limit, stop, progress)
    findings = gather(
        network, phi, at_least, budget, failure_kinds(fail), unit_costs, scenarios, run, stop
    )
    return Report(findings.status, wording.verdict(findings.solution), page(findings, description))
