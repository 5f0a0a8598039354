"""The sets of equipment that takes turns, and the hours of short releases and salvos."""

from django.utils.translation import gettext as _

from dispersion.audit.doubt import doubt
from dispersion.audit.rules.rule import Doubts, rule
from inventory._modes import sets_of
from inventory.checks._operation import _emitting_hours, most_hours
from inventory.checks.common import each_unit
from inventory.checks.units import HOURS_IN_LEAP_YEAR
from inventory.document import Document
from inventory.formatting import plain


@rule("mode_sets[i]", "A set of modes gives no reason why they cannot all run together", "project", "mode_sets.at_once")
def set_without_reason(document: Document) -> Doubts:
    for each in sets_of(document):
        if len(each.modes) > each.mode_set.at_once and not any(map(str.isalpha, each.mode_set.reason)):
            message = _("No reason is given why the modes of this set cannot all run together, such as an interlock.")
            place = f"mode_sets[{each.index}]"
            yield doubt(document, "set_without_reason", place, each.mode_set.at_once, message, f"{place}.reason")


@rule(
    "mode_sets[i]",
    "The hours of its modes, each by its longest unit, add up to more than `at_once` years",
    "physics",
    "mode_sets.at_once units.hours_per_year",
)
def modes_overlap(document: Document) -> Doubts:
    for each in sets_of(document):
        hours = sum(max(unit.hours_per_year or 0.0 for _source, unit in units) for units in each.modes.values())
        at_once, place = each.mode_set.at_once, f"mode_sets[{each.index}]"
        if hours > at_once * HOURS_IN_LEAP_YEAR:
            message = _(
                "The modes of this set work %(hours)s hours a year in all. With at most %(count)s at one time, a "
                "year has room for only %(most)s hours. Do more of them run together?"
            )
            message %= {"hours": plain(hours), "count": at_once, "most": plain(at_once * HOURS_IN_LEAP_YEAR)}
            yield doubt(document, "modes_overlap", place, [hours, at_once], message, f"{place}.at_once")


@rule(
    "…hours_per_year",
    "A unit has more hours than its short releases or salvos can last in a year",
    "physics",
    "units.hours_per_year units.seconds_per_20_min units.salvos_per_year",
)
def impossible_hours(document: Document) -> Doubts:
    for place, source, unit in each_unit(document):
        field = f"{place}.hours_per_year"
        if not source.neighbour and any(found.place == field for found in _emitting_hours(place, unit)):
            message = _(
                "%(hours)s hours a year are entered, but these short releases or salvos can last at most %(most)s "
                "hours. An annual emission that is calculated from these hours is too high."
            )
            message %= {"hours": plain(unit.hours_per_year), "most": plain(most_hours(unit), 4)}
            yield doubt(document, "impossible_hours", field, [unit.hours_per_year, round(most_hours(unit), 4)], message)


RULES = (set_without_reason, modes_overlap, impossible_hours)
