"""Streamlit's look-ups of this machine's address, aimed at a mock on loopback."""

import contextlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from streamlit import net_util
from streamlit.web import cli as streamlit_cli
from streamlit.web.server.server_util import is_url_from_allowed_origins


@contextlib.contextmanager
def address_service(asked):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append("external")
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b"127.0.0.1")

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize("host", ["127.0.0.1", "0.0.0.0", "::"])
def test_the_server_asks_nobody_for_its_address(cli, monkeypatch, host):
    asked, flags = [], []

    def what_streamlit_does():
        net_util.get_external_ip()  # for its banner
        assert not is_url_from_allowed_origins("http://another.invalid")

    with address_service(asked) as url:
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        for name in ("_AWS_CHECK_IP", "_AWS_CHECK_IP_HTTPS"):
            monkeypatch.setattr(net_util, name, url)
        monkeypatch.setattr(net_util, "get_external_ip", net_util.get_external_ip.__wrapped__)
        monkeypatch.setattr(net_util, "get_internal_ip", lambda: asked.append("internal"))
        what_streamlit_does()
        assert set(asked) == {"external", "internal"}  # so the mock does see them

        asked.clear()
        monkeypatch.setattr(streamlit_cli, "main", lambda given, **_: flags.extend(given))
        assert cli("app", "--host", host, "--no-browser")[0] == 0
        what_streamlit_does()
    assert not asked and f"--server.address={host}" in flags
