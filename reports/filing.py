"""What a reviewer would miss in the dossier. None of it bears on a result, so it is said only before filing."""

import re
from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext as _

from dispersion.result import Result
from inventory._filing_kinds import as_filed, is_checked_for
from inventory.document import Document
from inventory.findings import Finding, warning
from inventory.formatting import plain
from inventory.plan import placement
from reports._picture_tags import captions_without_picture
from reports._printing import MOST_SIGNS_NAMED as MOST_SIGNS_NAMED
from reports._printing import printed_texts, unprintable_texts
from reports.own_tables import MOST_COLUMNS, has_too_wide_table, refers_to_table
from reports.own_text import own_texts
from reports.title_page import town_of

_MOST_FIELDS_NAMED = 20
MOST_YEARS_APART = 2
_INVENTED = re.compile(
    "for illustration only|an invented value|Invented picture|მხოლოდ მაგალითისთვის|გამოგონილი სიდიდე"
)


def gaps_before_filing(document: Document, result: Result | None = None) -> list[Finding]:
    found = [*_unwritten(document), *_pictures(document), *signs_without_font(document, result), *_own_tables(document)]
    found += islice(_left_from_template(document), _MOST_FIELDS_NAMED)
    return [finding for finding in found if is_checked_for(document, finding.code, finding.place)]


def _unwritten(document: Document) -> Iterator[Finding]:
    text = document.dossier
    if not text.process_text:
        message = _("The process is not described, so the dossier only lists the units. A description is required.")
        yield warning("no_process_text", "dossier.process_text", message)
    if not text.prospects_text:
        message = _(
            "No development prospects are entered, so the dossier says that it does not allow for further development."
        )
        yield warning("no_prospects", "dossier.prospects_text", message)
    if document.climate.relief > 1 and not text.relief_basis:
        message = _("η is %(relief)s. State which maps were used to find it, as article 6 requires.")
        yield warning("no_relief_basis", "dossier.relief_basis", message, relief=plain(document.climate.relief))
    if text.year is not None and abs(text.year - document.first_year) > MOST_YEARS_APART:
        message = _("The year on the title page is %(year)s, but the norms start in %(first)s.")
        yield warning("title_year", "dossier.year", message, year=text.year, first=document.first_year)
    if not town_of(as_filed(document)):
        yield warning("no_town", "dossier.town", _("The town is missing from the title page."))


def _left_from_template(document: Document) -> Iterator[Finding]:
    message = _(
        "This text is left from the template or example. The dossier will print that the data are invented. Enter "
        "the real data, and replace this text."
    )
    for place, text in printed_texts(document):
        if _INVENTED.search(text):
            yield warning("left_from_template", place, message)


def _pictures(document: Document) -> Iterator[Finding]:
    """Either picture stands in for the other."""
    if not (placement(document.plan) or placement(document.situation)):
        message = _(
            "The maps have no picture under them, so they show only what you have drawn. Add a site plan or a map, and "
            "set its position."
        )
        yield warning("no_picture", "plan", message)


def signs_without_font(document: Document, result: Result | None = None) -> Iterator[Finding]:
    """With any of these there can be no PDF. The result tells which answers are printed."""
    for place, problem in islice(unprintable_texts(document, result), _MOST_FIELDS_NAMED):
        yield warning("missing_sign", place, problem)


def _own_tables(document: Document) -> Iterator[Finding]:
    for name, written in own_texts(document).items():
        if refers_to_table(written):
            message = _(
                "Your text refers to a table by its number, but the dossier numbers its tables automatically. Check "
                "the number."
            )
            yield warning("table_number", f"dossier.{name}", message)
        for caption in captions_without_picture(document.dossier, written):
            message = _("Your text has the tag of the picture “%(name)s”, which was deleted. Nothing is printed there.")
            yield warning("deleted_picture", f"dossier.{name}", message, name=caption[:100])
        if has_too_wide_table(written):
            message = _(
                "A table has more than %(count)s columns, so it is printed as plain text. Split it into smaller tables."
            )
            yield warning("wide_table", f"dossier.{name}", message, count=MOST_COLUMNS)
