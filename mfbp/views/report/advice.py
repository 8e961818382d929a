"""The report's advice: what to protect, and what to buy."""

from mfbp.analysis.findings import Findings
from mfbp.views import wording
from mfbp.views.layout import is_drawable
from mfbp.views.report import lists, markup
from mfbp.views.report.markup import paragraph
from mfbp.views.upgrade import routes_table, upgrade_drawing, upgrade_table
from mfbp.views.wording.availability import downtime, uptime
from mfbp.views.wording.upgrade import upgrade_facts, upgrade_verdict


def protect(findings: Findings) -> str:
    result = findings.hardening
    if result is None:
        return ""
    return markup.section(
        "What to protect",
        paragraph(wording.hardening_verdict(result), "finding"),
        lists.elements(result.protected, "To protect", "Cost to protect"),
    )


def buy(findings: Findings) -> str:
    plan = findings.upgrade
    if plan is None:
        return markup.section("What to buy", paragraph(findings.refusals.get("upgrade", "")))
    instead = findings.hardening and findings.hardening.protected and plan.upgrades
    drawn = plan.upgrades and is_drawable(plan.network)
    return markup.section(
        "What to buy",
        paragraph(upgrade_verdict(plan), "finding"),
        paragraph(
            " ".join(
                [
                    *(["This is in place of the protection above."] if instead else []),
                    *upgrade_facts(plan),
                    f"Cut off: {', '.join(plan.cut_off)}." if len(plan.cut_off) > 1 else "",
                    _gain(findings),
                ]
            )
        ),
        markup.table(upgrade_table(plan)),
        markup.table(routes_table(plan)),
        markup.graph(upgrade_drawing(plan), 300) if drawn else "",
    )


def _gain(findings: Findings) -> str:
    before, after = findings.availability, findings.upgraded_availability
    if before is None or after is None:
        return findings.refusals.get("upgraded_availability", "")
    return (
        f"The availability, now {uptime(before)}, becomes {uptime(after)}: "
        f"{downtime(after)} without."
    )
