"""Five lessons, each computed on the current network, and the paper's experiment."""

from mfbp.ui import shell, sidebar, widgets
from mfbp.ui.learn import blocker, exchange, experiment, flow, model, setting, survival

with shell.page("learn") as session:
    sidebar.draw(session, failures=False, measure="pair")
    setting.offer_the_sample(session)
    widgets.tabs(
        {
            "1 · Flow and cut": flow.draw,
            "2 · Be the blocker": blocker.draw,
            "3 · One ILP": model.draw,
            "4 · Two problems in one": exchange.draw,
            "5 · Surviving failures": survival.draw,
            "6 · The experiment": experiment.draw,
        },
        "lesson",
    )
