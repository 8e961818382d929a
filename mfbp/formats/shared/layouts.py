"""How rows of cells are laid out: under a header, with none, or as a matrix."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from mfbp.formats.shared.columns import ARC_NAMES, DEMAND_NAMES, candidates, end_columns, key_of
from mfbp.formats.shared.matrices import matrix_in
from mfbp.formats.shared.numbers import is_quantity
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.words import COMMENT, is_comment
from mfbp.model.limits import MAX_COLUMNS

HEADER_SEARCH_ROWS = 100
Row = Sequence[str]

# How sure a layout is. A header scores 1 for each of source, target and amount that it names.
CLEAR_HEADER, MATRIX, HEADER, HEADERLESS = 3, 2.5, 2, 1.5


@dataclass(frozen=True)
class Shape:
    """A table starts at the row `start`, which for the layout "header" reads as `header`."""

    layout: str
    start: int
    score: float
    header: Row = ()


def width(row: Row) -> int:
    """How many of its cells are filled."""
    return sum(1 for cell in row if cell.strip())


def header_score(row: Row, options: ReadOptions) -> int:
    """How many of source, target and amount a row names. The header of a list of places has 3."""
    cells = [cell.strip() for cell in row[:MAX_COLUMNS]]
    named = set(end_columns(cells))
    if candidates(cells, "capacity") or any(key_of(cell) in DEMAND_NAMES for cell in cells):
        named.add("capacity")
    chosen = {meaning: name for name, meaning in (options.columns or {}).items()}
    for meaning in ("source", "target", "capacity"):
        name = getattr(options, f"{meaning}_column") or chosen.get(meaning, "")
        if name and name.rpartition("!")[2].strip().lower() in map(str.lower, cells):
            named.add(meaning)
    for meanings in (("longitude", "latitude"), ("node", "x", "y")):
        if all(candidates(cells, meaning, "nodes") for meaning in meanings):
            return CLEAR_HEADER
    return len(named)


def shape_of(rows: Sequence[Row], options: ReadOptions, spaced: bool = False) -> Shape | None:
    """The likeliest layout of a table's first rows. `spaced` says that spaces separate cells."""
    full = [n for n, row in enumerate(rows) if width(row) >= 2 and not is_comment(row[0])]
    header = _best_header(rows, full, options, spaced)
    if options.layout == "header" and header:
        return header
    if not full:
        return header
    if options.layout in (None, "matrix") and not (header and header.score == CLEAR_HEADER):
        has_header = header is not None and not options.layout
        matrix = matrix_in(rows, full, beside_header=has_header, forced=bool(options.layout))
        if matrix:
            return Shape("matrix", matrix.start, MATRIX)
    if header and not options.layout:
        return header
    most = max(width(rows[n]) for n in full)
    first = next(n for n in full if width(rows[n]) >= min(3, most))
    if not options.layout and _numbers_the_columns(rows, first, full):
        first = next(n for n in full if n > first)
    if options.layout == "headerless" or (not options.layout and _is_data(rows, first, full)):
        return Shape("headerless", _after_counts(rows, full, first), HEADERLESS)
    if options.layout == "matrix":
        return None
    score = min(header_score(rows[first], options), 1)
    of_arcs = score and any(key_of(cell) in ARC_NAMES for cell in rows[first])
    return Shape("header", first, HEADER if of_arcs else score, rows[first])


def _best_header(
    rows: Sequence[Row], full: list[int], options: ReadOptions, spaced: bool
) -> Shape | None:
    best = None
    for n, row in enumerate(rows):
        if width(row) < 2:
            continue
        if commented := is_comment(row[0]):
            below = next((rows[m] for m in full if m > n), row)
            bare = re.sub(COMMENT, "", row[0]).strip()
            # A lone "#" may be the title of a column of row numbers.
            numbered = not spaced or (len(row) == len(below) and header_score(row, options) == 3)
            row = [bare or row[0], *row[1:]] if bare or numbered else row[1:]
            if len(row) != len(below) and (spaced or bare):
                continue
        score = header_score(row, options)
        if score < HEADER or (best and score <= best.score):
            continue
        if commented or not _looks_like_a_link(rows, n, full, score):
            best = Shape("header", n, score, row)
            if score == CLEAR_HEADER:
                break
    return best


def _looks_like_a_link(rows: Sequence[Row], n: int, full: list[int], score: int) -> bool:
    """Nodes may be called "a" and "b", or "start" and "end", but a header holds no numbers."""
    row = [cell.strip() for cell in rows[n]]
    if any(map(is_quantity, row)):
        in_place = len(row) > 2 and is_quantity(row[2])  # where a link has its capacity
        titles = {"from", "target", "aend"} & set(map(key_of, row)) or (
            score == CLEAR_HEADER and not in_place
        )
        return not titles or any(m < n and _is_data(rows, m, full) for m in full[:1])
    others = {cell.strip() for m in full if m != n for cell in rows[m][:2]}
    return width(row) == 2 and not others.isdisjoint(row[:2])


def _is_data(rows: Sequence[Row], n: int, full: list[int]) -> bool:
    cells = [cell.strip() for cell in rows[n] if cell.strip()]
    if len(cells) >= 3:
        return is_quantity(cells[2])
    names = [cell.strip() for m in full for cell in rows[m] if cell.strip()]
    return len(names) == 2 * len(full) and any(names.count(name) > 1 for name in cells)


def _numbers_the_columns(rows: Sequence[Row], n: int, full: list[int]) -> bool:
    """pandas writes "0,1,2" above columns that have no names."""
    below = [cell.strip() for m in full if m > n for cell in rows[m][:2]]
    counting = list(rows[n]) == [str(column) for column in range(len(rows[n]))]
    return counting and bool(below) and not any(cell.isdecimal() for cell in below)


def _after_counts(rows: Sequence[Row], full: list[int], first: int) -> int:
    """Where the list starts, given that a line such as "4 5 0 3" may count its nodes and links."""
    counts, later = rows[first], [n for n in full if n > first]
    wider = bool(later) and all(width(rows[n]) < width(counts) for n in later)
    if wider and all(cell.isdecimal() for cell in counts) and counts[1] == str(len(later)):
        return later[0]
    # A row that lacks its capacity is still a link.
    short = (n for n in full if n < first and not "".join(rows[n]).isdecimal())
    return next((n for n in short if _joins(rows, n, full)), first)


def _joins(rows: Sequence[Row], n: int, full: list[int]) -> bool:
    """Whether a row starts with a name that other rows use too."""
    return any(not set(rows[m][:2]).isdisjoint(rows[n][:2]) for m in full if m != n)
