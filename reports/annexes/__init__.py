"""Annexes 1-10 in their official forms. The Georgian titles and headings are the resolution's own."""

from django.utils.translation import gettext as _


def annex_label(number: int) -> str:
    return _("Annex %(number)s") % {"number": number}
