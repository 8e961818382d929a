import pytest

import mfbp
from mfbp.model import edits

SLIP = mfbp.Network.from_links(
    [("Basel", "Bern", 4), ("bern", "Genf", 3)], source="Basel", sink="Genf"
)


def test_a_misspelt_node_merges_into_the_right_one():
    mended = edits.rename_node(SLIP, "bern", "Bern")
    assert mended.nodes == ("Basel", "Bern", "Genf")
    assert (mfbp.solve(SLIP, 0).max_flow, mfbp.solve(mended, 0).max_flow) == (0, 3)
    assert edits.rename_node(SLIP.between("bern"), "bern", "Bern").sources == ("Bern",)


def test_a_name_that_another_node_has_is_refused():
    with pytest.raises(mfbp.InputError, match="already a node named “Basel”"):
        edits.rename_node(SLIP, "bern", "Basel")
