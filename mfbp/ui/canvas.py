"""The graph as a Streamlit component, running the vis-network script that pyvis ships."""

from collections.abc import Callable
from functools import cache
from typing import Any, Literal

import streamlit as st

from mfbp.ui.session import Session, current
from mfbp.views import scene as scenes
from mfbp.views.scene import Drawing

Action = dict[str, Any]


def asset(name: str) -> str:
    return scenes.asset(name, "mfbp.ui")


@cache
def _library() -> str:
    own = map(asset, ("editor.js", "tables.js", "library.js"))
    return "\n".join([scenes.vis_script(), scenes.asset("graph.js"), *own])


def load_library() -> None:
    """The large script is a component of its own. It never changes, so it is sent only once."""
    st.components.v2.component("mfbp_library", js=_library())(key="library")


def draw(
    drawing: Drawing,
    key: str,
    height: int = 430,
    mode: Literal["view", "pick", "edit"] = "view",
    on_action: Callable[[Session, Action], None] | None = None,
    **extras: object,
) -> None:
    """Actions are numbered and sent until acknowledged, so that none is lost or applied twice.

    `on_action` must not touch `st.session_state`: Streamlit may end the run at any such access.
    """
    session = current()

    def received() -> None:
        actions = st.session_state[key].get("actions") or ()
        with session.lock:
            for action in actions:
                if on_action and action["number"] > session.acknowledged[key]:
                    on_action(session, action)
                    session.acknowledged[key] = action["number"]

    data = scenes.scene(drawing) | {
        "name": key,
        "height": height,
        "mode": mode,
        "acknowledged": session.acknowledged[key],
        **extras,
    }
    component = st.components.v2.component(
        "mfbp_canvas", js=asset("canvas.js"), css=scenes.asset("graph.css")
    )
    component(key=key, data=data, on_actions_change=received)
