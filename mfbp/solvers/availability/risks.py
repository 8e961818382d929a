"""What the search and its judges share: the elements that fail by chance, and a box's verdict."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mfbp.model.arrays import Floats, Ints
from mfbp.solvers.control import Control

# A row a box and a column an element.
States: TypeAlias = NDArray[np.int8]
FREE, UP, DOWN = 0, 1, 2
# In place of a count of needed elements.
MISSES, UNDECIDED = -1, -2


@dataclass(frozen=True)
class Risks:
    """Independent elements, each sometimes up and sometimes down.

    Link i works while all of `elements[starts[i] : starts[i + 1]]` are up.
    """

    up: Floats
    down: Floats  # given apart from `up`, as 1 − x loses the digits of whichever is small
    starts: Ints
    elements: Ints

    def __len__(self) -> int:
        return len(self.up)

    @cached_property
    def weights(self) -> Floats:
        """What relying on each element costs: the lightest set is the likeliest to be all up."""
        return np.asarray(np.log1p(self.down / self.up))


@dataclass(frozen=True)
class Verdicts:
    """Each box `MISSES` the target, is `UNDECIDED`, or meets it while some elements are up."""

    counts: Ints
    needed: Ints  # row i starts with the counts[i] free elements that box i relies on
    most: Any  # no box that misses carries more than this

    @staticmethod
    def room(states: States) -> tuple[Ints, Ints]:
        """`counts` and `needed` for these boxes, with none decided."""
        return np.full(len(states), UNDECIDED, np.int32), np.empty(states.shape, np.int32)


class Judge(Protocol):
    """Finds a flow for each box, with all of its free elements up."""

    batch: int  # how many boxes it takes at once, so that a stop is soon heard

    def __call__(self, states: States, control: Control) -> Verdicts: ...
