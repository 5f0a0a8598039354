"""The area of a town, and a place in it."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from inventory.formatting import plain
from review.models import Submission
from review.town._choosing import Area, Choice
from workspace.forms.fields import NumberField

# Georgia with its surroundings, as far as the register's map shows them.
_LONGITUDES, _LATITUDES = (35, 52), (38, 47)


class AreaForm(forms.Form):
    south = NumberField(label=_("Southern edge, °N"), required=True)
    north = NumberField(label=_("Northern edge, °N"), required=True)
    west = NumberField(label=_("Western edge, °E"), required=True)
    east = NumberField(label=_("Eastern edge, °E"), required=True)
    added = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, authority: Organisation) -> None:
        super().__init__(data, label_suffix="")
        self.authority = authority
        self.choice: Choice | None = None
        self.submission: Submission | None = None

    def clean(self) -> None:
        given = self.cleaned_data
        for low, high, (least, most) in (("south", "north", _LATITUDES), ("west", "east", _LONGITUDES)):
            for name in (low, high):
                if name in given and not least <= given[name] <= most:
                    message = _("Enter degrees between %(least)s and %(most)s.")
                    self.add_error(name, message % {"least": least, "most": most})
            if low in given and high in given and given[low] >= given[high]:
                self.add_error(high, _("This edge must be greater than %(value)s.") % {"value": plain(given[low])})
        if self.errors:
            return
        self.choice = Choice(Area(*(given[name] for name in Area._fields)), self.authority)
        if given["added"]:
            self.submission = {str(each.pk): each for each in self.choice.under_review}.get(given["added"])
            if not self.submission:
                self.add_error(None, _("The chosen submission is not under review in this area."))


class PointForm(forms.Form):
    """In the town's metres. Leaflet lets a click fall anywhere on the earth."""

    x = forms.FloatField(min_value=-4e7, max_value=4e7)
    y = forms.FloatField(min_value=-4e7, max_value=4e7)
