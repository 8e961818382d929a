from playwright.sync_api import expect

from mfbp import samples
from mfbp.formats import share_link
from mfbp.formats.share_link import Shared
from tests.formats.test_share_link import STORED


def test_a_copied_link_opens_for_someone_else_and_replaces_nothing(visit):
    sender = visit("resilience", permissions=["clipboard-read", "clipboard-write"])
    sender.type("Target", "17").press("Share by link")
    expect(sender.page.get_by_text("Link copied.")).to_be_visible()
    link = sender.page.evaluate("navigator.clipboard.readText()")
    shared = share_link.read(link.partition("#")[2])
    assert (shared.page, shared.study.question.target) == ("resilience", "17")

    # The dialog outlasts a run of the page that the user did not ask for, until it is closed.
    sender.page.evaluate("location.hash = 'study'")
    dialog = sender.sees("This link is damaged").settle().page.get_by_role("dialog")
    dialog.get_by_role("button", name="Close").click()
    sender.settle().type("Target", "18")
    expect(dialog).to_have_count(0)

    receiver = visit(link.removeprefix(f"{sender.url}/")).sees("came from a link")
    receiver.sees("17 Gb/s", ".mfbp-headline")
    assert "#" not in receiver.settle().page.url

    # Pasted into the open tab: first one that was cut short, then one from an earlier release.
    receiver.page.evaluate("text => (location.hash = text)", STORED[:-30])
    receiver.sees("This link is damaged").sees("17 Gb/s", ".mfbp-headline").settle()
    receiver.go("What-if").page.evaluate("text => (location.hash = text)", STORED)
    receiver.sees("Storm").settle().go("Network").tab("My studies")
    expect(receiver.page.get_by_role("button", name="Rename")).to_have_count(2)


def test_an_exercise_hides_every_answer_until_the_solution_is_asked_for(visit):
    study = samples.load("first_steps")
    student = visit(f"#{share_link.write(Shared(study, exercise=True))}")
    student.sees("as cheaply as you can").sees("for practice, not for exams").settle()
    student.click("l:3").press("Check my try").sees("Not valid.")
    student.click("l:4").click("l:5").press("Check my try").sees("of 5, but not the cheapest")
    assert student.drawn("blocked") == {"3", "4", "5"} and not student.drawn("inside")

    student.go("Resilience").page.reload()
    student.sees("as cheaply as you can").settle()
    expect(student.page.locator(".mfbp-figures, .js-plotly-plot")).to_have_count(0)

    student.press("Another one").sees("Exercise 1").press("Show the solution")
    student.sees("nothing cheaper gets it").press("Open as a study")
    student.sees("s → t carries").sees("Exercise 1")
