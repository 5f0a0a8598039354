"""The register of approved projects: its filters, its totals and its workbook."""

from typing import Any

from django import forms
from django.db.models import Count, QuerySet, Sum
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from inventory.catalogue import substance_name
from inventory.document import Substance
from inventory.formatting import amount, plain
from inventory.forms.fields import WholeField, code_field, flag_field, name_field
from inventory.glossary import CHOICES, LABELS
from inventory.stored_catalogue import catalogue_substances
from reports.blocks import Table, code, number, simple_table, text
from review.models import Permit, State, Submission


class RegisterForm(forms.Form):
    words = name_field(label=_("Enterprise"))
    region = forms.ChoiceField(label=LABELS["region"], required=False, choices=[("", "–"), *CHOICES["region"].items()])
    substance = code_field(label=LABELS["substance"])
    expires = WholeField(label=_("Expires by the end of the year"))
    past = flag_field(label=_("Also those no longer in force"))

    def entries(self, user: User) -> QuerySet[Any]:
        self.is_valid()
        given = self.cleaned_data
        rows: QuerySet[Any] = Submission.objects.for_user(user).filter(standing__approved_on__isnull=False)
        rows = rows if given.get("past") else in_force(rows)
        filters = {
            "standing__holder__icontains": given.get("words"),
            "region": given.get("region"),
            "permits__code": given.get("substance") and given["substance"].zfill(4),
            "standing__valid_until__year__lte": given.get("expires") and max(min(given["expires"], 9998), 1),
        }
        rows = rows.filter(**{name: value for name, value in filters.items() if value})
        return rows.select_related("standing").order_by("standing__valid_until", "pk")


def in_force(rows: QuerySet[Any]) -> QuerySet[Any]:
    return rows.filter(standing__state=State.APPROVED, standing__valid_until__gte=timezone.localdate())


def totals(entries: QuerySet[Any]) -> Table:
    permits = Permit.objects.filter(submission__in=in_force(entries).values("pk")).values("code").order_by("code")
    known = catalogue_substances()
    rows = [
        [
            code(key),
            text(substance_name(known.get(key, Substance(code=key)))),
            number(str(plants)),
            number(amount(g_s)),
            number(amount(t_year)),
        ]
        for key, plants, g_s, t_year in permits.annotate(
            n=Count("pk"), rate=Sum("g_s"), tonnes=Sum("t_year")
        ).values_list("code", "n", "rate", "tonnes")
    ]
    return simple_table(
        str(_("Totals of the norms in force")), [_("Code"), _("Name"), _("Plants"), _("g/s"), _("t/year")], rows
    )


def listing(entries: QuerySet[Any]) -> Table:
    """A row for each plant and substance."""
    rows = [
        [
            *(text(entry.standing.holder), text(CHOICES["region"][entry.region]), text(entry.standing.present.label)),
            *(code(f"{day:%d.%m.%Y}") for day in (entry.standing.approved_on, entry.standing.valid_until)),
            *(code(permit.code), number(plain(permit.g_s)), number(plain(permit.t_year))),
        ]
        for entry in entries.prefetch_related("permits")
        for permit in entry.permits.all()
    ]
    titles = [
        _("Enterprise"),
        _("Region"),
        _("Status"),
        _("Approved on"),
        _("In force until"),
        _("Code"),
        _("g/s"),
        _("t/year"),
    ]
    return simple_table(str(_("Register")), titles, rows)
