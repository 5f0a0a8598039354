"""Modes, short releases, salvos and parts of a dust, put back into the sources that the annexes have given.

Annex 5 gives only the most that a source emits at one time. Shared among all its units, that would be too little for
each mode, and a short release would be averaged twice.
"""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from inventory._modes import most_at_once
from inventory.document import Document, Release, Source, Unit
from inventory.emissions import AVERAGING_S, Emission, emissions_of, emitting_share
from inventory.findings import warning
from inventory.formatting import plain
from inventory.importing._operation_tables import KnownUnit, Operation, unit_key
from inventory.importing.annexes import Amount
from inventory.importing.reading import Notes
from inventory.methods.fractions import passing_share

# Tables print three digits, so a sum of their figures may differ by this much from the printed sum.
_ROUNDING = 0.01


def has_known_rate(operation: Operation, amount: Amount) -> bool:
    key = unit_key(amount.unit.get("number"), amount.unit.get("name") or "")
    known = operation.units.get(amount.source, {}).get(key)
    return known is not None and amount.code in known.means


def with_operation(document: Document, operation: Operation, emitted: Sequence[Amount], notes: Notes) -> Document:
    """`emitted` is annex 5."""
    if not operation.units:
        return document
    used = {known.fields.get("mode_set") for units in operation.units.values() for known in units.values()}
    printed = {each.name: each for each in operation.sets.values() if each.name in used}
    kept = [printed.pop(each.name, each) for each in document.mode_sets]
    document = document.changed(mode_sets=(*kept, *printed.values()))
    waiting, sources = {number: dict(units) for number, units in operation.units.items()}, []
    for source in document.sources:
        if waiting.get(source.number):
            listed = [_taken(waiting[source.number], unit) for unit in source.units]
            units = (_unit_with(unit, known, notes) for unit, known in zip(source.units, listed, strict=True))
            source = source.model_copy(update={"units": tuple(units)})
            for code, g_s in _highest_rates(source, emitted).items():
                source = _adding_up(document, source, listed, code, g_s, notes)
        sources.append(source)
    for number, known in ((number, known) for number, units in waiting.items() for known in units.values()):
        if known.fields or known.wholes:
            message = _(
                "The imported tables do not list a generating unit of source %(number)s that has a mode, a short "
                "release, a salvo or a part of a dust. Enter these again."
            )
            notes.add(warning("left_out", known.place, message, number=number))
    return document.changed(sources=tuple(sources))


def _taken(waiting: dict[str, KnownUnit], unit: Unit) -> KnownUnit | None:
    """The import numbers a unit that had no number."""
    return waiting.pop(unit_key(unit.number, unit.name), None) or waiting.pop(unit_key(None, unit.name), None)


def emissions_in(document: Document, source: Source) -> list[Emission]:
    return emissions_of(document.changed(sources=(source,)))


def _highest_rates(source: Source, emitted: Sequence[Amount]) -> dict[str, float]:
    rates: dict[str, float] = {}
    for amount in emitted:
        if amount.source == source.number and amount.g_s is not None:
            rates[amount.code] = rates.get(amount.code, 0.0) + amount.g_s
    return rates


def _unit_with(unit: Unit, known: KnownUnit | None, notes: Notes) -> Unit:
    if known is None:
        return unit
    unit, released = unit.model_copy(update=known.fields), {release.substance for release in unit.releases}
    if unit.salvos_per_year is not None and unit.seconds_per_20_min == AVERAGING_S and known.means:
        # Its calculator gave the mean, and a typed salvo must have a duration.
        unit = unit.model_copy(update={"seconds_per_20_min": 1.0})
        message = _("This salvo has no duration. ZDG enters 1 second, and keeps the mean over 20 minutes.")
        notes.add(warning("salvo_duration", known.place, message))
    if emitting_share(unit) < 1 and released - known.means.keys():
        message = _("A generating unit emits for only %(seconds)s s. Check that its g/s is the rate during that time.")
        notes.add(warning("maybe_averaged", known.place, message, seconds=plain(unit.seconds_per_20_min)))
    releases = []
    for release in unit.releases:
        if known.wholes.get(release.substance) in released:
            release = release.model_copy(update={"part_of": known.wholes[release.substance]})
        if release.substance in known.means:
            alike = [_passing_g_s(each) for each in unit.releases if each.substance == release.substance]
            share = _passing_g_s(release) / sum(alike) if sum(alike) else 1 / len(alike)
            release = _emitting(release, share * known.means[release.substance] / emitting_share(unit))
        releases.append(release)
    return unit.model_copy(update={"releases": tuple(releases)})


def _passing_g_s(release: Release) -> float:
    return (release.g_s or 0.0) * passing_share(release)


def _emitting(release: Release, g_s: float) -> Release:
    """With this rate after its cleaning."""
    passing = passing_share(release)
    return release.model_copy(update={"g_s": float(f"{g_s / passing:.12g}")}) if passing > 0 else release


def _adding_up(
    document: Document, source: Source, listed: Sequence[KnownUnit | None], code: str, g_s: float, notes: Notes
) -> Source:
    """The source with annex 5's g/s as the most that it emits at one time. The units of unknown rate get the rest."""
    known = {id(unit): each for unit, each in zip(source.units, listed, strict=True) if each and code in each.means}
    emissions = [e for e in emissions_in(document, source) if e.substance == code and not e.is_salvo]
    others = [emission for emission in emissions if id(emission.unit) not in known]
    if not known:
        return source
    most, first = most_at_once(e for e in emissions if id(e.unit) in known), next(iter(known.values()))
    weight = sum(emission.g_s for emission in others)
    means = {id(e.release): max(g_s - most, 0.0) * (e.g_s / weight if weight else 1 / len(others)) for e in others}
    if most > (1 + _ROUNDING) * g_s or (not others and most < (1 - _ROUNDING) * g_s):
        values = {"code": code, "number": source.number, "stated": plain(g_s, 4), "known": plain(most, 4)}
        # Of two printed figures the higher counts.
        if most and most < g_s:
            means |= {id(e.release): e.g_s * g_s / most for e in emissions if id(e.unit) in known}
            outcome = _("ZDG changes the rates of all these units in the same proportion.")
        else:
            outcome = _("ZDG keeps the rates of these units.")
        message = _(
            "The tables give %(stated)s g/s of %(code)s for source %(number)s, but its generating units emit "
            "%(known)s g/s at one time."
        )
        notes.add(warning("rates_differ", first.place, f"{message % values} {outcome}"))
    units = []
    for unit in source.units:
        releases = (_emitting(r, means[id(r)] / emitting_share(unit)) if id(r) in means else r for r in unit.releases)
        units.append(unit.model_copy(update={"releases": tuple(releases)}))
    return source.model_copy(update={"units": tuple(units)})
