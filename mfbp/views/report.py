"""One HTML file that opens offline and prints: verdict, graph, curve, tables and assumptions."""

import json
from dataclasses import dataclass, replace
from html import escape
from string import Template
from typing import Any

from mfbp.analysis.blocker import interdict, solve
from mfbp.analysis.critical import critical
from mfbp.analysis.frontier import sweep
from mfbp.analysis.routing import route
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.analysis.scenarios import compare
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.network import Network
from mfbp.results import Progress, Status
from mfbp.study import Question, Scenario
from mfbp.views import charts, tables, wording
from mfbp.views.graphs import result_drawing
from mfbp.views.scene import asset, scene, vis_script

MAX_ROWS = 60
_PARTS = 5


@dataclass(frozen=True)
class Report:
    status: Status
    verdict: str
    html: str


def report(
    network: AnyNetwork,
    *,
    question: Question,
    scenarios: tuple[Scenario, ...] = (),
    description: str = "",
    unit_costs: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Report:
    network, run = as_network(network), Run(time_limit, stop, progress)

    def part(done: int) -> dict[str, Any]:
        run.tell(lambda: Progress(done=done, total=_PARTS))
        return {"time_limit": run.control.seconds_left() / (_PARTS - done), "stop": stop}

    fail, target = question.fail, question.target_argument
    if question.use_budget:
        solution = interdict(network, question.budget, fail=fail, unit_costs=unit_costs, **part(0))
    else:
        solution = solve(network, **target, fail=fail, unit_costs=unit_costs, **part(0))
    counting = (
        None
        if question.use_budget
        else solve(network, **target, fail=fail, unit_costs=True, **part(1))
    )
    ranking = critical(network, fail=fail, **part(2))
    comparison = (
        compare(network, question=question, scenarios=scenarios, **part(3)) if scenarios else None
    )
    curve = sweep(network, fail=fail, unit_costs=True, **part(4))

    chart = charts.target_chart(curve, True, wording.target_of(counting)[1] if counting else None)
    chart.update_layout(width=690, height=330)
    unit, verdict = network.unit, wording.verdict(solution)
    unfinished = "Not every element was tried in time." if ranking.status != "optimal" else ""
    page = Template(asset("report.html")).substitute(
        title=escape(f"{network.name or 'Network'}: {wording.terminals(network)}"),
        verdict=escape(verdict),
        resilience=escape(wording.resilience(counting) if counting else ""),
        figures="".join(
            f"<div><span>{name}</span><b>{escape(value)}</b></div>"
            for name, value in wording.figures(solution)
        ),
        blocked=_section(
            "What fails", tables.elements_table(solution.blocked[: MAX_ROWS + 1], unit)
        ),
        chart=chart.to_html(
            full_html=False, include_plotlyjs=True, div_id="curve", config={"displayModeBar": False}
        ),
        steps=_section(
            "The worst failures of each number",
            tables.frontier_table(curve, True),
            wording.frontier_caveat(curve),
        ),
        critical=_section("Single failures", tables.ranking_table(ranking, unit), unfinished),
        scenarios=_section("Scenarios", tables.comparison_table(comparison, unit))
        if comparison
        else "",
        assumptions="".join(
            f"<li>{escape(line)}</li>"
            for line in _assumptions(network, question, unit_costs, description)
        ),
        style=asset("graph.css"),
        script=vis_script() + asset("graph.js"),
        # No "<" reaches the script, so no name can end it.
        scene=json.dumps(scene(result_drawing(route(network, solution.blocked.positions)))).replace(
            "<", "\\u003c"
        ),
    )
    results = (solution, counting, ranking, comparison, curve)
    finished = all(result.status != "time_limit" for result in results if result)
    return Report("optimal" if finished else "time_limit", verdict, page)


def _section(title: str, table: tables.Table, caveat: str = "") -> str:
    if not table.rows:
        return ""
    if len(table.rows) > MAX_ROWS:
        table, caveat = (
            replace(table, rows=table.rows[:MAX_ROWS]),
            f"The first {MAX_ROWS} rows. {caveat}",
        )
    head = "".join(f"<th>{escape(header)}</th>" for header in table.headers)
    body = "".join(
        f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in table.texts()
    )
    return f"<h2>{title}</h2><p>{escape(caveat)}</p><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _assumptions(
    network: Network, question: Question, unit_costs: bool, description: str
) -> list[str]:
    protected = int(network.table.protected.sum())
    if question.use_budget:
        asked = f"The budget for failures is {question.budget}."
    elif question.wording == "phi":
        asked = f"The target Φ is {question.target}: a flow of exactly that much counts as blocked."
    else:
        asked = f"The need D is {question.target}: a flow of exactly that much is enough."
    lines = [
        f"The network has {wording.size(network)}. A two-way link fails both ways at once.",
        description,
        asked,
        f"What can fail: {', '.join(question.fail)}. Sources and sinks do not.",
        "Every failure costs 1."
        if unit_costs
        else "The cost uses the network's own weights; ζ counts each failure as 1.",
        f"Protected: {wording.counted(protected, 'link')}." if protected else "",
        wording.assumed(network),
        "Traffic may split and take any route, and no other traffic uses the links.",
    ]
    return list(filter(None, lines))
