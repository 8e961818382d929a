"""A study as the browser keeps it: two compressed study files.

The body is the whole study. The state is a study without a network, for what changes with every
click: the question, the unsaved changes of Try it and the candidate routes as its two scenarios,
and the other inputs as its description. So a move of the slider does not write the network again,
and both parts are migrated as study files are.
"""

import base64
import json
import zlib
from dataclasses import replace
from functools import lru_cache

from mfbp.errors import InputError
from mfbp.formats import study_file
from mfbp.formats.shared import jsontext
from mfbp.model.network import Network
from mfbp.model.study import Scenario, Study
from mfbp.ui.session import Inputs

MAX_LINKS = 200_000
MAX_BYTES = 256 * 2**20


def pack(study: Study) -> str:
    """The study as text, or "" if it is too large to keep."""
    if max(study.network.link_count, len(study.network.nodes)) > MAX_LINKS:
        return ""
    data = study_file.write(study)
    return base64.b64encode(zlib.compress(data, 1)).decode() if len(data) <= MAX_BYTES else ""


def pack_state(study: Study, trial: Scenario, inputs: Inputs) -> str:
    network, values = _no_network(study.network.unit), json.dumps(inputs.values)
    return pack(Study(network, study.question, (trial, inputs.routes), values))


@lru_cache(maxsize=8)
def _no_network(unit: str) -> Network:
    return Network.from_links([], unit=unit)


def unpacked_bytes(text: str) -> bytes:
    """The study file inside, or the text itself if that is damaged."""
    try:
        return zlib.decompressobj().decompress(base64.b64decode(text), MAX_BYTES)
    except (ValueError, zlib.error):
        return text.encode()


def _unpack(text: str) -> Study:
    try:
        document = jsontext.parse(unpacked_bytes(text).decode())
    except ValueError:
        raise InputError("It is damaged.") from None
    return study_file.read(document)


def unpack(body: str, state: str, name: str) -> tuple[Study, Scenario, Inputs]:
    """The study under the name that it is listed by, the changes being tried, and its inputs.

    The last release kept a body alone, so `state` may be "". Raises `InputError` for damage.
    """
    study = _unpack(body)
    study = replace(study, network=replace(study.network, name=name))
    if not state:
        return study, Scenario(), Inputs()
    latest = _unpack(state)
    trial, routes, *_ = *latest.scenarios, Scenario(), Scenario()
    inputs = Inputs(routes, json.loads(latest.description or "{}"))
    return replace(study, question=latest.question), trial, inputs
