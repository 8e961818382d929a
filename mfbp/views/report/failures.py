"""The report's verdict, worst failures and scenarios."""

import itertools
from collections import defaultdict
from dataclasses import replace

import numpy as np

from mfbp.analysis.critical import Loss, Ranking
from mfbp.analysis.findings import TRAFFIC_CURVE, Findings
from mfbp.analysis.frontier import Frontier
from mfbp.analysis.impact import Impact
from mfbp.model.amounts import Amounts
from mfbp.model.arrays import NO_INDICES, Ints
from mfbp.model.elements import Elements
from mfbp.model.network import Network
from mfbp.model.units import show
from mfbp.views import charts, tables, wording
from mfbp.views.graphs import result_drawing
from mfbp.views.report import lists, markup
from mfbp.views.report.markup import paragraph
from mfbp.views.tables import Cell, Table
from mfbp.views.wording.names import element_name, element_names

# Past these a list would fill many pages, so it gets a narrower caption and is whole for that.
_MOST_STEPS, _FIRST_STEPS = 100, 10
_MOST_SINGLES = 400


def verdict(findings: Findings) -> str:
    solution = findings.solution
    picture = findings.routing or solution.impact
    return "".join(
        [
            paragraph(wording.verdict(solution), "verdict"),
            paragraph(wording.resilience(findings.counting, solution)),
            markup.figures(wording.figures(solution)),
            markup.graph(result_drawing(picture), 380) if picture else "",
            paragraph(wording.CUT if findings.routing else "", "quiet"),
            lists.elements(solution.blocked, "What fails"),
            _who_loses(solution.impact) if solution.impact else "",
        ]
    )


def _who_loses(impact: Impact) -> str:
    """Each demand that loses something; where they are many, each site that they start at."""
    unit = impact.network.unit
    cut_off = [f"Cut off: {', '.join(impact.cut_off)}."] if impact.cut_off else []
    sentences = paragraph(" ".join([*cut_off, *wording.who_loses(replace(impact, cut_off=()))]))
    if len(impact.shortfalls) <= lists.TABLE_ROWS:
        return sentences + markup.table(tables.shortfalls_table(impact.shortfalls, unit))
    losses = defaultdict(list)
    for shortfall in impact.shortfalls:
        losses[shortfall.source].append(shortfall.lost)
    totals = {site: Amounts.of(lost).total() for site, lost in losses.items()}
    largest_first = sorted(totals, key=totals.__getitem__, reverse=True)
    sites = "; ".join(f"{show(totals[site], unit)} from {site}" for site in largest_first)
    return sentences + paragraph(f"Lost, by the site that sends it: {sites}.", "list")


def worst(findings: Findings) -> str:
    network, curve, ranking = findings.brief.network, findings.curve, findings.ranking
    target = wording.target_of(findings.counting)[1]
    chart = charts.guarantee_chart([("left after the worst k failures", curve)], target)
    up_to = _FIRST_STEPS if len(curve.steps) > _MOST_STEPS else None
    if findings.brief.traffic:
        up_to = TRAFFIC_CURVE
    caption = "The worst failures of each number" + (f" up to {up_to}" if up_to else "")
    unfinished = "" if ranking.status == "optimal" else "Not every element was tried in time."
    return markup.section(
        "Worst failures",
        paragraph(f"{wording.ranking_verdict(ranking, network)} {unfinished}", "finding"),
        markup.table(_steps_table(curve, network, up_to), caption),
        paragraph(f"{wording.STEPS} {wording.frontier_caveat(curve)}", "quiet"),
        markup.chart(chart, "curve"),
        _single_failures(ranking, network),
        markup.table(
            tables.doubles_table(ranking, network.unit),
            "The worst double failures that lose more than either alone",
        ),
    )


def _steps_table(curve: Frontier, network: Network, up_to: int | None) -> Table:
    """Long sets are told by how they differ from the row above."""
    steps = tuple(step for step in curve.steps if up_to is None or step.cost <= up_to)
    table = tables.frontier_table(replace(curve, steps=steps), True, 0)

    def named(positions: Ints) -> str:
        return element_names(Elements(network, positions), None)

    def told(before: Ints, now: Ints) -> str:
        gone, added = np.setdiff1d(before, now), np.setdiff1d(now, before)
        if len(now) <= 4 or len(gone) + len(added) >= len(now):
            return named(now)
        without = f", without {named(gone)}" if len(gone) else ""
        return f"Those above{without}, and {named(added)}"

    sets = [step.blocked.positions for step in steps]
    texts = map(told, [NO_INDICES, *sets], sets)
    return replace(table, rows=[(*row[:-1], x) for row, x in zip(table.rows, texts, strict=True)])


def _single_failures(ranking: Ranking, network: Network) -> str:
    """Failures that lose the same go together."""
    unit, losses = network.unit, ranking.losses
    caption, rest = "Every single failure that loses something", ""
    if len(losses) > _MOST_SINGLES:
        slight = losses[_MOST_SINGLES].lost_flow
        losses = tuple(loss for loss in losses if loss.lost_flow > slight)
        caption = f"Every single failure that loses more than {show(slight, unit)}"
        others = wording.counted(len(ranking.losses) - len(losses), "single failure")
        rest = paragraph(f"{others} lose {show(slight, unit)} or less.", "list")

    def named(loss: Loss) -> str:
        part = "all" if loss.own_loss == loss.lost_flow else show(loss.own_loss or 0, unit)
        own = f" ({part} its own)" if loss.own_loss else ""
        return element_name(loss.element, network) + own

    alike = itertools.groupby(losses, lambda loss: (loss.lost_flow, loss.remaining_flow))
    rows: list[tuple[Cell, ...]] = [(*flows, "; ".join(map(named, one))) for flows, one in alike]
    table = Table(("Lost", "Left", "If any one of these fails"), rows, ("Lost", "Left"), unit)
    if len(rows) <= 2 * lists.TABLE_ROWS:
        return markup.table(table, caption) + rest
    entries = " ".join(f"{lost} with {failed}." for lost, _, failed in table.texts())
    return markup.heading(caption) + paragraph(entries, "list") + rest


def scenarios(findings: Findings) -> str:
    if findings.comparison is None:
        return ""
    table = tables.comparison_table(findings.comparison, findings.brief.network, None)
    return markup.section("Scenarios", markup.table(table))
