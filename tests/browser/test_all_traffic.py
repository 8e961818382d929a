"""The same pages, on carried traffic."""

import mfbp


def test_assumed_demands_grow_are_hardened_and_get_another_metric(visit):
    visitor = visit("network").press("First steps").press("All traffic").go("Solve")
    visitor.sees("no demands yet").press("Assume a gravity matrix").sees("assumed, not measured")
    visitor.sees("With the best routing")
    visitor.page.get_by_role("slider", name="Growth").press("End")
    visitor.sees("Even with nothing lost, only")
    assert b"gamma" in visitor.settle().download("Model as LP")

    visitor.go("What-if").unfold("Fail from a list").type("New metric", "7").sees("metric 7")
    visitor.press("Save as a scenario").tab("Harden").sees("Protect th").press(
        "Apply this protection"
    )
    visitor.sees("Nothing needs protecting").go("Network")
    study = mfbp.read_study(visitor.press("Save").download("Download"))
    assert study.network.demands == mfbp.gravity(study.network).demands  # growth left them alone
    assert (study.question.growth, study.scenarios[0].link_changes) == (
        "300%",
        (("1", "metric", 7),),
    )
