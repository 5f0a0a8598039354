"""One paper permit as it is typed or imported, and what is wrong with it."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from inventory.document import Code, Document, Enterprise, Name, Number, Part, Site
from inventory.project_file import FORMAT
from review.models import ONE_DAY
from review.terms import VALID_MONTHS, months_after

EARLIEST = date(1999, 1, 1)
LONGEST_NUMBER = 100


class PaperPermit(Part):
    place: Name = ""  # in its file
    enterprise: Enterprise
    site: Site = Site()
    number: Name
    valid_from: date
    valid_until: date
    norms: dict[Code, tuple[Number, Number]]  # g/s and t/year

    @property
    def document(self) -> Document:
        first_year = self.valid_from.year
        return Document(format=FORMAT, enterprise=self.enterprise, site=self.site, first_year=first_year, groups=())

    def faults(self) -> Iterator[str]:
        if not self.enterprise.name:
            yield _("Enter the enterprise's name.")
        if not 0 < len(self.number) <= LONGEST_NUMBER:
            yield _("Enter the permit's number, in at most %(count)s characters.") % {"count": LONGEST_NUMBER}
        if not EARLIEST <= self.valid_from <= months_after(timezone.localdate(), 12):
            yield _("%(day)s cannot be the first day of a permit that was granted.") % {"day": _day(self.valid_from)}
        elif not self.valid_from < self.valid_until <= months_after(self.valid_from, VALID_MONTHS) + ONE_DAY:
            message = _("Norms last up to five years, but these run from %(first)s to %(last)s.")
            yield message % {"first": _day(self.valid_from), "last": _day(self.valid_until)}
        if not self.norms:
            yield _("Enter the norm of at least one substance.")
        for code, amounts in self.norms.items():
            if min(amounts) < 0:
                yield _("The norm of %(code)s is negative.") % {"code": code}


def _day(day: date) -> str:
    return f"{day:%d.%m.%Y}"
