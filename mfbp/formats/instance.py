"""Research instance folders: link.csv, node.csv and service.txt."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath

from mfbp.errors import InputError
from mfbp.formats import delimited
from mfbp.formats.shared.draft import Draft, ReadOptions
from mfbp.formats.shared.text import decode
from mfbp.model.amounts import quoted

FILES = ("link.csv", "node.csv", "service.txt")


def read(files: Mapping[str, bytes], options: ReadOptions) -> Draft:
    paths = [PurePosixPath(name.replace("\\", "/")) for name in files]
    tables = [path for path in paths if path.name.lower() == "link.csv"]
    if len(tables) != 1:
        found = (
            f"{len(tables)} of them"
            if tables
            else ", ".join(quoted(p.name) for p in paths[:5]) or "nothing"
        )
        raise InputError(
            "An instance is one link.csv with its node.csv and service.txt, but this holds "
            f"{found}."
        )
    notes: list[str] = []
    texts = {}
    for path, data in zip(paths, files.values(), strict=True):
        if path.parent == tables[0].parent and path.name.lower() in FILES:
            try:
                texts[path.name.lower()] = decode(data, options.encoding, notes)
            except InputError as error:
                raise InputError(f"{path.name}: {error}") from None

    draft = delimited.read(texts["link.csv"], options)
    notes += draft.notes
    draft.format, draft.name, draft.notes = "instance folder", tables[0].parent.name, notes
    if "node.csv" in texts:
        first_cells = (
            re.split(r"[,;\t]", line)[0].strip('" ') for line in texts["node.csv"].split("\n")
        )
        listed = list(dict.fromkeys(filter(None, first_cells)))
        draft.nodes = (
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
        notes.append(
            "Links are read as one-way. The published optima of RANDOM instances need "
            "two-way links (--undirected)."
        )
    return draft
