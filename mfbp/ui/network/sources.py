"""Ways to get a network other than from a file."""

from collections.abc import Callable

import streamlit as st

from mfbp import samples
from mfbp.errors import InputError
from mfbp.formats import catalogue
from mfbp.formats.pasting import read_pasted
from mfbp.model import edits
from mfbp.model.generators import grid_network, random_network
from mfbp.model.network import Network
from mfbp.model.study import Study
from mfbp.ui import widgets
from mfbp.ui.network.fields import new_links_are_two_way, refuse_bare_bits
from mfbp.ui.session import Notice, current
from mfbp.views import wording


def _open(build: Callable[[], Study]) -> None:
    """Open what `build` makes, or say why it cannot."""
    try:
        current().open(build(), "opening")
    except InputError as error:
        current().notice = Notice("opening", "error", error)


def start_blank() -> None:
    current().open(Study(Network.from_links([])))


def samples_tab() -> None:
    study = current().study
    titles = {name: samples.load(name).network.name for name in samples.NAMES}
    shown = next((name for name in titles if samples.load(name).network == study.network), None)
    widgets.bound(
        st.pills,
        "Sample",
        shown,
        lambda name: _open(lambda: samples.load(name)) if name else None,
        options=list(titles),
        format_func=titles.get,
        label_visibility="collapsed",
    )
    widgets.paragraph(
        study.description if shown else "Opening another network can be undone.", quiet=True
    )


def catalogue_tab() -> None:
    titles = {backbone.key: backbone.title for backbone in catalogue.backbones()}
    which, size, how, go = st.columns([3, 2, 3, 1.2], vertical_alignment="bottom")
    with which:
        key = widgets.setting(
            st.selectbox,
            "Network (type to search)",
            "sndlib/germany50",
            options=list(titles),
            format_func=titles.get,
        )
    with size:
        capacity = widgets.setting(st.text_input, "Capacity to assume", "10G", "catalogue capacity")
    with how:
        rule = widgets.setting(
            st.selectbox,
            "Rule",
            "equal",
            options=list(catalogue.RULES),
            format_func=catalogue.RULES.get,
        )
    if go.button("Open", width="stretch"):
        _open(lambda: catalogue.load(key, capacity, rule))
        st.rerun()
    widgets.paragraph(
        "These maps are real, but they come without capacities, so yours are assumed. "
        f"{catalogue.SIMPLIFIED} {catalogue.CREDIT}",
        quiet=True,
    )


def generator_tab() -> None:
    kind, first, second, third, go = st.columns([2, 2, 2, 2, 1.6], vertical_alignment="bottom")
    with kind:
        family = widgets.setting(st.selectbox, "Family", "Random", options=["Random", "Grid"])
    with first:
        size = widgets.setting(
            st.number_input,
            "Nodes" if family == "Random" else "Rows",
            30 if family == "Random" else 6,
            min_value=2,
            max_value=1_000_000,
        )
    with second:
        if family == "Random":
            shape = widgets.setting(
                st.number_input,
                "Density",
                0.15,
                min_value=0.0,
                max_value=1.0,
                step=0.05,
                format="%g",
                help="The share of node pairs that have a link.",
            )
        else:
            shape = widgets.setting(
                st.number_input, "Columns", 10, min_value=2, max_value=1_000_000
            )
    with third:
        seed = widgets.setting(
            st.number_input, "Seed", 0, min_value=0, help="The same seed gives the same network."
        )
    if go.button("Generate", width="stretch"):
        generate = random_network if family == "Random" else grid_network
        _open(lambda: Study(generate(size, shape, seed=seed)))
        st.rerun()
    st.caption(
        "Capacities are 1 to 49 and costs 1 to 3. Protected unlimited links tie in the "
        "source s and the sink t."
    )


def paste_tab() -> None:
    session = current()

    def add() -> None:
        notes: list[str] = []

        def extended(network: Network) -> Network:
            two_way = st.session_state["pasted two-way"]
            reading = read_pasted(st.session_state["pasted"], network.unit, two_way)
            pasted, links = reading.study.network, reading.use("links")
            for text in links.table.columns[links.headers["capacity"]].to_pylist():
                refuse_bare_bits(text, pasted.unit)
            notes.extend(getattr(note, "text", note) for note in reading.notes)
            return edits.add_network(network, pasted, keep_ids="id" in links.headers)

        before = session.network.link_count
        if session.edit(extended, "paste"):
            st.session_state["pasted"] = ""
            added = f"Added {wording.counted(session.network.link_count - before, 'link')}."
            session.notice = Notice("paste", "success", " ".join([added, *notes]))

    with st.form("paste", border=False):
        st.text_area(
            "One link a line: from, to, capacity and, if you like, cost",
            key="pasted",
            placeholder="Paris, Lyon, 10\nLyon, Milan, 40, 3",
            help="Also s-v1 16, (s, v1, 16), rows from a spreadsheet, or a matrix of capacities.",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Add these links", on_click=add)
            st.checkbox("Two-way", new_links_are_two_way(session.network), key="pasted two-way")
    widgets.notice("paste")
