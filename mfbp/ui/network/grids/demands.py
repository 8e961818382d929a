"""The editable table of demands, and the ways to get some where there are none."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from mfbp.analysis.gravity import gravity
from mfbp.errors import InputError
from mfbp.formats.delimited import columns_as_csv
from mfbp.formats.reading import only, parse, understand
from mfbp.formats.shared.exporting import demand_columns
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import Amounts
from mfbp.model.demands import Demand, Demands
from mfbp.model.network import Network
from mfbp.model.study import Study
from mfbp.model.units import show, slip_of_unit, typed_capacity
from mfbp.ui import widgets
from mfbp.ui.network.grids.editor import (
    WHERE,
    Row,
    Text,
    editable,
    edited_cells,
    reporting,
    search_box,
)
from mfbp.ui.remedies import in_words
from mfbp.ui.session import Notice, current
from mfbp.views import wording

_IMPORT = "demands"
_CELLS = ("source", "target", "size")


def demands_tab() -> None:
    session = current()
    network = session.network
    if network.demands:
        total = show(network.demands.size.total(), network.unit)
        assumed = " They are assumed, not measured." if network.demands.assumed else ""
        count = wording.counted(len(network.demands), "demand")
        widgets.paragraph(f"{count}, {total} in all. Each runs one way.{assumed}", quiet=True)
    else:
        widgets.paragraph("There are no demands yet. Type them here, or import them.", quiet=True)
    _table()
    with st.container(horizontal=True, vertical_alignment="center"):
        _gravity_button()
        if network.demands:
            widgets.button(
                "Add each one's way back",
                lambda: session.edit(lambda n: n.with_demands(both_ways=True), WHERE),
            )
            widgets.button("Remove all", lambda: session.edit(lambda n: n.with_demands(()), WHERE))
            widgets.download(
                "Demands as CSV", lambda: columns_as_csv(demand_columns(network)), "-demands.csv"
            )
    demands_importer()


def _gravity_button() -> None:
    widgets.button(
        "Assume a gravity matrix",
        lambda: current().edit(gravity, WHERE),
        help="Each site sends and receives in proportion to the capacity of its links. The "
        "demands are marked as assumed, and replace any others.",
    )


def _table() -> None:
    network = current().network
    demands, search = network.demands, search_box(len(network.demands), "demands")

    def rows() -> dict[int, Row]:
        named = np.array([not search or name == search for name in demands.names], dtype=bool)
        found = np.flatnonzero(named[demands.source] | named[demands.target])[: widgets.SHOWN_ROWS]
        return {
            index: {"source": source, "target": target, "size": show(size, network.unit)}
            for index, (source, target, size) in zip(
                found.tolist(), demands.take(found), strict=True
            )
        }

    columns = {
        "source": Text("From"),
        "target": Text("To"),
        "size": Text("Demand", help="A number, a rate such as 10G, or inf."),
    }
    editable("demands", rows, columns, _applied, search)


def _demand(typed: Row, network: Network) -> Demand:
    source, target, size = (str(typed.get(cell) or "").strip() for cell in _CELLS)
    if not (source and target and size):
        raise InputError("It needs From, To and Demand; Tab goes to the next cell.")
    if network.find_node(source) == network.find_node(target):
        raise InputError("A demand needs two different nodes.")
    if slip := slip_of_unit(size, network.unit):
        raise InputError(slip)
    return Demand(source, target, typed_capacity(size, network.unit, "The demand"))


def _applied(
    network: Network, keys: list[int], delta: Mapping[str, Any], remarks: list[str]
) -> Network:
    demands = network.demands
    typed: dict[int, Row] = {}
    for row, cell in edited_cells(delta):
        before = demands[keys[row]]
        stands = before._replace(size=show(before.size, network.unit))._asdict()  # type: ignore[arg-type]
        typed[keys[row]] = typed.get(keys[row], stands) | cell
    new = []
    order = np.arange(len(demands))
    for index, cells in typed.items():
        with reporting(f"demand {index + 1}", remarks):
            new.append(_demand(cells, network))
            order[index] = len(demands) + len(new) - 1
    order = np.delete(order, [keys[row] for row in delta["deleted_rows"]])
    for cells in delta["added_rows"]:
        with reporting("the new row", remarks):
            new.append(_demand(cells, network))
            order = np.append(order, len(demands) + len(new) - 1)
    joined = _joined(network, demands, Demands.of(new))
    return network.with_demands(joined.take(order))


def _joined(network: Network, first: Demands, second: Demands) -> Demands:
    source, target = map(
        np.concatenate, zip(*(d.ends(network.index) for d in (first, second)), strict=True)
    )
    size = Amounts.joined(first.size, second.size)
    return Demands(network.nodes, source, target, size, first.assumed and bool(first))


def demands_importer() -> None:
    """The box that takes a file of demands, with what came of it."""
    session = current()
    # A new key empties the box, so that the same file can be given again once it is mended.
    count = st.session_state.setdefault("demand uploads", 0)
    last = f"demand file {session.origin}"

    def read(unit: str = "") -> None:
        notes: list[str] = []

        def with_file(study: Study) -> Study:
            options = ReadOptions(demand_unit=unit or None)
            bare = replace(study, network=replace(study.network, notes=()))
            draft = only("demands", parse(session.settings[last], options))
            network = understand([draft, bare], options).study.network
            notes.extend(in_words(note, {}) for note in network.notes)
            return replace(study, network=replace(network, notes=study.notes))

        session.settings[f"{last} unit"] = unit
        if session.change(with_file, _IMPORT):
            imported = f"Imported {wording.counted(len(session.network.demands), 'demand')}."
            tone: Any = "warning" if notes else "success"
            session.notice = Notice(_IMPORT, tone, " ".join([imported, *notes]))

    def received() -> None:
        if count == st.session_state["demand uploads"] and (
            file := st.session_state.get(f"demands-{count}-file")
        ):
            st.session_state["demand uploads"] += 1
            session.settings[last] = {file.name: file.getvalue()}
            read()

    st.file_uploader(
        "Import demands: a list (from, to, demand) or a matrix, as CSV or Excel",
        key=f"demands-{count}-file",
        on_change=received,
        help="Also REPETITA, TNTP trips, SNDlib and pyNTM. They replace any others.",
    )
    widgets.notice(_IMPORT)
    if last in session.settings:
        unit = session.settings[f"{last} unit"]
        label = "Unit of the imported file's plain numbers"
        widgets.bound(st.text_input, label, unit, read, placeholder="such as Mb/s", width=320)
