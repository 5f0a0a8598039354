"""A part of a dust, such as PM10 or a metal, cannot be more than that dust."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from dispersion.audit.doubt import doubt
from dispersion.audit.rules.rule import Doubts, rule
from inventory._dust_parts import stated_percents, wholes_of
from inventory.checks.common import each_unit
from inventory.document import Document, Unit
from inventory.emissions import Emission, emissions_of
from inventory.formatting import plain
from inventory.measures.reach import FINE_FRACTIONS, _dusts_of

# Two figures that were each typed to three digits may differ by this much.
_ROUNDING = 1.01
_PM10, _PM2_5 = "0008", "0010"


@rule(
    "…releases[k]",
    "After cleaning, PM10, PM2.5 or another part of a dust exceeds that dust or its stated share",
    "physics",
    "releases.g_s releases.t_year",
)
def part_exceeds_dust(document: Document) -> Doubts:
    by_unit: dict[tuple[int, int], list[Emission]] = defaultdict(list)
    for emission in emissions_of(document):
        by_unit[id(emission.source), id(emission.unit)].append(emission)
    for place, source, unit in each_unit(document):
        for part, dusts in () if source.neighbour else _parts_with_dusts(document, unit):
            percent = stated_percents(unit).get(part, 100.0)
            if found := _excess(by_unit[id(source), id(unit)], part, dusts, percent):
                k, release = next((k, each) for k, each in enumerate(unit.releases) if each.substance == part)
                field, own, total, measure = found
                values = {"part": part, "own": plain(own, 4), "total": plain(total, 4), "unit": measure}
                message = _message(percent) % (values | {"dust": " + ".join(dusts), "percent": plain(percent)})
                at, field = f"{place}.releases[{k}]", "cleaning.design_percent" if release.calculated else field
                yield doubt(document, "part_exceeds_dust", at, f"{own:.4g} > {total:.4g}", message, f"{at}.{field}")


def _parts_with_dusts(document: Document, unit: Unit) -> Iterator[tuple[str, list[str]]]:
    """A fine fraction that names no dust is a part of all the unit's dusts together."""
    wholes, released = wholes_of(unit), {release.substance for release in unit.releases}
    yield from ((part, [whole]) for part, whole in wholes.items())
    for code in sorted(FINE_FRACTIONS & released - wholes.keys()):
        if dusts := [_PM10] if code == _PM2_5 and _PM10 in released else sorted(_dusts_of(document, unit)):
            yield code, dusts


def _excess(
    emissions: Sequence[Emission], part: str, dusts: Sequence[str], percent: float
) -> tuple[str, float, float, str] | None:
    """The field, the part's amount, the dust's, and their unit."""
    for field, name, measure in (("g_s", "rate_g_s", _("g/s")), ("t_year", "t_year", _("t/year"))):
        own, total = (sum(getattr(e, name) for e in emissions if e.substance in codes) for codes in ([part], dusts))
        if own > _ROUNDING * total * percent / 100:
            return field, own, total, measure
    return None


def _message(percent: float) -> str:
    if percent < 100:
        return _(
            "%(part)s is stated to be %(percent)s percent of the dust %(dust)s. But after cleaning it is %(own)s "
            "%(unit)s, and that dust is %(total)s %(unit)s."
        )
    return _(
        "%(part)s is a part of the dust %(dust)s. But after cleaning it is %(own)s %(unit)s, and that dust is only "
        "%(total)s %(unit)s."
    )


RULES = (part_exceeds_dust,)
