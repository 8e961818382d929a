"""Keeps the server's log for real faults."""

import logging


def hide_departures() -> None:
    """Streamlit logs a traceback when a tab closes or reloads while a page is being sent to it."""
    logging.getLogger("uvicorn.error").addFilter(_is_no_departure)


def _is_no_departure(record: logging.LogRecord) -> bool:
    # By name, since older versions of Starlette lack the class.
    return not record.exc_info or type(record.exc_info[1]).__name__ != "WebSocketDisconnected"
