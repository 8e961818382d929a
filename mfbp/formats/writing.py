"""Save a study in any format, and say what that format leaves out."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from mfbp.errors import InputError
from mfbp.formats import delimited, dimacs, excel, graphml, study_file
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.formats.reading import Source, read_study
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.limits import MAX_LINKS
from mfbp.model.risks import DEFAULT_RISK
from mfbp.model.study import Question, Study


def _not_all_ones(column: Amounts) -> bool:
    return bool((column.floats() != 1).any())


def _has_lone_nodes(study: Study) -> bool:
    table = study.network.table
    return len(np.union1d(table.tail, table.head)) < len(study.network.nodes)


_Features = dict[str, Callable[[Study], object]]
_STUDY: _Features = {
    "the target and what can fail": lambda s: s.question != Question(),
    "scenarios": lambda s: s.scenarios,
    "demands": lambda s: s.network.demands,
    "the groups' costs and protection": lambda s: (
        set(s.network.group_risks.values()) - {DEFAULT_RISK}
    ),
}
_NODES: _Features = {
    "positions": lambda s: not np.isnan(s.network.positions).all(),
    "the nodes' costs and protection": lambda s: (
        set(s.network.node_risks.values()) - {DEFAULT_RISK}
    ),
    "which nodes carry no through traffic": lambda s: s.network.no_transit,
}
_TABLE: _Features = {
    "the source and the sink": lambda s: s.network.sources or s.network.sinks,
    "nodes without links": _has_lone_nodes,
}
_LINKS: _Features = {
    "two-way links (each becomes two links that fail separately)": lambda s: (
        not s.network.table.directed.all()
    ),
    "unlimited capacity (it becomes a number above all others together)": lambda s: (
        s.network.table.unlimited.any()
    ),
    "costs": lambda s: (
        _not_all_ones(s.network.table.cost) or _not_all_ones(s.network.table.protection_cost)
    ),
    "protection": lambda s: s.network.table.protected.any(),
    "shared-risk groups": lambda s: s.network.groups,
    "link ids": lambda s: (
        s.network.table.ids.to_pylist() != [str(i + 1) for i in range(s.network.link_count)]
    ),
    "which capacities are assumed": lambda s: s.network.table.assumed.any(),
    "decimal capacities for programs that expect whole ones": lambda s: (
        s.network.table.capacity.digits % 10**s.network.table.capacity.places
    ).any(),
}


@dataclass(frozen=True)
class Format:
    title: str
    suffixes: tuple[str, ...]
    write: Callable[[Study], bytes]
    cannot_hold: _Features
    max_links: int = MAX_LINKS

    def check(self, study: Study) -> None:
        if study.network.link_count > self.max_links:
            raise InputError(f"{self.title} holds {self.max_links:,} links at most.")

    def losses(self, study: Study) -> tuple[str, ...]:
        return tuple(name for name, present in self.cannot_hold.items() if present(study))


FORMATS = {
    "study": Format("Study (JSON)", (".json",), study_file.write, {}),
    "csv": Format("CSV", (".csv",), delimited.write, _TABLE | _NODES | _STUDY),
    "excel": Format(
        "Excel", (".xlsx",), excel.write, _TABLE | _NODES | _STUDY, excel.SHEET_ROWS - 1
    ),
    "graphml": Format("GraphML", (".graphml", ".xml"), graphml.write, _STUDY),
    "dimacs": Format("DIMACS", (".max", ".dimacs", ".dat"), dimacs.write, _LINKS | _NODES | _STUDY),
}


def write(content: Study | AnyNetwork, path: str | os.PathLike[str]) -> tuple[str, ...]:
    """Save in the format that the path's ending names. Returns what that format could not hold."""
    study = content if isinstance(content, Study) else Study(as_network(content))
    suffix = Path(path).suffix.lower()
    chosen = next((format for format in FORMATS.values() if suffix in format.suffixes), None)
    if chosen is None:
        known = ", ".join(format.suffixes[0] for format in FORMATS.values())
        raise InputError(
            f"{quoted(Path(path).name)} does not end in a format that mfbp writes: {known}."
        )
    chosen.check(study)
    save(path, chosen.write(study))
    return chosen.losses(study)


def convert(source: Source, path: str | os.PathLike[str], **options: Any) -> tuple[str, ...]:
    """`read_study`, then `write`."""
    return write(read_study(source, **options), path)


def save(path: str | os.PathLike[str], data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
