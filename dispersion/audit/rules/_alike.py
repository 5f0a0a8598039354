"""A source against the project's other sources of the same equipment."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules._calculators import are_unlike, each_entered
from dispersion.audit.rules.rule import Doubts, rule
from inventory.checks.common import each_source
from inventory.document import Document, Source, Unit
from inventory.formatting import plain

_SIZES = ("height_m", "diameter_m", "velocity_m_s", "flow_m3_s", "temperature_c", "width_m")


@dataclass(frozen=True)
class _Figure:
    place: str
    source: Source
    value: float
    # Everything else about its source. Two sources are twins where this is the same.
    rest: Hashable


def _name_of(unit: Unit) -> str:
    """Without its number."""
    return " ".join(re.findall(r"[^\W\d_]+", unit.name.casefold()))


def _sizes(source: Source, without: str = "") -> Hashable:
    return tuple(getattr(source, name) for name in _SIZES if name != without), source.mouth_m


def _columns(document: Document) -> Iterator[list[_Figure]]:
    """Each figure with the same figure of the other units of that name."""
    columns: dict[Hashable, list[_Figure]] = defaultdict(list)
    for place, source in each_source(document):
        names = tuple(map(_name_of, source.units))
        if source.neighbour or not (names and all(names)):
            continue
        for field in _SIZES:
            columns[names, field].append(
                _Figure(f"{place}.{field}", source, getattr(source, field), _sizes(source, field))
            )
        for j, unit in enumerate(source.units):
            for k, release in enumerate(unit.releases):
                if release.g_s and not release.calculated:
                    figure = _Figure(f"{place}.units[{j}].releases[{k}].g_s", source, release.g_s, _sizes(source))
                    columns[names[j], unit.count, release.substance, bool(release.cleaning)].append(figure)
    for entered in each_entered(document):
        if (name := _name_of(entered.unit)) and not entered.declared.many:
            figure = _Figure(entered.place, entered.source, entered.value, _sizes(entered.source))
            columns[name, entered.unit.count, entered.method, entered.name].append(figure)
    return ([figure for figure in column if figure.value and figure.value > 0] for column in columns.values())


def _odd_ones(column: Sequence[_Figure]) -> Iterator[tuple[_Figure, Sequence[_Figure]]]:
    """With the others. Of two, either may be wrong, so they must be twins with an outlet to be compared at all."""
    ordered = sorted(column, key=lambda figure: figure.value)
    if len(ordered) == 2:
        first, second = ordered
        if first.rest == second.rest and first.source.diameter_m and first.source is not second.source:
            yield from ((first, [second]), (second, [first]))
    elif len(ordered) > 2:
        yield from ((ordered[0], ordered[1:]), (ordered[-1], ordered[:-1]))


@rule(
    "sources[i]",
    f"Units of one name agree in a figure within a factor of {at.ALIKE}, but one of them differs by a factor of over "
    f"{at.FAR}. Two units are compared only if their stacks are otherwise the same. This holds every calculator's "
    "input too",
    "project",
    " ".join(f"sources.{name}" for name in _SIZES) + " releases.g_s",
)
def unlike_its_like(document: Document) -> Doubts:
    for column in _columns(document):
        for odd, others in _odd_ones(column):
            usual = median(other.value for other in others)
            if are_unlike(odd.value, usual, at.FAR) and not are_unlike(others[0].value, others[-1].value, at.ALIKE):
                message = _(
                    "%(value)s is entered, but equipment of the same name has about %(usual)s (%(sources)s). Check "
                    "the decimal point and the unit of measurement."
                )
                numbers = ", ".join(list(dict.fromkeys(other.source.number for other in others))[:5])
                message %= {"value": plain(odd.value), "usual": plain(usual, 3), "sources": numbers}
                yield doubt(document, "unlike_its_like", odd.place, [odd.place.rpartition(".")[2], odd.value], message)
