"""A study as the fragment of a URL. Links are stored work: every version must keep opening.

Version 1 is "study=1." and then, compressed with zlib and in URL-safe base64, one line of JSON that
says where the link opens, followed by the study file.
"""

import base64
import json
import re
import zlib
from dataclasses import dataclass, field, replace
from urllib.parse import unquote

from mfbp.errors import InputError
from mfbp.formats import study_file
from mfbp.formats.shared import jsontext
from mfbp.model.study import Scenario, Study

VERSION = 1
# Every browser takes a URL of this length. Neither limit may ever be lowered.
MAX_LENGTH = 60_000
MAX_UNPACKED = 8 * 2**20
# A study with more links, nodes and demands than this cannot fit, so it is not even written.
_HOPELESS = 60_000
_DAMAGED = (
    "This link is damaged, so nothing was opened. Mail and chat programs sometimes cut a long link "
    "short: ask for it again, or for the study file."
)


@dataclass(frozen=True)
class Shared:
    """What a link holds. `trial` is the changes that were being tried and are not saved."""

    study: Study
    page: str = ""
    tab: str = ""
    exercise: bool = False
    trial: Scenario = field(default_factory=Scenario)


def write(shared: Shared) -> str | None:
    """The fragment without its "#", or None if it would pass MAX_LENGTH."""
    study, network = shared.study, shared.study.network
    if network.link_count + len(network.nodes) + len(network.demands) > _HOPELESS:
        return None
    has_trial = not shared.trial.is_empty
    if has_trial:
        study = replace(study, scenarios=(*study.scenarios, shared.trial))
    head = {"page": shared.page, "tab": shared.tab, "exercise": shared.exercise, "trial": has_trial}
    content = json.dumps(head).encode() + b"\n" + study_file.write(study)
    packed = zlib.compress(content, 9)
    # Zeros make it end in a letter: programs take a last "-", "_" or "=" for punctuation.
    packed += bytes(3 - len(packed) % 3)
    fragment = f"study={VERSION}.{base64.urlsafe_b64encode(packed).decode()}"
    return fragment if len(fragment) <= MAX_LENGTH and len(content) <= MAX_UNPACKED else None


def read(fragment: str) -> Shared:
    """What a fragment holds. Raises `InputError` if it is damaged, too large or too new."""
    # Line breaks and a sentence's punctuation come with links that were pasted.
    text = re.sub(r"\s", "", unquote(fragment)).removeprefix("#").rstrip(".,;:!?)]>\"'")
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"This link is longer than the {MAX_LENGTH:,} characters that a link can have, so "
            "nothing was opened. Ask for the study file."
        )
    parts = re.fullmatch(r"study=([1-9]\d{0,3})\.([\w-]+)", text, re.ASCII)
    if parts is None:
        raise InputError(_DAMAGED)
    if int(parts[1]) > VERSION:
        raise InputError("This link was made by a newer mfbp. Open it there, or update this one.")
    try:
        first_line, _, document = _unpacked(parts[2]).decode().partition("\n")
        head = dict(json.loads(first_line))
        study = study_file.read(jsontext.parse(document))
    except InputError as error:
        raise InputError(f"This link could not be opened. {error.text}") from error
    except (ValueError, TypeError, RecursionError, zlib.error) as error:
        raise InputError(_DAMAGED) from error
    trial = Scenario()
    if head.get("trial") and study.scenarios:
        study, trial = replace(study, scenarios=study.scenarios[:-1]), study.scenarios[-1]
    page, tab = str(head.get("page", "")), str(head.get("tab", ""))
    return Shared(study, page, tab, bool(head.get("exercise")), trial)


def _unpacked(letters: str) -> bytes:
    stream = zlib.decompressobj()
    content = stream.decompress(base64.urlsafe_b64decode(letters + "=="), MAX_UNPACKED + 1)
    if len(content) > MAX_UNPACKED:
        raise InputError("It holds more than a link can. Ask for the study file.")
    if not stream.eof:  # only at its end is the checksum compared
        raise ValueError("cut short")
    return content
