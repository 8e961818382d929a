"""What a reader hands over: the file's content as tables of text, before any is interpreted."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pyarrow as pa

from mfbp.errors import InputError
from mfbp.formats.shared import bulk
from mfbp.model.amounts import quoted
from mfbp.model.arrays import Ints, Mask
from mfbp.model.limits import MAX_COLUMNS, MAX_LINKS, MAX_NODES, check_count

# How "1.234" and "1,234" read when nothing else in the file decides.
#   fixed: the format prescribes a decimal point.  point: a point is decimal unless shown otherwise.
#   english: as point, and a comma groups thousands.  unknown: both are ambiguous.
NumberStyle = Literal["fixed", "point", "english", "unknown"]


@dataclass
class Table:
    """Links, nodes, demands or groups: a sheet, a text file, or one part of a graph file."""

    columns: dict[str, pa.StringArray]
    places: Ints  # each row's number in the file
    place_word: str = "Row"
    title: str = ""
    heading: str = ""  # the words that describe it: a sheet's name, a line above, a corner
    role: str = ""  # what it holds, if its format says so
    layout: str = ""  # one of LAYOUTS, unless its format fixes that
    ends: tuple[pa.StringArray, pa.StringArray] | None = None  # where they are no columns
    keys: list[str] = field(default_factory=list)  # the nodes that a graph declares
    labels: dict[str, str] = field(default_factory=dict)  # what people call those nodes
    directed: bool | Mask | None = None  # what the format says, for all rows or for each
    circuits: pa.StringArray | None = None  # opposite arcs with the same text here are one link
    unit: str = ""  # of capacities or demands
    cell_units: dict[str, pa.StringArray] = field(default_factory=dict)  # by header
    number_style: NumberStyle = "fixed"
    hidden: bool = False
    hidden_rows: Mask | None = None
    hidden_columns: frozenset[str] = frozenset()
    own: bool = False  # mfbp wrote it, so every text is meant as it stands
    prescribed: bool = False  # its format fixes the columns' meanings and the unit
    may_be_geographic: bool = False  # x and y are often, but not always, longitude and latitude
    among_others: bool = False  # so messages give its title
    sheets: pa.StringArray | None = None  # each row's, where several were joined
    notes: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.places)

    @property
    def of_title(self) -> str:
        """ " of “Traffic”", where there are other tables."""
        return f" of {quoted(self.title)}" if self.among_others else ""

    def place(self, row: int) -> str:
        """Where a row is, for a message."""
        if self.place_word == "Node":
            return f"Node {quoted(self.keys[row])}"
        place = f"{self.place_word} {self.places[row]}{self.of_title}"
        if self.sheets is not None:
            return f"{place} of {quoted(self.sheets[row])}"
        if self.ends is None or (self.place_word != "Link" and self.layout != "matrix"):
            return place
        tail, head = (quoted(self.labels.get(key := end[row].as_py()) or key) for end in self.ends)
        return f"{place} ({tail} to {head})"

    def only(self, rows: Mask) -> "Table":
        """The table with just these rows."""
        if rows.all():
            return self
        kept = np.flatnonzero(rows)

        def cut(column: Any) -> Any:
            return column if column is None or isinstance(column, bool) else column.take(kept)

        return replace(
            self,
            columns={header: cut(column) for header, column in self.columns.items()},
            cell_units={header: cut(column) for header, column in self.cell_units.items()},
            ends=self.ends and (cut(self.ends[0]), cut(self.ends[1])),
            places=cut(self.places),
            directed=cut(self.directed),
            circuits=cut(self.circuits),
            sheets=cut(self.sheets),
            hidden_rows=cut(self.hidden_rows),
        )


@dataclass
class Draft:
    """One file's tables, and what it says about the whole network."""

    format: str
    tables: list[Table] = field(default_factory=list)
    name: str = ""
    description: str = ""
    sources: list[str] = field(default_factory=list)
    sinks: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread_sheets: list[str] = field(default_factory=list)  # they hold something, but no table
    layers: list[str] = field(default_factory=list)  # networks in one file, of which one is read


class Rows:
    """Gathers a table a row at a time, from rows that need not have the same columns."""

    def __init__(self, role: str, place_word: str) -> None:
        self._role, self._place_word = role, place_word
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._places: list[int] = []
        self._columns: dict[str, list[str]] = defaultdict(list)

    def __len__(self) -> int:
        return len(self._places)

    def add(
        self, tail: str | None, head: str | None, data: Mapping[str, str], line: int | None = None
    ) -> None:
        count = len(self._places)
        self._tails.append(tail or "")
        self._heads.append(head or "")
        self._places.append(line or count + 1)
        for name, value in data.items():
            column = self._columns[name]
            if len(column) < count:
                column.extend([""] * (count - len(column)))
            column.append(value)
        if count >= MAX_LINKS or len(self._columns) > MAX_COLUMNS:
            check_count(count + 1, MAX_LINKS, self._role)
            check_count(len(self._columns), MAX_COLUMNS, "kinds of attribute")

    def table(self) -> Table:
        columns = {
            name: bulk.texts(column + [""] * (len(self) - len(column)))
            for name, column in self._columns.items()
        }
        places = np.array(self._places, dtype=np.int64)
        table = Table(columns, places, self._place_word, title=self._role, role=self._role)
        if self._role == "nodes":
            return replace(table, keys=self._tails)
        return replace(table, ends=(bulk.texts(self._tails), bulk.texts(self._heads)))


class Collector:
    """Gathers the nodes, links and demands of a graph format, one at a time."""

    def __init__(self, format: str, place_word: str = "") -> None:
        self.draft = Draft(format)
        self.unit = ""
        self.directed: bool | None = True  # for the links that do not say
        self.nodes = Rows("nodes", "Node")
        self.links = Rows("links", place_word or "Link")
        self.demands = Rows("demands", place_word or "Demand")
        self._one_way: dict[int, bool] = {}

    def add_node(self, key: str | None, data: Mapping[str, str]) -> None:
        if not key:
            raise InputError(f"Node number {len(self.nodes) + 1} has no id.")
        check_count(len(self.nodes) + 1, MAX_NODES, "nodes")
        self.nodes.add(key, None, data)

    def add_link(
        self,
        tail: str | None,
        head: str | None,
        data: Mapping[str, str],
        line: int | None = None,
        directed: bool | None = None,
    ) -> None:
        if directed is not None:
            self._one_way[len(self.links)] = directed
        self.links.add(tail, head, data, line)

    def add_demand(
        self, source: str | None, target: str | None, size: str, line: int | None = None
    ) -> None:
        self.demands.add(source, target, {"demand": size}, line)

    def finish(self, prescribed: bool = False, may_be_geographic: bool = False) -> Draft:
        """The draft. Its first table is the links, unless the file has only demands."""
        links, nodes, demands = self.links.table(), self.nodes.table(), self.demands.table()
        links.directed, links.keys = self.directed, nodes.keys
        if "label" in nodes.columns:
            links.labels = dict(zip(nodes.keys, nodes.columns["label"].to_pylist(), strict=True))
        if self._one_way:
            links.directed = np.full(len(links), bool(self.directed))
            links.directed[list(self._one_way)] = list(self._one_way.values())
        links.unit = demands.unit = self.unit
        links.prescribed = nodes.prescribed = prescribed
        demands.prescribed, nodes.may_be_geographic = True, may_be_geographic
        tables = [nodes] if nodes.columns else []
        tables += [demands] if len(demands) else []
        self.draft.tables = [demands] if len(demands) and not len(links) else [links, *tables]
        return self.draft
