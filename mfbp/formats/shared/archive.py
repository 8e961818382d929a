"""Zip archives, which hold Excel workbooks and instance folders."""

import io
import zipfile
import zlib

from mfbp.errors import InputError
from mfbp.model.limits import MAX_ARCHIVE_MEMBERS, MAX_BYTES, check_count

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
    OverflowError,
)
_DAMAGED = "The archive or workbook is cut short, damaged or locked with a password."


def open_archive(data: bytes) -> zipfile.ZipFile:
    """Sizes are checked first; `zipfile` never unpacks more than a member declares."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        raise InputError(_DAMAGED) from None
    members = archive.infolist()
    check_count(len(members), MAX_ARCHIVE_MEMBERS, "files inside")
    check_count(
        sum(member.file_size for member in members) >> 20, MAX_BYTES >> 20, "MB once unpacked"
    )
    return archive


def unpack(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """The files by path, without the hidden ones that operating systems add."""
    names = [
        name
        for name in archive.namelist()
        if not name.endswith("/")
        and not any(part.startswith((".", "__MACOSX")) for part in name.split("/")[-2:])
    ]
    try:
        return {name: archive.read(name) for name in names}
    except _DAMAGE:
        raise InputError(_DAMAGED) from None
