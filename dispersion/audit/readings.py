"""The cautious reading of each assumption: the document with that one entry replaced."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, cast

from pydantic import JsonValue

from dispersion.audit import _left_out, thresholds
from dispersion.audit.facts import cautious_percent, distances_differ, each_emitted, largest_town
from dispersion.audit.measures import places_set_by_measures
from dispersion.engine.ond86.source import LEAST_HEAT_C
from dispersion.result import Assumption, AssumptionKind
from dispersion.stacks import stack_of
from inventory._modes import sets_of
from inventory.background import (
    DUST,
    LARGEST_TABULATED_POPULATION,
    background_in,
    is_wide_dust,
    population_row,
    table_column,
    tabulated_background,
)
from inventory.catalogue import bundled_groups, bundled_substances
from inventory.checks.common import each_release, each_unit
from inventory.document import Document, FixedWind, Group, Release, Source, Substance, Unit
from inventory.emissions import T_PER_G_S_HOUR, _usual_settling, applying_groups, dispersed_codes
from inventory.measures.applying import after_measures
from inventory.names import other_code_named
from inventory.outlets import has_outlet
from inventory.paths import steps_of
from inventory.shapes import ZONE_M, distance_to, is_binding, parts_of_outline, site_shape

Change = Callable[[Document], Document]


@dataclass(frozen=True)
class Catalogue:
    substances: Mapping[str, Substance] = field(default_factory=bundled_substances)
    groups: Sequence[Group] = field(default_factory=bundled_groups)


@dataclass(frozen=True)
class Reading:
    """Without a `change` it leaves the plant as it is, and adds a place or an effect that the method omits."""

    kind: AssumptionKind
    place: str
    entered: JsonValue
    cautious: JsonValue
    change: Change | None = None


def readings_of(document: Document, catalogue: Catalogue) -> list[Reading]:
    """Only those that differ from the entry. The document must have passed its checks.

    They change the plant after its chosen measures.
    """
    places, document = places_set_by_measures(document), after_measures(document)
    return [
        *_fence(document),
        *_status(document),
        *_backgrounds(document),
        *_dust(document),
        *_houses(document),
        *_limits(document, catalogue),
        *_groups(document, catalogue),
        *_winds(document),
        *_hours(document),
        *_sets(document),
        *_salvos(document),
        *_settling(document),
        *_at_their_measures(_cleaning(document), places),
        *_floors(document),
        *_buildings(document),
        *_hollow(document),
    ]


def _at_their_measures(readings: Iterator[Reading], places: Mapping[str, str]) -> Iterator[Reading]:
    """A measure's one reading changes all the releases that it cleans, and shows the lowest of their ceilings."""
    by_place: dict[str, list[Reading]] = {}
    for reading in readings:
        by_place.setdefault(places.get(reading.place, reading.place), []).append(reading)
    for place, alike in by_place.items():
        lowest = min(alike, key=lambda reading: cast(float, reading.cautious))
        yield replace(lowest, place=place, change=partial(changed_by, alike))


def changed_by(readings: Sequence[Reading], document: Document) -> Document:
    for reading in readings:
        assert reading.change is not None
        document = reading.change(document)
    return document


def _in_part(part: str, **fields: Any) -> Change:
    return lambda document: document.changed(**{part: getattr(document, part).model_copy(update=fields)})


def _with_backgrounds(values: Mapping[str, float], document: Document) -> Document:
    return _in_part("site", background_mg_m3={**document.site.background_mg_m3, **values})(document)


def _fence(document: Document) -> Iterator[Reading]:
    if document.site.outline:
        corners: JsonValue = [list(corner) for corner in document.site.outline]
        yield Reading("fence", "site.outline", corners, None, _in_part("site", outline=()))


def _status(document: Document) -> Iterator[Reading]:
    site = document.site
    if site.status == "existing" or site.new_plant_background == "fifth":
        change = _in_part("site", status="new", new_plant_background="full")
        yield Reading("status", "site.status", "existing" if site.status == "existing" else "fifth", "new", change)


def _backgrounds(document: Document) -> Iterator[Reading]:
    site, town = document.site, largest_town(document, thresholds.LARGE_TOWN_KM)
    theirs = min(town.population or 0, LARGEST_TABULATED_POPULATION) if town else 0
    if town and population_row(theirs) > population_row(site.population or 0):
        change = _in_part("site", population=theirs)
        yield Reading("population", "site.population", site.population, town.population, change)
    people = min(max(theirs, site.population or 0), LARGEST_TABULATED_POPULATION)
    for code in dispersed_codes(document):
        measured = site.background_mg_m3.get(code)
        tabulated = tabulated_background(people, table_column(document, code) or "")
        if measured is not None and tabulated and measured < tabulated:
            change = partial(_with_backgrounds, {code: tabulated})
            yield Reading("background", f"site.background_mg_m3.{code}", measured, tabulated, change)


def _dust(document: Document) -> Iterator[Reading]:
    """A city's dust is the table's highest row, and with no population it is the measured one."""
    site = document.site
    if site.population is None:
        dust = site.background_mg_m3.get(DUST)
    else:
        dust = tabulated_background(min(site.population, LARGEST_TABULATED_POPULATION), DUST)
    codes = [code for code in dispersed_codes(document) if is_wide_dust(document.substance_by_code[code])]
    without = [code for code in codes if background_in(document, code) is None]
    if dust and without and site.dust_background == "coded":
        change = partial(_with_backgrounds, dict.fromkeys(without, dust))
        yield Reading("dust", "site.dust_background", "coded", "wide", change)


def _houses(document: Document) -> Iterator[Reading]:
    site, stated_m = site_shape(document), document.enterprise.settlement_distance_m
    distances = [distance_to(site, receptor) for receptor in document.receptors if receptor.kind == "settlement"]
    if stated_m is not None and stated_m <= ZONE_M and all(distances_differ(stated_m, found) for found in distances):
        yield Reading("house", "receptors", round(min(distances)) if distances else None, stated_m)
    for i, receptor in enumerate(document.receptors):
        if not is_binding(site, receptor):
            yield Reading("binding", f"receptors[{i}]", "other" if receptor.kind == "other" else "beyond", "binds")
        elif receptor.outline and parts_of_outline(site, receptor)[1].area:
            yield Reading("binding", f"receptors[{i}]", "partly beyond", "binds")


def _limits(document: Document, catalogue: Catalogue) -> Iterator[Reading]:
    for place, substance in each_emitted(document):
        listed = catalogue.substances.get(other_code_named(substance) or _code_by_name(substance, catalogue))
        if listed and listed.mpc_mg_m3 and _limit_of(listed) != _limit_of(substance):
            change = partial(_as_listed, substance.code, listed)
            yield Reading("limit", place, _limit_of(substance), _limit_of(listed), change)


def _code_by_name(substance: Substance, catalogue: Catalogue) -> str:
    """Its own, or for an unlisted one that of its namesake in the installation's list."""
    if substance.code in catalogue.substances or not substance.name:
        return substance.code
    name = substance.name.casefold()
    return next((code for code, listed in catalogue.substances.items() if listed.name.casefold() == name), "")


def _limit_of(substance: Substance) -> JsonValue:
    return {"code": substance.code, "mg_m3": substance.mpc_mg_m3, "coarse_dust": substance.coarse_dust}


def _as_listed(code: str, listed: Substance, document: Document) -> Document:
    """The releases take the listed code too, since the background and the groups go by it."""
    others = [substance for substance in document.substances if substance.code not in (code, listed.code)]
    document = document.changed(substances=(*others, listed))
    for place, _source, _unit, release in each_release(document) if code != listed.code else ():
        if release.substance == code:
            document = _in_release(place, {"substance": listed.code}, document)
    return document


def _groups(document: Document, catalogue: Catalogue) -> Iterator[Reading]:
    def with_listed(entered: Document) -> Document:
        return entered.changed(groups=tuple(catalogue.groups))

    own, listed = (_divisors(found) for found in (document, with_listed(document)))
    if own != listed:
        yield Reading("groups", "groups", own, listed, with_listed)


def _divisors(document: Document) -> JsonValue:
    return {group.code: group.divisor for group in applying_groups(document)}


def _winds(document: Document) -> Iterator[Reading]:
    climate, usual, least = document.climate, thresholds.STRATIFICATION, thresholds.CAUTIOUS_WIND_M_S
    if document.fixed_wind.is_set:
        entered = document.fixed_wind.model_dump(mode="json")
        yield Reading("fixed_wind", "fixed_wind", entered, None, lambda found: found.changed(fixed_wind=FixedWind()))
    if climate.stratification != usual:
        change = _in_part("climate", stratification=usual)
        yield Reading("stratification", "climate.stratification", climate.stratification, usual, change)
    if (climate.wind_95_m_s or 0) < least:
        yield Reading("wind", "climate.wind_95_m_s", climate.wind_95_m_s, least, _in_part("climate", wind_95_m_s=least))


def _hours(document: Document) -> Iterator[Reading]:
    """A yearly amount spread over the whole year gives too low a peak, if the plant stands still for most of it."""
    hours = (document.enterprise.days_per_year or 0) * (document.enterprise.hours_per_day or 0)
    for place, source, unit in each_unit(document) if hours else ():
        if (unit.hours_per_year or 0) > hours and not source.neighbour and _is_heated(document, source):
            releases = tuple(_in_hours(release, unit, hours) for release in unit.releases)
            if releases != unit.releases:
                yield Reading("hours", place, unit.hours_per_year, hours, partial(_with_releases, place, releases))


def _is_heated(document: Document, source: Source) -> bool:
    return has_outlet(source) and stack_of(source, document.climate).overheat_c >= LEAST_HEAT_C


def _in_hours(release: Release, unit: Unit, hours: float) -> Release:
    g_s = release.g_s or 0.0
    tonnes = g_s * (unit.hours_per_year or 0) * T_PER_G_S_HOUR if release.t_year is None else release.t_year
    peak = tonnes / (hours * T_PER_G_S_HOUR)
    return release.model_copy(update={"g_s": peak}) if peak > g_s * (1 + 1e-9) and not release.calculated else release


def _sets(document: Document) -> Iterator[Reading]:
    for each in sets_of(document):
        if (count := len(each.modes)) > each.mode_set.at_once:
            change = partial(_with_at_once, each.index, count)
            yield Reading("modes", f"mode_sets[{each.index}]", each.mode_set.at_once, count, change)


def _with_at_once(index: int, at_once: int, document: Document) -> Document:
    sets = list(document.mode_sets)
    sets[index] = sets[index].model_copy(update={"at_once": at_once})
    return document.changed(mode_sets=tuple(sets))


def _salvos(document: Document) -> Iterator[Reading]:
    for place, _source, unit in each_unit(document):
        if unit.salvos_per_year is not None:
            change = partial(_in_unit, place, {"salvos_per_year": None})
            yield Reading("salvo", f"{place}.salvos_per_year", unit.salvos_per_year, None, change)


def _settling(document: Document) -> Iterator[Reading]:
    for place, _source, unit, release in each_release(document):
        if release.settling is None:
            continue
        usual = _usual_settling(document.substance_by_code, unit, release)
        if unit.calculator and release.calculated:
            usual = unit.calculator.settling.get(release.substance, usual)
        if release.settling != usual:
            change = partial(_in_release, place, {"settling": usual})
            yield Reading("settling", f"{place}.settling", release.settling, usual, change)


def _cleaning(document: Document) -> Iterator[Reading]:
    for place, _source, _unit, release in each_release(document):
        if cleaning := release.cleaning:
            ceiling = cautious_percent(cleaning.device, document.substance_by_code[release.substance])
            if (cleaning.percent or 0) > ceiling:
                lowered = cleaning.model_copy(update={"actual_percent": ceiling})
                change = partial(_in_release, place, {"cleaning": lowered})
                yield Reading("cleaning", f"{place}.cleaning", cleaning.percent, ceiling, change)


def _floors(document: Document) -> Iterator[Reading]:
    for i in _left_out.raised_receptors(document):
        height_m = document.receptors[i].height_m
        cautious: JsonValue = {"up_to_m": height_m, "land_use": document.gaussian.land_use}
        yield Reading("floors", f"receptors[{i}].height_m", height_m, cautious)


def _buildings(document: Document) -> Iterator[Reading]:
    if numbers := _left_out.stacks_in_wakes(document):
        basis = {"land_use": document.gaussian.land_use, "digest": _left_out.buildings_digest(document)}
        yield Reading("buildings", "buildings", len(document.buildings), {"in_wake": numbers, **basis})


def _hollow(document: Document) -> Iterator[Reading]:
    if (relief := document.climate.relief) > 1:
        yield Reading("hollow", "climate.relief", relief, {"xm_factor": round(_left_out.hollow_factor(relief), 4)})


def _in_release(place: str, fields: Mapping[str, Any], document: Document) -> Document:
    i, j, k = (int(step) for step in steps_of(place)[1:6:2])
    releases = list(document.sources[i].units[j].releases)
    releases[k] = releases[k].model_copy(update=fields)
    return _with_releases(place, releases, document)


def _with_releases(place: str, releases: Sequence[Release], document: Document) -> Document:
    return _in_unit(place, {"releases": tuple(releases)}, document)


def _in_unit(place: str, fields: Mapping[str, Any], document: Document) -> Document:
    i, j = (int(step) for step in steps_of(place)[1:4:2])
    sources, units = list(document.sources), list(document.sources[i].units)
    units[j] = units[j].model_copy(update=fields)
    sources[i] = sources[i].model_copy(update={"units": tuple(units)})
    return document.changed(sources=tuple(sources))


def are_of(assumptions: Sequence[Assumption], readings: Sequence[Reading]) -> bool:
    """Whether these are the trials of exactly those readings."""
    tried = {found.place: (found.kind, found.entered, found.cautious) for found in assumptions}
    return tried == {reading.place: (reading.kind, reading.entered, reading.cautious) for reading in readings}
