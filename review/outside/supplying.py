"""What a dossier does not hold: taken from the reviewer where it is supplied, and otherwise as absent."""

from typing import Any, Literal

from django.utils.translation import gettext as _

from inventory.document import Document, Part, Point, Source, Utm
from inventory.outlets import has_outlet

Absent = Literal["fence", "background", "neighbours", "groups", "houses", "corners", "settling"]


def with_supplied(printed: Document, supplied: Document) -> Document:
    """The dossier's own sources and limits stay, since they are what is checked. Of the rest, what is supplied wins."""
    own = {source.number for source in printed.own_sources}
    theirs = {source.number: source for source in supplied.sources}
    sources = [_completed(source, theirs.get(source.number)) for source in printed.own_sources]
    neighbours = [source for source in supplied.sources if source.neighbour and source.number not in own]
    groups = {group.code: group for group in (*(printed.groups or ()), *(supplied.groups or ()))}
    their_sets = {unit.mode_set for source in neighbours for unit in source.units}
    return with_entries_of(printed, supplied).changed(
        mode_sets=(*printed.mode_sets, *(each for each in supplied.mode_sets if each.name in their_sets)),
        sources=(*sources, *(neighbours or [source for source in printed.sources if source.neighbour])),
        substances=tuple((supplied.substance_by_code | printed.substance_by_code).values()),
        receptors=supplied.receptors or printed.receptors,
        groups=tuple(groups.values()),
        answers=supplied.answers,
    )


def _completed(printed: Source, supplied: Source | None) -> Source:
    if supplied and printed.height_m is None and printed.geometry is None:  # Its row of annex 5 was not read.
        return supplied
    if supplied and supplied.geometry and not isinstance(supplied.geometry, Point):
        return printed.model_copy(update={"geometry": supplied.geometry, "width_m": supplied.width_m})
    return printed


def with_entries_of(document: Document, other: Document) -> Document:
    """Whatever the other gives of the enterprise, the climate and the site."""
    measured = document.site.background_mg_m3 | other.site.background_mg_m3
    return document.changed(
        enterprise=_overlaid(document.enterprise, other.enterprise),
        climate=_overlaid(document.climate, other.climate),
        site=_overlaid(document.site, other.site) | {"background_mg_m3": measured},
    )


def _overlaid(printed: Part, supplied: Part) -> dict[str, Any]:
    blank = type(supplied)()
    return dict(printed) | {
        name: _overlaid(getattr(printed, name), value) if isinstance(value, Utm) else value
        for name, value in supplied
        if value != getattr(blank, name)
    }


def calculable(document: Document) -> Document:
    """With no background, where none is given. A calculation asks for a name, too."""
    site, enterprise = document.site, document.enterprise
    return document.changed(
        site=site if site.population is not None else site.model_copy(update={"population": 0}),
        enterprise=enterprise if enterprise.name else enterprise.model_copy(update={"name": _("Unnamed")}),
    )


def absent_from(document: Document, has_every_group: bool) -> list[Absent]:
    site, own = document.site, document.own_sources
    released = {release.substance for _source, _unit, release in document.releases()}
    lacks: dict[Absent, bool] = {
        "fence": not site.outline,
        "background": site.population is None and not site.background_mg_m3,
        "neighbours": len(own) == len(document.sources),
        "groups": not has_every_group,
        "houses": not document.receptors,
        "corners": any(isinstance(source.geometry, Point) and not has_outlet(source) for source in own),
        "settling": any(substance.coarse_dust and substance.code in released for substance in document.substances),
    }
    return [name for name, is_lacking in lacks.items() if is_lacking]


def absent_in_words(absent: Absent) -> str:
    return {
        "fence": _("The fence: ZDG draws the 500 m line around the sources instead."),
        "background": _("The background: ZDG takes it as zero."),
        "neighbours": _("Neighbouring plants: ZDG includes none."),
        "groups": _("Summation groups that annex 8 does not name: ZDG does not calculate them."),
        "houses": _("The positions of the houses: ZDG uses only the distance in annex 1."),
        "corners": _("The corners of area sources: ZDG treats a fugitive source as a point."),
        "settling": _(
            "The coefficient F: for coarse dust, ZDG uses 3, or a lower value that depends on the cleaning in annex 6."
        ),
    }[absent]
