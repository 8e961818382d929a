"""The columns that list each link's shared-risk groups."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.cells import Cells
from mfbp.formats.shared.columns import listing
from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_SEPARATOR, split_groups


def read_groups(cells: Cells) -> pa.StringArray:
    """Each row's names, joined as they are stored."""
    headers = [cells.headers["groups"], *cells.use.more_groups]
    written = [cells.column(header) for header in headers]
    # All that follows is done once for each different row.
    together = bulk.side_by_side(*written, separator="\0") if written[1:] else written[0]
    kinds, kind_of = bulk.distinct_cells(together)
    examples = np.zeros(len(kinds), dtype=np.int64)
    examples[kind_of] = np.arange(len(kind_of))
    parts = (_names(cells, h, c.take(examples)) for h, c in zip(headers, written, strict=True))
    column = bulk.side_by_side(*parts, separator=GROUP_SEPARATOR)
    whole: dict[str, str] = {}
    if not cells.table.own:
        names = split_groups(GROUP_SEPARATOR.join(column.unique().to_pylist()))
        if whole := words.as_whole_numbers(names):
            cells.notes.append(words.whole_number_note(whole))
        cells.notes.extend(list(_doubts(dict.fromkeys(whole.get(n, n) for n in names)))[:3])

    def stored(cell: str) -> str:
        return GROUP_SEPARATOR.join(dict.fromkeys(whole.get(n, n) for n in split_groups(cell)))

    return bulk.mapped(column, stored).take(kind_of)


def _names(cells: Cells, header: str, column: pa.StringArray) -> pa.StringArray:
    strict = cells.table.own or header == "groups"
    empty: dict[str, None] = {}

    def tidy(cell: str) -> str:
        names = words.group_names(cell, GROUP_SEPARATOR if strict else GROUP_SEPARATOR + ";,\n")
        empty.update((name, None) for name in names if name.lower() in words.NOT_GROUPS)
        return GROUP_SEPARATOR.join(name for name in names if name not in empty)

    names = column if cells.table.own else bulk.mapped(column, tidy)
    if empty:
        where = quoted(header) + cells.table.of_title
        cells.notes.append(f"In {where}, {listing(empty)} means no group.")
    for text in names.filter(bulk.matches(names, "[,;]"))[:1].to_pylist():
        cells.notes.append(
            f"In the groups {quoted(text)}, only “|” separates one name from the next."
        )
    return names


def _doubts(names: dict[str, None]) -> Iterator[str]:
    """Names that may have been meant as no group, as another group, or as several."""
    first: dict[str, str] = {}
    for name in names:
        parts = re.split(r"\s*[/+&]\s*|(?<=\d) +(?=\S*\d)", name)
        if name == "0":
            yield "“0” is read as a group's name. For no group, leave the cell empty."
        elif (other := first.setdefault(name.lower(), name)) != name:
            yield f"{quoted(other)} and {quoted(name)} are separate groups."
        elif len(parts) > 1 and any(part in names for part in parts):
            yield f"{quoted(name)} is read as one group. To name several, put “;” between them."
