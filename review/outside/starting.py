"""A consultant's new project from the plant's old dossier."""

from datetime import date

from inventory.document import Document
from review.outside.checking import Checked

YEARS_OF_NORMS = 5


def new_project_from(checked: Checked) -> Document:
    """What the check only assumed is left for the consultant to enter, and the groups are the catalogue's again."""
    document = checked.document
    population = None if "background" in checked.absent else document.site.population
    has_years = 9 in checked.annexes or 10 in checked.annexes
    return document.changed(
        first_year=max(document.first_year + YEARS_OF_NORMS * has_years, date.today().year),
        site=document.site.model_copy(update={"population": population or None, "dust_background": "wide"}),
        receptors=() if "houses" in checked.absent else document.receptors,
        groups=None,
    )
