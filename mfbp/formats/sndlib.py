"""SNDlib's native and XML formats."""

import io
import re
from collections.abc import Iterator

from mfbp.errors import InputError
from mfbp.formats.shared.draft import Collector, Draft, ReadOptions
from mfbp.formats.shared.xmltext import child_text, walk
from mfbp.model.amounts import quoted
from mfbp.model.units import bit_rate


def recognises_native(text: str) -> bool:
    return bool(re.search(r"(?m)^\?SNDlib|^NODES[ \t]*\([ \t]*$", text[:20_000]))


def read_native(text: str, options: ReadOptions) -> Draft:
    collector = Collector("SNDlib", "Line")
    for section, number, words in _entries(text):
        match section, words:
            case "META", ["unit", "=", unit]:
                collector.draft.unit = bit_rate(unit) or ""
            case "NODES", [node]:
                collector.add_node(node, {})
            case "NODES", [node, "(", x, y, ")"]:
                collector.add_node(node, {"longitude": x, "latitude": y})
            case "LINKS", [link, "(", tail, head, ")", installed, _, _, _, "(", *modules, ")"]:
                collector.add_link(tail, head, _link(link, installed, modules[0::2]), number)
            case "DEMANDS", [_, "(", source, sink, ")", _, value, _]:
                collector.draft.demands.append((source, sink, value))
            case "NODES" | "LINKS" | "DEMANDS", _:
                raise InputError(
                    f"Line {number}: {quoted(' '.join(words))} is not an entry of {section}."
                )
    return _finished(collector)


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


def read_xml(text: str, options: ReadOptions) -> Draft:
    collector = Collector("SNDlib XML")
    for element, ancestors in walk(text, {"unit", "node", "link", "demand"}):
        ends = child_text(element, "source"), child_text(element, "target")
        if element.tag == "unit":
            collector.draft.unit = bit_rate(element.text or "") or ""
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
            collector.draft.demands.append((*ends, child_text(element, "demandValue")))
    return _finished(collector)


def _link(link_id: str, installed: str, modules: list[str]) -> dict[str, str]:
    # A zero says that nothing is installed yet, not that the link will carry nothing.
    values = {"id": link_id, "capacity": "" if re.fullmatch(r"[0.]*", installed) else installed}
    if sizes := [size for size in modules if re.fullmatch(r"\d+\.?\d*", size)]:
        values |= {
            "smallest module": min(sizes, key=float),
            "largest module": max(sizes, key=float),
        }
    return values


def _finished(collector: Collector) -> Draft:
    if not collector.link_count:
        raise InputError("The SNDlib file has no links. It may be cut short, or hold only demands.")
    collector.draft.directed = False
    return collector.finish()
