"""Generated sentences in their edge cases."""

from decimal import Decimal

import pytest

import mfbp
from mfbp import Link, Network
from mfbp.model.units import show, typed_capacity
from mfbp.views import tables, wording
from mfbp.views.parts import Scale
from mfbp.views.wording.loads import loads_verdict

TWINS = Network.from_links(
    [
        Link("a", "b", 10, directed=False),
        Link("b", "a", 5, directed=False),
        Link("b", "c", 40, directed=False),
    ],
    source="a",
    sink="b",
    demands=[("a", "c", 8)],
)


@pytest.mark.parametrize("unit", ["", "t", "Gb/s"])
def test_thousands_are_grouped_and_read_back(unit):
    for value, text in ((2090, "2,090"), (Decimal("1234.567"), "1,234.567")):
        assert show(value, unit) == f"{text} {unit}".strip()
        assert typed_capacity(show(value, unit), unit, "It") == value
    assert [Scale.short(x) for x in (999.9, 999.99, 2090)] == ["999.9", "1,000", "2,090"]


def test_only_parallel_links_are_named_with_their_ids():
    both = "a – b (link 1); b – a (link 2)"
    assert wording.what_fails(mfbp.solve(TWINS, 0).blocked) == f"What fails: {both}."
    assert wording.what_fails(mfbp.solve(TWINS, 0, sink="c").blocked) == "What fails: b – c."
    steps = tables.frontier_table(mfbp.sweep(TWINS), True)
    assert [row[-1] for row in steps.rows] == ["nothing", "a – b (link 1)", both]
    assert "a → b (link 2), at 80%. Losing a – b (link 1) takes it" in loads_verdict(
        mfbp.loads(TWINS, failures=1)
    )
    alike = Network.from_links([("s", "t", 1)] * 2)
    pairs = tables.pairs_table(mfbp.pairs(alike, 0).pairs, "")
    assert "s → t (link 1); s → t (link 2)" in pairs.rows[-1]
