"""Research instance folders: link.csv, node.csv and service.txt."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats import delimited
from mfbp.formats.shared.draft import Draft
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.text import decode
from mfbp.model.amounts import quoted

FILES = ("link.csv", "node.csv", "service.txt")


def _path(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/"))


def recognises(files: Mapping[str, bytes]) -> bool:
    return len(files) > 1 and any(_path(name).name.lower() == "link.csv" for name in files)


def read(files: Mapping[str, bytes], options: ReadOptions) -> Draft:
    paths = list(map(_path, files))
    tables = [path for path in paths if path.name.lower() == "link.csv"]
    if len(tables) != 1:
        raise InputError(
            "An instance is one link.csv with its node.csv and service.txt, but this holds "
            f"{len(tables)} of them."
        )
    notes: list[str] = []
    texts = {}
    for path, data in zip(paths, files.values(), strict=True):
        if path.parent == tables[0].parent and path.name.lower() in FILES:
            try:
                texts[path.name.lower()] = decode(data, options.encoding, notes)
            except InputError as error:
                raise InputError(f"{path.name}: {error.text}", *error.remedies) from None

    links = delimited.read_tables(texts["link.csv"], options)[0]
    links.title = links.role = "links"
    draft = Draft("instance folder", [links], tables[0].parent.name, notes=notes)
    draft.unread_sheets = [path.name for path in paths if path.name.lower() not in FILES]
    if "node.csv" in texts:
        first_cells = (
            re.split(r"[,;\t]", line)[0].strip('" ') for line in texts["node.csv"].split("\n")
        )
        listed = list(dict.fromkeys(filter(None, first_cells)))
        links.keys = (
            listed[1:] if listed and listed[0].lower().startswith(("node", "id")) else listed
        )
    if "service.txt" in texts:
        terminals = re.findall(r'[^;,\s"]+', texts["service.txt"])
        if len(terminals) != 2:
            raise InputError(
                "service.txt should read “source;sink”, not "
                f"{quoted(texts['service.txt'].strip())}."
            )
        draft.sources, draft.sinks = terminals[:1], terminals[1:]
    if draft.name.startswith("RANDOM_") and options.directed is None:
        text = "The published optima of RANDOM instances need two-way links."
        notes.append(Note(text, Remedy("Make them so", "directed", False)))
    return draft
