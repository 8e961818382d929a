"""Workbooks as planners keep them."""

import io
from decimal import Decimal

import openpyxl
import pytest
import xlwt

import mfbp
from mfbp.formats.excel.writer import template
from tests.formats.test_faults import FAULTS

LINKS = [["From", "To", "Capacity"], ["s", "t", 10], ["t", "u", 20]]


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(data := io.BytesIO())
    return data.getvalue()


def capacities(network):
    return [link.capacity for link in network.links()]


@pytest.mark.parametrize(
    "traffic",
    [
        [["From", "To", "Traffic"], ["s", "u", 3]],
        [["Busy hour traffic"], ["Source", "Destination", "Bandwidth"], ["s", "u", 3]],
        [["From", "To", "Gbps"], ["s", "u", 3]],
        [["Demands"], ["From", "To", "Capacity"], ["s", "u", 3]],
        [[None, "s", "t", "u"], ["s", None, None, 3], ["t"], ["u"]],
        [[], [None, "Demand"], [None, None, "s", "u"], [None, "s", 0, 3], [None, "u", 0, 0]],
    ],
)
def test_sheets_are_told_by_content(traffic):
    sites = [["Code", "Name", "Lon", "Lat"], *([n, n.upper(), 1.5, 2.5] for n in "stu")]
    network = mfbp.read(workbook(Sheet1=traffic, Sheet2=sites, Sheet3=LINKS))
    assert (capacities(network), network.demands) == ([10, 20], [("s", "u", 3)])
    assert network.geographic and network.node_extra["s"] == {"Name": "S"}


def test_a_sheet_that_is_not_read_is_named_and_roles_can_be_chosen():
    distances = [[None, "s", "u"], ["s", 0, 700], ["u", 700, 0]]
    data = workbook(Now=LINKS, Later=[*LINKS, ["u", "v", 5]], Distances=distances)
    network = mfbp.read(data)
    assert not network.demands and "Not read: “Later”, “Distances”" in network.notes[0]
    network = mfbp.read(data, sheet="Later", demands="Distances")
    assert (network.link_count, len(network.demands)) == (3, 2)


def test_demands_and_nodes_from_another_workbook():
    book = FAULTS / "workbook.xlsx"
    links = mfbp.read(book, sheets={"Sites": "", "Traffic": ""})
    assert not links.demands and not links.geographic
    both = mfbp.read(book, sheets=["Sites=", "Traffic="], demands=book, nodes=book)
    assert both == mfbp.read(book)


def test_a_faulty_sheet_does_not_bar_the_way_to_the_links():
    data = workbook(Links=LINKS, Traffic=[["From", "To", "Demand"], ["s", "nowhere", 1]])
    with pytest.raises(mfbp.InputError, match="Row 2 of “Traffic”: the node “nowhere”") as error:
        mfbp.read(data)
    (remedy,) = error.value.remedies
    assert capacities(mfbp.read(data, **{remedy.setting: remedy.value})) == [10, 20]


def test_rows_of_sites_that_are_no_sites_are_named():
    sites = [["Site", "Cost"], ["s", 2], ["s", 3], ["v", 1], ["Total", 6]]
    network = mfbp.read(workbook(Links=LINKS, Sites=sites))
    assert (network.nodes, network.node_risk("s").cost) == (("s", "t", "u", "v"), 2)
    for text in ("row 3 of “Sites”", "row 5 of “Sites”", "no link: “v”", "“Sites”: “t”, “u”"):
        assert text in " ".join(network.notes)


def test_a_sheet_of_demands_alone_is_refused():
    with pytest.raises(mfbp.InputError, match="“Traffic” holds demands"):
        mfbp.read(workbook(Traffic=[["From", "To", "Gbps"], ["s", "t", 1]]))


@pytest.mark.parametrize(
    ("formats", "expected"),
    [
        (['0" Gbps"', '0.0\\ "Gb/s"'], ([10, 20], "Gb/s")),
        (['0"G"', "0\\M"], ([10**10, 2 * 10**7], "b/s")),
        (['0.00," Gbps"', '0" Gbps"'], ([Decimal("0.01"), 20], "Gb/s")),
        (['#,##0" t"', '#,##0" t"'], ([10, 20], "t")),
        (['"€"0', "0.00"], ([10, 20], "")),
    ],
)
def test_units_in_number_formats(formats, expected):
    def change(book):
        book.active["C2"].number_format, book.active["C3"].number_format = formats

    network = mfbp.read(workbook(change, Links=LINKS))
    assert (capacities(network), network.unit) == expected


def test_a_percent_format():
    def change(book):
        book.active["D2"].number_format = "0.00%"

    rows = [[*LINKS[0], "Availability (%)"], ["s", "t", 1, 0.9999], ["t", "u", 1, 99.5]]
    links = mfbp.read(workbook(change, Links=rows)).links()
    assert [link.availability for link in links] == [Decimal("0.9999"), Decimal("0.995")]


def test_merged_cells_fill_their_range_and_banners_are_no_links():
    def change(book):
        for cells in ("A2:C2", "A3:A4", "C3:C4"):
            book.active.merge_cells(cells)

    rows = [LINKS[0], ["North"], ["s", "t", 10], [None, "u"]]
    links = mfbp.read(workbook(change, Links=rows)).links()
    assert [(x.source, x.target, x.capacity) for x in links] == [("s", "t", 10), ("s", "u", 10)]


def test_hidden_rows_can_be_left_out():
    assert capacities(mfbp.read(FAULTS / "hidden_row.xlsx", skip_hidden=True)) == [10]


def test_an_unsaved_formula_matters_only_where_it_is_used():
    rows = [[*LINKS[0], "Remark"], ["s", "t", 10, "=C2*2"]]
    assert capacities(mfbp.read(workbook(Links=rows))) == [10]
    for sheets in (
        {"Links": LINKS, "Traffic": [["From", "To", "Demand"], ["s", "t", "=1+1"]]},
        {"Links": LINKS, "Sites": [["Site", "Cost"], ["s", "=1+1"]]},
        {"Links": [[None, "s", "t"], ["s", 0, "=1+1"], ["t", "=2+2", 0]]},
        {"Links": [["s", "t", 3], ["t", "u", "=1+1"]]},
    ):
        with pytest.raises(mfbp.InputError, match="formula with no saved value"):
            mfbp.read(workbook(**sheets))


def test_an_old_workbook_has_hidden_and_merged_things_too():
    book = xlwt.Workbook()
    for title, capacity in (("old", 99), ("current", 10)):
        sheet = book.add_sheet(title)
        for r, row in enumerate([[*LINKS[0], "SRLG"], ["s", "t", capacity], ["s", "t", 1]]):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    sheet.write_merge(1, 2, 3, 3, "duct")
    sheet.row(2).hidden = True
    book.get_sheet(0).visibility = 1
    book.save(data := io.BytesIO())
    network = mfbp.read(data.getvalue())
    assert (capacities(network), len(network.groups["duct"])) == ([10, 1], 2)
    assert "Hidden rows" in " ".join(network.notes)


def test_the_template_reads_whole():
    network = mfbp.read(template())
    assert (network.link_count, len(network.demands), network.geographic) == (5, 3, True)
    assert mfbp.solve(network, 0, source="Milan", sink="Paris").max_flow == 200


def test_a_hidden_column_that_is_read_is_named():
    def hide(book):
        book["Links"].column_dimensions["C"].hidden = True

    assert "The hidden column “Capacity” is read." in mfbp.read(workbook(hide, Links=LINKS)).notes


def test_a_merged_header_and_a_merged_total():
    def merge(book):
        for cells in ("A1:B1", "C1:D1", "E1:E2", "A4:D4"):
            book["Links"].merge_cells(cells)

    rows = [["A-End", None, "Z-End", None, "Capacity"], ["Site", "Port"] * 2]
    rows += [["s", "p1", "t", "p2", 10], ["Total", None, None, None, 10]]
    (link,) = mfbp.read(workbook(merge, Links=rows)).links()
    assert (link.source, link.target, link.capacity, link.directed) == ("s", "t", 10, False)


def test_a_circuits_name_in_a_number_format():
    def name(book):
        book["Links"]["C2"].number_format = '0"x10G"'
        book["Links"]["C3"].number_format = '"STM-"0'

    rows = [*LINKS[:2], ["t", "u", 4]]
    assert capacities(mfbp.read(workbook(name, Links=rows))) == [10**11, 622_080_000]


SOUTH = [["To", "From", "Bandwidth", "SRLG"], ["v", "u", 5, "bridge"]]


def test_following_the_note_reads_a_sheet_a_region_together():
    data = workbook(North=LINKS, South=[LINKS[0], ["u", "v", 5]], Copy=LINKS)
    (note,) = [note for note in mfbp.read(data).notes if "More links" in note]
    network = mfbp.read(data, **{remedy.setting: remedy.value for remedy in note.remedies})
    assert capacities(network) == [10, 20, 5]


def test_joined_sheets_keep_their_meanings_and_places():
    both = {"North": "links", "South": "links"}
    link = mfbp.read(workbook(North=LINKS, South=SOUTH), sheets=both).link(2)
    assert (link.source, link.target, link.capacity, link.groups) == ("u", "v", 5, ("bridge",))
    assert "in common (2)" in mfbp.read(workbook(North=LINKS, South=LINKS), sheets=both).notes[0]
    with pytest.raises(mfbp.InputError, match="Row 3 of “South”: the capacity"):
        mfbp.read(workbook(North=LINKS, South=[*SOUTH, ["w", "v", "many"]]), sheets=both)


@pytest.mark.parametrize(
    ("header", "cause"),
    [(["A-End", "Z-End", "Capacity"], "directions"), (["From", "To", "Capacity (Mbps)"], "units")],
)
def test_sheets_that_mean_different_things_are_not_joined(header, cause):
    data = workbook(North=LINKS, South=[header, ["u", "v", 5]])
    with pytest.raises(mfbp.InputError, match=f"cannot both hold the links.*different {cause}"):
        mfbp.read(data, sheets="North=links,South=links")
