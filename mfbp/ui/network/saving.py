"""Downloading the study, and the network's name and unit."""

from dataclasses import replace

import streamlit as st

from mfbp.formats.writing import FORMATS
from mfbp.model.units import standard_unit
from mfbp.ui import shell, widgets
from mfbp.ui.session import current


def draw() -> None:
    study = current().study
    box = st.popover("Save", icon=":material/download:", on_change="rerun", key="save")
    if not box.open:
        return
    with box, shell.tolerating():
        name = widgets.setting(
            st.radio,
            "Format",
            "study",
            options=list(FORMATS),
            format_func=lambda name: FORMATS[name].title,
        )
        format = FORMATS[name]
        format.check(study)
        if losses := format.losses(study):
            widgets.message("warning", f"{format.title} cannot hold: {'; '.join(losses)}.")
        else:
            st.caption("This holds everything in your study.")
        widgets.download(
            "Download", lambda: format.write(study), format.suffixes[0], type="primary"
        )


def naming_tab() -> None:
    session = current()
    name, unit = st.columns(2)
    with name:
        widgets.bound(
            st.text_input,
            "Network name",
            session.network.name,
            lambda text: session.edit(lambda n: replace(n, name=text.strip())),
        )
    with unit:
        widgets.bound(
            st.text_input,
            "Unit of capacity",
            session.network.unit,
            lambda text: session.edit(lambda n: replace(n, unit=standard_unit(text))),
            placeholder="such as Gb/s or veh/h",
            help="It says what the numbers mean, and does not convert them.",
        )
    widgets.bound(
        st.text_area,
        "Notes, which also go into the report",
        session.study.description,
        lambda text: session.change(lambda s: replace(s, description=text)),
    )
