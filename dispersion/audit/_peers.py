"""A plant against other plants of its activity. It quotes their figures, so only reviewers may see what it finds."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.rules._emissions import normal_flow_m3_s
from dispersion.audit.rules._equipment import equipment_of
from inventory.catalogue import substance_name
from inventory.checks.common import each_source
from inventory.document import Document
from inventory.emissions import own_codes
from inventory.formatting import plain
from inventory.measures.applying import after_measures
from inventory.outlets import outlet_of

# For the docs.
INPUTS = (
    *("sources.height_m", "sources.temperature_c", "sources.diameter_m", "sources.mouth_m", "sources.velocity_m_s"),
    *("sources.flow_m3_s", "releases.g_s", "releases.substance", "cleaning.design_percent", "cleaning.actual_percent"),
    "measures.height_m",
)
WHEN = (
    f"At least {at.LEAST_PEERS} approved plants of the same activity have such equipment, and the height, temperature, "
    f"exit speed or concentration (for a fugitive source, the rate) is over {at.UNLIKE} times their highest or under "
    f"1/{at.UNLIKE} of their lowest. Or {at.PEERS_PERCENT} % of those plants emit a substance that this one lacks"
)
_STEM_LETTERS = 5
_EMPTY_WORDS = re.compile(r"and|for|the|produ|manuf|makin|plant|facto|works|წარმო|საწარ|ქარხ|დამზა|произ|завод|изгот")

# The equipment's name, whether it has an outlet, what is compared, and its unit of measurement.
_Key = tuple[str, bool, str, str]


@dataclass(frozen=True)
class Difference:
    place: str
    message: str


def _stems(activity: str) -> set[str]:
    words = (re.sub("(ის|ი|ს|s)$", "", word) for word in re.findall(r"[^\W\d_]{3,}", activity.casefold()))
    return {word[:_STEM_LETTERS] for word in words if not _EMPTY_WORDS.match(word)}


def is_same_activity(one: str, other: str) -> bool:
    """At least half of their words are common to both, apart from words like "production"."""
    own, theirs = _stems(one), _stems(other)
    return bool(own & theirs) and 2 * len(own & theirs) >= len(own | theirs)


def _figures(document: Document) -> Iterator[tuple[_Key, str, float]]:
    """Each with its place. Equipment that is not recognised goes by its name."""
    for place, source in each_source(after_measures(document)):
        outlet, flow = outlet_of(source), normal_flow_m3_s(source)
        for j, unit in enumerate(() if source.neighbour else source.units):
            kind = equipment_of(source, unit)
            found = [
                ("height", _("m"), f"{place}.height_m", source.height_m),
                ("temperature", "°C", f"{place}.temperature_c", outlet and source.temperature_c),
                ("speed", _("m/s"), f"{place}.velocity_m_s", outlet and outlet.velocity_m_s),
            ]
            for k, release in enumerate(unit.releases):
                caught = (release.cleaning.percent or 0) if release.cleaning else 0
                g_s = (release.g_s or 0) * (1 - caught / 100)
                value, measure = (1000 * g_s / flow, _("mg/m³")) if flow else (g_s, _("g/s"))
                found.append((release.substance, measure, f"{place}.units[{j}].releases[{k}]", value))
            if name := str(kind.name) if kind else unit.name.casefold():
                for what, measure, where, amount in found:
                    if amount and amount > 0:
                        yield (name, outlet is not None, what, measure), where, amount


def _unlike_figures(document: Document, peers: Sequence[Document]) -> Iterator[Difference]:
    theirs: dict[_Key, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for number, peer in enumerate(peers):
        for key, _place, value in _figures(peer):
            theirs[key][number].append(value)
    for key, place, value in _figures(document):
        if len(plants := theirs[key]) < at.LEAST_PEERS:
            continue
        low, high = min(map(min, plants.values())), max(map(max, plants.values()))
        if not low / at.UNLIKE <= value <= high * at.UNLIKE:
            message = _(
                "This is %(value)s %(unit)s. In %(count)s approved plants of the same activity, such equipment "
                "(%(equipment)s) has from %(low)s to %(high)s %(unit)s."
            )
            numbers = {"value": plain(value, 3), "low": plain(low, 3), "high": plain(high, 3), "count": len(plants)}
            yield Difference(place, message % (numbers | {"equipment": key[0], "unit": key[3]}))


def _absent_substances(document: Document, peers: Sequence[Document]) -> Iterator[Difference]:
    emitting: dict[str, list[Document]] = defaultdict(list)
    for peer in peers:
        for code in own_codes(peer):
            emitting[code].append(peer)
    for code in sorted(emitting.keys() - set(own_codes(document))):
        if (count := len(emitting[code])) >= max(at.LEAST_PEERS, len(peers) * at.PEERS_PERCENT / 100):
            message = _(
                "This plant does not emit %(name)s (%(code)s), but %(count)s of the %(all)s approved plants of the "
                "same activity do."
            )
            name = substance_name(emitting[code][0].substance_by_code[code])
            yield Difference("substances", message % {"name": name, "code": code, "count": count, "all": len(peers)})


def differences_from(document: Document, peers: Sequence[Document]) -> list[Difference]:
    return list(dict.fromkeys([*_absent_substances(document, peers), *_unlike_figures(document, peers)]))
