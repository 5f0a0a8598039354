"""The map, the town, the background and the groups, each against what else is known of it."""

from collections.abc import Iterator
from math import dist
from statistics import median

import shapely
from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.facts import origin_on_earth
from dispersion.audit.rules._equipment import ROAD, equipment_of
from dispersion.audit.rules.rule import Doubts, rule
from inventory.background import TABLE
from inventory.checks.common import each_source
from inventory.document import Document, Pair
from inventory.emissions import applying_groups, dispersed_codes
from inventory.formatting import fixed, plain, point
from inventory.geography.surroundings import nearest_town
from inventory.shapes import corners_of, nearest_settlement, place_of


def _strays(corners: list[Pair], centre: Pair) -> tuple[int, float, float] | None:
    """The index of a corner that lies far beyond the next farthest, and the distances of both."""
    distances = sorted((dist(corner, centre), i) for i, corner in enumerate(corners))
    (next_m, _next), (far_m, index) = distances[-2:]
    return (index, far_m, next_m) if far_m > max(at.STRAY_M, at.STRAY_TIMES * next_m) else None


def _middle(corners: list[Pair]) -> Pair:
    return median(x for x, _y in corners), median(y for _x, y in corners)


def _stray_message(corner: Pair, far_m: float, next_m: float) -> str:
    message = _(
        "The point %(point)s is %(far)s m from the middle of the plant, but all the others are within %(near)s m. "
        "The 500 m line moves outwards with it. Check its coordinates."
    )
    return message % {"point": point(*corner), "far": fixed(far_m, 0), "near": fixed(next_m, 0)}


@rule(
    "site.outline",
    f"One corner of the fence is over {at.STRAY_M} m from the middle, and over {at.STRAY_TIMES} times as far as any "
    "other. With no fence, the same holds for the points of the sources, apart from roads",
    "project",
    "site.outline geometry.coordinates",
)
def stray_point(document: Document) -> Doubts:
    places = dict.fromkeys(document.site.outline, "site.outline") or {
        corner: f"{place}.geometry"
        for place, source in each_source(document)
        if not source.neighbour and all(equipment_of(source, unit) is not ROAD for unit in source.units)
        for corner in corners_of(source)
    }
    corners = list(places)
    if len(corners) > 3 and (found := _strays(corners, _middle(corners))):
        corner = corners[found[0]]
        yield doubt(document, "stray_point", places[corner], corner, _stray_message(corner, *found[1:]))


def _nearer_people(document: Document, distance_m: float) -> str | None:
    if origin := origin_on_earth(document):
        town = nearest_town(*origin)
        if (town_m := 1000 * town.distance_km(*origin)) < distance_m:
            return _("But the centre of %(town)s is %(distance)s m away.") % {
                "town": town.name,
                "distance": round(town_m),
            }
    if people := document.site.population:
        return _("But the population of %(people)s says that the plant is in a settlement.") % {"people": people}
    return None


@rule(
    "receptors[i]",
    f"Annex 1 gives no distance, and the nearest settlement is over {at.FAR_HOUSE_M} m away. But a town's centre is "
    "nearer, or the population is not zero",
    "place",
    "receptors.x receptors.y receptors.outline",
)
def distant_houses(document: Document) -> Doubts:
    nearest = nearest_settlement(document) if document.enterprise.settlement_distance_m is None else None
    if nearest and nearest[1] > at.FAR_HOUSE_M and (reason := _nearer_people(document, nearest[1])):
        message = _("The nearest settlement on the map is %(distance)s m away, so the limit is checked at no house.")
        message %= {"distance": fixed(nearest[1], 0)}
        place = f"receptors[{nearest[0]}]"
        yield doubt(document, "distant_houses", place, round(nearest[1]), f"{message} {reason}", f"{place}.x")


def _grounds(document: Document) -> Iterator[tuple[str, Pair, float]]:
    for place, source in each_source(document):
        if source.ground_m is not None:
            yield place, corners_of(source)[0], source.ground_m
    for i, receptor in enumerate(document.receptors):
        if receptor.ground_m is not None:
            yield f"receptors[{i}]", place_of(receptor), receptor.ground_m


@rule(
    "…ground_m",
    f"The ground differs from the middle level of the plant's sources by over {at.STEP_M} m, and by more than the "
    "distance to the middle of the plant. An empty level of a source is zero",
    "project",
    "sources.ground_m receptors.ground_m",
)
def cliff(document: Document) -> Doubts:
    own, grounds = document.own_sources, list(_grounds(document))
    if not (own and grounds):
        return
    level = sorted(source.ground_m or 0.0 for source in own)[(len(own) - 1) // 2]
    middle = shapely.Point(_middle([corners_of(source)[0] for source in own]))
    for place, where, ground_m in grounds:
        distance_m = middle.distance(shapely.Point(where))
        if abs(ground_m - level) > max(at.STEP_M, distance_m):
            message = _(
                "The ground here is at %(value)s m, but %(distance)s m away the plant's ground is at %(level)s m. "
                "That slope is steeper than 45°. Are all the levels measured from the same zero?"
            )
            message %= {"value": plain(ground_m), "distance": fixed(distance_m, 0), "level": plain(level)}
            yield doubt(document, "cliff", f"{place}.ground_m", [ground_m, level], message)


@rule(
    "site.population",
    "The population is from {} to {}, as a town's is in thousands".format(*at.THOUSANDS_OF_PEOPLE),
    "physics",
    "site.population",
)
def population_in_thousands(document: Document) -> Doubts:
    people, (least, most) = document.site.population or 0, at.THOUSANDS_OF_PEOPLE
    if least <= people <= most:
        message = _(
            "The population is entered as %(people)s, which gives no background. Article 5's table is in thousands, "
            "but this field is not. Do you mean %(thousands)s?"
        )
        message %= {"people": people, "thousands": 1000 * people}
        yield doubt(document, "population_in_thousands", "site.population", people, message)


@rule(
    "site.background_mg_m3",
    f"A measured background is over {at.FAR} times the MPC, or under 1/{at.ORDER} of the lowest value in article 5's "
    "table",
    "tables",
    "site.background_mg_m3",
)
def unlike_background(document: Document) -> Doubts:
    measured = document.site.background_mg_m3
    for code in filter(measured.get, dispersed_codes(document) if measured else ()):
        substance = document.substance_by_code[code]
        column = TABLE.get("2902" if substance.coarse_dust else code, (0.0,))
        low, high = min(min(column), substance.mpc_mg_m3 or 0) / at.ORDER, at.FAR * (substance.mpc_mg_m3 or 0)
        if not low <= measured[code] <= high:
            message = _(
                "The background of %(code)s is %(value)s mg/m³. By article 5's table and the MPC, ZDG expects from "
                "%(low)s to %(high)s mg/m³. Check the decimal point, and that it is not in µg/m³."
            )
            message %= {"code": code, "value": plain(measured[code]), "low": plain(low), "high": plain(high)}
            yield doubt(document, "unlike_background", f"site.background_mg_m3.{code}", measured[code], message)


@rule("groups[i].divisor", "A group's divisor is larger than its number of members", "physics", "groups.divisor")
def lax_group(document: Document) -> Doubts:
    lax = [(i, group) for i, group in enumerate(document.groups or ()) if group.divisor > len(group.members)]
    for i, group in lax:
        if group in applying_groups(document):
            message = _(
                "The group %(code)s is divided by %(divisor)s, but it has only %(count)s members. With a divisor "
                "above that number, the group can never exceed the limit unless a member does."
            )
            message %= {"code": group.code, "divisor": plain(group.divisor), "count": len(group.members)}
            yield doubt(document, "lax_group", f"groups[{i}].divisor", [group.code, group.divisor], message)


RULES = (stray_point, distant_houses, cliff, population_in_thousands, unlike_background, lax_group)
