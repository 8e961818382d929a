"""Every format, once: how it is told, read and written, and what it cannot hold."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from mfbp.errors import InputError
from mfbp.formats import (
    delimited,
    dimacs,
    dot,
    foreign,
    gexf,
    gml,
    graphml,
    net2plan,
    nodelink,
    pyntm,
    repetita,
    sndlib,
    study_file,
    textbook,
    tntp,
)
from mfbp.formats.excel import reader as excel_reader
from mfbp.formats.excel import writer as excel_writer
from mfbp.formats.shared import losses
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Draft
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.limits import MAX_LINKS
from mfbp.model.study import Study


@dataclass(frozen=True)
class Writer:
    """Writes one format. `cannot_hold` has a test for each thing that it would leave out."""

    title: str
    suffixes: tuple[str, ...]
    write: Callable[[Study], bytes]
    cannot_hold: losses.Features = field(default_factory=dict)
    max_rows: int = MAX_LINKS

    def check(self, study: Study) -> None:
        """Refuse a study that is too large for the format."""
        network = study.network
        if max(network.link_count, len(network.demands)) > self.max_rows:
            raise InputError(f"{self.title} holds {self.max_rows:,} links or demands at most.")

    def losses(self, study: Study) -> tuple[str, ...]:
        """What it leaves out of this study."""
        return tuple(name for name, present in self.cannot_hold.items() if present(study))


@dataclass(frozen=True)
class Format:
    """`recognises` may also refuse a file, by raising `InputError`."""

    recognises: Callable[[Content], object]
    read: Callable[[Content, ReadOptions], Draft | Study]
    writer: Writer | None = None


def _of(module: Any, writer: Writer | None = None) -> Format:
    return Format(module.recognises, module.read, writer)


# A file is of the first format that recognises it.
REGISTRY = {
    "excel": _of(
        excel_reader,
        Writer(
            "Excel", (".xlsx",), excel_writer.write, losses.QUESTION, excel_reader.SHEET_ROWS - 1
        ),
    ),
    "foreign binary": Format(foreign.refuse_binary, delimited.read),
    "graphml": _of(
        graphml,
        Writer("GraphML", (".graphml", ".xml"), graphml.write, losses.QUESTION | losses.TRAFFIC),
    ),
    "gexf": _of(gexf),
    "net2plan": _of(net2plan),
    "sndlib xml": Format(sndlib.recognises_xml, sndlib.read_xml),
    "sndlib": Format(sndlib.recognises_native, sndlib.read_native),
    "study": Format(
        lambda content: study_file.recognises(content.document),
        lambda content, options: study_file.read(content.document),
        Writer("Study (JSON)", (".json",), study_file.write),
    ),
    "tntp": _of(tntp),
    "dot": _of(dot),
    "gml": _of(gml),
    "dimacs": _of(
        dimacs, Writer("DIMACS", (".max", ".dimacs", ".dat"), dimacs.write, losses.DIMACS)
    ),
    "repetita": _of(repetita),
    "pyntm": _of(pyntm),
    "foreign text": Format(foreign.refuse_text, delimited.read),
    "node-link": _of(nodelink),
    "textbook": _of(textbook),
    "csv": Format(
        lambda content: True, delimited.read, Writer("CSV", (".csv",), delimited.write, losses.CSV)
    ),
}

_OFFERED_FIRST = ("study", "csv", "excel")
WRITERS = {
    name: writer for name in (*_OFFERED_FIRST, *REGISTRY) if (writer := REGISTRY[name].writer)
}


def format_of(content: Content) -> Format:
    """The format that a file is in."""
    return next(format for format in REGISTRY.values() if format.recognises(content))
