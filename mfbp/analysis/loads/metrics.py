"""The metric of each direction of each link, from the file or from another attribute."""

import math
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from typing import get_args

import numpy as np

from mfbp.analysis.loads.results import MetricName
from mfbp.errors import InputError, Note, Remedy
from mfbp.model.amounts import Amount, Amounts, amount, quoted
from mfbp.model.arcs import Arcs
from mfbp.model.arrays import Mask, mask_of
from mfbp.model.geography import link_lengths
from mfbp.model.network import Network
from mfbp.model.study import Scenario

_BY_HOPS = Remedy("Or count hops", "metric", "hops")
_ONE_METRE = Decimal("0.001")
_EXACT_UP_TO = 10**12


def arc_metrics(
    network: Network, arcs: Arcs, source: MetricName, scenario: Scenario
) -> tuple[Amounts, list[Note]]:
    """Each arc's metric, positive where the arc is routed over, and what was assumed.

    The network has the scenario's values already. Its metrics hold whatever the `source`.
    """
    if source not in get_args(MetricName):
        known = ", ".join(get_args(MetricName))
        raise InputError(f"There is no metric {quoted(source)}. Choose from {known}.")
    if source == "file":
        metrics, notes = _from_file(network, arcs)
    else:
        derive = {"hops": _hops, "length": _lengths, "inverse-capacity": _inverse}[source]
        metrics, notes = derive(network, arcs)
        metrics = _edited(network, arcs, scenario).or_else(metrics)
    if (free := arcs.routable & (metrics.digits == 0)).any():
        raise InputError(
            f"{_first_link(network, arcs, free)} has the metric 0, on which shortest paths can "
            "loop. Give it a positive one.",
            _BY_HOPS,
        )
    return metrics, notes


def with_metric(
    scenario: Scenario, network: Network, link_id: str, ahead: Amount, back: Amount
) -> Scenario:
    """The scenario with other metrics for a link. A one-way link has no use for `back`."""
    changed = scenario.upgraded(network)
    link = changed.link(int(changed.find_links([link_id])[0]))
    one_will_do = link.directed or (ahead == back and link.reverse_metric is None)
    metrics = {"metric": ahead} if one_will_do else {"metric": ahead, "reverse_metric": back}
    kept = [row for row in scenario.link_changes if row[0] != link_id or row[1] not in metrics]
    return replace(scenario, link_changes=(*kept, *((link_id, *row) for row in metrics.items())))


def _edited(network: Network, arcs: Arcs, scenario: Scenario) -> Amounts:
    """Each arc's metric where the scenario sets one."""

    def column(name: str) -> Amounts:
        ids = [link for link, attribute, _ in scenario.link_changes if attribute == name]
        values: Amounts = getattr(network.table, name)
        return values.replaced(~mask_of(network.find_links(ids), network.link_count), None)

    return arcs.by_direction(column("metric"), column("reverse_metric").or_else(column("metric")))


def _hops(network: Network, arcs: Arcs) -> tuple[Amounts, list[Note]]:
    return Amounts.filled(len(arcs), 1), []


def _from_file(network: Network, arcs: Arcs) -> tuple[Amounts, list[Note]]:
    table = network.table
    metrics = arcs.by_direction(table.metric, table.reverse_metric.or_else(table.metric))
    missing = arcs.routable & ~metrics.given
    notes = []
    if (missing == arcs.routable).all():
        notes.append(Note("No link has a metric, so each counts 1: routes have the fewest hops."))
    elif missing.any():
        others = len(np.unique(arcs.link[missing])) - 1
        rest = f", nor have {others:,} more" if others else ""
        link = _first_link(network, arcs, missing)
        notes.append(Note(f"{link} has no metric{rest}. A missing metric counts 1."))
    return metrics.or_else(1), notes


def _lengths(network: Network, arcs: Arcs) -> tuple[Amounts, list[Note]]:
    kilometres, given = link_lengths(network)[arcs.link], network.table.length.take(arcs.link)
    if (unknown := arcs.routable & np.isnan(kilometres)).any():
        raise InputError(
            f"{_first_link(network, arcs, unknown)} has no length, and its ends have no longitude "
            "and latitude. Give one or the other.",
            _BY_HOPS,
        )
    metres = np.rint(np.where(given.given, 0, np.nan_to_num(kilometres)) * 1000)
    lengths = given.or_else(Amounts(metres.astype(np.int64), 3))
    notes = []
    if (arcs.routable & ~given.given).any():
        notes.append(Note("Where a link has no length, the great circle is used."))
    if (arcs.routable & (lengths.digits == 0)).any():
        notes.append(Note("A link of length 0 counts as one metre."))
    return lengths.replaced(lengths.digits == 0, _ONE_METRE), notes


def _inverse(network: Network, arcs: Arcs) -> tuple[Amounts, list[Note]]:
    """Whole numbers in exact proportion where those are short. Unlimited is as the widest."""
    capacities = arcs.capacity.reduced()[0].tolist()
    distinct = set(capacities) - {0} or {1}
    reference, widest = 1, max(distinct)
    for capacity in distinct:
        reference = min(math.lcm(reference, capacity), widest * _EXACT_UP_TO + 1)
    notes = []
    if reference > widest * _EXACT_UP_TO:
        reference = widest
        notes.append(Note("Inverse capacities are rounded to 12 digits."))

    def inverse(capacity: int) -> Amount:
        if notes:
            return amount(Context(prec=12).divide(reference, capacity))
        return amount(Fraction(reference, capacity))

    metric = {capacity: inverse(capacity) for capacity in distinct}
    return Amounts.of(metric[capacity or widest] for capacity in capacities), notes


def _first_link(network: Network, arcs: Arcs, among: Mask) -> str:
    link = network.link(int(arcs.link[among].min()))
    return f"Link {quoted(link.id)}, from {quoted(link.source)} to {quoted(link.target)},"
