"""One paper permit as it is typed or imported, and what is wrong with it."""

from collections.abc import Container, Iterator
from datetime import date
from typing import Literal

from django.utils import timezone
from django.utils.translation import gettext as _

from inventory._filing_kinds import FILING_KINDS
from inventory.checks.units import HOURS_IN_LEAP_YEAR
from inventory.document import Code, Document, Enterprise, Name, Number, Part, Site
from inventory.emissions import T_PER_G_S_HOUR
from inventory.formatting import plain
from inventory.project_file import FORMAT
from review.models import ONE_DAY
from review.plants.terms import months_after

EARLIEST = date(1999, 1, 1)
LONGEST_NUMBER = 100
ROUNDING = 1.05


class PaperPermit(Part):
    place: Name = ""  # in its file
    enterprise: Enterprise
    site: Site = Site()
    number: Name
    valid_from: date
    valid_until: date | None = None
    norms: dict[Code, tuple[Number, Number]]  # g/s and t/year
    kind: Literal["norms", "inventory"] = "norms"
    _ends_on: date | None = None  # Of a correction: an annulment or newer norms had ended the permit.

    @property
    def document(self) -> Document:
        first_year = self.valid_from.year
        return Document(
            format=FORMAT, kind=self.kind, enterprise=self.enterprise, site=self.site, first_year=first_year, groups=()
        )

    def faults(self) -> Iterator[str]:
        if not self.enterprise.name:
            yield _("Enter the enterprise's name.")
        if not 0 < len(self.number) <= LONGEST_NUMBER:
            yield _("Enter the permit's number, in at most %(count)s characters.") % {"count": LONGEST_NUMBER}
        latest = months_after(timezone.localdate(), 12)
        if not EARLIEST <= self.valid_from <= latest:
            message = _("%(day)s cannot be the first day of a granted permit. It must be from %(first)s to %(last)s.")
            yield message % {"day": _day(self.valid_from), "first": _day(EARLIEST), "last": _day(latest)}
        elif not (months := FILING_KINDS[self.kind].valid_months):
            if self.valid_until:
                yield _("An inventory report has no expiry date. Leave the last day empty.")
        elif not self.valid_until:
            yield _("Enter the last day of the norms.")
        elif self.valid_until <= self.valid_from:
            yield _("The last day must be later than the first day.")
        elif self.valid_until > months_after(self.valid_from, months) + ONE_DAY:
            message = _("Norms are valid for at most five years, but these dates run from %(first)s to %(last)s.")
            yield message % {"first": _day(self.valid_from), "last": _day(self.valid_until)}
        if not self.norms:
            yield _("Enter the g/s and t/year of at least one substance.")
        for code, amounts in self.norms.items():
            if min(amounts) < 0:
                yield _("The norm of %(code)s is negative. Enter zero or a positive number.") % {"code": code}

    def oddities(self, known_codes: Container[str]) -> Iterator[str]:
        """The paper may really say so."""
        for code, (g_s, t_year) in self.norms.items():
            if code not in known_codes:
                yield _("The list of substances has no code “%(code)s”.") % {"code": code}
            if t_year > ROUNDING * (most := g_s * HOURS_IN_LEAP_YEAR * T_PER_G_S_HOUR):
                message = _("%(tonnes)s t/year is too much: %(g_s)s g/s for %(hours)s hours gives only %(most)s t.")
                values = {"tonnes": plain(t_year), "g_s": plain(g_s), "most": plain(most, 4)}
                yield f"{code}: {message % (values | {'hours': HOURS_IN_LEAP_YEAR})}"


def _day(day: date) -> str:
    return f"{day:%d.%m.%Y}"
