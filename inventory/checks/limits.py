"""Sizes past which a project is refused at once. All lie far above a real plant's."""

from django.utils.translation import gettext as _

from inventory.checks.common import Findings, each_source
from inventory.document import Document
from inventory.findings import error
from inventory.shapes import corners_of

MOST_SOURCES = 3000
MOST_UNITS = 20_000
MOST_RELEASES = 50_000
MOST_SUBSTANCES = 500
MOST_GROUPS = 500
MOST_RECEPTORS = 500
MOST_OUTLINES = 100
_MOST_BUILDINGS = 1000
MOST_CORNERS = 1000
MOST_FIXED_SPEEDS = 50
MOST_FILES = 50
MOST_MEASUREMENTS = 1000
MOST_ANSWERS = 5000
MOST_MEASURES = 500
_MOST_MODE_SETS = 500
# The search keeps a table of winds for each substance of each mode.
_MOST_RELEASES_IN_MODES = 2000
# With modes, each member of a group that has a background doubles the sums that the search compares.
_MOST_MEMBERS_WITH_MODES = 8


def sizes(document: Document) -> Findings:
    counts = [
        ("sources", len(document.sources), MOST_SOURCES, _("sources")),
        ("sources", sum(len(source.units) for source in document.sources), MOST_UNITS, _("units")),
        ("sources", len(list(document.releases())), MOST_RELEASES, _("releases")),
        ("substances", len(document.substances), MOST_SUBSTANCES, _("substances")),
        ("groups", len(document.groups or ()), MOST_GROUPS, _("groups")),
        ("receptors", len(document.receptors), MOST_RECEPTORS, _("receptors")),
        ("buildings", len(document.buildings), _MOST_BUILDINGS, _("rows")),
        ("measures", len(document.measures), MOST_MEASURES, _("measures")),
        ("mode_sets", len(document.mode_sets), _MOST_MODE_SETS, _("rows")),
        ("site.outline", len(document.site.outline), MOST_CORNERS, _("corners")),
        ("dossier.pictures", len(document.dossier.pictures), MOST_FILES, _("files")),
        ("dossier.attachments", len(document.dossier.attachments), MOST_FILES, _("files")),
        ("dossier.signatories", len(document.dossier.signatories), MOST_FILES, _("rows")),
        ("gaussian.measurements", len(document.gaussian.measurements), MOST_MEASUREMENTS, _("rows")),
        ("answers", len(document.answers), MOST_ANSWERS, _("rows")),
        ("checked_limits", len(document.checked_limits), MOST_SUBSTANCES, _("rows")),
        ("fixed_wind.speeds_m_s", len(document.fixed_wind.speeds_m_s), MOST_FIXED_SPEEDS, _("speeds")),
    ]
    counts += [
        (f"{place}.geometry", len(corners_of(s)), MOST_CORNERS, _("corners")) for place, s in each_source(document)
    ]
    counts += [
        (f"{name}[{i}].outline", len(each.outline), MOST_CORNERS, _("corners"))
        for name in ("receptors", "buildings")
        for i, each in enumerate(getattr(document, name))
    ]
    counts.append(("receptors", sum(bool(r.outline) for r in document.receptors), MOST_OUTLINES, _("outlines")))
    counts += _sizes_with_modes(document)
    for place, count, most, things in counts:
        if count > most:
            message = _("Too many %(things)s: %(count)s. The maximum is %(most)s.")
            yield error("too_many", place, message, things=things, count=count, most=most)


def _sizes_with_modes(document: Document) -> list[tuple[str, int, int, str]]:
    in_modes = [release.substance for _source, unit, release in document.releases() if unit.mode_set]
    if not in_modes:
        return []
    codes, released = set(in_modes), {release.substance for _source, _unit, release in document.releases()}
    counts = [("mode_sets", len(in_modes), _MOST_RELEASES_IN_MODES, _("releases in sets of modes"))]
    return counts + [
        (f"groups[{i}].members", len(group.members), _MOST_MEMBERS_WITH_MODES, _("substances in a group with modes"))
        for i, group in enumerate(document.groups or ())
        if released.issuperset(group.members) and not codes.isdisjoint(group.members)
    ]
