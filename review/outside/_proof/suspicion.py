"""A reason to distrust ZDG's own reading of a dossier, and the claims that depend on that reading."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal

from django.utils.translation import gettext as _

from dispersion.result import Part
from inventory.formatting import plain
from inventory.importing._gaps import Reason, reason_in_words
from inventory.values import quoted
from review.outside.claim import Basis, Claim, Lead

Kind = Literal["cell", "gap", "text", "page break", "source", "twice", "uncounted", "caption", "sum"]
CONFIRMED = "right"
# The annexes whose rows are added up for a claim. Forms 1 to 4 are read as annexes 4 to 7.
_ADDED_UP: dict[Basis, set[int]] = {
    "annex 4": {4},
    "form 1": {4},
    "annex 5": {5},
    "form 2": {5},
    "annex 9": {9},
    "annexes 4 and 6": {4, 6},
    "forms 1 and 3": {4, 6},
}


def table_name(annex: int, is_form: bool) -> str:
    if is_form and 4 <= annex <= 7:
        return _("Form %(number)s") % {"number": annex - 3}
    return _("Annex %(number)s") % {"number": annex}


class Suspicion(Part):
    """It is kept in no language, except a cell's `fault`."""

    kind: Kind
    annex: int
    lead: Lead
    others: tuple[int, ...] = ()  # the annexes that say otherwise
    codes: tuple[str, ...] = ()
    quantity: str = ""
    figures: tuple[float, ...] = ()  # as read, and as the others give it
    text: str = ""  # of a cell
    fault: str = ""
    reason: Reason | None = None
    is_form: bool = False
    affects_verdict: bool = False
    affects_norms: bool = False  # those that an approval would grant
    is_confirmed: bool = False  # A person compared the reading with the original, and found it right.

    @property
    def key(self) -> str:
        """Of the answer that settles it. A confirmation lapses when what was confirmed changes."""
        if self.kind == "cell":
            return next((spot.address for spot in self.lead.spots if spot.column), "")
        facts = self.model_dump_json(exclude={"affects_verdict", "affects_norms", "is_confirmed"})
        return f"reading-{hashlib.sha256(facts.encode()).hexdigest()[:8]}"

    def __str__(self) -> str:
        unit = _("g/s") if self.quantity == "g_s" else _("t/year")
        read, expected = (f"{plain(figure, 7)} {unit}" for figure in self.figures or (0, 0))
        values = {
            "others": ", ".join(table_name(other, self.is_form) for other in self.others),
            "sources": self.lead.sources_in_words,
            "codes": ", ".join(self.codes),
            "reason": reason_in_words(self.reason) if self.reason else "",
            "text": quoted(self.text),
        }
        sentence = self._sentence % (values | {"read": read, "expected": expected, "fault": self.fault})
        place = self.lead.places_in_words if self.kind != "source" else ""
        return f"{table_name(self.annex, self.is_form)}{f' ({place})' if place else ''}: {sentence}"

    @property
    def _sentence(self) -> str:
        if self.kind == "cell" and not self.key:
            return "%(fault)s"
        if self.kind == "sum" and not self.figures:
            return _(
                "For %(codes)s, the rows that ZDG read here and in annex 6 differ from these, which agree: %(others)s."
            )
        if self.kind == "twice" and self.codes:
            return _("ZDG takes several rows as %(codes)s. They may be different substances, or parts of a total.")
        if self.kind == "source" and self.codes:
            return _("ZDG found no row for %(codes)s of these sources: %(sources)s. They are listed in: %(others)s.")
        return {
            "cell": _("ZDG cannot use the cell “%(text)s”. %(fault)s"),
            "gap": _("%(reason)s Some rows may be missing from the reading."),
            "text": _("%(reason)s It may give a reduction, operating modes or a limit for %(codes)s."),
            "page break": _(
                "The other annexes do not confirm the sums of the rows that ZDG read. A page of this table may be "
                "missing."
            ),
            "source": _("ZDG found no row for these sources: %(sources)s. They are listed in: %(others)s."),
            "twice": _("These sources have the same substance on two pages: %(sources)s. A page may be repeated."),
            "uncounted": _("The totals agree only without these sources: %(sources)s. They may be a neighbour's."),
            "caption": _("ZDG took these sources as a neighbour's, but the totals may include them: %(sources)s."),
            "sum": _("For %(codes)s, the rows that ZDG read give %(read)s, but %(expected)s is given in: %(others)s."),
        }[self.kind]

    @property
    def option(self) -> str:
        """What the command takes to settle it."""
        return self.key and f"--answer {self.key}={'TEXT' if self.kind == 'cell' else CONFIRMED}"

    def as_data(self) -> dict[str, Any]:
        data = self.model_dump(include={"kind", "annex", "codes", "is_confirmed", "is_form"})
        data["annex"] -= 3 * (self.is_form and 4 <= self.annex <= 7)
        return data | self.lead.as_data() | {"key": self.key, "message": str(self)}


@dataclass(frozen=True)
class Case:
    """A suspicion with its reach. A sum may be too low in the `short` annexes, and too high in the `surplus` ones."""

    suspicion: Suspicion
    short: Collection[int] = ()
    surplus: Collection[int] = ()
    codes: Collection[str] | None = None  # None for all
    quantity: str = ""  # empty for both
    shares: Collection[str] | None = ()  # the substances whose dispersion is in doubt; None for all
    is_always_told: bool = False  # and otherwise only if it explains a figure that would be false

    def covers(self, claim: Claim) -> bool:
        if self.suspicion.kind == "cell" and claim.spot.address == self.suspicion.key:
            return True
        if claim.basis in ("line", "settlement"):
            return self.shakes(claim.code)
        if claim.basis == "list":
            return self.suspicion.annex == 3 and claim.code in (self.shares or ())
        quantity = "g_s" if claim.quantity == "g_s" else "t_year"
        if claim.agrees or self.quantity not in ("", quantity) or claim.code not in (self.codes or [claim.code]):
            return False
        suspected = self.short if (claim.claimed or 0) > (claim.computed or 0) else self.surplus
        return not _ADDED_UP.get(claim.basis, set()).isdisjoint(suspected)

    def shakes(self, criterion: str) -> bool:
        return self.shares is None or not set(criterion.split("+")).isdisjoint(self.shares)
