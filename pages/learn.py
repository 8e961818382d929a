"""Five lessons, each computed on the current network."""

from mfbp.ui import shell, sidebar, widgets
from mfbp.ui.learn import blocker, exchange, flow, model, setting, survival

with shell.page("learn") as session:
    sidebar.draw(session, failures=False)
    setting.require_small_network(session)
    widgets.tabs(
        {
            "1 · Flow and cut": flow.draw,
            "2 · Be the blocker": blocker.draw,
            "3 · One ILP": model.draw,
            "4 · Two problems in one": exchange.draw,
            "5 · Surviving failures": survival.draw,
        },
        "lesson",
    )
