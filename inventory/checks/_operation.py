"""How the plant works: sets of modes, short releases, salvos, and the parts of a dust."""

from contextlib import suppress
from difflib import get_close_matches

from django.utils.translation import gettext as _

from inventory._dust_parts import calculated_wholes, wholes_of
from inventory._modes import SetOfModes, sets_of
from inventory.checks.common import Findings, each_unit, repeats, required, within
from inventory.document import Document, Unit
from inventory.emissions import AVERAGING_S, _named_dust, emitting_share
from inventory.findings import BadInput, error, warning
from inventory.formatting import plain
from inventory.methods.registry import estimate
from inventory.methods.working import HOURS_IN_LEAP_YEAR, Working
from inventory.phases import is_gas

MOST_AT_ONCE = 1000
MOST_SALVOS = 365
# Their g/s comes from a concentration and a flow, and so is the rate while the unit emits.
_MEASURING_METHODS = ("stack-measurement", "vent")
_ROUNDING = 1.05


def mode_sets(document: Document) -> Findings:
    for found in sets_of(document):
        place = f"mode_sets[{found.index}]"
        yield from required(f"{place}.name", found.mode_set.name, _("Give the set a name."))
        impossible = list(within(f"{place}.at_once", found.mode_set.at_once, 1, MOST_AT_ONCE))
        yield from impossible
        if found.mode_set.name and not impossible:
            yield from _idle_set(place, found)
    named = ((f"mode_sets[{i}].name", each.name) for i, each in enumerate(document.mode_sets) if each.name)
    for place, name in repeats(named):
        yield error("duplicate_set", place, _("Another set of modes also has the name “%(name)s”."), name=name)


def _idle_set(place: str, found: SetOfModes) -> Findings:
    if not found.modes:
        message = _("No generating unit is in this set of modes. Enter the set's name for each unit that takes turns.")
        yield warning("idle_set", f"{place}.name", message)
    elif len(found.modes) <= found.mode_set.at_once:
        message = _("All modes of this set can run together, so the set changes nothing. Number of modes: %(count)s.")
        yield warning("idle_set", f"{place}.at_once", message, count=len(found.modes))


def modes(document: Document) -> Findings:
    names = {each.name for each in document.mode_sets}
    of_own_units = {unit.mode_set for source in document.own_sources for unit in source.units}
    for place, source, unit in each_unit(document):
        if not unit.mode_set:
            if unit.mode:
                message = _("A mode must belong to a set. Enter the set of modes, or clear the mode.")
                yield error("mode_without_set", f"{place}.mode", message)
        elif unit.mode_set not in names:
            yield error("unknown_set", f"{place}.mode_set", _unknown_set(unit.mode_set, names))
        elif source.neighbour and unit.mode_set in of_own_units:
            message = _(
                "The set of modes “%(name)s” contains the plant's own generating units. Make a separate set for a "
                "neighbour's units."
            )
            yield error("mixed_set", f"{place}.mode_set", message, name=unit.mode_set)


def _unknown_set(name: str, names: set[str]) -> str:
    message = _("The project has no set “%(name)s”. Add it to the sets of modes, or correct the name.") % {"name": name}
    few = sorted(each for each in names if len(each) <= 60)[:30]  # The comparison is slow.
    if nearest := get_close_matches(name[:60], few, n=1):
        return f"{message} {_('Did you mean “%(name)s”?') % {'name': nearest[0]}}"
    return message


def short_releases(document: Document) -> Findings:
    for place, _source, unit in each_unit(document):
        yield from within(f"{place}.seconds_per_20_min", unit.seconds_per_20_min, 1, AVERAGING_S)
        if 1 <= unit.seconds_per_20_min < AVERAGING_S:
            yield from _averaged_calculator(f"{place}.seconds_per_20_min", unit)
        yield from _salvo(place, unit)
        yield from _emitting_hours(place, unit)


def _working_of(unit: Unit) -> Working | None:
    with suppress(BadInput):  # The calculator's own check names the field.
        return estimate(unit.calculator, unit) if unit.calculator else None
    return None


def gives_mean(unit: Unit) -> bool:
    """Whether its calculator's g/s is already a mean over 20 minutes."""
    working = _working_of(unit)
    return working is not None and working.gives_mean


def _averaged_calculator(place: str, unit: Unit) -> Findings:
    if gives_mean(unit):
        message = _("The calculator already gives the mean over 20 minutes. Leave this field at 1200 seconds.")
        yield error("averaged_twice", place, message)
    elif unit.calculator and unit.calculator.method not in _MEASURING_METHODS:
        message = _(
            "ZDG takes the calculator's g/s as the rate during these %(seconds)s seconds. Check that the calculator's "
            "load is the rate during that time, and not the mean of an hour."
        )
        yield warning("maybe_averaged", place, message, seconds=plain(unit.seconds_per_20_min))


def _salvo(place: str, unit: Unit) -> Findings:
    if unit.salvos_per_year is None:
        if unit.salvo_reason:
            message = _("Enter the number of salvos a year. Without that number, this is an ordinary emission.")
            yield warning("reason_without_salvo", f"{place}.salvos_per_year", message)
        return
    yield from within(f"{place}.salvos_per_year", unit.salvos_per_year, 1, MOST_SALVOS)
    message = _("Explain why this emission is a salvo, because a salvo does not count in the verdict.")
    yield from required(f"{place}.salvo_reason", unit.salvo_reason, message)
    working = _working_of(unit)
    is_mean = working.gives_mean if working else unit.calculator is not None
    if unit.seconds_per_20_min == AVERAGING_S and not is_mean:
        message = _("A salvo lasts less than 20 minutes. Enter its duration in seconds, or clear the number of salvos.")
        yield error("long_salvo", f"{place}.seconds_per_20_min", message)
    blasts = working.values.get("blasts_per_year", 0) if working else 0
    if blasts > unit.salvos_per_year >= 1:
        message = _("The calculator counts %(count)s blasts a year, and each blast is a salvo.")
        yield warning("salvos_mismatch", f"{place}.salvos_per_year", message, count=plain(blasts))


def most_hours(unit: Unit) -> float:
    """The longest that it can emit in a year."""
    if unit.salvos_per_year is not None and 1 <= unit.salvos_per_year <= MOST_SALVOS:
        return unit.salvos_per_year * emitting_share(unit) * AVERAGING_S / 3600
    return HOURS_IN_LEAP_YEAR * emitting_share(unit)


def _emitting_hours(place: str, unit: Unit) -> Findings:
    """More than a whole day or year is an error of the hours themselves."""
    limits = (
        ("hours_per_day", 24 * emitting_share(unit), 24),
        ("hours_per_year", most_hours(unit), HOURS_IN_LEAP_YEAR),
    )
    for name, most, whole in limits:
        if _ROUNDING * most < (getattr(unit, name) or 0) <= whole:
            message = _(
                "Count only the time in which the generating unit emits. With its short releases or salvos, that is "
                "at most %(most)s hours."
            )
            yield warning("emitting_hours", f"{place}.{name}", message, most=plain(most, 4))


def dust_parts(document: Document) -> Findings:
    for place, _source, unit in each_unit(document):
        for i, release in enumerate(unit.releases):
            if release.part_of and (problem := _why_not_part(document, unit, release.substance, release.part_of)):
                yield error("impossible_part", f"{place}.releases[{i}].part_of", problem % {"code": release.part_of})
            elif (dust := _named_dust(unit, release)) and dust.cleaning and not release.cleaning:
                message = _(
                    "The dust %(code)s has a cleaning device, but this part of it has none, so ZDG counts the part "
                    "as uncleaned. Enter the device here too, with its efficiency for this substance."
                )
                yield warning("uncleaned_part", f"{place}.releases[{i}].cleaning.device", message, code=dust.substance)


def _why_not_part(document: Document, unit: Unit, part: str, whole: str) -> str:
    if part == whole:
        return _("A substance cannot be a part of itself. Enter the code of the dust that contains it.")
    if all(release.substance != whole for release in unit.releases):
        return _("This generating unit does not release %(code)s. Enter the code of one of its dusts.")
    if whole in document.substance_by_code and is_gas(document.substance_by_code[whole]):
        return _("%(code)s is a gas. Enter the code of one of this generating unit's dusts.")
    if calculated_wholes(unit).get(part, whole) != whole:
        return _("The calculator gives this substance as a part of another dust. Clear this field.")
    wholes, containing = wholes_of(unit), [whole]
    while containing[-1] in wholes and wholes[containing[-1]] not in containing:
        containing.append(wholes[containing[-1]])
    return _("%(code)s is itself a part of this substance.") if part in containing else ""
