"""The report's loads and availability: how the network fares from day to day."""

from collections import defaultdict

from mfbp.analysis.findings import Findings
from mfbp.analysis.loads import LinkLoad, Loads
from mfbp.views.availability import outages_table
from mfbp.views.layout import is_drawable
from mfbp.views.loads import busiest_first, loads_drawing
from mfbp.views.report import lists, markup
from mfbp.views.report.markup import paragraph
from mfbp.views.tables import Cell, Table
from mfbp.views.wording.availability import availability_verdict, other_ways, proof
from mfbp.views.wording.loads import direction, loads_facts, loads_verdict, percent
from mfbp.views.wording.names import element_names

BUSY = 0.8


def loads(findings: Findings) -> str:
    result = findings.loads
    if result is None:
        return markup.section("Loads", paragraph(findings.refusals.get("loads", "")))
    return markup.section(
        "Loads",
        paragraph(loads_verdict(result), "finding"),
        paragraph(" ".join(loads_facts(result))),
        _busy_links(result),
        markup.graph(loads_drawing(result), 330) if is_drawable(result.network) else "",
    )


def _busy_links(result: Loads) -> str:
    """Each link once, in its busier direction."""
    network, worst = result.network, dict[str, LinkLoad]()
    for row in busiest_first(result):
        worst.setdefault(row.id, row)
    busy = [row for row in worst.values() if row.worst_utilisation > BUSY]
    if not busy:
        return paragraph(f"No link passes {percent(BUSY)} in any of the cases tried.")
    caption = f"Every link that can pass {percent(BUSY)}, in its busier direction"
    if len(busy) <= 2 * lists.TABLE_ROWS:
        rows: list[tuple[Cell, ...]] = [
            (
                direction(row, network),
                row.capacity,
                percent(row.utilisation),
                percent(row.worst_utilisation),
                element_names(row.worst_failure, None),
            )
            for row in busy
        ]
        headers = ("Link", "Capacity", "Intact", "Worst", "When this fails")
        return markup.table(Table(headers, rows, ("Capacity",), result.network.unit), caption)
    by_cause = defaultdict(list)
    for row in busy:
        rise = f"{percent(row.utilisation)} to {percent(row.worst_utilisation)}"
        loaded = f"{direction(row, network)} ({rise})"
        by_cause[element_names(row.worst_failure, None)].append(loaded)
    rows = [(cause, "; ".join(links)) for cause, links in by_cause.items()]
    return markup.table(Table(("When this fails", "These are at their worst"), rows), caption)


def availability(findings: Findings) -> str:
    result = findings.availability
    if result is None:
        return ""
    return markup.section(
        "Availability",
        paragraph(availability_verdict(result), "finding"),
        paragraph(proof(result), "quiet"),
        markup.table(outages_table(result), "The likeliest ways to miss the target"),
        paragraph(other_ways(result), "quiet"),
    )
