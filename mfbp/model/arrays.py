"""Integer arrays that never overflow: int64 where that is safe, Python integers where it is not."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[Any]
Mask: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]

# Leaves room to add or double a few such values within int64.
INT_LIMIT = 2**60

NO_INDICES: Ints = np.zeros(0, dtype=np.int64)


def largest(values: Ints) -> int:
    """The largest of non-negative values; 0 for none."""
    return int(values.max()) if len(values) else 0


def total(values: Ints) -> int:
    """The exact sum of non-negative values."""
    if values.dtype != object and largest(values) * len(values) >= INT_LIMIT:
        return (int((values >> 31).sum()) << 31) + int((values & (2**31 - 1)).sum())
    return int(values.sum())


def wide_enough(values: Ints, magnitude: int = 0) -> Ints:
    """The same non-negative values in the fastest type that can also hold `magnitude`."""
    if values.dtype == object:
        magnitude = max(magnitude, largest(values))
    return values.astype(np.int64 if magnitude < INT_LIMIT else object, copy=False)


def integers(values: Sequence[int]) -> Ints:
    """An array of non-negative integers of any size."""
    return np.array(values, dtype=np.int64 if max(values, default=0) < INT_LIMIT else object)


def times(values: Ints, factor: int) -> Ints:
    """The exact product of non-negative values and a non-negative factor."""
    return wide_enough(values, max(largest(values), 1) * max(factor, 1)) * factor


def mask_of(indices: Ints | Sequence[int], size: int) -> Mask:
    mask = np.zeros(size, dtype=bool)
    mask[np.asarray(indices, dtype=np.int64)] = True
    return mask
