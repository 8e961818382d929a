"""SNDlib's native and XML formats."""

import io
import re
from collections.abc import Iterator

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.xmltext import child_text, walk
from mfbp.model.amounts import quoted
from mfbp.model.units import bit_rate


def recognises_native(content: Content) -> bool:
    return content.shows(r"(?m)^\?SNDlib|^NODES[ \t]*\([ \t]*$")


def recognises_xml(content: Content) -> bool:
    return content.root == "network"


def read_native(content: Content, options: ReadOptions) -> Draft:
    collector = Collector("SNDlib", "Line")
    for section, number, words in _entries(content.text):
        match section, words:
            case "META", ["unit", "=", unit]:
                collector.unit = bit_rate(unit) or ""
            case "NODES", [node]:
                collector.add_node(node, {})
            case "NODES", [node, "(", x, y, ")"]:
                collector.add_node(node, {"longitude": x, "latitude": y})
            case "LINKS", [link, "(", tail, head, ")", installed, _, _, _, "(", *modules, ")"]:
                collector.add_link(tail, head, _link(link, installed, modules[0::2]), number)
            case "DEMANDS", [_, "(", source, sink, ")", _, value, _]:
                collector.add_demand(source, sink, value, number)
            case "NODES" | "LINKS" | "DEMANDS", _:
                raise InputError(
                    f"Line {number}: {quoted(' '.join(words))} is not an entry of {section}."
                )
    return _finished(collector, options)


def _entries(text: str) -> Iterator[tuple[str, int, list[str]]]:
    """The lines inside each section, as words."""
    section, depth = "", 0
    for number, line in enumerate(io.StringIO(text), start=1):
        words = re.findall(r"[()]|[^\s()]+", line.partition("#")[0])
        if not words or line.startswith("?"):
            continue
        if depth == 0:
            if words[1:] not in (["("], ["(", ")"]):
                raise InputError(f"Line {number}: a section such as “LINKS (” should start here.")
            section, depth = words[0].upper(), int(len(words) == 2)
        elif words == [")"]:
            depth -= 1
        elif section == "ADMISSIBLE_PATHS":
            depth += words.count("(") - words.count(")")
        else:
            yield section, number, words
    if depth:
        raise InputError(f"The SNDlib file is cut short: its {section} section is never closed.")


def read_xml(content: Content, options: ReadOptions) -> Draft:
    collector = Collector("SNDlib XML")
    for element, ancestors in walk(content.text, {"unit", "node", "link", "demand"}):
        ends = child_text(element, "source"), child_text(element, "target")
        if element.tag == "unit":
            collector.unit = bit_rate(element.text or "") or ""
        elif element.tag == "node":
            pixels = ancestors[-1].get("coordinatesType") == "pixel"
            point = child_text(element, "coordinates/x"), child_text(element, "coordinates/y")
            axes = ("x", "y") if pixels else ("longitude", "latitude")
            collector.add_node(element.get("id"), dict(zip(axes, point, strict=True)))
        elif element.tag == "link":
            modules = [child_text(module, "capacity") for module in element.iter("addModule")]
            installed = child_text(element, "preInstalledModule/capacity")
            collector.add_link(*ends, _link(element.get("id", ""), installed, modules))
        else:
            collector.add_demand(*ends, child_text(element, "demandValue"))
    return _finished(collector, options)


def _link(link_id: str, installed: str, modules: list[str]) -> dict[str, str]:
    # A zero says that nothing is installed yet, not that the link will carry nothing.
    values = {"id": link_id, "capacity": "" if re.fullmatch(r"[0.]*", installed) else installed}
    if sizes := [size for size in modules if re.fullmatch(r"\d+\.?\d*", size)]:
        values |= {
            "smallest module": min(sizes, key=float),
            "largest module": max(sizes, key=float),
        }
    return values


def _finished(collector: Collector, options: ReadOptions) -> Draft:
    if not collector.links and not collector.demands:
        raise InputError("The SNDlib file has no links. It may be cut short.")
    collector.directed = False
    draft = collector.finish(prescribed=True)
    for table in draft.tables:
        table.may_be_geographic = "longitude" in table.columns
    links = draft.tables[0]
    if links.role == "links" and links.ends and options.directed is None:
        arcs = set(zip(*(end.to_pylist() for end in links.ends), strict=True))
        if count := sum((head, tail) in arcs for tail, head in arcs if tail != head):
            text = (
                f"{count:,} links have an opposite. The file does not say whether links are "
                "one-way, and each is read as two-way."
            )
            draft.notes.append(Note(text, Remedy("They can be made one-way", "directed", True)))
    return draft
