import threading
from types import SimpleNamespace

import mfbp
from mfbp.ui import shelf


def job():
    stopped = threading.Event()
    return SimpleNamespace(done=threading.Event(), stop=stopped.set, stopped=stopped)


def test_work_stops_only_if_the_visitor_stays_away():
    running = shelf.RunningJobs({"long": (long := job()), "finished": (finished := job())})
    finished.done.set()
    running.visitor_left(grace=60)
    countdown = running._countdown
    running.visitor_returned()
    countdown.join(10)
    assert not countdown.is_alive() and not long.stopped.is_set()
    running.visitor_left(grace=0)
    assert long.stopped.wait(10) and list(running.jobs) == ["finished"]


def test_the_result_used_longest_ago_goes_first(monkeypatch):
    monkeypatch.setattr(shelf, "KEPT_RESULTS", 2)
    results, network = shelf.Results(), mfbp.Network.from_links([])
    for key in "abc":
        results.put(key, network, key)
        results.get("a")
    assert [results.get(key) for key in "abc"] == ["a", None, "c"]
