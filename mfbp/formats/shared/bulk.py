"""Whole columns between text and exact numbers, with no Python object a cell."""

from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.model.amounts import Amounts
from mfbp.model.arrays import Ints, Mask

_INT_DIGITS = 18  # so many always fit in 64 bits


def as_mask(flags: pa.BooleanArray) -> Mask:
    return np.asarray(flags.to_numpy(zero_copy_only=False))


def matches(column: pa.StringArray, pattern: str) -> Mask:
    """The cells in which a regular expression is found."""
    return as_mask(pc.match_substring_regex(column, pattern))


def filled(column: pa.StringArray) -> Mask:
    """The cells that are not empty."""
    return as_mask(pc.not_equal(column, ""))


def texts(values: Sequence[str]) -> pa.StringArray:
    return pa.array(values, pa.string())


def distinct_cells(column: pa.StringArray) -> tuple[pa.StringArray, Ints]:
    """Each different text once, and every cell's place among them."""
    encoded = column.dictionary_encode()
    return encoded.dictionary, encoded.indices.to_numpy()


def mapped(column: pa.StringArray, change: Callable[[str], str]) -> pa.StringArray:
    """A function of each cell, called once for each different text."""
    cells, cell_of = distinct_cells(column)
    return texts(list(map(change, cells.to_pylist()))).take(cell_of)


def plain_amounts(cells: pa.StringArray, with_point: bool = True) -> tuple[Amounts, Mask]:
    """The cells that are just digits, as numbers, and which those are. The others read as 0."""
    length = pc.binary_length(cells).to_numpy()
    plain = matches(cells, r"^\d+(\.\d+)?$" if with_point else r"^\d+$") & (length <= _INT_DIGITS)
    cells = pc.if_else(plain, cells, "0")
    point = pc.find_substring(cells, ".").to_numpy()
    decimals = np.where(point < 0, 0, length - point - 1).astype(np.int64)
    places = int(decimals.max(initial=0))
    digits = (pc.replace_substring(cells, ".", "") if places else cells).cast(pa.int64()).to_numpy()
    if (np.where(plain, length, 1) + places - decimals).max(initial=0) > _INT_DIGITS:
        digits = digits.astype(object)
    return Amounts(digits * 10 ** (places - decimals), places), plain


def merged(plain: Amounts, rows: Ints, others: Amounts) -> Amounts:
    """`plain` with the entries at `rows` replaced by `others`, in order."""
    if not len(rows):
        return plain
    choice = np.arange(len(plain))
    choice[rows] = len(plain) + np.arange(len(rows))
    return Amounts.joined(plain, others).take(choice)


def amount_texts(column: Amounts, unlimited: str = "inf") -> pa.StringArray:
    """Digits that read back to the same numbers; "" where one is not given."""
    if column.digits.dtype == object:
        cells = texts(list(map(str, column.digits.tolist())))
    else:
        cells = pa.array(column.digits).cast(pa.string())
    if places := column.places:
        padded = pc.ascii_lpad(cells, places + 1, "0")
        pointed = pc.binary_replace_slice(padded, -places, -places, ".")
        cells = pc.ascii_rtrim(pc.ascii_rtrim(pointed, "0"), ".")
    if column.infinite is not None:
        cells = pc.if_else(column.infinite, unlimited, cells)
    return cells if column.missing is None else pc.if_else(column.missing, "", cells)


def side_by_side(*parts: pa.StringArray | str, separator: str = "") -> pa.StringArray:
    """Columns and fixed texts joined row by row."""
    return pc.binary_join_element_wise(*parts, separator)


def end_to_end(column: pa.StringArray, separator: str = "") -> bytes:
    """All cells as one UTF-8 text."""
    whole = pa.LargeListArray.from_arrays([0, len(column)], column.cast(pa.large_string()))
    return bytes(pc.binary_join(whole, pa.scalar(separator, pa.large_string()))[0].as_buffer())


def numbered(
    tails: pa.StringArray, heads: pa.StringArray, first: Sequence[str] = ()
) -> tuple[list[str], Ints, Ints]:
    """The names, `first` and then the others as they appear, and each row's two among them."""
    in_order = pa.concat_arrays([tails, heads]).take(
        np.arange(2 * len(tails)).reshape(2, -1).T.ravel()
    )
    names, number = distinct_cells(pa.concat_arrays([texts(first), in_order]))
    return names.to_pylist(), number[len(first) :: 2].copy(), number[len(first) + 1 :: 2].copy()


def are_ids(column: pa.StringArray) -> bool:
    """Whether every cell is filled and no two are alike."""
    return len(column.unique()) == len(column) and bool(filled(column).all())
