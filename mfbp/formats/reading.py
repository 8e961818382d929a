"""Open anything: the format is told by the content, never by the file's name."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, TypeAlias

from mfbp.errors import InputError
from mfbp.formats import (
    delimited,
    dimacs,
    excel,
    gexf,
    gml,
    graphml,
    instance,
    nodelink,
    sndlib,
    study_file,
    tntp,
)
from mfbp.formats.shared import archive, jsontext, xmltext
from mfbp.formats.shared.draft import Draft, ReadOptions
from mfbp.formats.shared.interpret import Reading, interpret
from mfbp.formats.shared.text import decode
from mfbp.model.amounts import quoted
from mfbp.model.edits import set_all_directions
from mfbp.model.limits import MAX_BYTES, check_count
from mfbp.model.network import Network
from mfbp.model.study import Study
from mfbp.model.units import standard_unit

Source: TypeAlias = str | os.PathLike[str] | bytes
_Reader: TypeAlias = Callable[[str, ReadOptions], Draft]

_XML_READERS: dict[str, _Reader] = {
    "graphml": graphml.read,
    "gexf": gexf.read,
    "network": sndlib.read_xml,
}
_TEXT_READERS: list[tuple[Callable[[str], bool], _Reader]] = [
    (sndlib.recognises_native, sndlib.read_native),
    (tntp.recognises, tntp.read),
    (gml.recognises, gml.read),
    (dimacs.recognises, dimacs.read),
]
_OTHER_KINDS = {
    b"%PDF": "a PDF document, not a network",
    b"\x89PNG": "a picture, not a network",
    b"\xff\xd8\xff": "a picture, not a network",
    b"\x1f\x8b": "a gzip archive. Unpack it first",
}


def read(source: Source, **options: Any) -> Network:
    """The network in a file, an instance folder or bytes. docs/formats.md lists the options.

    >>> read(b"from;to;Bandwidth (Gbps)\\nParis;Lyon;2,5", directed=False).link(0).capacity
    Decimal('2.5')
    """
    return read_study(source, **options).network


def read_study(source: Source, **options: Any) -> Study:
    """As `read`, with the question and the scenarios if the file is a study."""
    return open_source(source, ReadOptions(**options)).study


def open_source(source: Source, options: ReadOptions) -> Reading:
    files = {"": source} if isinstance(source, bytes) else _files_at(Path(source))
    return understand(parse(files, options), options)


def parse(files: Mapping[str, bytes], options: ReadOptions) -> Draft | Study:
    """One file, or the several files of an instance."""
    check_count(sum(map(len, files.values())) >> 20, MAX_BYTES >> 20, "MB")
    if len(files) != 1:
        return instance.read(files, options)
    ((name, data),) = files.items()
    parsed: Draft | Study
    if data.startswith(excel.OLD_SIGNATURE):
        parsed = excel.read(data, options)
    elif not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        parsed = _parse_text(data, options)
    elif "xl/workbook.xml" in (names := (zipped := archive.open_archive(data)).namelist()):
        parsed = excel.read(data, options)
    elif "mimetype" in names or "[Content_Types].xml" in names:
        raise InputError(
            "This office document is not an Excel workbook. Save the table as .xlsx or CSV."
        )
    elif len(members := archive.unpack(zipped)) == 1:
        parsed = _parse_text(next(iter(members.values())), options)
    else:
        parsed = instance.read(members, options)
    if isinstance(parsed, Draft):
        parsed.name = parsed.name or PurePosixPath(name).stem
    return parsed


def understand(parsed: Draft | Study, options: ReadOptions) -> Reading:
    if isinstance(parsed, Draft):
        return interpret(parsed, options)
    network = parsed.network
    if options.directed is not None:
        network = set_all_directions(network, options.directed)
    if options.unit:
        network = replace(network, unit=standard_unit(options.unit))
    return Reading(replace(parsed, network=network), "study", {})


def _parse_text(data: bytes, options: ReadOptions) -> Draft | Study:
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise InputError(f"This is {kind}.")
    notes: list[str] = []
    text = decode(data, options.encoding, notes)
    start = text[:5000].lstrip()
    reader = next((reader for recognises, reader in _TEXT_READERS if recognises(text)), None)
    if start.startswith("{") or start[:1] + start[1:].lstrip()[:1] in ("[{", "[[", "[]"):
        document = jsontext.parse(text)
        if study_file.recognises(document):
            return study_file.read(document)
        draft = nodelink.read(document)
    elif start.startswith("<") and (root := xmltext.root_name(text)) in _XML_READERS:
        draft = _XML_READERS[root](text, options)
    elif start.lower().startswith(("<?xml", "<!", "<html", "<svg")):
        raise InputError(f"This XML or HTML file ({quoted(root)}) is not GraphML, GEXF or SNDlib.")
    else:
        draft = (reader or delimited.read)(text, options)
    draft.notes[:0] = notes
    return draft


def _files_at(path: Path) -> dict[str, bytes]:
    try:
        paths = [path]
        if path.is_dir():
            paths = [
                member for member in sorted(path.iterdir()) if member.name.lower() in instance.FILES
            ]
            if not any(member.name.lower() == "link.csv" for member in paths):
                raise InputError(
                    f"The folder {path} has no link.csv. Name a file, or an instance folder."
                )
        check_count(sum(member.stat().st_size for member in paths) >> 20, MAX_BYTES >> 20, "MB")
        return {
            f"{member.absolute().parent.name}/{member.name}": member.read_bytes()
            for member in paths
        }
    except OSError as error:
        raise InputError(f"Cannot read {error.filename or path}: {error.strerror}.") from None
