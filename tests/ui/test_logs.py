import logging

from starlette.websockets import WebSocketDisconnected

from mfbp.ui.logs import hide_departures


def test_a_tab_that_leaves_is_not_logged_and_a_fault_is():
    hide_departures()
    logger = logging.getLogger("uvicorn.error")

    def is_logged(error):
        return bool(logger.filter(logging.makeLogRecord({"exc_info": (type(error), error, None)})))

    assert not is_logged(WebSocketDisconnected()) and is_logged(RuntimeError())
