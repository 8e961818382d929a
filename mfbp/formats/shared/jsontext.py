"""JSON with exact numbers and limited nesting."""

import json
import re
from decimal import Decimal
from typing import Any

import numpy as np

from mfbp.errors import InputError
from mfbp.model.limits import MAX_NESTING, check_count

_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{}'))


def _check_nesting(text: str) -> None:
    if text.count("[") + text.count("{") <= MAX_NESTING:
        return
    # Without its escapes, every other quote opens a string, in which brackets do not count.
    bare = re.sub(r"\\.", "", text) if "\\" in text else text
    marks = np.frombuffer(bare.encode().translate(None, _NOT_MARKS), dtype=np.uint8)
    outside = ~np.logical_xor.accumulate(marks == ord('"'))
    brackets = marks[outside & (marks != ord('"'))]
    depth = np.where((brackets == ord("[")) | (brackets == ord("{")), 1, -1).cumsum()
    check_count(int(depth.max(initial=0)), MAX_NESTING, "levels of nesting")


def parse(text: str) -> Any:
    """The document, with each number that has a fraction as a `Decimal`."""
    _check_nesting(text)
    try:
        document = json.loads(text, parse_float=Decimal, parse_constant=Decimal)
        if "\\u" in text and re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, default=str, ensure_ascii=False).encode()  # finds half a character
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}: the JSON file is cut short or damaged ({error.msg})."
        ) from None
    except (ValueError, ArithmeticError):
        raise InputError("The JSON file holds a number or a character that is not valid.") from None
    return document
