"""Links typed or pasted into a box: a list in any form, or a matrix."""

from mfbp.errors import InputError
from mfbp.formats import delimited
from mfbp.formats.reading import parse, understand
from mfbp.formats.registry import REGISTRY, format_of
from mfbp.formats.shared.columns import name_a_circuit
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Draft
from mfbp.formats.shared.interpret import Reading
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.uses import use_of


def read_pasted(text: str, unit: str = "", two_way: bool = False) -> Reading:
    """`unit` and `two_way` hold for the rows that state no unit or direction of their own."""
    if not text.strip():
        raise InputError("There is nothing to add. Paste one link a line, such as: Paris, Lyon, 10")
    content = Content(text.encode())
    # Under no clear header, rows are links however odd, and are refused one by one.
    odd = format_of(content) is REGISTRY["csv"] and not delimited.has_clear_layout(content.text)
    parsed = parse({"": content.data}, ReadOptions(layout="headerless" if odd else None))
    if not isinstance(parsed[0], Draft):
        raise InputError("This is a whole study. Save it as a file, and open that.")
    for table in parsed[0].tables:
        headers = use_of(table, "links", ReadOptions()).headers
        circuit = name_a_circuit(headers.get("source", ""), headers.get("target", ""))
        table.unit = table.unit or unit
        if table.directed is None and not circuit:
            table.directed = not two_way
    return understand(parsed, ReadOptions())
