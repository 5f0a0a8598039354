"""Entries that are possible but hard to believe. Each rule needs a document without errors."""

from dataclasses import replace

from dispersion.audit.doubt import Doubt, subject_of
from dispersion.audit.measures import places_set_by_measures
from dispersion.audit.rules import _dust_parts, _modes, _witnesses, site, sources, substances
from dispersion.audit.rules.measures import MEASURE_RULES
from dispersion.audit.rules.norms import RESULT_RULES
from dispersion.result import Result
from inventory._filing_kinds import as_filed, is_checked_for
from inventory.document import Document
from inventory.measures.applying import after_measures

RULES = (*site.RULES, *sources.RULES, *substances.RULES, *_dust_parts.RULES, *_modes.RULES)


def implausible_entries(document: Document, result: Result | None = None) -> list[Doubt]:
    """In the plant after its chosen measures."""
    document = as_filed(document)
    plant = after_measures(document)
    found = _at_their_measures(document, [doubt for rule in RULES for doubt in rule.test(plant)])
    found += [doubt for rule in MEASURE_RULES for doubt in rule.test(document)]
    outlets = _at_their_measures(document, [doubt for rule in _witnesses.OF_OUTLETS for doubt in rule.test(plant)])
    entries = [doubt for rule in _witnesses.OF_ENTRIES for doubt in rule.test(document)]
    found = _witnesses.with_further(found, [*outlets, *entries])
    if result:
        found += [doubt for rule in RESULT_RULES for doubt in rule.test(plant, result)]
    return [doubt for doubt in found if is_checked_for(document, doubt.code, doubt.field)]


def _at_their_measures(document: Document, doubts: list[Doubt]) -> list[Doubt]:
    """One measure that reaches many releases is doubted once."""
    places = places_set_by_measures(document)
    moved: list[Doubt] = []
    for found in doubts:
        if place := places.get(found.place):
            field = found.field.replace(found.place, place)
            found = replace(found, place=place, field=field, subject=subject_of(document, place))
        if not place or all((other.code, other.place) != (found.code, place) for other in moved):
            moved.append(found)
    return moved
