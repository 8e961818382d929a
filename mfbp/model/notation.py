"""Numbers as people write them: "1,234.5", "1.234,5" and "1 234,5". This is the one parser."""

import re
from collections.abc import Callable
from typing import TypeAlias

from mfbp.errors import InputError, Remedy
from mfbp.model.amounts import Amount, amount, quoted

# Whether "." or "," is the decimal mark in a number such as 1.234; None if that is not known.
IsDecimal: TypeAlias = Callable[[str], bool | None]

AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_SPACED = re.compile(r"\d{1,3}([ _\u00a0\u202f\u2009'’]\d{3})+([.,]\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")
_STANDARD = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?")


class AmbiguousNumber(InputError):
    """A number whose mark may be decimal or may group thousands."""


def point_is_decimal(mark: str) -> bool:
    return mark == "."


def read_number(text: str, what: str, is_decimal: IsDecimal = point_is_decimal) -> Amount | None:
    """The number, or None if the text is none. A negative or ambiguous one is an error."""
    if _SPACED.fullmatch(text):
        text = re.sub(r"[^\d.,]", "", text)
    elif match := AMBIGUOUS.fullmatch(text):
        whole, decimal = text.replace(match[1], ""), is_decimal(match[1])
        if decimal is None:
            raise AmbiguousNumber(
                f"{what} {quoted(text)} is ambiguous: it may be {whole} or about "
                f"{int(whole) / 1000:.1f}.",
                Remedy("Say which decimal mark the file uses", "decimal"),
            )
        text = text if decimal else whole
    elif match := _GROUPED.fullmatch(text):
        text = text.replace(match[1], "")
    text = text.replace(",", ".")
    return amount(text, what) if _STANDARD.fullmatch(text) else None
