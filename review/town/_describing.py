"""What is said of a stored calculation, beyond its town."""

from django.utils import timezone
from django.utils.translation import gettext as _

from inventory.formatting import day, fixed
from inventory.geography.surroundings import towns_near
from review.town._choosing import Area
from review.town._services import area_of
from review.town._town import Town
from review.town._words import method_in_words, remarks_on
from review.town.models import TownRun


def area_in_words(area: Area) -> str:
    across, along = (fixed(km, 1) for km in area.size_km)
    town = towns_near(*area.centre)[-1].name
    return _("%(across)s × %(along)s km near %(town)s") % {"across": across, "along": along, "town": town}


def hidden_in_words(count: int) -> list[str]:
    message = _("Plants of this area that are outside your jurisdiction, and are left out: %(count)s.")
    return [message % {"count": count}] if count else []


def notes_on(run: TownRun, town: Town) -> list[str]:
    edges = {name: fixed(degrees, 4) for name, degrees in area_of(run)._asdict().items()}
    extent = _(
        "It covers the plants in force on %(day)s between %(south)s° and %(north)s° N, and between %(west)s° and "
        "%(east)s° E. Plants outside this area are not counted, even if their plumes reach it."
    )
    return [method_in_words(), extent % (edges | {"day": day(timezone.localdate(run.created_at))}), *remarks_on(town)]
