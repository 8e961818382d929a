"""Other metrics for a link, as one more of the changes being tried."""

from functools import partial

import streamlit as st

from mfbp.analysis.loads import LinkLoad, Loads
from mfbp.analysis.loads.metrics import with_metric
from mfbp.errors import InputError
from mfbp.model.amounts import plain
from mfbp.model.units import typed_number
from mfbp.ui import widgets
from mfbp.ui.session import Notice, current
from mfbp.ui.traffic.details import link_choice
from mfbp.views.wording.loads import direction, percent


def draw(sweep: Loads) -> None:
    if sweep.routing != "ecmp":
        widgets.paragraph("The best routing uses no metrics. Choose shortest paths to try some.")
        return
    link = link_choice(sweep)
    rows = [row for row in sweep.links if row.id == link]
    with st.container(horizontal=True):
        for way, row in enumerate(rows):
            with st.container():
                widgets.paragraph(
                    f"{direction(row, sweep.network)}: {percent(row.utilisation)} full"
                )
                widgets.bound(
                    st.text_input,
                    "Metric back" if way else "Metric",
                    "" if row.metric is None else plain(row.metric),
                    partial(_typed, rows, way),
                    f"metric {link} {way}",
                    disabled=row.metric is None,
                )
    if len(rows) > 1:
        widgets.setting(st.checkbox, "The same both ways", True)
    widgets.notice("metrics")
    st.caption(
        "A higher metric sends traffic elsewhere. Choose a link here or on the graph. The network "
        "itself stays as it is: your changes can be dropped, or saved as a scenario."
    )


def _typed(rows: list[LinkLoad], way: int, text: str) -> None:
    session = current()
    try:
        metric = typed_number(text, "The metric")
        if not metric:
            raise InputError("A metric must be above 0.")
    except InputError as error:
        session.notice = Notice("metrics", "error", error)
        return
    both = session.settings.get("The same both ways", True)
    values = [metric if both or i == way else row.metric or metric for i, row in enumerate(rows)]
    session.trial = with_metric(session.trial, session.network, rows[0].id, values[0], values[-1])
    session.notice = None
