"""The Availability view, followed to answers that can be worked out by hand."""

from playwright.sync_api import expect

TWINS = b"source,target,capacity\ns,t,10\ns,t,30\n"


def test_lengths_give_an_answer_at_once(visit):
    visitor = visit("resilience").tab("Availability")
    visitor.sees("99.99986% of the time: about 45 seconds a year", ".mfbp-headline")
    visitor.sees("2 cuts per 1,000 km").sees("independent").sees("meets the goal of 99.99%")
    visitor.sees("Shown: Amsterdam – Hamburg; Frankfurt – Munich")
    assert len(visitor.drawn("blocked")) == 2
    visitor.sees("your goal", ".js-plotly-plot").sees("99.999%", ".js-plotly-plot")
    # Two links are down together a quarter as often.
    visitor.type("Hours a repair", "6").sees("about 11 seconds a year", ".mfbp-headline")
    visitor.type("Goal", "99.99999").reload().tab("Availability").sees("about 11 seconds a year")
    visitor.sees("misses the goal of 99.99999%")


def test_one_figure_is_asked_for(visit):
    visitor = visit("network").upload(("twins.csv", TWINS)).go("Resilience").tab("Availability")
    visitor.sees("no failure rate, length or coordinates for 2 links")
    visitor.type("Link availability", "120").sees("must lie between 0 and 1", ".mfbp-message")
    # Half of the flow is kept exactly while the wider link is up.
    visitor.type("Link availability", "99,9").sees("99.9% of the time", ".mfbp-headline")
    visitor.sees("about 8.8 hours a year").sees("misses the goal").sees("Curve as CSV")
    expect(visitor.page.locator(".mfbp-error")).to_have_count(0)
    assert visitor.drawn("blocked") == {"2"}
    assert b"\n30,40,0.00199" in visitor.download("Curve as CSV")
