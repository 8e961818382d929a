"""JSON with exact numbers and limited nesting."""

import json
import re
from decimal import Decimal
from typing import Any

import numpy as np

from mfbp.errors import InputError
from mfbp.model.limits import MAX_NESTING, check_count

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


def parse(text: str) -> Any:
    marks = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text)).encode(), dtype=np.uint8)
    depth = np.where((marks == ord("[")) | (marks == ord("{")), 1, -1).cumsum()
    check_count(int(depth.max(initial=0)), MAX_NESTING, "levels of nesting")
    try:
        document = json.loads(text, parse_float=Decimal, parse_constant=Decimal)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, default=str, ensure_ascii=False).encode()  # finds half a character
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}: the JSON file is cut short or damaged ({error.msg})."
        ) from None
    except (ValueError, ArithmeticError):
        raise InputError("The JSON file holds a number or a character that is not valid.") from None
    return document
