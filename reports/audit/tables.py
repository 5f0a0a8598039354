"""The assumptions and the doubts."""

from django.utils.translation import gettext as _

from dispersion.audit.report import Audit
from dispersion.audit.wording import readings_in_words
from dispersion.result import Assumption
from inventory.document import Document
from inventory.formatting import DASH, share
from inventory.paths import describe
from reports.blocks import Cell, Row, Table, code, head, heads, rounded, simple_table, text

_PAGES = ("enterprise", "site", "climate")


def assumptions(document: Document, audit: Audit) -> Table:
    header = [
        [
            head(_("Assumption"), rows=2),
            head(_("In the project"), rows=2),
            head(_("Conservative assumption"), rows=2),
            head(_("Share of the MPC"), columns=3),
        ],
        heads(_("Code"), _("In the project"), _("Conservative assumption")),
    ]
    groups: list[list[Row]] = []
    for title, is_decisive in (
        (_("Assumptions that decide the verdict"), True),
        (_("Assumptions that do not decide the verdict"), False),
    ):
        rows = [_row(document, found) for found in audit.assumptions if found.decisive == is_decisive]
        groups += [[[Cell(title, "band", columns=6)], rows[0]], *([row] for row in rows[1:])] if rows else []
    notes = [
        _(
            "For each assumption, the control points were calculated again with only that entry replaced by its "
            "conservative value. An assumption decides the verdict if a substance or group then exceeds its limit, "
            "or if one that already exceeds its limit rises by more than 10 percent."
        )
    ]
    if any(_is_lower(found, document.site.limit) for found in audit.assumptions):
        notes.append(_("Where the share falls, the value in the project is already the more conservative of the two."))
    if any(found.kind in ("floors", "buildings") for found in audit.assumptions):
        notes.append(
            _(
                "The shares for floors and buildings are ZDG's own screening, and are not part of the legal method. "
                "ZDG adds to the legal share the increase that the Gaussian model gives in its worst hour."
            )
        )
    if any(found.together_with for found in audit.assumptions):
        notes.append(_("* Calculated together with other assumptions."))
    return Table(_("What the verdict depends on"), header, groups, notes=notes)


def _is_lower(assumption: Assumption, limit: float) -> bool:
    """As printed. Whether the usual F raises or lowers a share depends on the distance, so only the trial tells."""
    before, after = assumption.entered_share or 0.0, assumption.share
    return after is not None and after < before and share(after, limit) != share(before, limit)


def _row(document: Document, assumption: Assumption) -> Row:
    limit, mark = document.site.limit, "*" if assumption.together_with else ""
    return [
        text(place_in_words(document, assumption.place)),
        *map(text, readings_in_words(assumption)),
        text((assumption.code or DASH).replace("+", " + ")),
        rounded(assumption.entered_share, lambda value: share(value, limit)),
        rounded(assumption.share, lambda value: share(value, limit) + mark, assumption.decisive),
    ]


def place_in_words(document: Document, place: str) -> str:
    """What the entry is, without the way to it through the pages."""
    if place == "site.outline":
        return _("The fence")
    first, *rest = describe(document, place).split(" › ")
    items = {"receptors": _("Receptor"), "substances": _("Substance"), "measures": _("Measure")}
    part = place.partition("[")[0].partition(".")[0]
    if rest and part in items:
        return ", ".join([f"{items[part]}: {rest[0]}", *rest[1:]])
    return ", ".join(rest if rest and part in _PAGES else [first, *rest])


def doubts(document: Document, audit: Audit) -> Table:
    rows = [
        [
            code(i),
            text(place_in_words(document, doubt.place)),
            text(doubt.message),
            text(doubt.answer or _("Unanswered")),
        ]
        for i, doubt in enumerate(audit.doubts, start=1)
    ]
    return simple_table(
        _("Points to check and their answers"), ["№", _("Where"), _("Point to check"), _("Answer")], rows
    )
