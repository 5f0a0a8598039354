"""What the title page names beyond the enterprise: the regional service, the town and the year."""

from django.utils.translation import gettext as _

from inventory import earth
from inventory.document import Document
from inventory.geography.display import Display
from inventory.geography.surroundings import nearest_town, town_of_station


def regional_service(document: Document) -> str:
    """In Adjara and Abkhazia it agrees a project first: article 4, paragraph 8."""
    services = {
        "adjara": _("The competent service of the Autonomous Republic of Adjara"),
        "abkhazia": _("The competent service of the Autonomous Republic of Abkhazia"),
    }
    region = document.site.region
    return (document.dossier.regional_body or services[region]) if region in services else ""


def town_of(document: Document) -> str:
    """As entered; or the one nearest to the plant; or that of its climate station."""
    if document.dossier.town:
        return document.dossier.town
    origin = document.enterprise.utm
    town = (
        nearest_town(*earth.on_earth(origin))
        if Display(origin).is_placed
        else town_of_station(document.climate.station)
    )
    return town.name if town else ""


def town_and_year(document: Document) -> str:
    """Never today's year, which would change the bytes of a dossier that is made again."""
    return f"{town_of(document) or '_' * 16}, {document.dossier.year or document.first_year}"
