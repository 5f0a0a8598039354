"""Positions as they are shown: in local metres, UTM or degrees. What is shown reads back as the same place."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from inventory import earth
from inventory.document import Pair, Utm
from inventory.formatting import exact, fixed
from inventory.geography.moving import rounded
from inventory.geography.positions import LARGEST_LOCAL_M
from inventory.geography.surroundings import nearest_town
from inventory.glossary import LABELS
from inventory.labels import Label

SYSTEMS: dict[str, Label] = {"metres": _("Local metres"), "utm": "UTM", "degrees": _("Degrees")}
_AXES = {"utm": (LABELS["easting"], LABELS["northing"]), "degrees": (_("Longitude"), _("Latitude"))}
DEGREE_DECIMALS = 7  # about a centimetre


def degrees_text(longitude: float, latitude: float) -> str:
    return f"{_angle(latitude, 'NS', 5)} {_angle(longitude, 'EW', 5)}"


def utm_text(zone: int | None, easting: float, northing: float) -> str:
    return f"{f'{zone}T ' if zone else ''}{fixed(easting, 0)} {fixed(northing, 0)}"


def by_town(longitude: float, latitude: float) -> str:
    town = nearest_town(longitude, latitude)
    values = {"distance": fixed(town.distance_km(longitude, latitude), 1), "town": town.name}
    return _("%(town)s, %(distance)s km") % values


def whereabouts(origin: Utm) -> str:
    """So that a wrong origin is seen at once."""
    return f"{position_in_words(origin, 0, 0)} · {by_town(*earth.on_earth(origin))}"


def position_in_words(origin: Utm, x: float, y: float) -> str:
    utm = utm_text(origin.zone, x + (origin.easting or 0), y + (origin.northing or 0))
    return f"{utm} · {degrees_text(*earth.on_earth(origin, x, y))}"


def new_origin_in_words(origin: Utm) -> str:
    return _("The project's origin, X = 0, Y = 0, is set at %(place)s.") % {"place": whereabouts(origin)}


def _angle(value: float, sides: str, decimals: int) -> str:
    return f"{fixed(abs(value), decimals)}°{sides[value < 0]}"


@dataclass(frozen=True)
class Display:
    origin: Utm
    wanted: str = "metres"

    @property
    def is_placed(self) -> bool:
        return earth.is_complete(self.origin) and earth.is_in_georgia(self.origin)

    @property
    def systems(self) -> list[tuple[str, Label]]:
        return list(SYSTEMS.items())

    @property
    def system(self) -> str:
        return self.wanted if self.wanted != "metres" and self.is_placed else "metres"

    def axis_title(self, axis: int, in_metres: Label) -> Label:
        return in_metres if self.system == "metres" else _AXES[self.system][axis]

    def corners_title(self, in_metres: Label) -> Label:
        return re.sub(r", [mმ]\b", "", str(in_metres)) if self.system == "degrees" else in_metres

    def cells(self, x: float | None, y: float | None) -> tuple[str, str]:
        """East first, in every system."""
        system = self.system
        if x is None or y is None or system == "metres" or max(abs(x), abs(y)) >= LARGEST_LOCAL_M:
            return exact(x), exact(y)
        if system == "utm":
            easting, northing = rounded(x + (self.origin.easting or 0), y + (self.origin.northing or 0))
            return exact(easting), exact(northing)
        longitude, latitude = earth.on_earth(self.origin, x, y)
        return _angle(longitude, "EW", DEGREE_DECIMALS), _angle(latitude, "NS", DEGREE_DECIMALS)

    def line(self, corner: Pair) -> str:
        """In one piece. Degrees begin with the latitude, as maps and phones expect."""
        east, north = self.cells(*corner)
        return f"{north}; {east}" if "°" in east else f"{east}; {north}"

    def rings(self, rings: tuple[tuple[Pair, ...], ...]) -> str:
        return "\n\n".join("\n".join(map(self.line, ring)) for ring in rings)
