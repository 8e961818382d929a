"""Matrices of capacities or demands, with names along both sides, along one, or with none."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from unicodedata import normalize

import numpy as np

from mfbp.errors import InputError
from mfbp.formats.shared import bulk
from mfbp.formats.shared.columns import candidates
from mfbp.formats.shared.draft import Table
from mfbp.formats.shared.words import BLANKS, NOT_FOUND, RESULT, TOTAL, is_comment
from mfbp.model.amounts import quoted
from mfbp.model.limits import MAX_COLUMNS
from mfbp.model.units import UNLIMITED_WORDS

_NOTHING = BLANKS | {"x", ".", "·"}
_ZERO = re.compile(r"0+([.,]0*)?(e[+-]?\d+)?")
_NUMERIC = re.compile(r"(?i)[-+.]?\d|inf|∞|unlimited|(stm|oc|e|t|ds)-?\d+$|[fg]e$")
_CORNER = re.compile(r"(?i)from|\bto\b|source|origin|[\\/]|demand|traffic|bps")


@dataclass(frozen=True)
class Matrix:
    """It starts at the row `start`. Its numbers lie from the column `left` on."""

    start: int
    left: int
    names_on_top: list[str] | None
    names_on_left: bool
    corner: str = ""
    names_on_right: bool = False


def _cells(row: Sequence[str]) -> list[str]:
    cells = [cell.strip() if cell.isascii() else normalize("NFC", cell.strip()) for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def may_top_a_matrix(row: Sequence[str]) -> bool:
    """Whether a row starts with a corner that is empty, or says "from/to" or the like."""
    named = "/" in row[0] or not any(map(_NUMERIC.match, row))  # "Frome,1,2" is a link
    return not row[0].strip() or (named and bool(_CORNER.search(row[0])))


def _is_nothing(cell: str) -> bool:
    return cell.lower() in _NOTHING or bool(_ZERO.fullmatch(cell.lower()))


def _is_entry(cell: str) -> bool:
    return _is_nothing(cell) or cell.startswith(("#", "=")) or bool(_NUMERIC.match(cell))


def _mostly_numbers(rows: Sequence[Sequence[str]], left: int) -> bool:
    cells = [cell for row in rows[:20] for cell in row[left:] if cell.lower() not in _NOTHING]
    return 5 * sum(not _is_entry(cell) for cell in cells) < max(len(cells), 1)


def matrix_in(
    rows: Sequence[Sequence[str]], full: list[int], beside_header: bool, forced: bool
) -> Matrix | None:
    """The matrix in a table's first rows, if there is one. `full` are the rows of several cells.

    `beside_header` says that one row also reads as a list's header, so the signs must be clear.
    """
    for start in full[:3]:
        top = _cells(rows[start])
        body = [row for row in map(_cells, rows[start + 1 :]) if row and not is_comment(row[0])]
        margin = min(next(n for n, cell in enumerate(row) if cell) for row in body or [top])
        if not any(top[: margin + 2]) and all(
            _is_side_title(row[margin]) for row in body if row[margin:]
        ):
            margin += 1
        top, body = top[margin:], [row[margin:] for row in body if row[margin:]]
        if not top:
            continue
        if names := _names_on_right(top, body):
            return Matrix(start, margin + 1, names, True, names_on_right=True)
        labels = [row[0] for row in body]
        # A last column that is no node may hold remarks.
        figures = (
            [row[: len(top) - 1] for row in body]
            if top[-1] not in labels and len(top) > 3
            else body
        )
        if len(set(labels)) == len(labels) >= 1 and _mostly_numbers(figures, 1):
            cornerless = all(len(row) == len(top) + 1 for row in body) and top[0] != ""
            corner, names = ("", top) if cornerless else (top[0], top[1:])
            common = len({*map(str.lower, names)} & {*map(str.lower, labels)})
            alike = common >= 2 and 2 * common >= min(len(names), len(labels))
            marked = not cornerless and (not corner or _CORNER.search(corner)) and len(names) > 1
            marked = marked and any(row[1:] for row in body)
            placed = all(candidates(top, axis, "nodes") for axis in "xy")
            listed = beside_header or placed or bool(candidates(top, "latitude", "nodes"))
            titles = [name for name in names if len(name) > 1]  # "B" and "Z" are nodes too
            listed = listed or bool(candidates(titles, "capacity") or candidates(titles, "target"))
            if (alike and not _NUMERIC.match(corner)) or (marked and not listed and all(names)):
                return Matrix(start, margin + 1, names, True, corner)
        # pandas numbers the columns that have no names.
        in_order = top == [str(n) for n in range(len(top))] and _has_empty_diagonal(body, 0)
        if (in_order or not any(map(_NUMERIC.match, top))) and _is_square(
            body, 0, len(top), forced
        ):
            return Matrix(start, margin, top, False)
        # Two lone numbers count a list's nodes and its links.
        counts = [cells for cells in map(_cells, rows[:start]) if "".join(cells).isdecimal()]
        counted = counts == [[str(len(top))]]
        body = body[:-1] if _ends_with_terminals([top, *body]) else body
        if not beside_header and _is_square([top, *body], 0, len(top), forced or counted):
            return Matrix(start, margin, None, False)
        labelled = not beside_header and not _NUMERIC.match(top[0])
        if labelled and _is_square([top, *body], 1, len(top) - 1, forced):
            return Matrix(start, margin + 1, None, True)
        if len(top) > 2 and _NUMERIC.match(top[2]):
            break  # the table has begun
    return None


def _names_on_right(top: list[str], body: list[list[str]]) -> list[str]:
    """The names on top, if each row ends with one of them."""
    for names in (top, top[:-1]) if len(body) > 1 else ():
        ends = {row[-1] for row in body if len(row) == len(names) + 1}
        if len(ends.intersection(names)) == len(body) and not _mostly_numbers([names], 0):
            return names if _mostly_numbers([row[:-1] for row in body], 0) else []
    return []


def _is_square(body: Sequence[Sequence[str]], left: int, size: int, sure: bool) -> bool:
    """Up to four columns may as well be a list of links, unless the diagonal is empty."""
    enough = len(body) == size or (size > 90 and len(body) > 90)  # only the top is looked at
    if size < 2 or not enough or not _mostly_numbers(body, left):
        return False
    return sure or size > 4 or _has_empty_diagonal(body, left)


def _has_empty_diagonal(body: Sequence[Sequence[str]], left: int) -> bool:
    diagonal = (row[left + n] if left + n < len(row) else "" for n, row in enumerate(body))
    return all(_is_nothing(cell) or cell.lower() in UNLIMITED_WORDS for cell in diagonal)


def _is_side_title(cell: str) -> bool:
    return cell.lower() in ("", "from", "source", "origin")


def _ends_with_terminals(body: Sequence[Sequence[str]]) -> bool:
    """Whether a square of numbers has one more line, such as "0 3" for the source and the sink."""
    *square, last = body
    whole = len(square) > 2 and all(len(row) == len(square) for row in square)
    return whole and len(last) == 2 and "".join(last).isdecimal() and _has_empty_diagonal(square, 0)


def _rows_of(
    matrix: Matrix, rows: Sequence[Sequence[str]], numbers: Sequence[int], notes: list[str]
) -> list[tuple[int, list[str]]]:
    """Its rows by number, without the results and remarks under it."""

    def in_order(cells: list[str]) -> list[str]:
        return [*cells[: matrix.left - 1], cells[-1], *cells[matrix.left - 1 : -1]]

    first = matrix.start if matrix.names_on_top is None else matrix.start + 1
    body = [
        (number, in_order(cells) if matrix.names_on_right else cells)
        for number, cells in zip(numbers[first:], map(_cells, rows[first:]), strict=True)
        if any(cells[max(matrix.left - 1, 0) :]) and not is_comment(cells[0])
    ]

    def lies_under(n: int) -> bool:
        number, cells = body[n]
        if not matrix.names_on_left or not matrix.names_on_top:
            return False
        label, after_gap = cells[matrix.left - 1], n > 0 and number > body[n - 1][0] + 1
        remark = re.match(RESULT, label) or (after_gap and not cells[matrix.left :])
        return bool(remark) and label not in matrix.names_on_top and not re.fullmatch(TOTAL, label)

    names = set(matrix.names_on_top or ())
    last = max(
        (n for n, (_, cells) in enumerate(body) if cells[matrix.left - 1] in names), default=0
    )
    end = next(filter(lies_under, range(last, len(body))), len(body))
    if not matrix.names_on_left and body and _ends_with_terminals([cells for _, cells in body]):
        end -= 1
    notes += [f"The matrix ends above row {n}, and the rest is skipped." for n, _ in body[end:][:1]]
    return body[:end]


def matrix_table(
    rows: Sequence[Sequence[str]], numbers: Sequence[int], units: dict[tuple[int, int], str]
) -> Table:
    """A matrix as a list with a row for each cell that is neither empty nor zero."""
    full = [n for n, row in enumerate(rows[:100]) if sum(map(bool, _cells(row))) >= 2]
    matrix = matrix_in(rows[:100], [n for n in full if not is_comment(rows[n][0])], False, True)
    if matrix is None:
        raise InputError("This is no matrix: it needs a row and a column for each node.")
    notes: list[str] = []
    body = _rows_of(matrix, rows, numbers, notes)
    numbered = [str(n) for n in range(len(body))]
    labels = [cells[matrix.left - 1] for _, cells in body] if matrix.names_on_left else None
    targets = matrix.names_on_top or labels or numbered
    sources = labels or targets
    if targets == [f"V{n + 1}" for n in range(len(sources))]:  # as R names a matrix's columns
        targets = sources
    spelt = {name.lower(): name for name in sources} | {name: name for name in sources}
    targets = [spelt.get(name) or spelt.get(name.lower(), name) for name in targets]
    if len(sources) != len(body) or len(targets) > MAX_COLUMNS:
        raise InputError(f"The matrix has {len(targets):,} columns and {len(body):,} rows.")
    for names in (sources, targets):
        for name in [name for name in set(names) if name and names.count(name) > 1][:1]:
            raise InputError(f"The matrix has two rows or two columns called {quoted(name)}.")
    skipped = {name for name in {*sources, *targets} if re.fullmatch(TOTAL, name)}
    last = [cells[-1] for _, cells in body if len(cells) == matrix.left + len(targets)]
    if targets[-1] not in sources and last and not any(map(_is_entry, last)):
        skipped.add(targets[-1])  # remarks
    notes += [f"The matrix's {quoted(name)} is skipped." for name in sorted(skipped)]
    for number in [number for number, cells in body if NOT_FOUND in cells][:1]:
        notes.append(f"In the matrix, “{NOT_FOUND}” counts as empty, first in row {number}.")
    entries = []
    for source, (number, cells) in zip(sources, body, strict=True):
        if len(cells) - matrix.left > len(targets):
            raise InputError(f"Row {number} of the matrix has more cells than it has columns.")
        pairs = enumerate(zip(targets, cells[matrix.left :], strict=False), start=matrix.left)
        entries += [
            (number, source, target, cell, units.get((number, column - matrix.names_on_right), ""))
            for column, (target, cell) in pairs
            if not _is_nothing(cell)
            and source not in skipped
            and target not in skipped
            and not (source == target and cell.lower() in UNLIMITED_WORDS)
        ]
    if not labels and not matrix.names_on_top:
        notes.append("The matrix has no names, so its nodes are numbered from 0.")
    places, tails, heads, values, cell_units = zip(*entries, strict=True) if entries else [()] * 5
    table = Table(
        {"value": bulk.texts(values)},
        np.array(places, dtype=np.int64),
        heading=matrix.corner,
        layout="matrix",
        ends=(bulk.texts(tails), bulk.texts(heads)),
        keys=[name for name in dict.fromkeys([*sources, *targets]) if name and name not in skipped],
        cell_units={"value": bulk.texts(cell_units)} if units else {},
        notes=notes,
    )
    if bulk.matches(table.columns["value"], "(?i)^(inf|∞)").any():
        notes.append("In the matrix, “inf” is unlimited. For no link, leave the cell empty.")
    cell_at = {(tail, head): (value, unit) for _, tail, head, value, unit in entries}
    if all(cell_at.get((head, tail)) == cell for (tail, head), cell in cell_at.items()):
        table.circuits = bulk.texts(["mirrored"] * len(entries))
    return table
