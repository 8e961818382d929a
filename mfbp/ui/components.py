"""The app's parts that run in the browser. They share one script, which is sent once a visit."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from mfbp.views import scene as scenes

_SCRIPTS = (
    "outbox.js",
    "sketch.js",
    "entry.js",
    "editor.js",
    "canvas.js",
    "store.js",
    "journal.js",
    "keeper.js",
    "studies.js",
    "ticker.js",
    "tables.js",
    "library.js",
)
# A part may arrive before the script that has its code.
_MOUNT = """export default function (component) {
  const mount = () => globalThis.mfbp.parts.%s(component);
  if (globalThis.mfbp) mount();
  else globalThis.addEventListener("mfbp-loaded", mount, { once: true });
}"""


def asset(name: str) -> str:
    """The text of a file in ui/assets."""
    return scenes.asset(name, "mfbp.ui")


@cache
def _library() -> str:
    return "\n".join([scenes.script(), *map(asset, _SCRIPTS)])


def send_library() -> None:
    st.components.v2.component("mfbp_library", js=_library())(key="library")


def mount(part: str, key: str, data: Any, css: str | None = None, **callbacks: Any) -> None:
    """Show one of the `parts` of library.js. It is called again whenever `data` changes."""
    render: Callable[..., object] = st.components.v2.component(
        f"mfbp_{part}", js=_MOUNT % part, css=css
    )
    render(key=key, data=data, **callbacks)
