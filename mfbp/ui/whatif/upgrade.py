"""What should be bought, so that the target holds after any K failures?"""

from typing import Any

import streamlit as st

from mfbp.analysis.availability import availability, has_failure_rates
from mfbp.analysis.frontier import sweep
from mfbp.analysis.loads import loads
from mfbp.analysis.upgrade import Upgrade, upgrade, usual_module
from mfbp.model.amounts import plain
from mfbp.model.network import Network
from mfbp.model.study import Scenario
from mfbp.model.units import show, show_number
from mfbp.ui import canvas, shell, widgets, work
from mfbp.ui.resilience.availability import rate_arguments
from mfbp.ui.session import current
from mfbp.ui.traffic.overview import metric_choice
from mfbp.ui.whatif import upgrade_routes
from mfbp.ui.whatif.keeping import keep
from mfbp.ui.whatif.saving import save
from mfbp.views import charts
from mfbp.views.layout import is_drawable
from mfbp.views.upgrade import upgrade_drawing, upgrade_table
from mfbp.views.wording import upgrade as words
from mfbp.views.wording.availability import uptime
from mfbp.views.wording.loads import percent, up_to

_WHERE = "upgrade"
_GOALS = {"target": "Keep the target", "ecmp": "Limit utilisation (ECMP)"}


def draw() -> None:
    session = current()
    summary = st.container()
    options = _controls()
    widgets.notice(_WHERE)
    result = None
    with summary, shell.tolerating():
        result = work.result_of(
            upgrade,
            session.asked_network,
            "Choosing what to buy",
            in_worker="max_utilisation" in options,
            **options,
        )
        widgets.headline(words.upgrade_verdict(result))
        widgets.paragraph(" ".join(words.upgrade_facts(result)))
    if result is not None:
        upgrade_routes.offer(result)
        _plan(result, options)
        widgets.paragraph(
            " ".join(note for note in result.notes if note not in session.network.notes), quiet=True
        )
    if "max_utilisation" not in options:
        upgrade_routes.draw()


def _controls() -> dict[str, Any]:
    """The keyword arguments of `upgrade`."""
    session = current()
    network, question = session.network, session.study.question
    with st.container(horizontal=True, vertical_alignment="bottom"):
        goal = "target"
        if network.demands:
            goal = widgets.study_input(
                st.selectbox, "Goal", goal, "upgrade goal", options=list(_GOALS),
                format_func=_GOALS.get, width=205,
                help="The sidebar's target, or a utilisation that no link may pass when all the "
                "demands follow shortest paths.",
            )  # fmt: skip
        if goal == "ecmp":
            limit = widgets.study_input(
                st.number_input, "At most, in %", 80, "utilisation", min_value=1, width=115
            )
            asked = {
                "max_utilisation": f"{limit}%",
                "fail": question.fail,
                "metric": metric_choice(),
            }
        else:
            asked = question.arguments | upgrade_routes.arguments()
        failures = question.failures if question.use_budget else 0
        # Unlike protection, capacity is also worth buying for no failures at all.
        failures = failures or widgets.study_input(
            st.number_input,
            "Failures to survive",
            1,
            "upgrade failures",
            min_value=0,
            max_value=1000,
            width=150,
        )
        usual = work.remembered(usual_module, network)
        module = widgets.study_input(
            st.text_input,
            "Module size",
            show(usual, network.unit) if network.unit.endswith("b/s") else plain(usual),
            "module",
            width=110,
            help="Capacity is bought in whole modules, and fails with its link.",
        )
        prices = widgets.study_input(
            st.selectbox, "Prices", "column", "prices", options=list(words.PRICES),
            format_func=words.PRICES.get, width=155,
            help="A link's own price is in the Links table on the Network page, and 1 if blank.",
        )  # fmt: skip
    return asked | {"failures": failures, "module": module, "prices": prices}


def _plan(result: Upgrade, options: dict[str, Any]) -> None:
    session = current()
    with st.container(horizontal=True, vertical_alignment="center"):
        figures = st.container()
        if result.upgrades:
            _decisions(result)
    left, right = st.columns([3, 2]) if result.upgrades else (st.container(), st.container())
    if is_drawable(result.network):
        with left:
            canvas.draw(upgrade_drawing(result), "upgrade", 370)
    if not result.upgrades:
        return
    widgets.table(upgrade_table(result), csv=(lambda: upgrade_table(result), "-upgrade.csv"))
    before = session.asked_network
    versions = {"Before": before, "After": work.remembered(_applied, before, result.scenario)}
    with right, shell.tolerating():
        _curves(result, versions)
    shown = [("Cost", show_number(result.cost or 0))]
    with right, shell.tolerating():
        if result.worst_utilisation is not None:
            shown.append(_utilisation(result, options))
        shown += _availability(result, versions)
    with figures:
        widgets.figures(shown)


def _decisions(result: Upgrade) -> None:
    session, plan = current(), result.scenario
    widgets.button("Save as a scenario", lambda: save(session, plan, "Upgrade", _WHERE))
    widgets.button("Apply this plan", lambda: keep(session, plan, _WHERE), type="primary")


def _applied(network: Network, scenario: Scenario) -> Network:
    return scenario.applied(network)


def _measure(result: Upgrade) -> dict[str, Any]:
    return {"fail": current().study.question.fail, "traffic": result.offered is not None}


def _curves(result: Upgrade, versions: dict[str, Network]) -> None:
    # All traffic's whole curve can be out of reach, and the plan is about its start.
    extent = {} if result.offered is None else {"up_to": result.failures + 1}
    options: dict[str, Any] = _measure(result) | extent | {"unit_costs": True}
    curves = [
        (name, work.result_of(sweep, network, f"Tracing the curve {name.lower()}", **options))
        for name, network in versions.items()
    ]
    target = result.phi if result.at_least is None else result.at_least
    widgets.chart(charts.guarantee_chart(curves, target, height=370), "upgraded-curve")


def _utilisation(result: Upgrade, options: dict[str, Any]) -> tuple[str, str]:
    routing = {name: options[name] for name in ("failures", "fail", "metric")}
    before = work.result_of(loads, current().asked_network, "Routing", in_worker=True, **routing)
    when = f" after {up_to(result.failures)}" if result.failures else ""
    change = f"{percent(before.worst_utilisation)} → {percent(result.worst_utilisation or 0)}"
    return f"Highest utilisation{when}", change


def _availability(result: Upgrade, versions: dict[str, Network]) -> list[tuple[str, str]]:
    """Of the plan's target, or under ECMP of room for all the traffic."""
    rates, measure = rate_arguments(), _measure(result)
    if not rates and not all(has_failure_rates(n, measure["fail"]) for n in versions.values()):
        return [("Availability", "needs a rate: see Resilience")]
    target: dict[str, Any] = {"phi": result.phi, "at_least": result.at_least}
    if result.max_utilisation is not None:
        target = {"at_least": result.offered}
    figures = [
        uptime(
            work.result_of(
                availability, network, f"Availability {name.lower()}", **target, **measure, **rates
            )
        )
        for name, network in versions.items()
    ]
    return [
        (
            "Availability" if result.max_utilisation is None else "All traffic can fit",
            " → ".join(figures),
        )
    ]
