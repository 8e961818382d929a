"""One HTML file that opens offline and prints: the document that a planner hands on."""

from dataclasses import dataclass
from datetime import date
from html import escape
from string import Template

from plotly.offline import get_plotlyjs

from mfbp.analysis.findings import Findings
from mfbp.views import wording
from mfbp.views.report import advice, assumptions, failures, service
from mfbp.views.report.markup import paragraph
from mfbp.views.scene import asset, script


@dataclass(frozen=True)
class Heading:
    """What a report says of itself."""

    day: date
    file: str
    description: str


def page(findings: Findings, heading: Heading) -> str:
    """The findings as HTML."""
    network = findings.brief.network
    about = "all traffic" if findings.brief.traffic else wording.terminals(network)
    origin = [heading.day.isoformat(), heading.file, wording.size(network)]
    sections = (
        failures.verdict,
        failures.worst,
        service.loads,
        service.availability,
        advice.protect,
        advice.buy,
        failures.scenarios,
        assumptions.section,
    )
    return Template(asset("report.html")).substitute(
        title=escape(f"{network.name or 'Network'}: {about}"),
        origin=paragraph(" · ".join(filter(None, origin)), "quiet"),
        description=paragraph(heading.description, "quiet"),
        sections="\n".join(section(findings) for section in sections),
        style=asset("graph.css"),
        plotly=get_plotlyjs(),
        script=script(),
    )
