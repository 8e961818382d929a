"""Lists of JSON records, written an entry a line or, when they are long, a column a line."""

import json
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from json.encoder import encode_basestring
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError, Note
from mfbp.formats.shared import bulk
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.attributes import GROUP_SEPARATOR, Attribute, split_groups
from mfbp.model.links import Column
from mfbp.model.network import near_names

LONG = 1000  # entries
EXTRA = "extra:"  # starts the key of a column that mfbp keeps and does not use
_NUMBER = (int, Decimal, str)


def json_texts(column: pa.StringArray) -> pa.StringArray:
    """Each cell as a JSON string; "" stays empty, for "leave it out"."""
    if not len(column):  # the browser's copy of the question has no network, and is written often
        return column
    if bulk.matches(column, r'["\\\x00-\x1f]').any():
        return bulk.mapped(column, lambda text: text and encode_basestring(text))
    return pc.if_else(bulk.filled(column), bulk.side_by_side('"', column, '"'), "")


def json_values(attribute: Attribute, column: Column) -> pa.StringArray:
    """An attribute's column as JSON; "" where it has the default."""
    if attribute.type == "names":
        return bulk.mapped(
            column, lambda text: text and json.dumps(split_groups(text), ensure_ascii=False)
        )
    if attribute.type == "flag":
        return pc.if_else(column == attribute.default, "", json.dumps(not attribute.default))
    cells = bulk.amount_texts(column, '"inf"')
    return pc.if_else(pc.equal(cells, str(attribute.default)), "", cells)


def written(columns: Mapping[str, pa.StringArray]) -> str:
    """Columns of JSON texts as a list of objects, or as one object of lists."""
    used = {encode_basestring(k): cells for k, cells in columns.items() if bulk.filled(cells).any()}
    if not used:
        return "[]"
    if len(next(iter(used.values()))) > LONG:
        nulled = (pc.if_else(bulk.filled(cells), cells, "null") for cells in used.values())
        lists = (bulk.end_to_end(cells, ",").decode() for cells in nulled)
        lines = (f"{key}: [{items}]" for key, items in zip(used, lists, strict=True))
        return "{\n    " + ",\n    ".join(lines) + "\n  }"
    rows = zip(*(cells.to_pylist() for cells in used.values()), strict=True)
    entries = (
        ", ".join(f"{key}: {text}" for key, text in zip(used, row, strict=True) if text)
        for row in rows
    )
    return "[\n    " + ",\n    ".join(f"{{{entry}}}" for entry in entries) + "\n  ]"


def unknown_keys(keys: Collection[str], known: Collection[str], where: str) -> Iterator[Note]:
    """A note for each key that nothing reads, as it is usually a misspelling."""
    for key in [key for key in keys if key not in known][:10]:
        close = near_names(key, list(known))
        hint = f" Did you mean {quoted(close[0])}?" if close else ""
        yield Note(f"The key {quoted(key)} in {where} is not known, and has no effect.{hint}")


class Records:
    """Either form as columns, which are checked as they are taken. null is "not given"."""

    def __init__(self, name: str, content: object) -> None:
        self.name = name
        self._taken: set[str] = set()
        if isinstance(content, list):
            for row, entry in enumerate(content):
                if not isinstance(entry, dict):
                    raise self.error(row, "it must be an object in { }.")
            keys = dict.fromkeys(key for entry in content for key in entry)
            self._columns = {key: [entry.get(key) for entry in content] for key in keys}
            self.count = len(content)
        elif isinstance(content, dict) and all(isinstance(c, list) for c in content.values()):
            self._columns = content
            self.count = max(map(len, content.values()), default=0)
            if any(len(column) != self.count for column in content.values()):
                raise InputError(f"The columns of “{name}” differ in length.")
        else:
            raise InputError(f"“{name}” cannot be {quoted(content)}.")

    def error(self, row: int, cause: object) -> InputError:
        return InputError(f"Entry {row + 1} of “{self.name}”: {cause}")

    def has(self, key: str) -> bool:
        self._taken.add(key)
        return key in self._columns

    def values(self, key: str, kinds: tuple[type, ...], required: bool = False) -> list[Any]:
        """A column whose values are all of these types."""
        column: list[Any] = self._columns[key] if self.has(key) else [None] * self.count
        allowed = set(kinds) if required else {*kinds, type(None)}
        if not set(map(type, column)) <= allowed:
            row = next(row for row, value in enumerate(column) if type(value) not in allowed)
            cause = "is missing" if column[row] is None else f"cannot be {quoted(column[row])}"
            raise self.error(row, f"“{key}” {cause}.")
        return column

    def texts(self, key: str, required: bool = False) -> pa.StringArray:
        return bulk.texts(self.values(key, (str,), required)).fill_null("")

    def column(self, attribute: Attribute, required: bool = False) -> Column:
        """An attribute's values as a `LinkTable` stores them."""
        if attribute.type == "flag":
            flags = pa.array(self.values(attribute.name, (bool,)), pa.bool_())
            return bulk.as_mask(flags.fill_null(attribute.default))
        if attribute.type == "names":
            return self._names(attribute)
        return self._amounts(attribute, self.values(attribute.name, _NUMBER, required))

    def _names(self, attribute: Attribute) -> pa.StringArray:
        try:
            lists = pa.array(self.values(attribute.name, (list,)), pa.list_(pa.string()))
        except pa.ArrowException:
            lists = None
        if lists is None or lists.flatten().null_count:
            raise InputError(f"“{attribute.name}” in “{self.name}” must be lists of names.")
        bad = bulk.matches(lists.flatten(), r"^$|\|")
        for row in pc.list_parent_indices(lists).filter(bad)[:1].to_pylist():
            raise self.error(row, "a group has an empty name or one with “|” in it.")
        return pc.binary_join(lists, GROUP_SEPARATOR).fill_null("")

    def _amounts(self, attribute: Attribute, values: list[Any]) -> Amounts:
        try:
            whole = set(map(type, values)) <= {int, type(None)}
            column = pa.array(values, pa.int64()).cast(pa.string()) if whole else None
        except OverflowError:
            column = None
        if column is None:
            column = pa.array([v if v is None else str(v) for v in values], pa.string())
        encoded = column.dictionary_encode(null_encoding="encode")
        cells, cell_of = encoded.dictionary, encoded.indices.to_numpy()
        numbers, plain = bulk.plain_amounts(cells.fill_null(""))
        odd = np.flatnonzero(~plain | ((numbers.floats() > 1) & (attribute.type == "share")))
        others = []
        for cell, text in zip(odd.tolist(), cells.take(odd).to_pylist(), strict=True):
            try:
                others.append(attribute.default if text is None else attribute.checked(text))
            except InputError as error:
                raise self.error(int(np.argmax(cell_of == cell)), error) from None
        return bulk.merged(numbers, odd, Amounts.of(others)).take(cell_of)

    def extra(self) -> dict[str, pa.StringArray]:
        """The columns that are kept and not used, by header."""
        keys = [key for key in self._columns if key.startswith(EXTRA)]
        return {key.removeprefix(EXTRA): self.texts(key) for key in keys}

    def notes(self) -> Iterator[Note]:
        """About the keys that were never asked for."""
        return unknown_keys(self._columns, self._taken, f"“{self.name}”")
