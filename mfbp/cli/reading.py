"""The flags that say how to read a file. Each sets the `ReadOptions` field of its name."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from mfbp.formats.shared.draft import ReadOptions


def add_reading_flags(parser: ArgumentParser) -> None:
    reading = parser.add_argument_group("reading the file")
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
        "--default-capacity", metavar="X", help="for links that have none: 10, 10G or inf"
    )
    reading.add_argument("--unit", help="the unit of the file's plain capacities, such as Gb/s")
    for role in ("source", "target", "capacity", "cost", "groups"):
        reading.add_argument(f"--{role}-column", metavar="NAME", help=f"holds each link's {role}")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    reading.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    reading.add_argument("--sheet", metavar="NAME", help="of an Excel workbook")


def read_options(args: Namespace) -> ReadOptions:
    """What those flags said."""
    return ReadOptions(**{one.name: getattr(args, one.name, None) for one in fields(ReadOptions)})
