"""XML, read as a stream, with entities refused and nesting limited."""

import io
import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from mfbp.errors import InputError
from mfbp.model.amounts import quoted
from mfbp.model.limits import MAX_NESTING, check_count

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def root_name(text: str) -> str:
    prolog = re.sub(r"<!--.*?(-->|$)", "", text[:20_000], flags=re.DOTALL)
    match = re.search(r"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)", prolog)
    return match[1].lower() if match else ""


def walk(text: str, wanted: Collection[str]) -> Iterator[tuple[Element, list[Element]]]:
    """Each wanted element once it is complete, with its ancestors. Tags lose their namespace.

    It is then dropped from the tree, which keeps the memory small.
    """
    ancestors: list[Element] = []
    try:
        for event, element in iterparse(io.StringIO(text.lstrip()), events=("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                ancestors.append(element)
                check_count(len(ancestors), MAX_NESTING, "levels of nesting")
                continue
            ancestors.pop()
            if element.tag in wanted:
                yield element, ancestors
                if ancestors:
                    ancestors[-1].remove(element)
    except DefusedXmlException:
        raise InputError("The XML file defines entities, which mfbp does not expand.") from None
    except ParseError as error:
        raise InputError(f"The XML file is cut short or damaged: {error}.") from None


def child_text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def legal(text: str) -> str:
    """The text, unless XML cannot hold it."""
    if _ILLEGAL.search(text):
        raise InputError(
            f"{quoted(repr(text))} holds a control character, which this format cannot store."
        )
    return text
