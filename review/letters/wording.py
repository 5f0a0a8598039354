"""A letter's words. They are made in Georgian when the decision is taken, and never again."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain, count

from django.conf import settings
from django.db.models import Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from pydantic import BaseModel

from accounts.models import Organisation
from dispersion._schedule import stages_from
from inventory.findings import refusal
from inventory.formatting import day as day_in_words
from inventory.measures.reach import chosen_measures
from reports.blocks import Table, placed
from reports.chapters._schedule import excess_in_words, schedule_table
from reports.signs import with_known_signs
from reports.study import Study
from review.letters._operation import conditions_of_operation
from review.letters._sentences import SENTENCES
from review.letters.grounds import grounds_of
from review.locks import lock_code
from review.models import Decision, Event, Standing, Submission
from review.plants import holders, permits
from review.plants._names import bare_number, name_key, number_key
from review.plants.register import permit_table

DECISIONS = ("agree", "approve", "return", "reject", "annul", "decline-annulment")
TICKING = ("return", "reject")
# Like "2.", "2)", "2.1.", "(2)", "ა)" or "II.".
_OWN_NUMBER = re.compile(r"\(?(\d{1,2}|[^\W\d]|[IVX]+)\)|([1-9]\d?|[IVX]+)\.(?!\d)|[1-9]\d?(\.\d{1,2})+[.)]?\s")


class Section(BaseModel):
    """Numbered items, or a table whose first row is its heading."""

    title: str
    items: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    is_numbered: bool = True  # If not, its items have their author's own numbers, or none.


class Letter(BaseModel):
    authority: str
    reference: str
    addressee: Sequence[str]
    subject: str
    paragraphs: Sequence[str]
    sections: Sequence[Section]
    signature: str
    closing: Sequence[str] = ()


@dataclass(frozen=True)
class _Wording:
    """All that a letter is made from. A preview and the decision itself make it in the same way."""

    submission: Submission
    action: str
    authority: Organisation
    number: str
    reasons: Sequence[str]
    typed_reasons: str
    conditions: str
    also_annulled: Sequence[Standing]


def reasons_for(submission: Submission, ticked: Sequence[str], text: str) -> list[str]:
    """The ticked grounds in Georgian, and then the reviewer's own, a paragraph each."""
    with translation.override(settings.LANGUAGE_CODE):
        grounds = grounds_of(submission) if ticked else {}
    if not set(ticked) <= grounds.keys():
        raise refusal("unknown_ground", _("This submission has no such point to check or false figure."), "grounds")
    return [*(words for key, words in grounds.items() if key in ticked), *_paragraphs(text)]


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _paragraphs(text: str) -> list[str]:
    """The letter numbers them itself."""
    return [re.sub(r"^\d{1,2}[.)]\s+", "", line) for line in _lines(text)]


def _has_own_numbers(text: str) -> bool:
    return any(_OWN_NUMBER.match(line) for line in _lines(text))


def record_decision(
    event: Event,
    reasons: Sequence[str],
    conditions: str,
    number: str,
    typed_reasons: str = "",
    also_annulled: Sequence[Standing] = (),
) -> None:
    """Without a number from the authority's own register, it gets the year and the log's."""
    assert event.user
    authority = event.user.membership.organisation
    lock_code(f"letters of {authority.pk}")
    number = _free_number(number, authority, str(event.pk))
    parts = (number, reasons, typed_reasons, conditions, also_annulled)
    letter = _letter(_Wording(event.submission, event.action, authority, *parts))
    frozen = {"number": number, "reasons": list(reasons), "letter": letter.model_dump(mode="json")}
    Decision.objects.create(submission=event.submission, event=event, **frozen)


def _free_number(given: str, authority: Organisation, serial: str) -> str:
    """No two of an authority's letters of one year have the same number, however it is spelt."""
    year, given = timezone.localdate().year, with_known_signs(given).strip()
    own = Q(event__organisation_name=authority.name) | Q(event__user__membership__organisation=authority)
    numbers = Decision.objects.filter(own, event__created_at__year=year).values_list("number", flat=True)
    taken = set(map(number_key, numbers))
    if not number_key(given):
        made = chain([f"{year}/{serial}"], (f"{year}/{serial}-{again}" for again in count(2)))
        return next(number for number in made if number_key(number) not in taken)
    if number_key(given) in taken:
        message = _("Another letter from this year already has the number %(number)s.")
        raise refusal("number_taken", message, number=given)
    return given


def _letter(wording: _Wording) -> Letter:
    submission = wording.submission
    with translation.override(settings.LANGUAGE_CODE):
        return Letter(
            authority=wording.authority.name,
            reference=f"№ {bare_number(wording.number)}, {timezone.localdate():%d.%m.%Y}",
            addressee=_addressee(submission),
            subject=SENTENCES[submission.kind]["subject"] % {"name": submission.document.enterprise.name},
            paragraphs=_finding(submission, wording.action),
            sections=[section for section in _sections(wording) if section.items or len(section.rows) > 1],
            closing=_lines(wording.authority.appeal_paragraph),
            signature=_("Position, name and signature"),
        )


def _addressee(submission: Submission) -> list[str]:
    """After a sale it is the buyer, at every step, whatever name the document still has."""
    standing, plant, document = submission.standing, submission.standing.plant, submission.document
    is_buyers = plant.sold_at and (
        standing.approved_on or holders.may_file(submission.project, plant, submission.confirmed_by)
    )
    enterprise = (holders._for_buyer(plant, document) if is_buyers else document).enterprise
    holder = plant.holder if is_buyers else enterprise.name
    is_own = enterprise == document.enterprise and name_key(holder) == name_key(enterprise.name)
    code = enterprise.identification_code if is_own else plant.holder_code
    address = is_own and (enterprise.legal_address or enterprise.actual_address)
    return list(filter(None, [holder, address or "", code and f"{_('Identification code')}: {code}"]))


def _sections(wording: _Wording) -> Iterator[Section]:
    submission, typed = wording.submission, wording.typed_reasons
    # Ticked grounds come first, so the reviewer's own reasons then continue their numbers.
    if _has_own_numbers(typed) and len(wording.reasons) == len(_lines(typed)):
        yield Section(title=_("Reasons"), items=_lines(typed), is_numbered=False)
    else:
        yield Section(title=_("Reasons"), items=wording.reasons)
    is_granting = wording.action in ("agree", "approve")
    yield from _conditions(wording.conditions, conditions_of_operation(submission.document) if is_granting else ())
    if is_granting:
        yield _norms(submission)
        yield from (_measures(submission), _stages(submission)) if submission.filing_kind.uses("measures") else ()
    elif wording.action == "annul":
        annulled = [submission.standing, *wording.also_annulled]
        yield Section(title=_("What is annulled"), items=[_agreed(one, one.valid_until) for one in annulled])
        yield _norms(submission)
        left = [_agreed(one, one.last_day) for one, _is_restored in permits._left_without(annulled)]
        yield Section(title=_("What is not annulled"), items=left)
    elif wording.action == "decline-annulment":
        yield Section(
            title=_("What is not annulled"), items=[_agreed(submission.standing, submission.standing.last_day)]
        )


def _conditions(typed: str, of_operation: Iterable[str]) -> Iterator[Section]:
    """The reviewer's numbers stay, since one condition may refer to another."""
    if _has_own_numbers(typed):
        yield Section(title=_("Conditions"), items=_lines(typed), is_numbered=False)
        yield Section(title=_("Conditions that follow from the project"), items=list(of_operation))
    else:
        yield Section(title=_("Conditions"), items=[*_lines(typed), *of_operation])


def _agreed(standing: Standing, last_day: date | None) -> str:
    """An agreed document, by the letter or the permit that granted it and by its period."""
    submission = standing.submission
    values = {"first": day_in_words(standing.first_day), "last": day_in_words(last_day)}
    period = _("In force from %(first)s until %(last)s") if last_day else _("From %(first)s, with no expiry date")
    if submission.filing_kind.is_entered and submission.origin.is_paper:
        basis = _("Permit № %(number)s") % {"number": bare_number(submission.origin.permit_number)}
    else:
        basis = _("Agreed on %(day)s") % {"day": day_in_words(standing.approved_on)}
        if approval := submission.decisions.filter(event__action="approve").last():
            basis += f", {_('Letter')} № {bare_number(approval.number)}"
    return f"{submission.filing_kind.name}: {submission.enterprise}. {basis}. {period % values}."


def _finding(submission: Submission, action: str) -> list[str]:
    standing, sentences = submission.standing, SENTENCES[submission.kind]
    days = {"first": day_in_words(standing.first_day), "last": day_in_words(standing.valid_until)}
    examined, outcome = str(sentences["examined"]), sentences[action] % days
    lapsing = [str(sentences["lapses"])] if action == "approve" and "lapses" in sentences else []
    filed = submission.pdfs.filter(kind="filed").first()
    identity = [_("SHA-256 of the examined file: %(digest)s") % {"digest": filed.sha256}] if filed else []
    return [outcome] if "annul" in action else [examined, outcome, *lapsing, *identity]


def _norms(submission: Submission) -> Section:
    return _section_of(permit_table(submission))


def _section_of(table: Table, items: Sequence[str] = ()) -> Section:
    """A merged cell's text stands in its first row."""
    cells = [*table.header, *table.rows]
    rows = [[""] * table.column_count for _row in cells]
    for row, column, cell in placed(cells):
        rows[row][column] = cell.text
    return Section(title=table.title, items=[*items, *table.notes], rows=rows)


def _stages(submission: Submission) -> Section:
    """From the day on which these norms come into force, which need not be a first of January."""
    document, result = submission.document, submission.result
    stages = stages_from(submission.standing.first_day or date(document.first_year, 1, 1), document, result)
    if not stages:
        return Section(title="")
    return _section_of(schedule_table(Study(document, result), stages), excess_in_words(stages))


def _measures(submission: Submission) -> Section:
    rows = [
        [measure.name, measure.source, f"{measure.due:%d.%m.%Y}" if measure.due else "–"]
        for measure in chosen_measures(submission.document)
    ]
    return Section(title=_("Measures and their deadlines"), rows=[[_("Name"), _("Source"), _("Deadline")], *rows])
