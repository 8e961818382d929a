"""Open anything: the format is told by the content, never by the file's name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, TypeAlias

import numpy as np

from mfbp.errors import InputError, Remedy, warn
from mfbp.formats import foreign, instance
from mfbp.formats.excel import reader as excel
from mfbp.formats.registry import format_of
from mfbp.formats.shared import archive
from mfbp.formats.shared.columns import listing
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Draft, Table
from mfbp.formats.shared.exporting import cell_texts, demand_columns
from mfbp.formats.shared.interpret import Reading, interpret, tables_of
from mfbp.formats.shared.nodes import distinct
from mfbp.formats.shared.options import ReadOptions, Source
from mfbp.formats.shared.uses import likely_role
from mfbp.model.amounts import quoted
from mfbp.model.limits import MAX_BYTES, check_count
from mfbp.model.network import Network
from mfbp.model.study import Study

Parsed: TypeAlias = Sequence[Draft | Study]


def read(source: Source, **options: Any) -> Network:
    """Read a network in any format of docs/formats.md.

    Whatever had to be assumed is raised as an `InputWarning`, and kept in `network.notes`.

    Args:
        source: A file's path or its bytes, or an instance folder.
        **options: What to settle where the file leaves it open.

            demands: A file (or bytes) with a list or a matrix of demands, or a sheet's name.
            nodes: A file (or bytes) with the nodes' names, positions and attributes.
            directed: True makes every link one-way, and False two-way.
            pair_opposites: True makes all opposite arcs one two-way link each, and False none.
            default_capacity: For the links that have none: 10, "10G" or "inf".
            unit: What plain capacities mean, such as "Gb/s". It converts nothing.
            demand_unit: The same for demands, which are converted to the capacities' unit.
            length_unit: The same for lengths, such as "mi", which are converted to kilometres.
            source_column, target_column, capacity_column, cost_column, groups_column: The
                header or attribute to use for that; "" uses none.
            columns: Any columns' meanings by header, as in {"Qty": "count", "Sites!Cost": ""}.
                This and `sheets` may also be written "Qty=count".
            status: Keep only the links with this status, or one of a list.
            skip_hidden: Whether to leave out a workbook's hidden rows.
            sheet: The sheet that holds the links, or the Net2Plan layer.
            sheets: What each sheet holds: "links", "nodes", "demands", "groups" or "". Several
                lists of links, or of demands, are read together.
            layout: "header", "headerless" or "matrix".
            geographic: Whether the nodes' x and y are longitude and latitude.
            decimal: The decimal mark, "." or ",".
            encoding: The text's code page, such as "cp1250".

    Returns:
        The network, with the terminals, positions and demands that the files give.

    Raises:
        InputError: A file cannot be read as it is. The message names the place and the cause.

    >>> read(b"from;to;Bandwidth (Gbps)\\nParis;Lyon;2,5", directed=False).link(0).capacity
    Decimal('2.5')
    """
    network = open_source(source, ReadOptions(**options)).study.network
    warn(network.notes)
    return network


def read_study(source: Source, **options: Any) -> Study:
    """Read as `read` does, with the question and the scenarios if the file is a study.

    Args:
        source: A file's path or its bytes, or an instance folder.
        **options: Those of `read`.

    Returns:
        The study. With demands and no terminals, its question is about all the traffic.

    Raises:
        InputError: A file cannot be read as it is. The message names the place and the cause.

    >>> links, demands = b"from,to,capacity\\ns,t,4", b"from,to,demand\\ns,t,3"
    >>> read_study(links, demands=demands, directed=True).question.traffic
    True
    """
    study = open_source(source, ReadOptions(**options)).study
    warn(study.notes)
    return study


def open_source(source: Source, options: ReadOptions) -> Reading:
    """As `read_study`, with the account of how it was read, and with no warnings."""
    parsed = parse(_files_at(source), options)
    titles = [table.title for table in tables_of(_drafts(parsed))]
    for role in ("demands", "nodes"):
        other = getattr(options, role)
        if other in titles and not Path(other).exists():
            options = replace(options, sheets={**(options.sheets or {}), other: role})
        elif other is not None:
            plain = ReadOptions(encoding=options.encoding, columns=options.columns)
            extra = only(role, parse(_files_at(other), plain))
            if extra.tables[0].title in titles:
                extra.tables[0].title = f"the file of {role}"
            parsed = [extra, *parsed] if role == "demands" else [*parsed, extra]
    return understand(parsed, options)


def parse(files: Mapping[str, bytes], options: ReadOptions) -> list[Draft | Study]:
    """Each file, by its name, as tables of text or as a study."""
    check_count(sum(map(len, files.values())) >> 20, MAX_BYTES >> 20, "MB")
    if instance.recognises(files):
        return [instance.read(files, options)]
    parsed = []
    for name, data in files.items():
        try:
            parsed += _parse_file(PurePosixPath(name), data, options, len(files) > 1)
        except InputError as error:
            if len(files) == 1:
                raise
            raise InputError(f"{quoted(name)}: {error.text}", *error.remedies) from None
    tables = tables_of(_drafts(parsed))
    titles = distinct([table.title for table in tables], range(1, len(tables) + 1))
    for table, title in zip(tables, titles, strict=True):
        table.title = title
        table.among_others = len(files) > 1 or (len(tables) > 1 and bool(table.layout))
    return parsed


def _parse_file(
    path: PurePosixPath, data: bytes, options: ReadOptions, one_of_several: bool
) -> list[Draft | Study]:
    content = Content(data, options.encoding)
    if content.members is not None and not excel.recognises(content):
        foreign.refuse_binary(content)
        members = archive.unpack(archive.open_archive(data))
        packed = [name for name, member in members.items() if member.startswith(b"PK\x03\x04")]
        if not members or not all(excel.recognises(Content(members[name])) for name in packed):
            raise InputError("The archive is empty, or holds another archive. Unpack it first.")
        return parse(members, options)
    parsed = format_of(content).read(content, options)
    if isinstance(parsed, Draft):
        parsed.notes[:0] = content.notes
        parsed.name = parsed.name or path.stem
        for table in parsed.tables:
            if len(parsed.tables) == 1 and parsed.format != "Excel" and not parsed.layers:
                table.title = path.name or table.title or "the table"
            elif one_of_several:
                table.title = f"{path.name}: {table.title}"
            table.title = table.title or f"row {table.places[0] if len(table) else 1}"
            if one_of_several and len(parsed.tables) == 1:
                table.heading += f" {path.stem}"
    return [parsed]


def only(role: str, parsed: Parsed) -> Draft:
    """The table of demands, or of nodes, in files that were given for that."""
    tables = tables_of(_drafts(parsed))
    for study in (part for part in parsed if isinstance(part, Study) and role == "demands"):
        columns = {header: cell_texts(c) for header, c in demand_columns(study.network).items()}
        places = np.arange(len(study.network.demands)) + 1
        if len(places):
            tables.append(Table(columns, places, "Demand", "the study", role=role, own=True))
    fitting = [table for table in tables if likely_role(table)[0] == role]
    fitting = fitting or [
        table for table in tables if table.layout == "matrix" and role == "demands"
    ]
    fitting = fitting or [table for table in tables if len(tables) == 1 and table.layout]
    if not any(map(len, fitting)):
        found = f" It has: {listing(table.title for table in tables)}." if len(tables) > 1 else ""
        raise InputError(f"The file of {role} holds none.{found}", Remedy("Choose another", role))
    table = replace(max(fitting, key=lambda table: not table.hidden), role=role, among_others=True)
    notes = [note for draft in _drafts(parsed) for note in draft.notes if len(draft.tables) == 1]
    if len(fitting) > 1:
        notes.append(f"Of {listing(t.title for t in fitting)}, {quoted(table.title)} is read.")
    return Draft("table", [table], notes=notes)


def understand(parsed: Parsed, options: ReadOptions) -> Reading:
    """What `parse` gave, as one study."""
    studies = [part for part in parsed if isinstance(part, Study)]
    if len(studies) > 1:
        raise InputError("These are several studies. Open one at a time.")
    return interpret(_drafts(parsed), options, studies[0] if studies else None)


def _drafts(parsed: Parsed) -> list[Draft]:
    return [part for part in parsed if isinstance(part, Draft)]


def _files_at(source: Source) -> dict[str, bytes]:
    if isinstance(source, bytes):
        return {"": source}
    path = Path(source)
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
