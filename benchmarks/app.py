"""The app in Chromium, on loopback. Run: python -m benchmarks.app [latency load memory]"""

import statistics
import sys
import time

import psutil
from playwright.sync_api import sync_playwright

import mfbp
from benchmarks.common import backbone, hardware, verdict
from mfbp.formats import study_file
from mfbp.views import wording
from tests.browser.harness import Server, Visitor, launch

# Resolves with the milliseconds from the next release of the mouse until the graph and the
# sentence above it have both changed and been painted.
WATCH = """name => {
    const { view } = mfbp.canvases.get(name);
    const text = () => document.querySelector(".mfbp-headline")?.textContent;
    const [scene, sentence] = [view.scene, text()];
    globalThis.redrawn = new Promise((done) => addEventListener("pointerup", () => {
        const start = performance.now();
        const finish = () => done(performance.now() - start);
        const changed = () => view.scene !== scene && text() !== sentence;
        const look = () => requestAnimationFrame(changed() ? finish : look);
        look();
    }, { once: true, capture: true }));
}"""


def visitor_with(browser, server, network):
    data = study_file.write(mfbp.Study(network))
    return Visitor(browser, server.url).open("network").upload(("study.json", data)).go("Solve")


def seconds_to_redraw(visitor, canvas, act):
    visitor.page.evaluate(WATCH, canvas)
    act()
    seconds = visitor.page.evaluate("redrawn") / 1000
    visitor.settle()
    return seconds


def latency(browser):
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

        moves = []
        for share in (0.1, 0.8, 0.3, 0.7, 0.15, 0.9, 0.4, 0.65, 0.2):
            moves.append(seconds_to_redraw(visitor, "answer", lambda share=share: slide(share)))
            target = visitor.page.locator('input[aria-label^="Target"]').input_value()
            visitor.sees(wording.verdict(mfbp.solve(network, target)))

        visitor.go("What-if")
        inner = [name for name in network.nodes if name not in network.sources + network.sinks][:9]
        clicks = [
            seconds_to_redraw(
                visitor,
                "trial",
                lambda name=name: visitor.page.mouse.click(*visitor.point(f"n:{name}")),
            )
            for name in inner
        ]
        visitor.context.close()
    for name, seconds in (("slider to redrawn graph", moves), ("a click in Try it", clicks)):
        median = statistics.median(seconds)
        yield verdict(
            f"200-node backbone, {name}",
            f"median {median:.2f} s, slowest {max(seconds):.2f} s",
            median < 0.5,
        )


def ask_all(visitors, networks, target):
    """Seconds until each visitor, all asking at once, has their own right answer."""
    boxes = [visitor.page.locator('input[aria-label^="Target"]') for visitor in visitors]
    sentences = [wording.verdict(mfbp.solve(network, target)) for network in networks]
    for box in boxes:
        box.fill(target)
    start = time.perf_counter()
    for box in boxes:
        box.press("Enter")
    for visitor, sentence in zip(visitors, sentences, strict=True):
        visitor.sees(sentence)
    return time.perf_counter() - start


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
    yield verdict("10 sessions at once beside a long solve", figure, busy < 3 * calm)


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


PARTS = {part.__name__: part for part in (latency, load, memory)}

if __name__ == "__main__":
    print(hardware())
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        results = [met for name in sys.argv[1:] or PARTS for met in PARTS[name](chromium)]
    sys.exit(not all(results))
