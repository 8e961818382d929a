"""A planner's questions, one a tab."""

from mfbp.ui import shell, sidebar, widgets
from mfbp.ui.whatif import critical, harden, pairs, report, try_it, upgrade

with shell.page("what_if") as session:
    sidebar.draw(session)
    sidebar.require_terminals(session)
    widgets.tabs(
        {
            "Try it": try_it.draw,
            "Critical elements": critical.draw,
            "Weakest pairs": pairs.draw,
            "Harden": harden.draw,
            "Upgrade": upgrade.draw,
            "Report": report.draw,
        },
        "question",
    )
