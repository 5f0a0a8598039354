"""A checked dossier in words and tables, for the command line and the pages alike."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from inventory._filing_kinds import kind_of
from inventory.document import Document
from inventory.formatting import DASH, plain, share
from reports.blocks import Block, Cell, Heading, Paragraph, Row, Table, code, heads, number, text
from reports.study import criterion_title
from review.outside._proof.suspicion import table_name
from review.outside.checking import Checked
from review.outside.claim import Claim
from review.outside.supplying import absent_in_words

ANNEXES = range(1, 11)


def standing_in_words(checked: Checked) -> str:
    counts = {
        "false": len(checked.false_claims),
        "open": sum(claim.agrees is None for claim in checked.claims),
        "all": len(checked.claims),
    }
    sentences = [_("Figures checked: %(all)s. False: %(false)s. Neither confirmed nor false: %(open)s.") % counts]
    expected, words = ANNEXES, _("These annexes were not found, or are empty: %(numbers)s.")
    if not kind_of(checked.document).has_dispersion:
        expected, words = range(1, 5), _("These forms were not found, or are empty: %(numbers)s.")
    if missing := ", ".join(str(number) for number in expected if number not in checked.annexes):
        sentences.append(words % {"numbers": missing})
    return " ".join(sentences)


def computed_in_words(claim: Claim) -> str:
    if claim.annex != 8:
        return plain(claim.computed, 4 if claim.quantity == "percent" else 7)
    return "–".join(share(value) for value in (claim.computed, claim.computed_high) if value is not None) or DASH


def _claimed_in_words(claim: Claim) -> str:
    return f"{'<' * claim.is_bound}{plain(claim.claimed)}"


def false_claim_in_words(claim: Claim, document: Document) -> str:
    sentence = _(
        "Annex %(annex)s, column %(column)s (%(where)s), gives %(claimed)s for %(code)s, but the check gives "
        "%(computed)s. Basis: %(basis)s."
    )
    if claim.is_form:
        sentence = _(
            "Form %(annex)s, column %(column)s (%(where)s), gives %(claimed)s for %(code)s, but the check gives "
            "%(computed)s. Basis: %(basis)s."
        )
    is_named = set(claim.code.split("+")) <= document.substance_by_code.keys()
    values = {"claimed": f"{_claimed_in_words(claim)} {claim.unit}", "basis": claim.basis_in_words}
    values |= {"computed": f"{computed_in_words(claim)} {claim.unit}"}
    values |= {"code": criterion_title(document, claim.code) if is_named else claim.code}
    return " ".join([sentence % (dict(claim) | values | {"where": claim.spot}), *_evidence(claim)])


def _evidence(claim: Claim) -> Iterator[str]:
    """What else shows that a figure is false."""
    if claim.agrees is False and claim.lead:
        yield _("The tables differ in these rows: %(place)s.") % {"place": claim.lead}
        for source, *pair in claim.lead.amounts:
            amounts = (f"{table_name(annex, claim.is_form)} – {plain(value, 7)} {claim.unit}" for annex, value in pair)
            yield _("The emission of %(source)s: %(amounts)s.") % {"source": source, "amounts": "; ".join(amounts)}
    if claim.also:
        name = _("form %(annex)s, column %(column)s") if claim.is_form else _("annex %(annex)s, column %(column)s")
        checks = dict.fromkeys(
            f"{name % dict(other)}{f', {other.code}' * (other.code != claim.code)} ({other.basis_in_words})"
            for other in claim.also
        )
        yield _("These checks fail for the same reason: %(checks)s.") % {"checks": "; ".join(checks)}


def claims_table(claims: Sequence[Claim]) -> Table:
    """The false ones first."""
    groups: list[list[Row]] = []
    for title, agrees in ((_("False"), False), (_("Neither confirmed nor false"), None), (_("Confirmed"), True)):
        if rows := [_row(claim) for claim in claims if claim.agrees is agrees]:
            groups += [[[Cell(title, "band", columns=7)], rows[0]], *([row] for row in rows[1:])]
    return Table(_("The dossier's figures"), [heads(*_titles(claims))], groups)


def _titles(claims: Sequence[Claim]) -> list[str]:
    label = pgettext("of an inventory report", "Form") if any(claim.is_form for claim in claims) else _("Annex")
    return [label, _("Column"), _("Code"), _("The dossier says"), _("The check gives"), _("Basis"), _("Where")]


def _row(claim: Claim) -> Row:
    remarks = " ".join(filter(None, [claim.note, *_evidence(claim)]))
    return [
        code(claim.annex),
        code(claim.column),
        text(claim.code.replace("+", " + ")),
        number(_claimed_in_words(claim), claim.agrees is False),
        number(computed_in_words(claim)),
        text(f"{claim.basis_in_words}. {remarks}" if remarks else claim.basis_in_words),
        text(DASH if claim.lacking in ("row", "form row") else claim.spot),
    ]


def _corrections_in_words(checked: Checked) -> dict[str, str]:
    """By the keys of their answers."""
    confirmed = _("The reading was compared with the original and found correct: %(question)s")
    words = {correction.spot.address: str(correction) for correction in checked.corrections}
    return words | {found.key: confirmed % {"question": found} for found in checked.suspicions if found.is_confirmed}


def _reading_blocks(checked: Checked) -> Iterator[Block]:
    """For the command line, which cannot show a page: the rows as they were read, and the answers that change them."""
    questions = [found for found in checked.suspicions if not found.is_confirmed]
    spots = [spot for claim in checked.false_claims for spot in (claim.spot, *(claim.lead.spots if claim.lead else ()))]
    spots += [spot for found in questions for spot in found.lead.spots]
    rows = {row.spot.key: row for table in checked.tables for row in table.rows}
    parts = {
        _("Questions about the reading"): [f"{found} {found.option}".strip() for found in questions],
        _("The rows as ZDG read them"): [
            f"{spot.address} ({spot}): {' | '.join(' '.join(cell.split()) for cell in rows[spot.key].cells)}"
            for spot in dict.fromkeys(spots)
            if spot.key in rows
        ],
        _("Corrections to the reading"): list(_corrections_in_words(checked).values()),
    }
    for title, lines in parts.items():
        if lines:
            yield Heading(title)
            yield from (Paragraph(line, "item") for line in lines)


def checked_blocks(checked: Checked) -> list[Block]:
    return [
        Paragraph(standing_in_words(checked)),
        claims_table(checked.claims),
        *_reading_blocks(checked),
        *([Heading(_("What is missing from the dossier"))] if checked.absent else []),
        *(Paragraph(absent_in_words(absent), "item") for absent in checked.absent),
    ]
