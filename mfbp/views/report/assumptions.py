"""What a report takes for granted."""

from collections.abc import Iterator

import numpy as np

from mfbp.analysis.findings import Findings
from mfbp.model.elements import Elements
from mfbp.model.units import show
from mfbp.views import wording
from mfbp.views.report import markup
from mfbp.views.wording.loads import EXPLAINED
from mfbp.views.wording.names import element_names


def section(findings: Findings) -> str:
    lines = [*_question(findings), *_network(findings), *_parts(findings)]
    return markup.section("Assumptions", markup.bullets(dict.fromkeys(lines)))


def _question(findings: Findings) -> Iterator[str]:
    brief, counting = findings.brief, findings.counting
    network, kinds = brief.network, ", ".join(brief.kinds)
    target = show(wording.target_of(counting)[1], network.unit)
    if counting.at_least is None:
        yield f"The target Φ is {target}: a flow of exactly that much counts as blocked."
    else:
        yield f"The need D is {target}: a flow of exactly that much is enough."
    if brief.traffic:
        yield (
            f"Offered: {show(counting.offered or 0, network.unit)}, in "
            f"{wording.counted(len(network.demands), 'demand')}. A percentage is of what is "
            f"carried intact. {wording.BEST_ROUTING}"
        )
        own = " A failed node loses its own demands." if "nodes" in brief.kinds else ""
        yield f"What can fail: {kinds}.{own} A two-way link fails both ways at once."
    else:
        if max(len(network.sources), len(network.sinks)) > 1:
            yield f"Sources: {', '.join(network.sources)}. Sinks: {', '.join(network.sinks)}."
        yield "The pair's flow may split and take any route, and has the links to itself."
        yield (
            f"What can fail: {kinds}. Sources and sinks do not. A two-way link fails both ways "
            "at once."
        )
    if brief.unit_costs or findings.solution.blocked.all_cost_one:
        yield "Every failure costs 1."
    else:
        yield "The cost uses the network's own weights; ζ counts each failure as 1."
        yield wording.default_costs(findings.solution)


def _network(findings: Findings) -> Iterator[str]:
    network = findings.brief.network
    protected, assumed = (
        Elements(network, np.flatnonzero(mask))
        for mask in (network.numbering.protected(), network.table.assumed)
    )
    if protected:
        yield f"Protected, so never failing by itself: {element_names(protected, None)}."
    yield wording.assumed(network)
    if 0 < len(assumed) < network.link_count:
        yield f"Assumed: {element_names(assumed, None)}."
    if network.no_transit:
        yield f"No traffic passes through {', '.join(sorted(network.no_transit))}."
    yield wording.assumed_demands(network)


def _parts(findings: Findings) -> Iterator[str]:
    """How the file was read, and what each section adds."""
    if findings.loads:
        yield f"Loads: {EXPLAINED['ecmp']}"
    if findings.availability:
        yield f"Availability: {' '.join(findings.availability.assumptions)}"
    if (plan := findings.upgrade) and plan.upgrades:
        priced = plan.network.table.is_set("upgrade_cost")
        price = "its link's own price, or else 1" if priced else "1"
        yield f"A module adds {show(plan.module, plan.network.unit)} each way, and costs {price}."
    for result in (findings.solution, findings.loads, findings.upgrade):
        # Whoever reads the report has no settings to change, so the advice is left out.
        yield from (getattr(note, "text", note) for note in (result.notes if result else ()))
