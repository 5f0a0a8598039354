"""The claims that need no calculation: the limits, and the annexes against one another."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isclose

from django.utils.translation import gettext as _

from inventory.catalogue import other_limits
from inventory.document import Substance
from inventory.importing.annexes import Amount
from inventory.importing.grid import text_of
from inventory.importing.units import split_cell
from review.outside.claim import Claim
from review.outside.printed import Entry
from review.outside.rebuilding import Dossier
from review.outside.sheets import figure_in


@dataclass(frozen=True)
class Sum:
    """`rounding` is half a last digit for each printed term."""

    value: float = 0.0
    rounding: float = 0.0
    is_whole: bool = True

    def __add__(self, other: "Sum") -> "Sum":
        return Sum(self.value + other.value, self.rounding + other.rounding, self.is_whole and other.is_whole)


def sum_claims(dossier: Dossier, catalogue: Mapping[str, Substance]) -> list[Claim]:
    return [*_limits(dossier, catalogue), *_balance(dossier), *_norms(dossier)]


def _limits(dossier: Dossier, catalogue: Mapping[str, Substance]) -> Iterator[Claim]:
    for entry in dossier.limits:
        own, listed = dossier.document.substance_by_code.get(entry.code), catalogue.get(entry.code)
        claimed, usual = (substance.mpc_mg_m3 if substance else None for substance in (own, listed))
        agrees, note = None, ""
        if not usual:
            note = _("The list of substances has no limit for this code.")
        elif claimed is None:
            note = _("The dossier prints no limit that can be read.")
        elif isclose(claimed, usual):
            agrees = True
        elif listed and any(isclose(claimed, other) for other in other_limits(listed)):
            note = _("Another list gives this limit. Check it against the official one.")
        else:
            agrees = False
        figures = {"claimed": claimed, "computed": usual, "agrees": agrees, "note": note}
        yield _claim(3, entry, "once", _("The list of substances"), figures)


def _claim(annex: int, entry: Entry, key: str, basis: str, figures: Mapping[str, object]) -> Claim:
    place = {"annex": annex, "code": entry.code or entry.name, "column": entry.columns[key], "where": entry.where}
    return Claim.model_validate({**place, "basis": basis, **figures})


def _printed(amount: Amount, name: str, value: float | None) -> Sum:
    """A column in another unit has its last digit in that unit."""
    cell = amount.line.values.get(name) if amount.line else None
    figure = figure_in(split_cell(text_of(cell))[0], "") if cell is not None else None
    if value is None or figure is None:
        return Sum(value or 0.0, 0.0, is_whole=value is not None or cell is None)
    return Sum(value, figure.rounding * (value / figure.value if figure.value else 1.0))


def _by_code(terms: Iterable[tuple[str, Sum]]) -> dict[str, Sum]:
    sums: dict[str, Sum] = defaultdict(Sum)
    for code, term in terms:
        sums[code] += term
    return dict(sums)


def _amounts(amounts: Sequence[Amount], name: str) -> dict[str, Sum]:
    return _by_code((amount.code, _printed(amount, name, getattr(amount, name))) for amount in amounts if amount.code)


def _captured(generated: Amount, dossier: Dossier) -> Sum:
    same = [c for c in dossier.amounts["6"] if (c.source, c.code) == (generated.source, generated.code)]
    units = [g for g in dossier.amounts["4"] if (g.source, g.code) == (generated.source, generated.code)]
    own = [c for c in same if len(units) == 1 or c.unit.get("number") in (None, generated.unit.get("number"))]
    numbers = {None, *(unit.unit.get("number") for unit in units)}
    if not own:
        return Sum(is_whole=all(c.unit.get("number") in numbers for c in same))
    percents = own[0].cleaning or {}
    name = "design_percent" if percents.get("actual_percent") is None else "actual_percent"
    tonnes, percent = _printed(generated, "t_year", generated.t_year), _printed(own[0], name, percents.get(name))
    # What is captured is printed as the difference of two rounded amounts.
    rounding = 2 * tonnes.rounding + tonnes.value * percent.rounding / 100
    return Sum(tonnes.value * percent.value / 100, rounding, len(own) == 1 and percents.get(name) is not None)


def _compared(annex: int, entry: Entry, key: str, basis: str, terms: Sum, excuse: str = "") -> Claim:
    """`excuse` is what could explain a lower figure."""
    figure = entry.figures[key]
    claimed, rounding = (figure.value, figure.rounding) if figure else (0.0, 0.0)
    agrees: bool | None = abs(claimed - terms.value) <= (rounding + terms.rounding) * (1 + 1e-9) + 1e-12 * terms.value
    note = ""
    if not agrees and not entry.code:
        agrees, note = None, _("It is not known which substance this row means.")
    elif not agrees and figure is None and key != "captured":
        agrees, note = None, _("The dossier prints no figure here that can be read.")
    elif not agrees and not terms.is_whole:
        agrees, note = None, _("Not every row of the other annex could be read or matched.")
    elif not agrees and excuse and claimed < terms.value:
        agrees, note = None, excuse
    figures = {"claimed": figure and figure.value, "computed": float(f"{terms.value:.12g}"), "agrees": agrees}
    return _claim(annex, entry, key, basis, figures | {"note": note})


def _balance(dossier: Dossier) -> Iterator[Claim]:
    generated, emitted = (_amounts(dossier.amounts[kind], "t_year") for kind in "45")
    captured = _by_code((amount.code, _captured(amount, dossier)) for amount in dossier.amounts["4"])
    has_devices = bool(dossier.amounts["6"])
    for entry in dossier.balance:
        if generated:
            yield _compared(7, entry, "generated", _sum_of(4), generated.get(entry.code, Sum()))
            caught = captured.get(entry.code, Sum()) + Sum(is_whole=has_devices)
            yield _compared(7, entry, "captured", _("Annexes 4 and 6"), caught)
        terms = emitted.get(entry.code, Sum())
        # Column 9 is itself the difference of columns 3 and 7.
        parts = [entry.figures[key] for key in ("generated", "captured")] if entry.figures["captured"] else []
        yield _compared(7, entry, "emitted", _sum_of(5), terms + Sum(0, sum(p.rounding for p in parts if p)))


def _sum_of(annex: int) -> str:
    return _("The sum of annex %(number)s") % {"number": annex}


def _norms(dossier: Dossier) -> Iterator[Claim]:
    cut = _("The dossier states a cut, so its norms may be below its emissions.") if dossier.states_cut else ""
    is_named = all(entry.code for entry in dossier.source_norms)
    for key in ("g_s", "t_year"):
        emitted = _amounts(dossier.amounts["5"], key)
        by_source = _by_code((entry.code, _term(entry, key)) for entry in dossier.source_norms)
        for entry in dossier.plant_norms:
            if by_source:
                yield _compared(10, entry, key, _sum_of(9), by_source.get(entry.code, Sum(is_whole=is_named)))
            terms = emitted.get(entry.code, Sum())
            # A norm may be rounded down, to stay within the limit.
            yield _compared(10, entry, key, _sum_of(5), terms + Sum(0, by_source.get(entry.code, Sum()).rounding), cut)
    named = {entry.code for entry in dossier.plant_norms}
    for code, terms in _amounts(dossier.amounts["5"], "g_s").items() if dossier.plant_norms else ():
        if code not in named:
            note = _("Annex 5 has this substance, but no row of this annex was recognised as it.")
            lacking = {"claimed": None, "computed": terms.value, "agrees": None, "note": note}
            first = dossier.plant_norms[0]
            yield _claim(10, Entry(code, "", first.where, {}, first.columns), "g_s", _sum_of(5), lacking)


def _term(entry: Entry, key: str) -> Sum:
    figure = entry.figures[key]
    return Sum(figure.value, figure.rounding) if figure else Sum(is_whole=False)
