"""What both the rules and the cautious readings ask of a document."""

from collections.abc import Iterator

from dispersion.audit import thresholds
from inventory import earth
from inventory.background import LARGEST_TABULATED_POPULATION
from inventory.devices import DRY_COLLECTORS, kinds_of
from inventory.document import Document, Substance
from inventory.emissions import own_codes
from inventory.geography.surroundings import Town, towns_within
from inventory.phases import is_gas


def origin_on_earth(document: Document) -> tuple[float, float] | None:
    origin = document.enterprise.utm
    return earth.on_earth(origin) if earth.is_complete(origin) else None


def largest_town(document: Document, small_town_km: float) -> Town | None:
    """Of those that reach the origin. A town is one point, and a larger one reaches farther from it."""
    if not (origin := origin_on_earth(document)):
        return None
    near = towns_within(*origin, thresholds.CAPITAL_KM)
    reaching = (town for town in near if town.distance_km(*origin) <= _reach_km(town, small_town_km))
    return max(reaching, key=lambda town: town.population or 0, default=None)


def _reach_km(town: Town, small_town_km: float) -> float:
    people = town.population or 0
    if people > LARGEST_TABULATED_POPULATION:
        return thresholds.CAPITAL_KM
    return thresholds.LARGE_TOWN_KM if people > thresholds.LARGE_TOWN_PEOPLE else small_town_km


def each_emitted(document: Document) -> Iterator[tuple[str, Substance]]:
    emitted = set(own_codes(document))
    return ((f"substances[{i}]", s) for i, s in enumerate(document.substances) if s.code in emitted)


def distances_differ(stated_m: float, measured_m: float) -> bool:
    return abs(measured_m - stated_m) > max(stated_m * thresholds.DISTANCE_PERCENT / 100, thresholds.DISTANCE_M)


def cautious_percent(device: str, substance: Substance) -> float:
    """A device that is not recognised may be a dust collector, which catches no gas."""
    may_miss_it = is_gas(substance) and kinds_of(device) <= DRY_COLLECTORS | {"unknown"}
    return 0.0 if may_miss_it else ceiling_percent(device, substance)


def ceiling_percent(device: str, substance: Substance) -> float:
    """The most that such a device is believed to catch. A chain takes its highest."""
    kinds = kinds_of(device) - (DRY_COLLECTORS if is_gas(substance) else set())
    return max((thresholds.CEILING_PERCENT[kind] for kind in kinds), default=0.0)
