"""The choice between the two measures: one pair's flow, or all carried traffic."""

from collections.abc import Iterable

from mfbp.analysis.formulation import formulate
from mfbp.analysis.measure import Measure
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.network import Terminals


def measure_of(
    network: AnyNetwork,
    source: Terminals = None,
    sink: Terminals = None,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
    traffic: bool = False,
) -> Measure:
    """The measure that an operation's arguments ask for. Traffic needs no terminals."""
    if not traffic:
        return formulate(network, source, sink, fail, unit_costs)
    from mfbp.analysis.traffic import formulate_traffic  # loads HiGHS

    return formulate_traffic(network, fail, unit_costs)
