"""Where a row stands on its page, and the places in a file where a table's rows may have been lost."""

from typing import Literal, NamedTuple

from django.utils.translation import gettext as _

Reason = Literal[
    "scan",
    "picture",
    "map",
    "missing",
    "no table",
    "apart",
    "unread",
    "skipped",
    "second",
    "row",
    "repeated",
    "blank",
    "total",
    "part",
    "text",
    "entry",
    "unseen",
]
HARMLESS: tuple[Reason, ...] = ("repeated", "blank", "skipped", "total", "part", "text", "entry", "unseen")


class Box(NamedTuple):
    """In parts of the page's width and height from its top left, once the page is turned clockwise by `turn`."""

    left: float
    top: float
    right: float
    bottom: float
    turn: int = 0  # degrees


class Gap(NamedTuple):
    page: int
    reason: Reason


def reason_in_words(reason: Reason) -> str:
    return {
        "scan": _("This page is a picture or a scan, so ZDG cannot read it."),
        "picture": _("There is a picture where the table could continue. ZDG cannot read pictures."),
        "map": _("This page has so many lines or letters that ZDG treats it as a map."),
        "missing": _("The printed page numbers jump here. Pages may be missing or in the wrong order."),
        "no table": _("There are numbers without ruled lines where the table could continue. They are not read."),
        "apart": _("These rows have no heading, and ZDG could not join them to the table above."),
        "unread": _("ZDG did not read this page, although a table may continue on it."),
        "skipped": _("ZDG found no heading of an annex here, and did not read the tables."),
        "second": _("ZDG has already read an earlier table with these columns."),
        "row": _("This row has numbers, but ZDG could not tell what they belong to."),
        "repeated": _("This page repeats an earlier page, so it is read only once."),
        "blank": _("This page is empty."),
        "total": _("Totals."),
        "part": _("A part of the row above."),
        "text": _("Text only, with no numbers."),
        "entry": _("ZDG does not know the name in this row, and does not use its value."),
        "unseen": _("This row is hidden or struck out."),
    }[reason]
