from playwright.sync_api import expect

import mfbp
from tests.conftest import ROOT

WORKBOOK = ROOT / "tests" / "formats" / "faults" / "workbook.xlsx"


def test_a_file_asks_for_what_it_lacks(visit):
    data = "Inventory\nVon;Nach;Länge;Mbit\nKöln;Bonn;30;2,5\nBonn;Mainz;150;\n".replace(
        "Mbit", "Durchsatz"
    ).encode("cp1252")
    visitor = visit("network").upload(("netz.csv", data)).sees("None of the 2 links has a capacity")
    visitor.choose("Meaning of Durchsatz", "Capacity").sees("1 of 2 links has no capacity")
    visitor.type("Capacity to assume", "4").sees("Opened netz.csv").sees(
        "The capacity of 1 link is assumed"
    )
    visitor.go("Solve").sees("Köln → Mainz from 2.5 to 0")


def test_an_instance_as_its_three_files(visit):
    files = {
        "link.csv": b"srcNodeId,dstNodeId,bandwidth,cost\n0,1,5,2\n",
        "node.csv": b"NodeID\n0\n1\n",
        "service.txt": b"0;1",
    }
    visit("network").upload(*files.items()).go("Solve").sees("0 → 1 from 5 to 0")


def test_the_catalogue_and_the_generator(visit):
    visitor = (
        visit("network")
        .tab("Real backbones")
        .sees("TopoHub")
        .choose("Network", "polska")
        .press("Open")
    )
    visitor.sees("12 nodes, 18 two-way links. The capacity of every link is assumed")
    visitor.tab("Generate").type("Nodes", "400").press("Generate").go("Solve").sees(
        "too large to draw"
    )
    expect(visitor.figure("Answer")).to_have_text("Proved best")
    assert visitor.drawn("blocked")


def test_edits_are_not_lost_or_misread_in_silence(visit):
    visitor = visit("network").upload(("rates.csv", b"from,to,capacity\na,b,100G\nb,c,40G"))
    visitor.click("l:1").type("Capacity", "50").sees("needs a unit here, such as 50G")
    visitor.type("Capacity", "50G").press("Yes, both ways").sees("2 two-way links")
    assert visitor.graph("view => view.edges.get('l:1').caption") == "50"


def test_a_planners_workbook_opens_whole(visit):
    visitor = visit("network").upload(WORKBOOK).sees("41 two-way links, 16 demands")
    visitor.sees("London, Manchester, Amsterdam")  # the card shows each column's values
    (madrid_x, madrid_y), (warsaw_x, warsaw_y) = map(visitor.point, ("n:Madrid", "n:Warsaw"))
    assert madrid_x < warsaw_x and madrid_y > warsaw_y
    network = mfbp.read(visitor.press("Save").download("Download"))
    assert network.geographic
    assert network.positions[network.index["Madrid"]].tolist() == [-3.7, 40.42]
    visitor.page.keyboard.press("Escape")
    visitor.tab("Demands").sees("16 demands, 2,490 Gb/s in all")
    visitor.go("Solve").press("One pair").choose("Source", "Madrid").choose("Sink", "Warsaw")
    visitor.sees("Madrid → Warsaw from 400")


def test_several_files_and_the_template(visit):
    visitor = visit("network").tab("Open a file")
    assert len(mfbp.read(visitor.download("Template")).demands) == 3
    visitor.upload(
        ("a.csv", b"from,to,traffic (Mbps)\nx,y,500"),
        ("b.csv", b"A-End,Z-End,Capacity (Gbps),Status\nx,y,10,Live\nx,y,40,Planned"),
        ("d.csv", b"A-End,Z-End,Capacity (Gbps),Status\ny,z,10,Live"),
        ("c.csv", b"site,lat,lon\nx,50.5,4.5\ny,52.5,13.5"),
    )
    visitor.sees("2 two-way links, 1 demand").sees("1 “Planned”")
    visitor.choose("Role of a csv", "Not read").sees("2 nodes, 2 two-way links. Capacities")
    visitor.sees("More links may lie in “d.csv”").choose("Role of d csv", "Links")
    visitor.sees("3 nodes, 3 two-way links. Capacities")
    visitor.page.get_by_role("button", name="Remove Planned").click()
    visitor.sees("3 nodes, 2 two-way links. Capacities")
    visitor.choose("Meaning of lat", "Not used").sees("“Planned” (1) are left out")
    visitor.sees("3 nodes, 2 two-way links. Capacities")
