"""Keeps the study in the visitor's browser, so that a reload or a server restart loses nothing."""

import base64
import zlib
from dataclasses import dataclass

import streamlit as st

from mfbp.errors import InputError
from mfbp.formats import study_file
from mfbp.formats.shared import jsontext
from mfbp.model.study import Study
from mfbp.ui import widgets
from mfbp.ui.canvas import asset
from mfbp.ui.session import Notice, current

# Browsers allow about 5 MB, and the study is written again after every change.
MAX_LINKS = 10_000
MAX_UNPACKED = 50 * 2**20


@dataclass
class _Keeper:
    asking: bool = True
    refused: bool = False
    unreadable: bytes = b""
    packed: tuple[Study, str] | None = None


def _state() -> _Keeper:
    keeper: _Keeper = st.session_state.setdefault("keeper", _Keeper())
    return keeper


def pack(study: Study) -> str:
    return base64.b64encode(zlib.compress(study_file.write(study), 1)).decode()


def _fits(study: Study) -> bool:
    return max(study.network.link_count, len(study.network.nodes)) <= MAX_LINKS


def sync() -> None:
    """Nothing is saved before the browser has handed over what it holds."""
    keeper, session = _state(), current()
    save = ""
    if session.touched and not keeper.asking and not keeper.refused and _fits(session.study):
        if keeper.packed is None or keeper.packed[0] is not session.study:
            keeper.packed = session.study, pack(session.study)
        save = keeper.packed[1]
    component = st.components.v2.component("mfbp_keeper", js=asset("keeper.js"))
    component(
        key="browser-copy", data={"asking": keeper.asking, "save": save}, on_reply_change=_replied
    )


def _replied() -> None:
    keeper, session = _state(), current()
    reply = st.session_state["browser-copy"].get("reply")
    if not reply:
        return
    keeper.refused |= bool(reply.get("refused"))
    asked, keeper.asking = keeper.asking, False
    if not asked or not reply.get("stored"):
        return
    data = str(reply["stored"]).encode()
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(data), MAX_UNPACKED)
        study = study_file.read(jsontext.parse(data.decode()))
    except (ValueError, zlib.error) as error:
        keeper.unreadable = data
        reason = str(error) if isinstance(error, InputError) else "It is damaged."
        session.notice = Notice(
            "page", "warning", f"The work kept in this browser could not be opened. {reason}"
        )
        return
    session.restore(study)


def show_state() -> None:
    keeper = _state()
    if keeper.refused or not _fits(current().study):
        cause = (
            "This browser refuses to keep your work"
            if keeper.refused
            else "This network is too large to keep in the browser"
        )
        st.caption(f"{cause}. Save it on the Network page before you reload.")
    if data := keeper.unreadable:
        widgets.download("The work that did not open", lambda: data, "-recovered.json")
