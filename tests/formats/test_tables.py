"""Tables as people really save them."""

import io
from decimal import Decimal

import openpyxl
import pytest
import xlwt

import mfbp
from mfbp.formats import delimited
from mfbp.formats.pasting import read_pasted
from mfbp.formats.reading import open_source
from mfbp.formats.shared.options import ReadOptions

CLEAN = "source,target,capacity,cost\nNA,Zürich,1234.5,2\nZürich,007,10000,1\n007,None,0.25,3\n"
EXPECTED = [
    ("NA", "Zürich", Decimal("1234.5"), 2),
    ("Zürich", "007", 10000, 1),
    ("007", "None", Decimal("0.25"), 3),
]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def contents(network):
    return [(x.source, x.target, x.capacity, x.cost) for x in network.links()]


def capacities(*cells, header="capacity", separator=";", **options):
    rows = [("from", "to", header), *(("a", "b", cell) for cell in cells)]
    network = mfbp.read("\n".join(map(separator.join, rows)).encode(), **options)
    return list(map(str, (link.capacity for link in network.links()))), network.unit


@pytest.fixture(params=[10**9, 0], ids=["row by row", "in bulk"])
def both_readers(request, monkeypatch):
    monkeypatch.setattr(delimited, "BULK_SIZE", request.param)


VARIANTS = {
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": SEMICOLONS,
    "Excel's hint": "sep=;\n" + SEMICOLONS,
    "German thousands": SEMICOLONS.replace("1234,5", "1.234,5").replace("10000", "10.000"),
    "French thousands": SEMICOLONS.replace("1234,5", "1\u202f234,5").replace("10000", "10 000"),
    "English thousands": CLEAN.replace("1234.5", '"1,234.5"').replace("10000", '"10,000"'),
    "title": "Links, from the 2024 audit; draft\n,,,\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "comment": CLEAN + "# checked\n",
    "stray spaces": CLEAN.replace(",", " , ").replace("\n", "\u00a0\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "decomposed accent": CLEAN.replace("ü", "u\u0308", 1),
    "upper case": CLEAN.replace("source,target,capacity,cost", "SOURCE,Target,CAPACITY,Cost"),
    "other names": CLEAN.replace(
        "source,target,capacity,cost", "Src Node,dst_node,Bandwidth,Link cost"
    ),
    "currency": CLEAN.replace(",2\n", ",€2\n"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variants_read_like_the_clean_file(name, both_readers):
    data = VARIANTS[name]
    assert contents(mfbp.read(data if isinstance(data, bytes) else data.encode())) == EXPECTED


def test_a_guessed_code_page_is_mentioned_and_can_be_chosen():
    data = "from,to,cap\nŁódź,Kraków,1".encode("cp1250")
    assert "encoding=" in open_source(data, ReadOptions()).notes[0]
    assert mfbp.read(data, encoding="cp1250").nodes == ("Łódź", "Kraków")


def test_units():
    rates = ["10000000000", "2500000000", "100000000", "Infinity", "0"]
    assert capacities("10G", "2.5 Gbps", "100 Mbps", "inf", "0") == (rates, "b/s")
    assert capacities("10", "100 Mbit/s", header="Capacity (Gbps)") == (["10", "0.1"], "Gb/s")
    assert capacities("10", header="bandwidth_mbps") == (["10"], "Mb/s")
    assert capacities("10", "1T", unit="gbps") == (["10", "1000"], "Gb/s")
    assert capacities("1e3", header="capacity [veh/h]") == (["1000"], "veh/h")


def test_an_ambiguous_number_is_settled_by_the_file_or_by_the_user():
    assert capacities("1.234", "2,5")[0] == ["1234", "2.5"]
    assert capacities("1.234", "2.5")[0] == ["1.234", "2.5"]
    assert capacities("1.234", decimal=",")[0] == ["1234"]
    assert capacities("1.234", separator=",")[0] == ["1.234"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("source,target,capacity\n", "no links"),
        ("source,capacity\na,1", "no “target” column"),
        ("source,target\na,b", "None of the 1 links has a capacity"),
        ("source,target,weight\na,b,3", "choose the capacity column from “weight”"),
        ("source,target,capacity\na,b,1\n\nb,c,-4", "Row 4: the capacity is negative"),
        ("Title\nsource,target,capacity\na,b,ten", "Row 3: the capacity is not a number: “ten”"),
        ("source,target,capacity,cost\na,b,1,-1", "Row 2: the cost is negative"),
        (
            "source,target,capacity\na,b,1\nb,c,\nc,d,n/a",
            "2 of 3 links have no capacity; the first is row 3",
        ),
        ("source,target,capacity\na,,1", "Row 2: the target is missing"),
        ("source,target,capacity\na,b,1,5", "Row 2 has 4 cells"),
        ('source,target,capacity\n"a,b,1\nb,c,1', "Row 2: a quote"),
        ("source;target;capacity\na;b;1.234", "Row 2: the capacity “1.234” is ambiguous"),
        ("source,target,capacity\na,b,10G\nb,c,40", "Row 3: the capacity “40” has no unit"),
        ("source,target,capacity\na,b,10 Gbsp", "not a number"),
        ("source,target,capacity\na,b,1e9999", "digits"),
        ("source,target,capacity,directed\na,b,1,maybe", "Row 2: “directed” must be yes or no"),
        ("source,target,capacity,Capacity\na,b,1,2", "two columns"),
    ],
)
def test_bad_tables_name_the_row_and_the_cause(text, message, both_readers):
    with pytest.raises(mfbp.InputError, match=message):
        mfbp.read(text.encode())


def test_one_message_names_every_bad_row_in_order():
    rows = "a,b,1,1,no\na,b,ten,1,no\nb,c,2,-1,maybe\nc,d,,1,no\nd,,-3,1,no"
    with pytest.raises(mfbp.InputError) as error:
        mfbp.read(f"from,to,capacity,cost,protected\n{rows}".encode())
    assert str(error.value) == (
        "Row 3: the capacity is not a number: “ten”. Row 4: the cost is negative: “-1”. "
        "Row 4: “protected” must be yes or no, not “maybe”. "
        "Row 6: the target is missing from the column “to”. Row 6: the capacity is negative: “-3”. "
        "1 of 5 links has no capacity; the first is row 5. "
        "Give a capacity to assume (default_capacity=…)."
    )


def test_a_column_of_faults_is_cut_short():
    with pytest.raises(mfbp.InputError, match=r"Row 7: [^:]*: “x5”. There are more such faults.$"):
        capacities(*(f"x{n}" for n in range(1000)))


def test_a_column_that_looks_useful_is_pointed_out_and_can_be_chosen():
    data = b"from,to,capacity,Repair cost,Flood risk\na,b,1,7,Aare"
    reading = open_source(data, ReadOptions(directed=True))
    assert [note.split(" is not used")[0] for note in reading.notes] == [
        "“Repair cost”",
        "“Flood risk”",
    ]
    kept = {"Repair cost": 7, "Flood risk": "Aare"}
    assert reading.study.network.link(0) == mfbp.Link("a", "b", 1, id=1, extra=kept)
    chosen = mfbp.read(data, cost_column="Repair cost", groups_column="flood risk")
    assert chosen.link(0) == mfbp.Link("a", "b", 1, 7, id=1, groups=["Aare"])


def test_optional_columns():
    text = (
        "source,target,capacity,cost,id,directed,protected,groups\na,b,,inf,x,no,, d1 | d2\n"
        "b,c,2,,x,TRUE,Yes,"
    )
    first, second = mfbp.read(text.encode(), default_capacity=7).links()
    assert first == mfbp.Link(
        "a", "b", 7, id="x (2)", directed=False, protected=True, groups=["d1", "d2"], assumed=True
    )
    assert second == mfbp.Link("b", "c", 2, id="x (3)", protected=True)


def test_nodes_named_like_columns_are_not_taken_for_the_header():
    network = mfbp.read(
        b"x,y,z\nstart,end,4\na,b,5", source_column="x", target_column="y", capacity_column="z"
    )
    assert network.nodes == ("start", "end", "a", "b")


def test_pyomo_layout():
    network = mfbp.read(b"StartNode,EndNode,Capacity,Attackable\nS,A,-1,0\nA,E,3,1")
    assert [(x.capacity, x.protected) for x in network.links()] == [
        (mfbp.UNLIMITED, True),
        (3, False),
    ]


def test_a_workbook_with_a_cover_sheet_and_a_title():
    book = openpyxl.Workbook()
    book.active.append(["Prepared for", "the board"])
    sheet = book.create_sheet("Circuits")
    for row in (
        ["Inventory"],
        [],
        ["From", "To", "Capacity", "Cost"],
        ["NA", "Zürich", 1234.5, 2],
        [],
        ["Zürich", 7, "10 000", 1],
        ["007", "None", 0.1 + 0.15, 3.0],
    ):
        sheet.append(row)
    sheet["B6"].number_format = "000"
    book.save(data := io.BytesIO())
    assert contents(mfbp.read(data.getvalue())) == EXPECTED
    with pytest.raises(mfbp.InputError, match="no sheet “Links”"):
        mfbp.read(data.getvalue(), sheet="Links")


def old_workbook(rows):
    """A cell is a value, or a value and its number format."""
    book = xlwt.Workbook()
    sheet = book.add_sheet("Circuits")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            value, style = cell if isinstance(cell, tuple) else (cell, "General")
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=style))
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_an_old_workbook():
    header = ["From", "To", "Capacity", "Cost", "Protected"]
    data = old_workbook(
        [
            ["Inventory"],
            [],
            header,
            ["NA", "Zürich", 1234.5, 2, True],
            ["Zürich", (7, "000"), "10 000", 1, False],
            ["007", "None", 0.1 + 0.15, 3],
        ]
    )
    assert contents(mfbp.read(data)) == EXPECTED
    assert [link.protected for link in mfbp.read(data).links()] == [True, False, False]
    with pytest.raises(mfbp.InputError, match="Row 2: the capacity is not a number: “2023-"):
        mfbp.read(old_workbook([header, ["a", "b", (45000, "yyyy-mm-dd")]]))
    for length in range(4, len(data) - 512, 97):
        with pytest.raises(mfbp.InputError, match="damaged"):
            mfbp.read(data[:length])


@pytest.mark.parametrize(
    "text",
    [
        "a b 2.5\nb c 4 3",
        "a, b, 2.5\nb, c, 4, 3",
        "a\tb\t2,5\nb\tc\t4\t3",
        "a -> b 2,5\nb -> c 4 3",
        "to;from;cap;cost\nb;a;2,5;\nc;b;4;3",
    ],
)
def test_pasted_lists(text):
    network = read_pasted(text).study.network
    assert contents(network) == [("a", "b", Decimal("2.5"), 1), ("b", "c", 4, 3)]


def test_one_stray_byte_does_not_garble_a_utf8_file():
    data = "from,to,cap\nZürich,Köln,1\n".encode() + "Genève,Köln,2".encode().replace(
        b"\xc3\xa8", b"\xe8"
    )
    assert mfbp.read(data).nodes == ("Zürich", "Köln", "Genève")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [(["4.000", "1,5"], "4000"), ([4.125, 2], "4.125"), ([4.125, "1,5"], None)],
)
def test_numbers_typed_as_text_in_a_workbook(cells, expected):
    book = openpyxl.Workbook()
    for row in (["from", "to", "capacity"], *(["a", "b", cell] for cell in cells)):
        book.active.append(row)
    book.save(data := io.BytesIO())
    if expected:
        assert mfbp.read(data.getvalue()).link(0).capacity == Decimal(expected)
    else:
        with pytest.raises(mfbp.InputError, match="ambiguous"):
            mfbp.read(data.getvalue())


@pytest.mark.parametrize(
    ("rows", "options", "note"),
    [
        ("Bonn,Köln,1,\nbonn,Mainz,2,", {}, "“Bonn” and “bonn” are separate nodes"),
        ("Bonn,Köln,1,\nBonn.,Mainz,2,", {}, "“Bonn” and “Bonn.” are separate nodes"),
        ("a,Total,1,\nTotal,b,2,\nTotal,,3,", {}, "Row 4 is a total"),
        ('a,b,1,"Rhine, A3"\nb,c,1,', {}, "only “|” separates"),
        ("a,b,10G,\nb,c,,", {"default_capacity": "10"}, "write 10G"),
    ],
)
def test_likely_slips_are_pointed_out(rows, options, note):
    reading = open_source(f"from,to,capacity,groups\n{rows}".encode(), ReadOptions(**options))
    assert reading.study.network.link_count == 2
    assert note in " ".join(reading.notes)
