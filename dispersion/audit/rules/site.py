"""The fence, the surroundings and the wind."""

import shapely
from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.facts import distances_differ, largest_town, origin_on_earth
from dispersion.audit.rules.rule import Doubts, rule
from inventory._filing_kinds import is_used
from inventory.background import population_row
from inventory.document import Document
from inventory.emissions import dispersed_codes
from inventory.formatting import fixed, plain
from inventory.geography._addresses import region_named_in
from inventory.geography.display import SYSTEMS
from inventory.geography.positions import real_kind
from inventory.geography.surroundings import region_distances_km
from inventory.glossary import CHOICES
from inventory.shapes import ground_of, nearest_settlement, place_of, shape_of, site_shape


@rule("site.outline", "None of the plant's sources is inside the fence", "project", "site.outline")
def empty_fence(document: Document) -> Doubts:
    fence, corners = site_shape(document), document.site.outline
    if corners and not any(fence.intersects(shape_of(source)) for source in document.own_sources):
        message = _(
            "None of the plant's sources is inside the fence, so the 500 m line is drawn around a different area."
        )
        yield doubt(document, "empty_fence", "site.outline", corners, message)


def _region_against_address(document: Document) -> Doubts:
    declared = document.site.region
    named = region_named_in(document.enterprise.actual_address) or region_named_in(document.dossier.town)
    if named and named[0] != declared:
        found, place = named
        message = _(
            "The region is entered as “%(declared)s”, but the town or address names %(place)s (region: %(found)s). "
            "The region decides which authority receives the document."
        )
        message %= {"declared": CHOICES["region"][declared], "place": place, "found": CHOICES["region"][found]}
        yield doubt(document, "wrong_region", "site.region", [declared, found], message)


@rule(
    "site.region",
    f"The origin is over {at.REGION_KM} km from the entered region, and nearer to another region. Without an origin, "
    "the town or the actual address names a town of Adjara or Abkhazia, and the region differs",
    "place",
    "site.region utm.zone utm.easting utm.northing",
)
def wrong_region(document: Document) -> Doubts:
    if not (origin := origin_on_earth(document)):
        yield from _region_against_address(document)
        return
    declared, distances = document.site.region, region_distances_km(*origin)
    nearest = min(distances, key=distances.__getitem__)
    if distances[declared] > at.REGION_KM and nearest != declared:
        message = _("The region is entered as “%(declared)s”, but the plant is in or nearer to “%(found)s”.")
        message %= {"declared": CHOICES["region"][declared], "found": CHOICES["region"][nearest]}
        yield doubt(document, "wrong_region", "site.region", [declared, nearest], message)


@rule(
    "site.population",
    f"The plant is within {at.TOWN_KM} km of a town's centre ({at.LARGE_TOWN_KM} km for a town of over "
    f"{at.LARGE_TOWN_PEOPLE:,} people, {at.CAPITAL_KM} km for Tbilisi), and the entered population is in a lower row "
    "of the background table than the town's population",
    "place",
    "site.population",
)
def small_population(document: Document) -> Doubts:
    people, town = document.site.population, largest_town(document, at.TOWN_KM)
    if people is not None and town and population_row(people) < population_row(town.population or 0):
        message = _(
            "The population is entered as %(people)s, but the plant is in or near %(town)s, which has about "
            "%(theirs)s people. The smaller population gives a lower background."
        )
        message %= {"people": people, "town": town.name, "theirs": town.population}
        yield doubt(document, "small_population", "site.population", [people, town.population], message)


@rule(
    "site.population",
    "The measured background of a substance that the plant emits is zero",
    "physics",
    "site.background_mg_m3",
)
def zero_background(document: Document) -> Doubts:
    if codes := [code for code in dispersed_codes(document) if document.site.background_mg_m3.get(code) == 0]:
        message = _("The measured background of %(codes)s is exactly zero. Was it really measured?")
        message %= {"codes": ", ".join(codes)}
        yield doubt(document, "zero_background", "site.population", codes, message)


@rule("receptors", "No receptor is a settlement", "project", "receptors.kind")
def no_settlement(document: Document) -> Doubts:
    if nearest_settlement(document) is None:
        message = _(
            "No settlement is entered, so the limit is not checked at any house. Where is the nearest settlement?"
        )
        yield doubt(document, "no_settlement", "receptors", document.enterprise.settlement_distance_m, message)


@rule(
    "receptors",
    "The distance to the nearest settlement on the map differs from the distance in annex 1 "
    f"by over {at.DISTANCE_PERCENT} % and over {at.DISTANCE_M} m",
    "place",
    "receptors.x receptors.y receptors.outline enterprise.settlement_distance_m",
)
def settlement_distance(document: Document) -> Doubts:
    stated_m, nearest = document.enterprise.settlement_distance_m, nearest_settlement(document)
    if stated_m is not None and nearest and distances_differ(stated_m, nearest[1]):
        message = _(
            "Annex 1 says that the nearest settlement is %(stated)s m away, but on the map it is %(found)s m away."
        )
        message %= {"stated": plain(stated_m), "found": fixed(nearest[1], 0)}
        yield doubt(document, "settlement_distance", "receptors", [stated_m, round(nearest[1])], message)


@rule(
    "receptors",
    f"Annex 1's distance to the settlement is over zero and under {at.NEAR_HOUSE_M} m",
    "physics",
    "enterprise.settlement_distance_m",
)
def distance_in_kilometres(document: Document) -> Doubts:
    stated_m = document.enterprise.settlement_distance_m
    if stated_m and stated_m < at.NEAR_HOUSE_M:
        message = _("The nearest settlement is entered as %(stated)s m away. Was the distance entered in kilometres?")
        place = "receptors" if is_used(document, "receptors") else "enterprise.settlement_distance_m"
        yield doubt(document, "distance_in_kilometres", place, stated_m, message % {"stated": plain(stated_m)})


@rule(
    "receptors[i]",
    "A place where the limit applies is inside the fence",
    "project",
    "receptors.x receptors.y receptors.outline site.outline",
)
def house_inside_fence(document: Document) -> Doubts:
    fence = site_shape(document)
    for i, receptor in enumerate(document.receptors if document.site.outline else ()):
        ground = ground_of(receptor)
        if receptor.kind != "other" and fence.contains(shapely.Point(place_of(receptor))):
            message = _("This place is inside the plant's fence. Either the place or the fence is drawn incorrectly.")
            place, value = f"receptors[{i}]", [ground.wkt, document.site.outline]
            yield doubt(document, "house_inside_fence", place, value, message, f"{place}.x")


@rule(
    "receptors[i]", "Its coordinates look like degrees or UTM", "physics", "receptors.x receptors.y receptors.outline"
)
def receptor_coordinates(document: Document) -> Doubts:
    for i, receptor in enumerate(document.receptors):
        corners, place = receptor.outline or [place_of(receptor)], f"receptors[{i}]"
        if system := real_kind(corners):
            yield doubt(document, "receptor_coordinates", place, corners, looks_like(system), f"{place}.x")


def looks_like(system: str) -> str:
    return _("These coordinates look like %(system)s, but ZDG reads them as local metres.") % {
        "system": SYSTEMS[system]
    }


@rule("climate.wind_95_m_s", f"u* is under {at.CALM_M_S} m/s", "physics", "climate.wind_95_m_s")
def weak_wind(document: Document) -> Doubts:
    speed = document.climate.wind_95_m_s
    if speed is not None and speed < at.CALM_M_S:
        message = _(
            "u* is %(speed)s m/s, so ZDG does not calculate stronger winds. u* should be the wind speed that is "
            "exceeded 5 percent of the time, not the mean speed."
        )
        yield doubt(document, "weak_wind", "climate.wind_95_m_s", speed, message % {"speed": plain(speed)})


RULES = (
    empty_fence,
    wrong_region,
    small_population,
    zero_background,
    no_settlement,
    settlement_distance,
    distance_in_kilometres,
    house_inside_fence,
    receptor_coordinates,
    weak_wind,
)
