"""From bytes to text, for every format."""

import codecs
import re

from mfbp.errors import InputError, Note, Remedy
from mfbp.model.amounts import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_STRAY = re.compile("[\udc80-\udcff]")  # how "surrogateescape" passes on a byte that is not UTF-8
_NOT_TEXT = "This is not a text file, and not an Excel workbook or a zip archive either."


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with "\\n" line ends. A guessed code page is mentioned in `notes`."""
    known = encoding or _marked_encoding(data)
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"There is no text encoding called {quoted(known)}.") from None
    except UnicodeError as error:
        if known:
            raise InputError(
                f"The file is cut short or is not valid {known} text: {error}."
            ) from None
        text = _legacy(data, notes)
    if "\0" in text or _CONTROL.search(text[:4096]):
        raise InputError(_NOT_TEXT)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows as a zero in every other byte.
    even, odd, half = data[:400:2].count(0), data[1:400:2].count(0), min(len(data), 400) / 4
    if min(even, odd) < half / 4 and max(even, odd) > half:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _legacy(data: bytes, notes: list[str]) -> str:
    if b"\0" in data:
        raise InputError(_NOT_TEXT)
    if declared := _DECLARED.match(data):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass  # the declaration outlived a change of encoding
    mixed = data.decode("utf-8", "surrogateescape")
    if len(re.findall("[^\x00-\x7f\udc80-\udcff]", mixed)) >= len(_STRAY.findall(mixed)):
        notes.append("Parts of this UTF-8 file are in another encoding, and were read as cp1252.")
        return _STRAY.sub(
            lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), mixed
        )
    encoding = "cp1252"
    # Western names have an accent here and there; whole words of high bytes are another alphabet.
    if re.search(rb"[\x80-\xff]{4}", data[:100_000]):
        from charset_normalizer import from_bytes

        pages = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
        match = from_bytes(data[:100_000], cp_isolation=pages).best()
        encoding = match.encoding if match else encoding
    try:
        text = data.decode(encoding)
    except UnicodeError:
        encoding, text = "latin-1", data.decode("latin-1")
    remedy = Remedy("If names look wrong, choose another text encoding", "encoding")
    notes.append(Note(f"The file is not UTF-8 and was read as {encoding}.", remedy))
    return text
