"""A town's verdict and tables, as blocks. The page, the files and the command show the same ones."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from inventory import earth
from inventory.catalogue import station_name
from inventory.formatting import DASH, fixed, plain, share
from inventory.glossary import CHOICES
from reports.blocks import Cell, Row, Table, code, number, simple_table, text
from review.town._outcome import Outcome
from review.town._town import LeftOut, Town
from review.town._words import REASONS


def verdict(outcome: Outcome) -> list[str]:
    town, is_over = outcome.town, outcome.is_over
    counts = {"over": is_over.any(axis=1).sum(), "count": len(town.places)}
    if not town.places:
        sentences = [_("These plants list no settlements or receptors.")]
    elif is_over.any():
        codes = ", ".join(np.array(town.codes)[is_over.any(axis=0)])
        message = _(
            "Together, the plants exceed the limit at %(over)s of %(count)s settlements and receptors: %(codes)s."
        )
        sentences = [message % (counts | {"codes": codes})]
        if others := sum(town.places[i].kind == "other" for i in np.flatnonzero(is_over.any(axis=1))):
            message = _("Among them are places of the kind “%(kind)s”, where the limit does not apply: %(count)s.")
            sentences.append(message % {"kind": CHOICES["kind"]["other"], "count": others})
    else:
        sentences = [_("Together, the plants stay within the limit at every settlement and receptor.")]
    if outcome.codes_over_on_map:
        message = _("On the map, which includes the plants' own sites, the limit is exceeded for: %(codes)s.")
        sentences.append(message % {"codes": ", ".join(outcome.codes_over_on_map)})
    if town.has_added:
        message = _(
            "This includes the submission of %(plant)s, which is under review. Excesses that approving it would "
            "cause: %(new)s. Excesses that it would end: %(ended)s."
        )
        new, ended = (is_over & ~outcome.was_over).sum(), (outcome.was_over & ~is_over).sum()
        sentences.append(message % {"plant": town.members[-1].name, "new": new, "ended": ended})
    if town.left_out:
        sentences.append(_("Plants left out of the calculation: %(count)s.") % {"count": len(town.left_out)})
    return sentences


def _share(value: float, limit: float) -> Cell:
    return number(share(float(value), limit), bool(value > limit))


def criteria_table(outcome: Outcome) -> Table:
    town, rows = outcome.town, list[Row]()
    for i, key in enumerate(town.codes):
        row = [text(town.title_of(key)), number(plain(town.limits.get(key)))]
        if town.places:
            worst = int(outcome.shares[:, i].argmax())
            row += [
                _share(outcome.shares[worst, i], town.places[worst].limit),
                number(str(outcome.is_over[:, i].sum())),
            ]
        if outcome.fields is not None:
            row += [_share(outcome.fields[i].max(), town.limit), number(fixed(outcome.area_over_km2(i), 2))]
        rows.append(row)
    titles, notes = [_("Substance"), _("MPC, mg/m³")], []
    if town.places:
        titles += [_("Highest share at a settlement or receptor"), _("Places over the limit")]
    if outcome.fields is not None:
        titles += [_("Highest share on the map"), _("Area over the limit, km²")]
        note = _("The map includes the plants' own sites. Its step is %(step)s m, so it can miss a narrower peak.")
        notes.append(note % {"step": plain(town.grid.step_m)})
    return simple_table(_("Substances and groups"), titles, rows, notes)


def excesses_table(outcome: Outcome, most: int) -> Table:
    """With the excesses that the added submission would end."""
    return places_table(
        outcome, _("Places over the limit"), outcome.highest_first(outcome.is_over | outcome.was_over), most
    )


def places_table(outcome: Outcome, title: str, pairs: Sequence[tuple[int, int]], most: int) -> Table:
    """Of the first `most` pairs of a place and a criterion."""
    town, rows = outcome.town, list[Row]()
    for i, criterion in pairs[:most]:
        place, reading = town.places[i], outcome.readings[i, criterion]
        parts = "; ".join(f"{name}: {share(part)}" for name, part in outcome.largest_parts(i, criterion))
        row = [text(place.shown_name), text(CHOICES["kind"][place.kind]), text(outcome.lister_of(place))]
        row += [code(town.codes[criterion]), number(plain(place.limit))]
        row += [_share(reading["before"], place.limit)] if town.has_added else []
        rows.append([*row, _share(reading["exposure"]["share"], place.limit), text(parts)])
    titles = [_("Place"), _("Kind"), _("Listed by"), _("Code"), _("Limit")]
    titles += [_("Share without the submission")] if town.has_added else []
    notes = []
    if len(pairs) > most:
        notes.append(_("Only the highest %(most)s of %(count)s rows are shown.") % {"most": most, "count": len(pairs)})
    if any(town.places[i].member is None for i, _criterion in pairs[:most]):
        notes.append(_("A place that no plant lists is the centre of a town, from GeoNames (CC BY 4.0)."))
    return simple_table(title, [*titles, _("Share of the MPC"), _("Largest parts")], rows, notes)


def members_table(town: Town) -> Table:
    rows = []
    for i, member in enumerate(town.members, start=1):
        longitude, latitude = earth.on_earth(town.origin, *member.centre)
        basis = _("Its norms")
        if member.station:
            basis = _("Its inventory report, with the climate of %(station)s") % {
                "station": station_name(member.station)
            }
        if town.has_added and i == len(town.members):
            basis = f"{basis} ({_('under review')})"
        row = [code(i), text(member.name), text(basis), number(str(member.source_count))]
        rows.append([*row, number(plain(member.wind_95_m_s)), number(fixed(latitude, 4)), number(fixed(longitude, 4))])
    titles = [
        "№",
        _("Enterprise"),
        _("Emissions according to"),
        _("Sources"),
        _("u*, m/s"),
        _("Latitude"),
        _("Longitude"),
    ]
    return simple_table(_("Plants in the calculation"), titles, rows)


def left_out_table(plants: Sequence[LeftOut]) -> Table:
    rows = [[text(plant.name or DASH), text(REASONS[plant.reason])] for plant in plants]
    return simple_table(_("Plants left out"), [_("Enterprise"), _("Reason")], rows)
