"""The sizes past which input is refused. docs/limits.md lists them for users."""

from mfbp.errors import InputError

MAX_LINKS = 5_000_000
MAX_NODES = 5_000_000
MAX_BYTES = 1024 * 2**20  # of a file, and of all that an archive unpacks to
MAX_ARCHIVE_MEMBERS = 1000
MAX_NESTING = 100
MAX_COLUMNS = 1000
MAX_COORDINATE = 1e15


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"The file has over {limit:,} {what}, which is the limit.")
