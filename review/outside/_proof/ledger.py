"""Annexes 4, 5, 7, 9 and 10 repeat each other. This is what each of them says of a substance and of a source."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from inventory.importing.annexes import Amount
from inventory.importing.headings import AMOUNTS
from review.outside._forms import _term as _term_of_form
from review.outside.claim import Lead, Spot
from review.outside.printed import Entry
from review.outside.rebuilding import Dossier
from review.outside.sheets import spot_of_row
from review.outside.sums import Sum, _agree, _by_code, _captured, _of_the_plant, _printed, _term

BY_SOURCE = (4, 5, 9)
MOST_LEADS = 3


@dataclass(frozen=True)
class Posting:
    """What one row says that a source emits, by quantity."""

    source: str
    code: str
    spots: dict[str, Spot]
    emitted: dict[str, Sum]
    unit: int | None = None

    @property
    def spot(self) -> Spot:
        return self.spots["t_year"].model_copy(update={"column": ""})


def exceeds(one: Sum, other: Sum) -> bool:
    return one.value > other.value and not _agree(one, other)


def _figure(entry: Entry, key: str) -> Sum:
    figure = entry.figures[key]
    return Sum(figure.value, figure.rounding) if figure else Sum(is_whole=False)


def adds_up(balance: Entry) -> bool:
    """Whether annex 7's row is right in itself. Then no single cell of it was changed."""
    generated, captured, emitted = (_figure(balance, key) for key in ("generated", "captured", "emitted"))
    return generated.is_whole and emitted.is_whole and _agree(generated, captured + emitted)


@dataclass(frozen=True)
class Ledger:
    dossier: Dossier

    @cached_property
    def postings(self) -> dict[int, list[Posting]]:
        """Of the annexes that list sources and were found."""
        dossier = self.dossier
        found = {annex: [self._of_amount(a, annex) for a in dossier.amounts[str(annex)] if a.code] for annex in (4, 5)}
        found[9] = [
            Posting(e.source, e.code, {q: e.spot_of(q) for q in AMOUNTS}, {q: _term(dossier, e, q) for q in AMOUNTS})
            for e in dossier.source_norms
            if e.code
        ]
        return {annex: own for annex, own in found.items() if own or annex == 5}

    def _of_amount(self, amount: Amount, annex: int) -> Posting:
        assert amount.line
        table, y = amount.line.table, amount.line.y
        spots = {q: spot_of_row(table.grid, y, table.fields.index(q) if q in table.fields else None) for q in AMOUNTS}
        emitted = {q: _printed(amount, q, getattr(amount, q)) for q in AMOUNTS}
        if annex == 4:
            captured = _captured(amount, self.dossier)
            left = emitted["t_year"] + Sum(-captured.value, captured.rounding, captured.is_whole)
            emitted = {"t_year": left, "g_s": Sum(is_whole=False)}
        return Posting(amount.source, amount.code, spots, emitted, amount.unit.get("number"))

    @cached_property
    def totals(self) -> dict[tuple[str, str], dict[int, Sum]]:
        """By code and quantity, each annex's total. Annex 5 always has one, which may be zero."""
        found: dict[tuple[str, str], dict[int, Sum]] = defaultdict(lambda: {5: Sum()})
        for quantity in AMOUNTS:
            by_annex = {annex: self.sums_of(own, quantity) for annex, own in self.postings.items()}
            by_annex[10] = {entry.code: _figure(entry, quantity) for entry in self.dossier.plant_norms}
            if quantity == "t_year":
                by_annex[7] = {entry.code: _figure(entry, "emitted") for entry in self.dossier.balance}
                by_annex[7] |= {code: _term_of_form(line, "emitted") for code, line in self.dossier._form_4}
            for annex, sums in sorted(by_annex.items()):
                for code, total in sums.items():
                    if code and (total.is_whole or annex == 5):
                        found[code, quantity][annex] = total
        return dict(found)

    def sums_of(self, postings: Sequence[Posting], quantity: str) -> dict[str, Sum]:
        return _of_the_plant(self.dossier, quantity, [(p.code, p.source, p.emitted[quantity]) for p in postings])

    def witnesses(self, code: str, quantity: str, annexes: Iterable[int] = (7, 9, 10)) -> dict[int, Sum]:
        """The totals that annex 5's sum should equal. After a reduction, a lower norm says nothing about it."""
        totals = self.totals.get((code, quantity), {})
        is_cut = self.dossier.states_cut
        own = {annex: totals[annex] for annex in annexes if annex in totals}
        return {annex: t for annex, t in own.items() if not (is_cut and annex > 8 and exceeds(totals[5], t))}

    def is_vouched_for(self, code: str, annexes: Iterable[int] = (7, 10)) -> bool:
        """Whether annex 5's sums equal a total in each quantity that has one."""
        found = [(self.totals[code, q][5], own) for q in AMOUNTS if (own := self.witnesses(code, q, annexes))]
        return bool(found) and all(any(_agree(read, total) for total in own.values()) for read, own in found)

    def lead_to(self, code: str, quantity: str, one: int, other: int) -> Lead | None:
        """The sources on which two annexes differ, if they are few."""
        rows = [[p for p in self.postings.get(annex, ()) if p.code == code] for annex in (one, other)]
        first, second = (_by_code((p.source, p.emitted[quantity]) for p in own) for own in rows)
        sources = [
            source
            for source in {**first, **second}
            if (pair := (first.get(source, Sum()), second.get(source, Sum()))) and (pair[0] + pair[1]).is_whole
            if not _agree(*pair)
        ]
        if not (first and second and 0 < len(sources) <= MOST_LEADS):
            return None
        spots = [p.spots[quantity] for source in sources for own in rows for p in own if p.source == source]
        amounts = (
            (source, (one, first.get(source, Sum()).value), (other, second.get(source, Sum()).value))
            for source in sources
        )
        return Lead(sources=tuple(sources), spots=tuple(spots[: 2 * MOST_LEADS]), amounts=tuple(amounts))
