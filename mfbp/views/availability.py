"""Availability as tables: the ways to miss the target, and the curve."""

from decimal import Decimal

from mfbp.analysis.availability import Availability, Level
from mfbp.views.tables import Cell, Table
from mfbp.views.wording.availability import share_of_time, time_without
from mfbp.views.wording.names import element_names


def outages_table(result: Availability) -> Table:
    """Shares are left out while the downtime itself is too little known."""
    settled = result.unavailability_high <= 1.05 * result.unavailability_low
    rows: list[tuple[Cell, ...]] = [
        (
            element_names(outage.failed, None),
            _share(outage.share, settled),
            time_without(outage.probability, outage.probability).removeprefix("about "),
        )
        for outage in result.outages
    ]
    return Table(("Down together", "Share of the downtime", "How long"), rows)


def _share(share: float, settled: bool) -> str:
    if not settled:
        return f"at least {int(100 * share)}%" if share >= 0.01 else "not known yet"
    if 0.99 < share < 0.99999:
        return "over 99%"
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def curve_table(levels: tuple[Level, ...], unit: str) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (
            level.above,
            level.at_least,
            share_of_time(level.unavailability_low, level.unavailability_high),
            time_without(level.unavailability_low, level.unavailability_high),
        )
        for level in levels
    ]
    headers = ("Need over", "Up to", "Availability", "Time without")
    return Table(headers, rows, headers[:2], unit)


def outages_csv(result: Availability) -> bytes:
    rows: list[tuple[Cell, ...]] = [
        (element_names(x.failed, None), _number(x.share), _number(x.probability))
        for x in result.outages
    ]
    return Table(("Down together", "Share of the downtime, at least", "Probability"), rows).csv()


def curve_csv(levels: tuple[Level, ...], unit: str) -> bytes:
    rows: list[tuple[Cell, ...]] = [
        (x.above, x.at_least, _number(x.unavailability_low), _number(x.unavailability_high))
        for x in levels
    ]
    headers = ("Need over", "Up to", "Unavailability at least", "Unavailability at most")
    return Table(headers, rows, headers[:2], unit).csv()


def _number(value: float) -> Decimal:
    return Decimal(repr(value))
