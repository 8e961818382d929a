"""The flags that say how to read a file. Each sets the `ReadOptions` field of its name."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import fields

from mfbp.formats.shared.options import LAYOUTS, ReadOptions


def add_reading_flags(parser: ArgumentParser) -> None:
    reading = parser.add_argument_group("reading the file")
    reading.add_argument(
        "--demands", metavar="FILE", help="a list or a matrix of traffic, or a sheet's name"
    )
    reading.add_argument("--nodes", metavar="FILE", help="names, positions and node attributes")
    direction = reading.add_mutually_exclusive_group()
    direction.add_argument(
        "--undirected",
        dest="directed",
        action="store_const",
        const=False,
        help="make every link two-way",
    )
    direction.add_argument(
        "--directed",
        dest="directed",
        action="store_const",
        const=True,
        help="make every link one-way",
    )
    reading.add_argument(
        "--pair-opposites",
        action=BooleanOptionalAction,
        help="read all opposite arcs as one two-way link each, or none",
    )
    reading.add_argument(
        "--default-capacity", metavar="X", help="for links that have none: 10, 10G or inf"
    )
    reading.add_argument("--unit", help="the unit of the file's plain capacities, such as Gb/s")
    reading.add_argument("--demand-unit", metavar="UNIT", help="the same for demands")
    reading.add_argument(
        "--length-unit", metavar="UNIT", help="the same for lengths: km, m, mi or ft"
    )
    for role in ("source", "target", "capacity", "cost", "groups"):
        reading.add_argument(f"--{role}-column", metavar="NAME", help=f"holds each link's {role}")
    reading.add_argument(
        "--columns",
        action="append",
        metavar="NAME=MEANING",
        help="what any column means, such as Qty=count or weight=metric; NAME= leaves it unused",
    )
    reading.add_argument("--status", metavar="LIST", help="keep only these links: Live,Planned")
    reading.add_argument(
        "--skip-hidden", action="store_const", const=True, help="leave out a workbook's hidden rows"
    )
    reading.add_argument("--layout", choices=LAYOUTS, help="of a table")
    reading.add_argument(
        "--geographic", action=BooleanOptionalAction, help="x and y are longitude and latitude"
    )
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    reading.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    reading.add_argument("--sheet", metavar="NAME", help="the sheet of links, or a Net2Plan layer")
    reading.add_argument(
        "--sheets",
        action="append",
        metavar="NAME=ROLE",
        help="what a sheet holds: links, nodes, demands or groups; NAME= leaves it unread",
    )


def read_options(args: Namespace) -> ReadOptions:
    """What those flags said."""
    return ReadOptions(**{one.name: getattr(args, one.name, None) for one in fields(ReadOptions)})
