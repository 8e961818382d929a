"""The attributes of a node or a shared-risk group."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from mfbp.model.amounts import Amount, Numeric
from mfbp.model.attributes import (
    GROUP_ATTRIBUTES,
    NODE_ATTRIBUTES,
    checked_values,
    record_text,
    with_fields,
)

RISK_ATTRIBUTES = NODE_ATTRIBUTES | GROUP_ATTRIBUTES


@dataclass(frozen=True, init=False, repr=False)
@with_fields(RISK_ATTRIBUTES)
class Risk:
    """How a node or a shared-risk group fails, and what protecting it costs.

    Args:
        {attributes}

    Raises:
        InputError: A value is negative, out of range or no number.

    >>> Risk(cost=5, availability=0.999).availability
    Decimal('0.999')
    """

    cost: Amount
    protected: bool
    protection_cost: Amount

    def __init__(
        self,
        cost: Numeric = 1,
        protected: bool = False,
        protection_cost: Numeric = 1,
        **attributes: Any,
    ) -> None:
        given = {"cost": cost, "protected": protected, "protection_cost": protection_cost}
        self.__dict__.update(checked_values(RISK_ATTRIBUTES, given | attributes))

    def __repr__(self) -> str:
        return record_text(self)

    if TYPE_CHECKING:

        def __getattr__(self, attribute: str) -> Any: ...


DEFAULT_RISK = Risk()
