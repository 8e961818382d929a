"""One HTML file that opens offline and prints: verdict, graph, curve, tables and assumptions."""

import json
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from string import Template

import numpy as np

from mfbp.analysis.findings import Findings
from mfbp.analysis.results import Solution
from mfbp.model.elements import Elements
from mfbp.model.units import show
from mfbp.reporting import report as report
from mfbp.views import charts, tables, wording
from mfbp.views.graphs import result_drawing
from mfbp.views.scene import asset, scene, vis_script

MAX_ROWS = 60


def page(findings: Findings, description: str) -> str:
    """The findings as HTML."""
    solution, counting, curve = findings.solution, findings.counting, findings.curve
    ranking, comparison, network = findings.ranking, findings.comparison, findings.routing.network
    kinds, unit_costs = findings.kinds, findings.unit_costs
    chart = charts.target_chart(curve, True, counting.phi)
    chart.update_layout(height=330)
    unit, verdict = network.unit, wording.verdict(solution)
    unfinished = "Not every element was tried in time." if ranking.status != "optimal" else ""
    return Template(asset("report.html")).substitute(
        title=escape(f"{network.name or 'Network'}: {wording.terminals(network)}"),
        verdict=escape(verdict),
        resilience=escape(f"{wording.what_fails(solution.blocked)} {wording.resilience(counting)}"),
        figures="".join(
            f"<div><span>{name}</span><b>{escape(value)}</b></div>"
            for name, value in wording.figures(solution)
        ),
        cut=wording.CUT,
        blocked=_section(
            "What fails", tables.elements_table(solution.blocked[: MAX_ROWS + 1], unit)
        ),
        chart=chart.to_html(
            full_html=False,
            include_plotlyjs=True,
            div_id="curve",
            config={"displayModeBar": False, "responsive": True},
        ),
        steps=_section(
            "The worst failures of each number",
            tables.frontier_table(curve, True),
            f"{wording.STEPS} {wording.frontier_caveat(curve)}",
        ),
        critical=_section("Single failures", tables.ranking_table(ranking, unit), unfinished),
        scenarios=_section("Scenarios", tables.comparison_table(comparison, network))
        if comparison
        else "",
        assumptions="".join(
            f"<li>{escape(line)}</li>"
            for line in _assumptions(solution, counting, kinds, unit_costs, description)
        ),
        style=asset("graph.css"),
        script=vis_script() + asset("graph.js"),
        # No "<" reaches the script, so no name can end it.
        scene=json.dumps(scene(result_drawing(findings.routing))).replace("<", "\\u003c"),
    )


def _section(title: str, table: tables.Table, caveat: str = "") -> str:
    if not table.rows:
        return ""
    if len(table.rows) > MAX_ROWS:
        table, caveat = (
            replace(table, rows=table.rows[:MAX_ROWS]),
            f"The first {MAX_ROWS} rows. {caveat}",
        )
    head = "".join(f"<th>{escape(header)}</th>" for header in table.headers)
    tags = ["<td class=amount>" if header in table.flows else "<td>" for header in table.headers]
    cells = (map("{}{}</td>".format, tags, map(escape, row)) for row in table.texts())
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in cells)
    content = f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
    return f"<h2>{title}</h2><p>{escape(caveat)}</p><table>{content}</table>"


def _assumptions(
    solution: Solution, counting: Solution, kinds: Sequence[str], unit_costs: bool, description: str
) -> list[str]:
    network = counting.blocked.network
    target = show(wording.target_of(counting)[1], network.unit)
    risks = [*map(network.node_risk, network.nodes), *map(network.group_risk, network.groups)]
    shielded = np.append(network.table.protected, [risk.protected for risk in risks])
    protected, assumed = (
        Elements(network, np.flatnonzero(mask)) for mask in (shielded, network.table.assumed)
    )
    if counting.at_least is None:
        asked = f"The target Φ is {target}: a flow of exactly that much counts as blocked."
    else:
        asked = f"The need D is {target}: a flow of exactly that much is enough."
        if counting.phi is not None:
            asked += f" {wording.as_phi(counting.at_least, counting.phi, network.unit)}"
    lines = [
        f"The network has {wording.size(network)}. A two-way link fails both ways at once.",
        description,
        asked,
        f"What can fail: {', '.join(kinds)}. Sources and sinks do not.",
        "Every failure costs 1."
        if unit_costs
        else "The cost uses the network's own weights; ζ counts each failure as 1.",
        "" if unit_costs else wording.default_costs(solution),
        f"Protected, so never failing by itself: {wording.element_names(protected)}."
        if protected
        else "",
        wording.assumed(network),
        f"Assumed: {wording.element_names(assumed)}."
        if 0 < len(assumed) < network.link_count
        else "",
        "Traffic may split and take any route, and no other traffic uses the links.",
    ]
    return list(filter(None, lines))
