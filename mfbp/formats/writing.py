"""Save a study in any format, and say what that format leaves out."""

import os
from pathlib import Path
from typing import Any

from mfbp.errors import InputError, warn
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.formats.reading import open_source
from mfbp.formats.registry import WRITERS as FORMATS
from mfbp.formats.shared.options import ReadOptions, Source
from mfbp.model.amounts import quoted
from mfbp.model.study import Study

__all__ = ["FORMATS", "convert", "save", "write"]


def write(content: Study | AnyNetwork, path: str | os.PathLike[str]) -> tuple[str, ...]:
    """Save a study or a network.

    Args:
        content: A `Study`, a `Network` or a networkx graph.
        path: The file to write. Its ending names the format: .json (a study, which holds
            everything), .xlsx, .csv, .graphml or .max (DIMACS).

    Returns:
        What the format could not hold, in words.

    Raises:
        InputError: The ending names no format, a text cannot be stored in it, or the file cannot
            be written.

    >>> import mfbp, tempfile
    >>> network = mfbp.Network.from_links([("s", "t", 4)], source="s", sink="t")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(network, f"{folder}/links.csv")
    ('the source and the sink',)
    """
    study = content if isinstance(content, Study) else Study(as_network(content))
    suffix = Path(path).suffix.lower()
    chosen = next((format for format in FORMATS.values() if suffix in format.suffixes), None)
    if chosen is None:
        known = ", ".join(format.suffixes[0] for format in FORMATS.values())
        raise InputError(
            f"{quoted(Path(path).name)} does not end in a format that mfbp writes: {known}."
        )
    chosen.check(study)
    save(path, chosen.write(study))
    return chosen.losses(study)


def convert(source: Source, path: str | os.PathLike[str], **options: Any) -> tuple[str, ...]:
    """Read a file and write it in another format. Reading notes are raised as `InputWarning`s.

    Args:
        source: What to read, as for `read`.
        path: The file to write, as for `write`.
        **options: Those of `read`.

    Returns:
        What the new format could not hold, in words.

    Raises:
        InputError: As `read` and `write` do.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     convert(b"from,to,capacity\\ns,t,4", f"{folder}/study.json", directed=True)
    ()
    """
    study = open_source(source, ReadOptions(**options)).study
    warn(study.notes)
    return write(study, path)


def save(path: str | os.PathLike[str], data: bytes) -> None:
    """Write bytes, with a failure as an `InputError`."""
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
