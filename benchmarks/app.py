"""The app in Chromium, on loopback.

Run: python -m benchmarks.app [latency traffic classroom load memory]
"""

import statistics
import tempfile
import time

import psutil
from playwright.sync_api import sync_playwright

import mfbp
from benchmarks.common import backbone, run_parts, verdict
from mfbp.model.study import Question
from mfbp.ui.storage.packing import pack
from mfbp.views import wording
from tests.browser.harness import Server, Visitor, launch
from tests.traffic_oracle import reference_network

# Resolves with the milliseconds from the next release of the mouse until the sentence and the
# graph below it have both changed and been painted.
WATCH = """name => {
    const { view } = mfbp.canvases.get(name);
    const text = () => document.querySelector(".mfbp-headline")?.textContent;
    const [scene, sentence] = [view.scene, text()];
    globalThis.redrawn = new Promise((done, fail) => addEventListener("pointerup", () => {
        const start = performance.now();
        const finish = () => done(performance.now() - start);
        const changed = () => view.scene !== scene && text() !== sentence;
        const look = () => requestAnimationFrame(changed() ? finish : look);
        look();
        setTimeout(() => fail(new Error("the graph was not redrawn")), 30000);
    }, { once: true, capture: true }));
}"""


def visitor_with(browser, server, network, **question):
    """A visitor on the Solve page, who has opened this network from My studies."""
    study = mfbp.Study(network, Question(**question))
    record = {"action": "open", "key": "k", "name": network.name, "state": "", "body": pack(study)}
    visitor = Visitor(browser, server.url).open()
    visitor.page.evaluate("record => { mfbp.keeper.outbox.send(record); }", record)
    return visitor.sees(wording.size(network)).settle()


def sentence(network, target):
    return wording.verdict(mfbp.solve(network, target, least_flow=True))


def processor_seconds(server):
    process = psutil.Process(server.process.pid)
    return sum(sum(p.cpu_times()[:2]) for p in (process, *process.children()))


def seconds_to_redraw(visitor, canvas, act):
    visitor.page.evaluate(WATCH, canvas)
    act()
    seconds = visitor.page.evaluate("redrawn") / 1000
    visitor.settle()
    return seconds


def redrawn_within(name, seconds, limit):
    median = statistics.median(seconds)
    return verdict(name, f"median {median:.2f} s, slowest {max(seconds):.2f} s", median < limit)


def clicks_in_try_it(visitor, items):
    visitor.go("What-if").press("Fit")
    return [
        seconds_to_redraw(visitor, "trial", lambda x=x: visitor.page.mouse.click(*visitor.point(x)))
        for x in items
    ]


def latency(browser):
    """Each move of the slider leads to other failures, and so to another graph."""
    network = backbone()
    with Server() as server:
        visitor = visitor_with(browser, server, network)
        track = visitor.page.get_by_test_id("stSlider").bounding_box()

        def slide(share):
            thumb = visitor.page.get_by_test_id("stSliderThumbValue").bounding_box()
            y = thumb["y"] + thumb["height"] + 6
            visitor.drag(
                (thumb["x"] + thumb["width"] / 2, y), (track["x"] + track["width"] * share, y)
            )

        moves, before = [], processor_seconds(server)
        for share in (0.07, 0.8, 0.21, 0.5, 0.36, 0.07, 0.7, 0.21, 0.5):
            moves.append(seconds_to_redraw(visitor, "answer", lambda share=share: slide(share)))
            target = visitor.page.locator('input[aria-label^="Target"]').input_value()
            visitor.sees(sentence(network, target))
        each = (processor_seconds(server) - before) / len(moves)
        inner = [f"n:{name}" for name in network.nodes if name not in network.roles][:9]
        clicks = clicks_in_try_it(visitor, inner)
        visitor.context.close()
    name = "200-node backbone"
    yield verdict(f"{name}, server time a change of Φ", f"{1000 * each:.0f} ms", 0 < each < 0.07)
    yield redrawn_within(f"{name}, slider to redrawn graph", moves, 0.3)
    yield redrawn_within(f"{name}, a click in Try it", clicks, 0.35)


def traffic(browser):
    network = reference_network("Geant2012")
    question = {"traffic": True, "wording": "at_least", "target": "90%", "fail": ("nodes", "links")}
    with Server() as server:
        visitor = visitor_with(browser, server, network, **question).sees("Proved best")
        clicks = clicks_in_try_it(visitor, [f"n:{name}" for name in network.nodes[-9:]])
        left = mfbp.Scenario(failed_nodes=network.nodes[-9:]).applied(network)
        carried = mfbp.interdict(left, 0, traffic=True).max_flow
        visitor.sees(wording.a_flow(carried, network.unit), ".mfbp-figures")
        visitor.context.close()
    yield redrawn_within("Geant2012, all traffic, a click in Try it", clicks, 0.35)


def ask_all(visitors, networks, target):
    """Seconds until each visitor, all asking at once, has their own right answer."""
    boxes = [visitor.page.locator('input[aria-label^="Target"]') for visitor in visitors]
    sentences = [sentence(network, target) for network in networks]
    for box in boxes:
        box.fill(target)
    start = time.perf_counter()
    for visitor in visitors:
        visitor.page.keyboard.press("Enter")
    for visitor, expected in zip(visitors, sentences, strict=True):
        visitor.sees(expected, ".mfbp-headline")
    return time.perf_counter() - start


def classroom(browser):
    """The thirty browsers share the server's processors, so its own time is what is held."""
    networks = [backbone(60, 100, seed) for seed in range(30)]
    with tempfile.TemporaryFile("w+") as log, Server(log=log) as server:
        visitors = [visitor_with(browser, server, network) for network in networks]
        before = processor_seconds(server)
        waits = [ask_all(visitors, networks, f"{n}%") for n in (10, 70, 30)]
        busy = (processor_seconds(server) - before) / len(waits)
        for visitor in visitors:
            visitor.context.close()
        log.seek(0)
        complaints = [line for line in log if "server started" not in line]
    figure = (
        f"all right in {statistics.median(waits):.1f} s, of which the server worked {busy:.1f} s; "
        f"{len(complaints)} lines in the log {''.join(complaints[:3])}"
    )
    yield verdict("30 sessions at once", figure, 0 < busy < 30 * 0.07 and not complaints)


def load(browser):
    networks = [backbone(60, 100, seed) for seed in range(10)]
    with Server(MFBP_TIME_LIMIT="600") as server:
        visitors = [visitor_with(browser, server, network) for network in networks]
        calm = statistics.median(ask_all(visitors, networks, f"{n}%") for n in (10, 70, 30))
        heavy = (
            Visitor(browser, server.url).open("network").tab("Generate").choose("Family", "Grid")
        )
        heavy.type("Rows", "100").type("Columns", "200").press("Generate").go("Solve").sees(
            "Proved best"
        )
        heavy.unfold("Advanced").choose("Method", "Plain integer").sees("Solving…")
        busy = statistics.median(ask_all(visitors, networks, f"{n}%") for n in (20, 80, 40))
        heavy.sees("Solving…")
        for visitor in (*visitors, heavy):
            visitor.context.close()
    figure = f"all ten right in {busy:.1f} s, {busy / calm:.1f}× the time without it"
    yield verdict("10 sessions at once beside a long solve", figure, busy < 2 * calm)


def memory(browser):
    """Half of the solves are on a network large enough to go to a worker process."""
    networks = [backbone(), mfbp.random_network(150, 0.4)]
    with Server() as server:
        visitors = [visitor_with(browser, server, network) for network in networks]
        process, megabytes = psutil.Process(server.process.pid), []
        for count in range(1, 101):
            ask_all(visitors, networks, f"{count * 37 % 100}.5%")
            if count % 25 == 0:
                megabytes.append(
                    sum(p.memory_info().rss for p in (process, *process.children())) >> 20
                )
        for visitor in visitors:
            visitor.context.close()
    figure = f"{', '.join(map(str, megabytes))} MB"
    yield verdict(
        "server memory after 50, 100, 150 and 200 solves",
        figure,
        megabytes[-1] < 1.05 * megabytes[1],
    )


PARTS = {part.__name__: part for part in (latency, traffic, classroom, load, memory)}

if __name__ == "__main__":
    with sync_playwright() as playwright:
        run_parts(PARTS, launch(playwright))
