"""What a reader hands over: the file's content as text, before any of it is interpreted."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pyarrow as pa

from mfbp.errors import InputError
from mfbp.model.amounts import Numeric, quoted
from mfbp.model.arrays import Ints
from mfbp.model.limits import MAX_COLUMNS, MAX_LINKS, MAX_NODES, check_count

# How "1.234" and "1,234" read when nothing else in the file decides.
#   fixed: the format prescribes a decimal point.  point: a point is decimal unless shown otherwise.
#   english: as point, and a comma groups thousands.  unknown: both are ambiguous.
NumberStyle = Literal["fixed", "point", "english", "unknown"]


@dataclass(frozen=True)
class ReadOptions:
    """What to settle when a file leaves it open. A column of "" means "use none"."""

    directed: bool | None = None
    default_capacity: Numeric | None = None
    unit: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    capacity_column: str | None = None
    cost_column: str | None = None
    groups_column: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass
class Draft:
    format: str
    columns: dict[str, pa.StringArray]
    places: Ints  # each link's row, line or number
    place_word: str = "Link"
    ends: tuple[pa.StringArray, pa.StringArray] | None = (
        None  # in a table they are among the columns
    )
    nodes: list[str] = field(default_factory=list)  # keys of the declared nodes
    node_data: dict[str, dict[str, str]] = field(default_factory=dict)
    directed: bool = True
    sources: list[str] = field(default_factory=list)
    sinks: list[str] = field(default_factory=list)
    demands: list[tuple[str, str, str]] = field(default_factory=list)
    name: str = ""
    unit: str = ""
    number_style: NumberStyle = "fixed"
    sheets: tuple[str, ...] = ()
    notes: list[str] = field(default_factory=list)

    def place(self, link: int) -> str:
        place = f"{self.place_word} {self.places[link]}"
        if self.ends is None or self.place_word != "Link":
            return place
        keys = (column[link].as_py() for column in self.ends)
        tail, head = (quoted(self.node_data.get(key, {}).get("label", key)) for key in keys)
        return f"{place} ({tail} to {head})"


class Collector:
    """Gathers the nodes and links of a graph format, one at a time."""

    def __init__(self, format: str, place_word: str = "Link") -> None:
        self.draft = Draft(format, {}, np.zeros(0, dtype=np.int64), place_word)
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._places: list[int] = []
        self._columns: dict[str, list[str]] = defaultdict(list)

    @property
    def link_count(self) -> int:
        return len(self._tails)

    def add_node(self, key: str | None, data: Mapping[str, str]) -> None:
        if not key:
            raise InputError(f"Node number {len(self.draft.nodes) + 1} has no id.")
        self.draft.nodes.append(key)
        if data:
            self.draft.node_data[key] = dict(data)
        check_count(len(self.draft.nodes), MAX_NODES, "nodes")

    def add_link(
        self, tail: str | None, head: str | None, data: Mapping[str, str], line: int | None = None
    ) -> None:
        count = len(self._tails)
        self._tails.append(tail or "")
        self._heads.append(head or "")
        self._places.append(line or count + 1)
        for name, value in data.items():
            column = self._columns[name]
            if len(column) < count:
                column.extend([""] * (count - len(column)))
            column.append(value)
        check_count(count + 1, MAX_LINKS, "links")
        check_count(len(self._columns), MAX_COLUMNS, "kinds of link attribute")

    def finish(self) -> Draft:
        draft, count = self.draft, len(self._tails)
        draft.ends = (pa.array(self._tails, pa.string()), pa.array(self._heads, pa.string()))
        draft.places = np.array(self._places, dtype=np.int64)
        for name, column in self._columns.items():
            draft.columns[name] = pa.array(column + [""] * (count - len(column)), pa.string())
        return draft
