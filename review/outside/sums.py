"""The claims that need no calculation: the limits, and the annexes against one another."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import isclose

from inventory.catalogue import other_limits
from inventory.document import Substance
from inventory.importing.annexes import Amount
from inventory.importing.grid import text_of
from inventory.importing.units import split_cell
from review.outside.claim import Basis, Claim, Lacking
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


def _agree(one: Sum, other: Sum) -> bool:
    return abs(one.value - other.value) <= (one.rounding + other.rounding) * (1 + 1e-9) + 1e-12 * abs(one.value)


def sum_claims(dossier: Dossier, catalogue: Mapping[str, Substance]) -> list[Claim]:
    return [*_limits(dossier, catalogue), *_balance(dossier), *_norms(dossier)]


def _limits(dossier: Dossier, catalogue: Mapping[str, Substance]) -> Iterator[Claim]:
    for entry in dossier.limits:
        own, listed = dossier.document.substance_by_code.get(entry.code), catalogue.get(entry.code)
        claimed, usual = (substance.mpc_mg_m3 if substance else None for substance in (own, listed))
        lacking: Lacking | None = None
        if not (listed and usual):
            lacking = "listed limit"
        elif claimed is None:
            lacking = "figure"
        elif not isclose(claimed, usual) and any(isclose(claimed, other) for other in other_limits(listed)):
            lacking = "official list"
        yield entry.claim(3, "once", "list", claimed, usual, isclose(claimed or 0, usual or 0), lacking)


def _printed(amount: Amount, name: str, value: float | None) -> Sum:
    """A column in another unit has its last digit in that unit."""
    cell = amount.line.values.get(name) if amount.line else None
    figure = figure_in(split_cell(text_of(cell))[0]) if cell is not None else None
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


def _compared(annex: int, entry: Entry, key: str, basis: Basis, terms: Sum, may_be_cut: bool = False) -> Claim:
    figure = entry.figures[key]
    claimed, rounding = (figure.value, figure.rounding) if figure else (0.0, 0.0)
    agrees = _agree(terms, Sum(claimed, rounding))
    excuses: dict[Lacking, bool] = {
        "substance": not entry.code,
        "figure": figure is None and key != "captured",
        "terms": not terms.is_whole,
        "cut": may_be_cut and claimed < terms.value,
    }
    lacking = None if agrees else next((excuse for excuse, holds in excuses.items() if holds), None)
    computed = float(f"{terms.value:.12g}")
    return entry.claim(annex, key, basis, figure.value if figure else None, computed, agrees, lacking)


def _balance(dossier: Dossier) -> Iterator[Claim]:
    generated, emitted = (_amounts(dossier.amounts[kind], "t_year") for kind in "45")
    captured = _by_code((amount.code, _captured(amount, dossier)) for amount in dossier.amounts["4"])
    has_devices = bool(dossier.amounts["6"])
    for entry in dossier.balance:
        if generated:
            yield _compared(7, entry, "generated", "annex 4", generated.get(entry.code, Sum()))
            caught = captured.get(entry.code, Sum()) + Sum(is_whole=has_devices)
            yield _compared(7, entry, "captured", "annexes 4 and 6", caught)
        terms = emitted.get(entry.code, Sum())
        # Column 9 is itself the difference of columns 3 and 7.
        parts = [entry.figures[key] for key in ("generated", "captured")] if entry.figures["captured"] else []
        yield _compared(7, entry, "emitted", "annex 5", terms + Sum(0, sum(p.rounding for p in parts if p)))


def _norms(dossier: Dossier) -> Iterator[Claim]:
    cut = dossier.states_cut
    is_named = all(entry.code for entry in dossier.source_norms)
    for key in ("g_s", "t_year"):
        of_annex_5 = [(a.code, a.source, _printed(a, key, getattr(a, key))) for a in dossier.amounts["5"] if a.code]
        of_annex_9 = [(entry.code, entry.source, _term(dossier, entry, key)) for entry in dossier.source_norms]
        emitted, by_source = (_of_the_plant(dossier, key, terms) for terms in (of_annex_5, of_annex_9))
        for entry in dossier.plant_norms:
            if by_source:
                yield _compared(10, entry, key, "annex 9", by_source.get(entry.code, Sum(is_whole=is_named)))
            terms = emitted.get(entry.code, Sum())
            # A norm may be rounded down, to stay within the limit.
            yield _compared(10, entry, key, "annex 5", terms + Sum(0, by_source.get(entry.code, Sum()).rounding), cut)
    named = {entry.code for entry in dossier.plant_norms}
    for code, terms in _amounts(dossier.amounts["5"], "g_s").items() if dossier.plant_norms else ():
        if code not in named:
            missing = replace(dossier.plant_norms[0], code=code)
            yield missing.claim(10, "g_s", "annex 5", None, terms.value, False, "row")


def _of_the_plant(dossier: Dossier, quantity: str, terms: Sequence[tuple[str, str, Sum]]) -> dict[str, Sum]:
    """The sums of (code, source, term) by code. A g/s is the most that the dossier's sets allow at one time."""
    sums = _by_code((code, term) for code, _source, term in terms)
    taking_turns = {emission.substance for emission in dossier._emissions if emission.mode and quantity == "g_s"}
    for code in sums.keys() & taking_turns:
        idle = dossier._idle_g_s(code, [(source, term.value) for key, source, term in terms if key == code])
        in_modes = {e.source.number for e in dossier._emissions if e.mode and e.substance == code}
        # A source's part is found from three rounded figures: its own, its mode's and its largest mode's.
        parts = sum(term.rounding for key, source, term in terms if key == code and source in in_modes)
        sums[code] += Sum(-idle, 2 * parts)
    return sums


def _term(dossier: Dossier, entry: Entry, key: str) -> Sum:
    """A source with only salvos has a dash for its g/s."""
    if figure := entry.figures[key]:
        return Sum(figure.value, figure.rounding)
    own = [e for e in dossier._emissions if (e.source.number, e.substance) == (entry.source, entry.code)]
    return Sum(is_whole=key == "g_s" and bool(own) and all(emission.is_salvo for emission in own))
