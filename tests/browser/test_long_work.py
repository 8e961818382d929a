"""Progress, Stop, a closed tab and a dead solver, on work that would run for minutes."""

import re
import time

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.harness import Server
from tests.browser.relay import Relay


def cpu_seconds(server):
    return sum(sum(p.cpu_times()[:2]) for p in psutil.Process(server.process.pid).children())


def becomes(server, busy):
    for _ in range(50):
        before = cpu_seconds(server)
        time.sleep(0.5)
        if (cpu_seconds(server) - before > 0.03) == busy:
            return True
    return False


@pytest.fixture
def solving(visit):
    with Server(MFBP_TIME_LIMIT="300") as server, Relay(server.port) as server.line:
        visitor = visit("network", server.line.url).tab("Generate").choose("Family", "Grid")
        visitor.type("Rows", "70").type("Columns", "140").press("Generate").go("Solve").sees(
            "Proved best"
        )
        visitor.unfold("Advanced").choose("Method", "Plain integer").sees("Solving…")
        assert becomes(server, busy=True)
        yield server, visitor


def test_a_long_curve_shows_while_it_is_traced_and_survives_stop(visit):
    visitor = visit("network").tab("Generate").type("Nodes", "900").press("Generate")
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text="Resilience").click()
    visitor.sees("Tracing the curve…").sees("proved lower bound", ".legendtext")
    visitor.press("Stop").sees("Run again").sees("Not finished")
    visitor.sees("It keeps more than", ".mfbp-headline")  # the one target is proved all the same


def test_stop_frees_the_processor(solving):
    server, visitor = solving
    expect(visitor.page.locator(".mfbp-headline, .mfbp-graph")).to_have_count(0)
    visitor.press("Stop").sees("Run again")
    assert becomes(server, busy=False)


def test_work_outlasts_a_dropped_connection_but_not_a_closed_tab(solving):
    server, visitor = solving

    def seconds_shown():
        return int(
            re.search(r"(\d+) s of", visitor.page.get_by_test_id("stProgress").inner_text())[1]
        )

    with server.line.cut():
        time.sleep(3)
        before = seconds_shown()
    visitor.page.wait_for_function(
        "before => !document.body.innerText.includes(`… ${before} s of`)", arg=before
    )
    assert seconds_shown() >= before + 3  # the same solve, not a new one
    visitor.page.close()
    assert becomes(server, busy=False)


def test_a_solver_that_dies_loses_nothing(solving):
    server, visitor = solving
    for worker in psutil.Process(server.process.pid).children():
        worker.kill()
    visitor.sees("The solver ended unexpectedly").choose("Method", "Fast exact").sees("Proved best")
