"""A real server on loopback and a real Chromium. Tests, benchmarks and the tour share it."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_MS = int(os.environ.get("MFBP_TEST_PATIENCE_MS", "45000"))
expect.set_options(timeout=PATIENCE_MS)
# A busy server takes a while to say that it is running, and until then the page looks at rest.
_NOTE_UNANSWERED = """{
    const send = WebSocket.prototype.send;
    const answered = () => (globalThis.unanswered = false);
    WebSocket.prototype.send = function (data) {
        globalThis.unanswered = true;
        for (const type of ["message", "close"]) this.addEventListener(type, answered);
        return send.call(this, data);
    };
}"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`log` is an open file for what the server complains of."""

    def __init__(
        self, command=(sys.executable, "-m", "mfbp"), folder=ROOT, log=None, **environment
    ):
        self._log = log
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._command = [*command, "app", "--no-browser", "--port", str(self.port)]
        self._folder, self._environment = folder, os.environ | environment

    def __enter__(self):
        self.process = subprocess.Popen(
            self._command,
            cwd=self._folder,
            env=self._environment,
            stdout=subprocess.DEVNULL,
            stderr=self._log,
        )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(600):
            with contextlib.suppress(OSError), direct.open(f"{self.url}/_stcore/health", timeout=2):
                return self
            time.sleep(0.1)
        self.__exit__()
        raise RuntimeError("the app did not start")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


def launch(playwright):
    """The system's Chromium if there is one, else Playwright's own."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return playwright.chromium.launch(
        executable_path=next(filter(None, map(shutil.which, names)), None),
        args=["--disable-gpu"],  # emulating one costs more than drawing without
    )


class Visitor:
    """One browser profile with one tab, and the things that people do in it."""

    def __init__(self, browser, url, width=1366, height=768, context=None, **options):
        """With `context`, it is one more tab of another visitor's profile."""
        size = {"width": width, "height": height}
        self.context = context or browser.new_context(viewport=size, **options)
        self.context.set_default_timeout(PATIENCE_MS)
        self.page, self.url = self.context.new_page(), url
        self.page.add_init_script(_NOTE_UNANSWERED)
        self.outside, self.errors = [], []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.context.route(
            lambda address: not address.startswith((url, "data:", "blob:", "file:")), self._refuse
        )

    def _refuse(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.page.locator(".mfbp-headline, .mfbp-message").first.wait_for()
        return self.settle()

    def reload(self):
        self.page.reload()
        self.page.wait_for_function("globalThis.mfbp?.keeper.outbox.number > 0")  # it has greeted
        self.page.wait_for_function("!('mfbpStorageWaiting' in document.body.dataset)")
        return self.settle()

    def settle(self):
        """Wait until the script and the scroll bars have been at rest for a moment."""
        self.page.evaluate(
            """async () => {
                const app = () => document.querySelector('[data-testid="stApp"]');
                let calm = 0;
                const scrolled = () => (calm = 0);
                document.addEventListener("scroll", scrolled, true);
                for (let n = 0; calm < 8 && n < 2400; n++) {
                    await new Promise((done) => setTimeout(done, 50));
                    const hasEdits = "mfbpEditsWaiting" in document.body.dataset;
                    const waits = hasEdits || globalThis.unanswered;
                    calm = !waits && app()?.dataset.testScriptState === "notRunning" ? calm + 1 : 0;
                }
                document.removeEventListener("scroll", scrolled, true);
            }"""
        )
        return self

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        return self.settle()

    def tab(self, title):
        self.page.get_by_role("tab", name=title).first.click()
        return self.settle()

    def press(self, text):
        """The page's own button if there is one, else a canvas's."""
        label = self.page.get_by_text(text, exact=True)
        own = self.page.locator("button[data-testid]:visible").filter(has=label)
        (own if own.count() else self.page.locator("button:visible").filter(has=label)).last.click()
        return self.settle()

    def type(self, label, text):
        boxes = (
            self.page.locator(f'input[aria-label{how}"{label}"]:visible') for how in ("=", "^=")
        )
        exact, starting = boxes
        box = (exact if exact.count() else starting).first
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.scroll_into_view_if_needed()
        self.settle()  # a scroll that ends after the click would close the list
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def unfold(self, title):
        self.page.locator("summary:visible").filter(has_text=title).first.click()
        return self.settle()

    def upload(self, *files):
        """Each file is a path, or a (name, bytes) pair."""
        self.tab("Open a file")
        payload = [
            {"name": f[0], "mimeType": "application/octet-stream", "buffer": f[1]}
            if isinstance(f, tuple)
            else f
            for f in files
        ]
        self.page.locator("input[type=file]").set_input_files(payload)
        name = files[0][0] if isinstance(files[0], tuple) else Path(files[0]).name
        self.sees(name, ".mfbp-message")
        return self.settle()

    def download(self, text, index=0):
        with self.page.expect_download() as started:
            self.page.get_by_test_id("stDownloadButton").locator("button:visible").filter(
                has_text=text
            ).nth(index).click()
        return Path(started.value.path()).read_bytes()

    def sees(self, text, where=".stApp"):
        expect(self.page.locator(where).filter(has_text=text).first).to_be_visible()
        return self

    def figure(self, name):
        return (
            self.page.locator(".mfbp-figures div")
            .filter(has=self.page.get_by_text(name, exact=True))
            .locator("dd")
        )

    def graph(self, script, argument=None, index=0):
        """Evaluate `script`, a function of the canvas's view."""
        root = self.page.locator(".mfbp-graph:visible").nth(index)
        return root.evaluate(f"(root, argument) => ({script})(root.view, argument)", argument)

    def drawn(self, style, index=0):
        """The nodes' names and the links' ids that the canvas shows in a style."""
        items = self.graph("view => [...view.nodes.get(), ...view.edges.get()]", index=index)
        return {item["id"][2:] for item in items if item.get("style") == style}

    def point(self, item):
        """Where "n:name" or "l:id" is in the window."""
        self.page.locator(".mfbp-canvas:visible").first.scroll_into_view_if_needed()
        box = self.page.locator(".mfbp-canvas:visible").first.bounding_box()
        point = self.graph("(view, id) => view.pointOf(id)", item)
        return box["x"] + point["x"], box["y"] + point["y"]

    def click(self, item):
        self.page.mouse.click(*self.point(item))
        return self.settle()

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=6)
        self.page.mouse.up()
        return self
