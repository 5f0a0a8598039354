"""The register of approved projects: its filters, its totals and its workbook."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Count, F, Q, QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from inventory._filing_kinds import FILING_KINDS
from inventory.catalogue import substance_name
from inventory.document import Substance
from inventory.emissions import emissions_of
from inventory.formatting import DASH, amount, plain, round_amount
from inventory.glossary import CHOICES, LABELS
from inventory.store.stored_catalogue import catalogue_substances
from inventory.values import quoted
from reports.blocks import Cell, Table, code, number, simple_table, text
from review.models import Holding, Permit, Submission, are_in_force
from workspace.forms.fields import WholeField, code_field, name_field

# By kind: the title of a plant's figures, and the note on its modes.
_PERMIT_WORDS = {
    "norms": (LABELS["norms"], _("The g/s is the most that the enterprise may emit at one time.")),
    "inventory": (
        _("What the enterprise emits"),
        _("These amounts are after cleaning. The g/s is the most that the enterprise emits at one time."),
    ),
}
_KIND_OF_DOCUMENT = _("Kind of document")
_TOTALS_TITLES = {
    "norms": _("Totals of the norms in force"),
    "inventory": _("Totals of the inventory reports in force"),
}
MOST_WORDS = 10
SEARCHED = ("enterprise", "standing__holder", *(f"standing__plant__{name}" for name in ("name", "holder", "address")))
FLAGS = dict.fromkeys(("on", "true", "yes", "1"), True) | dict.fromkeys(("", "off", "false", "no", "0"), False)


class _FlagInput(forms.CheckboxInput):
    """Django's own reads any text but "false" as a tick."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        given = data.get(name, "")
        return FLAGS.get(given.lower(), given)


class _FlagField(forms.BooleanField):
    widget = _FlagInput

    def to_python(self, value: Any) -> bool:
        if not isinstance(value, bool):
            message = _("The value must be true or false, but it is “%(value)s”.")
            raise forms.ValidationError(message % {"value": quoted(value)})
        return value


def mentioning(word: str) -> Q:
    """SQLite ignores the case of Latin letters only, so the word is also tried as running text has it."""
    found = Q(standing__plant__identification_code__contains=word)
    found |= Q(origin__permit_number=word)
    found |= Q(standing__plant__in=Holding.objects.filter(identification_code=word).values("plant"))
    for field in SEARCHED:
        for spelling in dict.fromkeys([word, word.casefold()]):
            found |= Q(**{f"{field}__icontains": spelling})
    return found


def _kind_field() -> forms.ChoiceField:
    choices = [("all", "–"), *((key, kind.name) for key, kind in FILING_KINDS.items())]
    return forms.ChoiceField(label=_KIND_OF_DOCUMENT, required=False, choices=choices)


def _of_kind(rows: QuerySet[Any], kind: str) -> QuerySet[Any]:
    return rows.filter(kind=kind) if kind in FILING_KINDS else rows


class RegisterForm(forms.Form):
    words = name_field(label=_("Name, code, address or permit holder"))
    region = forms.ChoiceField(label=LABELS["region"], required=False, choices=[("", "–"), *CHOICES["region"].items()])
    kind = _kind_field()
    substance = code_field(label=LABELS["substance"])
    expires = WholeField(label=_("Expires by the end of the year"))
    past = _FlagField(label=_("Include documents not in force now"), required=False)

    def clean_words(self) -> list[str]:
        words: list[str] = self.cleaned_data["words"].split()
        return words if len(words) <= MOST_WORDS else [" ".join(words)]

    def entries(self, user: User) -> QuerySet[Any]:
        """None while a filter cannot be read."""
        rows: QuerySet[Any] = Submission.objects.for_user(user).filter(standing__approved_on__isnull=False)
        rows = rows.select_related("standing__plant", "origin")
        rows = rows.order_by(F("standing__valid_until").asc(nulls_last=True), "pk")
        if not self.is_valid():
            return rows.none()
        given = self.cleaned_data
        rows = _of_kind(rows if given["past"] else in_force(rows), given["kind"])
        if given["region"]:
            rows = rows.filter(region=given["region"])
        if given["substance"]:
            rows = rows.filter(permits__code=given["substance"].zfill(4))
        if given["expires"] is not None:
            year_after = date(max(min(given["expires"], 9998), 1) + 1, 1, 1)
            rows = rows.filter(Q(standing__valid_until__lt=year_after) | Q(standing__ends_on__lte=year_after))
        return rows.filter(*map(mentioning, given["words"]))


def in_force(rows: QuerySet[Any]) -> QuerySet[Any]:
    return rows.filter(are_in_force("standing__"))


def _day(day: date | None) -> str:
    return f"{day:%d.%m.%Y}" if day else "–"


def totals_by_kind(entries: QuerySet[Any]) -> list[Table]:
    """A norm is a limit and an inventory's figure is an emission, so the two are not added together."""
    tables = [totals(entries, kind) for kind in FILING_KINDS]
    return [table for table in tables if table.groups] or tables[:1]


def totals(entries: QuerySet[Any], kind: str = "norms") -> Table:
    counted = in_force(entries).filter(kind=kind)
    permits = Permit.objects.filter(submission__in=counted.values("pk")).values("code").order_by("code")
    known = catalogue_substances()
    rows = [
        [
            code(key),
            text(substance_name(known.get(key, Substance(code=key)))),
            number(str(plants)),
            number(amount(None if t_year and not g_s else g_s)),
            number(amount(t_year)),
        ]
        for key, plants, g_s, t_year in permits.annotate(
            n=Count("pk"), rate=Sum("g_s"), tonnes=Sum("t_year")
        ).values_list("code", "n", "rate", "tonnes")
    ]
    return simple_table(str(_TOTALS_TITLES[kind]), [_("Code"), _("Name"), _("Plants"), _("g/s"), _("t/year")], rows)


def listing(entries: QuerySet[Any]) -> Table:
    """A row for each plant and substance."""
    rows = [
        [
            *(text(standing.present_holder), text(CHOICES["region"][entry.region]), text(standing.present.label)),
            *(
                code(_day(standing.approved_on)),
                text(_("No expiry date")) if standing.is_open_ended else code(_day(standing.last_day)),
            ),
            *(code(permit.code), *_amount_cells(permit)),
            *(code(str(standing.plant_id)), text(entry.enterprise), code(standing.plant.identification_code)),
            *(text(standing.plant.address), code(_day(standing.first_day))),
            text(entry.origin.permit_number if entry.filing_kind.is_entered else ""),
            text(entry.filing_kind.name),
        ]
        for entry in entries.prefetch_related("permits")
        for standing in [entry.standing]
        for permit in entry.permits.all()
    ]
    titles = [
        _("Holder"),
        _("Region"),
        _("Status"),
        _("Approved on"),
        _("In force until"),
        _("Code"),
        _("g/s"),
        _("t/year"),
        _("Plant's number"),
        _("Enterprise"),
        LABELS["identification_code"],
        LABELS["actual_address"],
        _("In force from"),
        _("Number of the paper permit"),
        _KIND_OF_DOCUMENT,
    ]
    return simple_table(str(_("Register")), titles, rows)


def _as_printed(value: float | None) -> str:
    """With annex 10's trailing zeros, and with every digit that it has beyond them."""
    if value is None:
        return DASH
    figure = Decimal(repr(value))
    return amount(rounded if (rounded := round_amount(figure)) == figure else figure)


def _amount_cells(permit: Permit, printed: Callable[[float | None], str] = plain) -> list[Cell]:
    """A norm that holds only salvos has tonnes, and a dash for its g/s."""
    return [number(printed(None if permit.t_year and not permit.g_s else permit.g_s)), number(printed(permit.t_year))]


def permit_table(submission: Submission) -> Table:
    """The norms, or an inventory's totals, as the register holds them."""
    known = catalogue_substances() | submission.document.substance_by_code
    rows = [
        [
            code(permit.code),
            text(substance_name(known.get(permit.code, Substance(code=permit.code)))),
            *_amount_cells(permit, _as_printed),
        ]
        for permit in submission.permits.order_by("code")
    ]
    emissions = [emission for emission in emissions_of(submission.document) if not emission.source.neighbour]
    title, note = _PERMIT_WORDS[submission.kind]
    notes = [] if not any(emission.mode for emission in emissions) else [str(note)]
    return simple_table(str(title), [_("Code"), _("Name"), _("g/s"), _("t/year")], rows, notes)
