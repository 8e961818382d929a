"""Capacities and demands: the amounts that must end up in the network's one unit."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
import pyarrow.compute as pc

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared import bulk
from mfbp.formats.shared.cells import Cells
from mfbp.formats.shared.columns import split_header
from mfbp.formats.shared.numbers import parse_numbers
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.units import BIT_RATES, CIRCUITS_OR_POWER, OTHER_UNITS, bit_rate, standard_unit

# Beside capacities written as "10G", a plain number below this counts gigabits, not bits.
_LEAST_BITS = 10**5


@dataclass(frozen=True)
class Flows:
    """A column in one unit. `written` is the unit that most of its cells were written in."""

    values: Amounts
    unit: str
    written: str

    def to(self, unit: str) -> Amounts:
        """The values in another bit rate."""
        if unit == self.unit:
            return self.values
        return self.values.times(Fraction(BIT_RATES[self.unit], BIT_RATES[unit]))


def read_flows(cells: Cells, meaning: str, setting: str, otherwise: str = "") -> Flows:
    """`setting` is the option that states the unit, and `otherwise` the unit if nothing does."""
    header, what = cells.headers.get(meaning, ""), meaning.replace("_", " ")
    chosen = standard_unit(getattr(cells.options, setting) or "")
    unit = chosen or split_header(header)[1] or cells.table.unit
    column = cells.text(meaning)
    if "attackable" in cells.headers:  # as in Pyomo's layout
        column = pc.replace_substring_regex(column, r"^-[\d.]*[1-9][\d.]*$", "inf")
    circuits = _counts_circuits(cells, meaning, unit)
    numbers = parse_numbers(
        column, f"the {what}", cells.faults, cells.decimal_rule(meaning), circuits
    )
    in_cells = numbers.units.keys() - {""}
    numbers = cells.with_cell_units(numbers, meaning, "unit")
    beside = {standard_unit(written) for written in numbers.units.keys() - in_cells}
    if not unit and len(beside) == 1:
        unit = beside.pop()  # one unit for all plain numbers is as good as one in the header
    names = {written: standard_unit(written) for written in numbers.units if written}
    if "m" in names and BIT_RATES.keys() & {unit, *names.values()}:
        names["m"] = "Mb/s"  # as in "10g" and "100m"
    counts = {name: int(numbers.units[written].sum()) for written, name in names.items()}
    commonest = max(counts, key=counts.__getitem__, default="")
    if not unit:
        plain = "" in numbers.units or not names
        unit = (otherwise or unit_in(cells.table.heading)) if plain else ""
    if not unit and (rates := BIT_RATES.keys() & counts) | (OTHER_UNITS & counts.keys()):
        unit = "b/s" if rates else next(name for name in counts if name in OTHER_UNITS)
        if "" in numbers.units:
            text = quoted(column[int(np.argmax(numbers.units[""]))])
            cells.faults.add(
                numbers.units[""],
                f"the {what} {text} has no unit, but others do.",
                Remedy("Add one, or say which unit plain numbers are in", setting),
                once=True,
            )
    sizes = {}
    for written, name in names.items():
        rows = numbers.units[written]
        if name in BIT_RATES and unit in BIT_RATES:
            sizes[written] = Fraction(BIT_RATES[name], BIT_RATES[unit])
        elif name != unit and unit and (name in BIT_RATES or name in OTHER_UNITS):
            cells.refuse_unit(meaning, rows, f"is in {name}, which does not convert to {unit}:")
        elif name != unit:
            known = written in in_cells
            cells.refuse_unit(
                meaning, rows, *([] if known else [f"has the unknown unit “{name}”:"])
            )
    return Flows(numbers.converted(sizes), unit, commonest or unit)


def unit_in(heading: str) -> str:
    """The bit rate in "Traffic in Mbps", but not in "The 100 Gbps ring"."""
    found = (bit_rate(word) for word in re.findall(r"(?<![\w/])(?<!\d )[A-Za-z/]{4,}", heading))
    return next(filter(None, found), "")


def _counts_circuits(cells: Cells, meaning: str, unit: str) -> bool:
    """Whether "4E1" in a column is four E1 circuits and not 40. A note says which."""
    texts = cells.text(meaning).unique()
    doubtful = bulk.matches(texts, f"^{CIRCUITS_OR_POWER.pattern}$")
    if not doubtful.any() or cells.table.prescribed:
        return False
    others, example = texts.filter(~doubtful), texts.filter(doubtful)[0].as_py()
    plain = bulk.matches(others, r"^[\d.,]*[1-9][\d.,]*([eE][+-]?\d+)?$")
    named = bulk.matches(others, r"^\d.*[GMgm]|^(E|T|DS|STM|OC)-?\d")
    all_e1 = bulk.matches(texts.filter(doubtful), "1$").all()
    circuits = bool(named.any() or (all_e1 and (unit in BIT_RATES or not plain.any())))
    if circuits or all_e1:
        count, circuit = example[:-2], example[-2:]
        meant = f"{count} {circuit} circuits" if circuits else f"the number {float(example):g}"
        cells.notes.append(f"{quoted(example)} is read as {meant}.")
    return circuits


def in_common_unit(
    flows: Flows, links: Flows, what: str, setting: str, notes: list[str]
) -> tuple[Amounts, str]:
    """Demands or ways back in the links' unit, and that unit, which may come from them."""
    if flows.unit == links.unit or not flows.values.digits.any():
        return flows.values, links.unit
    if not flows.unit:
        many = flows.values.floats()[flows.values.digits != 0].max() >= _LEAST_BITS
        unit = links.unit if many or links.unit != "b/s" else links.written
        text = f"The {what} have no unit, and are assumed to be in {unit} like the capacities."
        notes.append(Note(text, Remedy("Their unit can be set", setting)))
        return replace(flows, unit=unit).to(links.unit), links.unit
    if not links.unit:
        unit = flows.written if flows.unit == "b/s" else flows.unit
        text = f"The capacities have no unit, and are assumed to be in {unit} like the {what}."
        notes.append(Note(text, Remedy("Their unit can be set", "unit")))
        return flows.to(unit), unit
    if not (bit_rate(flows.unit) and bit_rate(links.unit)):
        raise InputError(
            f"The {what} are in {flows.unit}, which does not convert to the capacities' "
            f"{links.unit}.",
            Remedy("If both mean the same, give them one unit", setting),
        )
    return flows.to(links.unit), links.unit
