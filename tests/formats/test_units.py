"""Rates, bundles and other units, wherever a file states them."""

from decimal import Decimal

import pytest

import mfbp
from mfbp.formats.pasting import read_pasted
from tests.formats.typed import arcs, read, said

RATES = {
    "STM-1": 155_520_000, "stm64": 9_953_280_000, "OC-3c": 155_520_000, "OC 48": 2_488_320_000,
    "E1": 2_048_000, "T1": 1_544_000, "DS-3": 44_736_000, "E3": 34_368_000, "FE": 10**8,
    "GE": 10**9, "GigE": 10**9, "10GbE": 10**10, "4x100G": 4 * 10**11, "2 × 2.5 Gb/s": 5 * 10**9,
    "100G x 2": 2 * 10**11, "2*STM-4": 1_244_160_000, "63E1": 129_024_000, "3T1": 4_632_000,
    "2xGE": 2 * 10**9, "8 x E1": 16_384_000, "100G + 2x10G": 12 * 10**10, "1G+100M": 11 * 10**8,
    "10GBASE-LR": 10**10, "STM-4c": 622_080_000,
}  # fmt: skip


@pytest.mark.parametrize("text", RATES)
def test_named_rates_and_bundles(text):
    tables = (f"from;to;capacity\nx;y;{text}", f'digraph {{ x -> y [capacity="{text}"] }}')
    for network in map(read, (*tables, f"x,y,{text}")):
        assert (network.link(0).capacity, network.unit) == (RATES[text], "b/s")
    assert (
        read("from,to,capacity\nx,y,1G\ny,z,", default_capacity=text).link(1).capacity
        == RATES[text]
    )


def test_a_unit_in_a_list_does_not_make_a_header():
    assert arcs(read("a b 10 Gbps\nb c 100 Mbps")) == [("a", "b", 10**10), ("b", "c", 10**8)]
    with pytest.raises(mfbp.InputError, match="Row 1: the capacity is not a number: “ten”"):
        read_pasted("a b ten")


def test_powers_of_ten_stay_numbers():
    assert [c for *_, c in arcs(read("from,to,capacity\nx,y,1E3\ny,z,2.5E1\nz,w,7"))] == [
        1000,
        25,
        7,
    ]


@pytest.mark.parametrize(
    ("header", "cell", "unit"),
    [
        ("Capacity (t)", "40", "t"),
        ("Capacity GB", "40", "GB"),
        ("Capacity [m]", "40", "m"),
        ("Capacity (GB)", "40", "GB"),
        ("Capacity", "40 t", "t"),
        ("Capacity", "40 GB/s", "GB/s"),
        ("Capacity,Unit", "40,GB", "GB"),
    ],
)
def test_other_units_are_no_bit_rates(header, cell, unit):
    network = read(f"from,to,{header}\nx,y,{cell}")
    assert (network.link(0).capacity, network.unit) == (40, unit)


@pytest.mark.parametrize(
    "rows", ["40 t,\nx,y,10G,", "40,GB\nx,y,10,Gbps", "10,Gbps\nx,y,3,furlongs"]
)
def test_units_that_do_not_convert_are_refused(rows):
    with pytest.raises(mfbp.InputError, match=r"Row \d: the capacity"):
        read(f"from,to,capacity,unit\nx,y,{rows}")


@pytest.mark.parametrize(
    ("capacity", "demand", "expected", "assumed"),
    [
        ("capacity (Gbps)\nx,y,10", "demand (Mbps)\nx,y,500", (Decimal("0.5"), "Gb/s"), False),
        ("capacity\nx,y,10G", "traffic\nx,y,500M", (5 * 10**8, "b/s"), False),
        ("capacity\nx,y,10G", "demand\nx,y,4", (4 * 10**9, "b/s"), True),
        ("capacity\nx,y,10G", "demand\nx,y,4000000000", (4 * 10**9, "b/s"), True),
        ("capacity\nx,y,10", "demand\nx,y,4G", (4, "Gb/s"), True),
        ("capacity (Mbps)\nx,y,10", "volume,unit\nx,y,2,Gbps", (2000, "Mb/s"), False),
    ],
)
def test_demands_come_in_the_links_unit(capacity, demand, expected, assumed):
    network = read(f"from,to,{capacity}", demands=f"from,to,{demand}".encode())
    assert (network.demands[0].size, network.unit) == expected
    assert ("assumed" in said(network)) == assumed


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("x,y,1\nx,yy,2", "Row 3 .*“yy” is not in the network. Did you mean “y”"),
        ("x,y,-1", "Row 2 .*negative"),
        ("x,y,1\ny,x,", "Row 3 .*no size"),
        ("x,y,4 t", "in t, which does not convert"),
    ],
)
def test_a_bad_demand_names_its_row(rows, message):
    with pytest.raises(mfbp.InputError, match=message):
        read("from,to,capacity\nx,y,1G", demands=f"from,to,demand\n{rows}".encode())


def test_demands_alone_are_never_links():
    for options in ({}, {"default_capacity": 10}):
        with pytest.raises(mfbp.InputError, match="holds demands"):
            read("source,target,demand\nx,y,3", **options)


@pytest.mark.parametrize(
    ("header", "cell", "attribute", "value"),
    [
        ("availability", "99.99%", "availability", "0.9999"),
        ("Uptime", "0.9999", "availability", "0.9999"),
        ("Availability (%)", "99,99", "availability", "0.9999"),
        ("Availability %", "99.999", "availability", "0.99999"),
        ("availability_pct", "0.9999", "availability", "0.9999"),
        ("Length (mi)", "10", "length", "16.09344"),
        ("length_m", "2500", "length", "2.5"),
        ("Distance", "12 km", "length", "12"),
        ("Miles", "1", "length", "1.609344"),
        ("MTBF (years)", "2", "mtbf", "17520"),
        ("MTTR", "30 min", "mttr", "0.5"),
        ("MTTR hours", "4,5", "mttr", "4.5"),
        ("Upgrade cost", "€1 200", "upgrade_cost", "1200"),
        ("IGP metric", "20", "metric", "20"),
    ],
)
def test_attributes_in_their_units(header, cell, attribute, value):
    link = read(f"from;to;capacity;{header}\nx;y;1;{cell}").link(0)
    assert getattr(link, attribute) == Decimal(value)


@pytest.mark.parametrize("cell", ["99.99", "101%", "-0.5"])
def test_an_availability_out_of_range_names_its_row(cell):
    with pytest.raises(mfbp.InputError, match="Row 3: the availability"):
        read(f"from,to,capacity,availability\nx,y,1,0.9\ny,z,1,{cell}")


def test_a_word_in_a_new_column_does_not_shut_a_file_that_opened_before():
    network = read("from,to,capacity,length\nx,y,1,5\ny,z,1,long")
    assert [link.length for link in network.links()] == [5, None]
    assert "“long” in row 3" in said(network)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Capacity/Mbps", "7"),
        ("CapacityMbps", "7"),
        ("Capacity (each way) [Mbps]", "7"),
        ("Installed capacity (Mbps)", "7"),
        ("Port speed,Unit of measure", "7,Mbps"),
        ("Capacity,", "7,Mbps"),
        ("Length,Unit,Capacity,Unit", "300,m,7,Mbps"),
    ],
)
def test_where_a_capacity_and_its_unit_may_stand(header, cells):
    network = read(f"from,to,{header}\nx,y,{cells}")
    assert (arcs(network), network.unit) == ([("x", "y", 7)], "Mb/s")
    assert network.link(0).length == (Decimal("0.3") if "Length" in header else None)


def test_raw_link_speeds_are_bits_a_second():
    text = "graph { edge [LinkSpeed=2, LinkSpeedUnits=M]; x -- y [LinkSpeedRaw=2500000]; y -- z }"
    assert arcs(read(text)) == [("x", "y", 2_500_000), ("y", "z", 2_000_000)]


def test_the_only_figures_of_a_list_of_demands_are_its_sizes():
    network = read("from,to,cap\nx,y,1", demands=b"ID,from,to,2030\n1,x,y,3")
    assert network.demands == [("x", "y", 3)] and "“2030”" in said(network)


def test_a_node_needs_no_demand_to_itself():
    network = read("from,to,cap\nx,y,1", demands=b"from,to,Busy hour (Mbps)\nx,x,NA\nx,y,3")
    assert network.demands == [("x", "y", 3)]
