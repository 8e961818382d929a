import psutil

from tests.browser.harness import Server
from tests.test_packaging import unpacked_wheel


def test_the_app_runs_from_the_wheel_on_loopback(visit, tmp_path):
    with Server(folder=unpacked_wheel(tmp_path)) as server:
        visit("resilience", server.url).sees("Paris → Vienna").go("Network").press(
            "Street grid"
        ).sees("26 nodes")
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
