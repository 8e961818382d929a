"""Make the pictures in the manual from the running app. Run: make screenshots"""

from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import Server, Visitor, launch

IMAGES = Path(__file__).with_name("images")


def save(visitor, name):
    for _ in range(2):  # one piece of work may start another
        expect(visitor.page.get_by_test_id("stProgress")).to_have_count(0)
        visitor.settle()
    visitor.page.mouse.move(2, 400)  # away from anything with a tooltip
    visitor.settle().page.screenshot(path=IMAGES / f"{name}.png")


def one_pair(visitor):
    save(visitor.open(), "solve")
    save(visitor.go("Network").click("l:12"), "network")
    save(visitor.go("Resilience"), "resilience")
    save(visitor.tab("Availability"), "availability")
    save(visitor.go("What-if").click("l:12"), "try-it")
    save(visitor.tab("Weakest pairs"), "pairs")
    visitor.go("Learn").press("Use the six-node sample")
    save(visitor.tab("One ILP").press("d. ILP"), "learn")


def all_traffic(visitor):
    visitor.open("network").press("Iberian carrier").go("Solve")
    save(visitor.press("Worst failures"), "all-traffic")
    save(visitor.go("Traffic"), "traffic")


if __name__ == "__main__":
    with Server() as server, sync_playwright() as playwright:
        browser = launch(playwright)
        for walk in (one_pair, all_traffic):
            walk(Visitor(browser, server.url))
