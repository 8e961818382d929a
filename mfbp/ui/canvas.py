"""The graph as a Streamlit component, running the vis-network script that pyvis ships."""

import json
from typing import Literal

from mfbp.ui import components, mailbox
from mfbp.ui.session import current
from mfbp.views import scene as scenes
from mfbp.views.scene import Drawing

Action = mailbox.Action


def encoded(drawing: Drawing) -> str:
    """A drawing as the browser gets it, for callers that keep it and show it again."""
    return json.dumps(scenes.scene(drawing), separators=(",", ":"))


def draw(
    drawing: Drawing | str,
    key: str,
    height: int = 430,
    mode: Literal["view", "pick", "edit"] = "view",
    on_action: mailbox.Handler | None = None,
    **extras: object,
) -> None:
    """Show a drawing, or one that is `encoded` already. `extras` are added to its scene.

    `on_action` must not touch `st.session_state`: Streamlit may end the run at any such access.
    """
    session = current()
    settings = {"name": key, "height": height, "mode": mode, "origin": session.origin, **extras}
    if on_action:
        mailbox.of(session).handlers[key] = on_action
        settings.setdefault("acknowledged", mailbox.of(session).acknowledged)
    scene = drawing if isinstance(drawing, str) else encoded(drawing)
    css = scenes.asset("graph.css") + components.asset("editor.css")
    components.mount("canvas", key, {"scene": scene, "settings": settings}, css)
