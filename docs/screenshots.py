"""Make the pictures in the manual from the running app. Run: make screenshots"""

from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.harness import Server, Visitor, launch

IMAGES = Path(__file__).with_name("images")


def save(visitor, name):
    visitor.page.mouse.move(150, 700)  # away from anything with a tooltip
    visitor.settle().page.screenshot(path=IMAGES / f"{name}.png")


if __name__ == "__main__":
    with Server() as server, sync_playwright() as playwright:
        visitor = Visitor(launch(playwright), server.url)
        save(visitor.open(), "solve")
        save(visitor.go("Network").click("l:12"), "network")
        save(visitor.go("Resilience"), "resilience")
        save(visitor.go("What-if").click("l:12"), "try-it")
        save(visitor.tab("Weakest pairs"), "pairs")
        save(
            visitor.go("Learn").press("Use the six-node sample").tab("One ILP").press("d. ILP"),
            "learn",
        )
