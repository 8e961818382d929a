"""Each element's share of time down, and where that figure comes from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mfbp.errors import InputError, Note, Remedy
from mfbp.model.amounts import Amount, Numeric, amount, quoted
from mfbp.model.arrays import Floats, Mask
from mfbp.model.attributes import KINDS, Kind
from mfbp.model.elements import FAILURE_KINDS, Elements, failure_kinds
from mfbp.model.geography import link_lengths
from mfbp.model.network import Network
from mfbp.model.units import show_number, typed_number

CUTS_PER_1000_KM = 2
REPAIR_HOURS = 12
HOURS_A_YEAR = 8760

INDEPENDENCE = "Failures are taken as independent, apart from the links that fail with a group."


@dataclass(frozen=True)
class Defaults:
    """What to assume where the network does not say, as the user typed it."""

    link_availability: Numeric | None = None
    node_availability: Numeric | None = None
    group_availability: Numeric | None = None
    cuts_per_1000_km: Numeric = CUTS_PER_1000_KM
    repair_hours: Numeric = REPAIR_HOURS

    def figure(self, kind: Kind) -> Amount | None:
        """The availability to assume for this kind of element."""
        typed = getattr(self, f"{kind}_availability")
        return None if typed is None else typed_share(typed, f"The {kind} availability")


@dataclass(frozen=True)
class Rates:
    """By position. Whatever cannot fail, or has no rate, is always up."""

    up: Floats
    down: Floats
    assumptions: tuple[str, ...]
    omissions: tuple[Note, ...]  # those of the assumptions that leave something out


def typed_share(value: Numeric, what: str) -> Amount:
    """A share from 0 to 1 as someone types it: 0.9999, "99.99%" or "99,99%"."""
    text = str(value).strip().replace(",", ".")
    try:
        number = Fraction(typed_number(text.removesuffix("%"), what))
        share = number / 100 if text.endswith("%") else number
        if share <= 1:
            return amount(share)
    except InputError:
        pass
    raise InputError(f"{what} must lie between 0 and 1, like 0.999 or 99.9%, not {quoted(value)}.")


def exposed(network: Network, kinds: tuple[str, ...], traffic: bool) -> Mask:
    """The elements that can fail. One pair's ends do not, nor do links that carry nothing."""
    numbering, table = network.numbering, network.table
    mask = numbering.can_fail(kinds)
    carries = (table.capacity.floats() > 0) | (table.capacity_back.floats() > 0)
    mask[numbering.span("link")] &= carries & (table.tail != table.head)
    if not traffic:
        mask[numbering.find("node", list(network.roles))] = False
    return mask


def has_failure_rates(
    network: Network, fail: str | Iterable[str] = "links", traffic: bool = False
) -> bool:
    """Whether the network's own figures, lengths or coordinates give `availability` its rates."""
    try:
        return bool(failure_rates(network, failure_kinds(fail), traffic, Defaults()).down.any())
    except InputError:
        return False


def failure_rates(
    network: Network, kinds: tuple[str, ...], traffic: bool, defaults: Defaults
) -> Rates:
    """In this order: `availability`, `mtbf` and `mttr`, the length, the user's one figure."""
    sheet = _Sheet(network, exposed(network, kinds, traffic), defaults)
    figures = {kind: defaults.figure(kind) for kind in KINDS}
    sheet.use_availability()
    sheet.use_mtbf()
    if figures["link"] is None:
        sheet.use_lengths(link_lengths(network))
    elif sheet.lacks_a_length():  # else the figure can only be meant in place of the lengths
        sheet.use_lengths(network.table.length.floats())
    needless = []
    for kind, figure in figures.items():
        if figure is not None and not sheet.use_figure(kind, figure) and f"{kind}s" in kinds:
            text = f"The one availability for {kind}s is not used: none that can fail lacks a rate."
            needless.append(Note(text))
    omissions = (*sheet.unrated(), *needless, *_unused(network, kinds, figures))
    assumptions = (*sheet.lines, *(note.text for note in omissions), INDEPENDENCE)
    return Rates(sheet.up, sheet.down, assumptions, omissions)


def _unused(
    network: Network, kinds: tuple[str, ...], figures: dict[Kind, Amount | None]
) -> Iterator[Note]:
    """Notes on rates that are given for a kind of element that was not chosen to fail."""
    numbering = network.numbering
    given = numbering.amounts("availability").given | numbering.amounts("mtbf").given
    for kind, plural in zip(KINDS, FAILURE_KINDS, strict=True):
        if plural not in kinds and (figures[kind] is not None or given[numbering.span(kind)].any()):
            yield Note(
                f"The rates of {plural} are not used, as {plural} are not among what can fail.",
                Remedy("Let them fail", "fail", failure_kinds([*kinds, plural])),
            )


class _Sheet:
    """The rates so far. Each `use_…` fills in those that are still missing, and says so."""

    def __init__(self, network: Network, can_fail: Mask, defaults: Defaults) -> None:
        self._network, self._numbering = network, network.numbering
        self._links = self._numbering.span("link")
        self._can_fail, self._missing = can_fail, can_fail.copy()
        self._cuts = typed_number(defaults.cuts_per_1000_km, "The number of cuts")
        self._repair = typed_number(defaults.repair_hours, "The repair time")
        self._mttr = self._numbering.amounts("mttr")
        self.up, self.down = np.ones(len(can_fail)), np.zeros(len(can_fail))
        self.lines: list[str] = []

    def use_availability(self) -> None:
        given = self._numbering.amounts("availability")
        if (where := self._missing & given.given).any():
            up = given.digits[where].astype(object)
            self._fill(where, up.astype(float), (10**given.places - up).astype(float))
            self.lines.append(f"The availability is given for {self._counted(where)}.")

    def use_mtbf(self) -> None:
        mtbf = self._numbering.amounts("mtbf")
        if not (where := self._missing & mtbf.given).any():
            return
        working, repair = mtbf.floats(), self._mttr.or_else(self._repair).floats()
        if (empty := np.flatnonzero(where & (working + repair == 0))).size:
            element = Elements(self._network, empty)[0]
            raise InputError(
                f"The MTBF and MTTR of {element.kind} {quoted(element.id)} are both 0."
            )
        self._fill(where, working[where], repair[where])
        if (both := where & self._mttr.given).any():
            self.lines.append(f"The MTBF and MTTR are given for {self._counted(both)}.")
        if (half := where & ~self._mttr.given).any():
            self.lines.append(
                f"Only the MTBF is given for {self._counted(half)}. Assumed: {self._repairs}."
            )

    def lacks_a_length(self) -> bool:
        """Whether some link has neither a rate nor a `length`."""
        return bool((self._missing[self._links] & ~self._network.table.length.given).any())

    def use_lengths(self, of_links: Floats) -> None:
        lengths = np.full(len(self._missing), np.nan)
        lengths[self._links] = of_links
        if not (where := self._missing & ~np.isnan(lengths)).any():
            return
        straight = where[self._links] & ~self._network.table.length.given
        # Real maps often have a few sites that nobody placed.
        unplaced = self._missing_of("link") & ~where & straight.any()
        lengths[unplaced] = typical = round(float(np.nanmedian(of_links)))
        where |= unplaced
        cuts = lengths * float(self._cuts) / 1000
        self._fill(where, HOURS_A_YEAR, (cuts * self._mttr.or_else(self._repair).floats())[where])
        repairs = self._repairs
        if (own := where & self._mttr.given).any():
            repairs = "the given MTTR" if own.sum() == where.sum() else f"the MTTR, or {repairs}"
        self.lines.append(
            f"Assumed for {self._counted(where)}, by length: {_many(self._cuts, 'cut')} per "
            f"1,000 km a year, and {repairs}."
        )
        if straight.any():
            self.lines.append(
                f"The length of {_many(int(straight.sum()), 'link')} is taken as the great circle; "
                "real routes are longer."
            )
        if unplaced.any():
            self.lines.append(
                f"For {self._counted(unplaced)} to sites with no coordinates it is taken as "
                f"{typical:,} km, the median of the others."
            )

    def use_figure(self, kind: Kind, figure: Amount) -> bool:
        """Returns whether any element was left for it."""
        if (where := self._missing_of(kind)).any():
            self._fill(where, float(figure), float(1 - Fraction(figure)))
            percent = show_number(amount(Fraction(figure) * 100))
            self.lines.append(f"Assumed for {self._counted(where)}: up {percent}% of the time.")
        return bool(where.any())

    def unrated(self) -> tuple[Note, ...]:
        """Notes on nodes and groups without a rate. Links, or all that can fail, must have one."""
        notes = []
        for kind in KINDS:
            if not (where := self._missing_of(kind)).any():
                continue
            first = Elements(self._network, np.flatnonzero(where))[0]
            name = f"{first.source} to {first.target}" if kind == "link" else first.id
            lacking = "failure rate, length or coordinates" if kind == "link" else "failure rate"
            example = f"{'such as ' if where.sum() > 1 else ''}{quoted(name)}"
            text = f"There is no {lacking} for {self._counted(where)} ({example})"
            remedy = Remedy(f"Give one availability for such {kind}s", f"{kind}_availability")
            if kind == "link" or (self._missing == self._can_fail).all():
                raise InputError(f"{text}.", remedy)
            notes.append(Note(f"{text}: taken as never failing.", remedy))
        return tuple(notes)

    @property
    def _repairs(self) -> str:
        return f"{_many(self._repair, 'hour')} a repair"

    def _fill(self, where: Mask, up: Floats | float, down: Floats | float) -> None:
        """Set rates from the times spent up and down, in any unit."""
        self.up[where], self.down[where] = up / (up + down), down / (up + down)
        self._missing = self._missing & ~where

    def _missing_of(self, kind: Kind) -> Mask:
        where, span = np.zeros_like(self._missing), self._numbering.span(kind)
        where[span] = self._missing[span]
        return where

    def _counted(self, where: Mask) -> str:
        counts = ((int(where[self._numbering.span(kind)].sum()), kind) for kind in KINDS)
        return " and ".join(_many(count, kind) for count, kind in counts if count)


def _many(count: Amount, noun: str) -> str:
    return f"{show_number(count)} {noun}{'' if count == 1 else 's'}"
