"""The declared attributes, read from the columns that hold them."""

import re
from dataclasses import replace
from fractions import Fraction

import numpy as np

from mfbp.formats.shared.cells import Cells
from mfbp.formats.shared.columns import PERCENT, split_header
from mfbp.formats.shared.group_columns import read_groups
from mfbp.formats.shared.numbers import Quantities, parse_numbers
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.attributes import Attribute
from mfbp.model.links import Column
from mfbp.model.notation import IsDecimal
from mfbp.model.units import MEASURES

_CURRENCY = re.compile(r"EUR|USD|GBP|CHF|JPY")


def read_attributes(cells: Cells, declared: dict[str, Attribute]) -> dict[str, Column]:
    """The column of each of these attributes that the table has, except for capacities."""
    columns: dict[str, Column] = {}
    protected = cells.flags("attackable")[1]
    for name, attribute in declared.items():
        if name not in cells.headers or attribute.type == "capacity":
            continue
        if attribute.type == "flag":
            yes, no = cells.flags(name)
            columns[name] = ~no if attribute.default else yes
        elif attribute.type == "names":
            columns[name] = read_groups(cells)
        elif attribute.default is None:
            columns[name] = _number(cells, attribute)
        else:
            values, what = _number(cells, attribute), name.replace("_", " ")
            if name == "cost":
                protected = protected | values.unlimited
            else:
                cells.faults.add(values.unlimited, f"the {what} must be a finite number.")
            if cells.use.role == "links" and (lacking := int((~values.given).sum())):
                cells.notes.append(
                    f"Links with no {what} ({lacking:,}) get the default, {attribute.default}."
                )
            columns[name] = values.replaced(values.unlimited | ~values.given, attribute.default)
    if protected.any():
        columns["protected"] = protected | columns.get("protected", False)
    return columns


def _number(cells: Cells, attribute: Attribute) -> Amounts:
    """A number or a share, in the unit that it is stored in. A cost may be unlimited."""
    name, is_share = attribute.name, attribute.type == "share"
    what = f"the {name.replace('_', ' ')}"
    # A word where a value can be "not given" must not keep a whole network from opening.
    unreadable: list[int] | None = [] if attribute.default is None else None
    rule: IsDecimal = (lambda mark: True) if is_share else cells.decimal_rule(name)
    numbers = parse_numbers(cells.text(name), what, cells.faults, rule, unreadable=unreadable)
    numbers = cells.with_cell_units(numbers, name, f"{name}_unit")
    known = (
        dict.fromkeys(PERCENT, Fraction(1, 100)) if is_share else MEASURES.get(attribute.unit, {})
    )
    sizes = {unit: known[unit.lower()] for unit in numbers.units if unit.lower() in known}
    lost = np.zeros(len(cells), dtype=bool)
    for unit, rows in numbers.units.items():
        if unit and unit not in sizes and not _CURRENCY.fullmatch(unit):
            lost |= rows
    if is_share:
        in_percent = bool(sizes) or split_header(cells.headers[name])[1].lower() in PERCENT
        values = _shares(cells, numbers, sizes, in_percent, name)
    else:
        values = numbers.converted(sizes | {"": _plain_size(cells, attribute)})
    if unreadable is None:
        cells.refuse_unit(name, lost)
        return values
    lost |= values.unlimited
    lost[unreadable] = True
    if lost.any():
        cells.notes.append(
            f"Cells of {cells.header(name)} that do not read as {what} count as not given. The "
            f"first is {quoted(cells.text(name)[int(np.argmax(lost))])} in {cells.place(lost)}."
        )
    return values.replaced(lost, None)


def _plain_size(cells: Cells, attribute: Attribute) -> Fraction:
    """What a plain 1 in this column is, in the attribute's own unit."""
    name, known = attribute.name, MEASURES.get(attribute.unit, {})
    stated = getattr(cells.options, f"{name}_unit", None) or split_header(cells.headers[name])[1]
    if not stated and name == "length" and "osmid" in cells.table.columns:
        stated = "m"
        cells.notes.append("As in all of OSMnx's networks, lengths are read as metres.")
    if known and stated and stated.lower() not in known:
        cells.notes.append(
            f"{quoted(stated)} is no unit that mfbp knows, so {cells.header(name)} is read in "
            f"{attribute.unit}."
        )
    return known.get(stated.lower(), Fraction(1))


def _shares(
    cells: Cells, numbers: Quantities, sizes: dict[str, Fraction], percentages: bool, name: str
) -> Amounts:
    plain = numbers.units.get("", np.zeros(len(cells), dtype=bool))
    large = plain & (numbers.values.floats() > 1)
    if percentages and (plain & ~large).any():
        cells.notes.append(
            f"In {cells.header(name)}, plain numbers up to 1 are shares: 0.9999 is 99.99%."
        )
    rows = numbers.units | {"": large & percentages}
    values = replace(numbers, units=rows).converted(sizes | {"": Fraction(1, 100)})
    cause = "must lie between 0 and 1, or be a percentage such as 99.9%, not"
    cells.refuse_unit(name, values.floats() > 1, cause)
    return values
