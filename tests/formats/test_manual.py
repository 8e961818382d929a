"""The manual's tables say what the declarations say."""

from argparse import ArgumentParser
from dataclasses import fields

import mfbp
from mfbp.cli.reading import add_reading_flags
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.attributes import ATTRIBUTES
from tests.conftest import ROOT

PAGE = (ROOT / "docs" / "formats.md").read_text("utf-8")


def attribute_table():
    """Paste this into the page after changing a declaration."""
    usual = {None: "Not given", True: "Yes", False: "No", (): "None"}
    lines = ["| column | of | meaning | if blank | also called |", "|---|---|---|---|---|"]
    for x in ATTRIBUTES:
        meaning = x.help + (f" In {x.unit}." if x.unit else "")
        blank = x.default if x.type == "number" and x.default else usual[x.default]
        owners = ", ".join(f"{kind}s" for kind in x.kinds)
        blank = "Asked for" if x.name == "capacity" else blank
        lines.append(
            f"| `{x.name}` | {owners} | {meaning} | {blank} | {', '.join(x.other_names)} |"
        )
    return "\n".join(lines)


def test_the_table_of_attributes_is_the_declared_one():
    assert attribute_table() in PAGE, attribute_table()


def test_every_option_is_described_and_has_a_flag():
    add_reading_flags(parser := ArgumentParser())
    flags = parser.format_help()
    for name in (field.name for field in fields(ReadOptions)):
        flag = f"--{name.replace('_', '-')}"
        assert name in mfbp.read.__doc__ and flag in flags and flag in PAGE
