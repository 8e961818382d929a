"""One file's bytes, and the forms in which formats look at them, each made when first needed."""

import re
from functools import cached_property
from typing import Any

from mfbp.formats.shared import archive, jsontext, xmltext
from mfbp.formats.shared.text import decode


class Content:
    """A file. `notes` says how its text was decoded."""

    def __init__(self, data: bytes, encoding: str | None = None) -> None:
        self.data, self._encoding = data, encoding
        self.notes: list[str] = []

    @cached_property
    def members(self) -> list[str] | None:
        """The names inside, if it is a zip archive."""
        zipped = self.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))
        return archive.open_archive(self.data).namelist() if zipped else None

    @cached_property
    def text(self) -> str:
        return decode(self.data, self._encoding, self.notes)

    @cached_property
    def start(self) -> str:
        """Enough of the text to tell its format by."""
        return self.text[:200_000].lstrip()

    def shows(self, pattern: str) -> bool:
        """Whether a regular expression is found near the start."""
        return bool(re.search(pattern, self.start[:20_000]))

    @cached_property
    def root(self) -> str:
        """The first element's name in lower case, if it is XML."""
        return xmltext.root_name(self.start) if self.start.startswith("<") else ""

    @cached_property
    def document(self) -> Any:
        """The parsed content, if it is a JSON object or a list of them; otherwise None."""
        return (
            jsontext.parse(self.text) if re.match(r"\{(?!\s*\{)|\[\s*[{\]]", self.start) else None
        )
