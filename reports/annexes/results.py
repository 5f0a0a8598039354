"""Annexes 8-10: the shares and the norms."""

from collections.abc import Sequence
from functools import partial

from django.utils.translation import gettext as _

from dispersion.result import CriterionResult, Place
from inventory.formatting import DASH, amount, day, point, share
from inventory.measures.reach import chosen_measures, last_date
from inventory.shapes import nearest_settlement
from reports.annexes import annex_label
from reports.annexes._operation import annex_9_notes, annex_10_notes, mode_rows, unit_names
from reports.blocks import Cell, Row, Table, code, head, heads, number, rounded, text
from reports.study import Amount, Study, _rate_in_words


def share_cell(place: Place | None, limit: float) -> Cell:
    return rounded(place.total_share, partial(share, limit=limit), place.total_share > limit) if place else number(DASH)


def annex_8(study: Study) -> Table:
    title = _("Main results of the dispersion calculation of harmful substances")
    return shares_table(study, study.result.criteria, title, annex_label(8))


def shares_table(study: Study, criteria: Sequence[CriterionResult], title: str, label: str = "") -> Table:
    nearest = nearest_settlement(study.document)
    groups: list[list[Row]] = []
    higher: dict[str, list[str]] = {}
    for criterion in criteria:
        settlement, limit = criterion.receptors[nearest[0]] if nearest else None, criterion.limit
        places = [settlement, criterion.boundary]
        own = (number(share(place.own_share if place else None, limit)) for place in places)
        groups.append([[text(study.title_of(criterion.code)), *own, *(share_cell(place, limit) for place in places)]])
        shown = max((place for place in places if place), key=lambda place: place.total_share).total_share
        for receptor in criterion.receptors:
            if (
                receptor.binding
                and receptor.total_share > shown
                and share(receptor.total_share, limit) != share(shown, limit)
            ):
                higher.setdefault(receptor.name or DASH, []).append(
                    f"{criterion.code}: {share(receptor.total_share, limit)}"
                )
    notes = [
        _(
            "The total share includes the background and any neighbouring sources, and is compared with the limit. "
            "The facility's share is given for the same place and wind as the highest total."
        )
    ]
    if nearest:
        note = _("The nearest settlement: %(name)s, %(distance)s m from the site.")
        notes.append(note % {"name": study.document.receptors[nearest[0]].name or DASH, "distance": round(nearest[1])})
    if nearest and study.document.receptors[nearest[0]].outline:
        notes.append(
            _(
                "The settlement's total share is the highest value on or inside its boundary. If the 500 m line "
                "crosses the settlement, only the part inside that line is used."
            )
        )
    notes += _beyond_line_notes(criteria)
    for name, values in higher.items():
        note = _("The total share is higher at “%(name)s”, where the limit also applies: %(values)s.")
        notes.append(note % {"name": name, "values": "; ".join(values)})
    header = [
        [
            head(_("Name of the harmful substance"), rows=2),
            head(_("Share of the MPC from the facility"), columns=2),
            head(_("Total share of the MPC, with the background"), columns=2),
        ],
        heads(*[_("At the boundary of the nearest settlement"), _("At the boundary of the 500 m radius")] * 2),
    ]
    return Table(title, header, groups or [[[number(DASH)] * 5]], label, notes)


def _beyond_line_notes(criteria: Sequence[CriterionResult]) -> list[str]:
    higher: dict[str, list[str]] = {}
    for criterion in criteria:
        for receptor in criterion.receptors:
            if place := receptor.beyond_line:
                value = f"{criterion.code}: {share(place.total_share, criterion.limit)} {point(place.x, place.y)}"
                higher.setdefault(receptor.name or DASH, []).append(value)
    note = _(
        "The total share is higher in the part of “%(name)s” beyond the 500 m line, where the limit does not "
        "apply: %(values)s."
    )
    return [note % {"name": name, "values": "; ".join(values)} for name, values in higher.items()]


def _years_header(study: Study, *titles: str) -> list[Row]:
    years = {"first": study.document.first_year, "last": study.document.last_year}
    top = [*(head(title, rows=2) for title in titles), head(_("Norms for %(first)s–%(last)s") % years, columns=2)]
    return [top, heads(_("g/s"), _("t/year"))]


def _measures_notes(study: Study) -> list[str]:
    if not (sources := ", ".join(dict.fromkeys(measure.source for measure in chosen_measures(study.entered)))):
        return []
    note = _("These norms depend on the planned measures at %(sources)s, and describe the enterprise after them.")
    note %= {"sources": sources}
    if due := last_date(study.entered):
        note += " " + _("The last measure is due on %(date)s.") % {"date": day(due)}
    return [note]


def _notes(study: Study) -> list[str]:
    notes = _measures_notes(study)
    if study.result.cuts:
        notes.append(_("The marked norms are lower than the emissions in annex 5."))
    cut = {(norm.source, norm.substance) for norm in study.result.cuts}
    if any(norm.g_s < study.emitted[key].g_s for key, norm in study.norms.items() if key not in cut):
        notes.append(
            _(
                "Where the concentration is close to the limit, the norm in g/s is rounded down. So it may be "
                "slightly lower than the emission in annex 5."
            )
        )
    if refused := ", ".join(sorted(study.result.refused_codes)):
        notes.append(_("There is no permissible norm for: %(codes)s. See the dispersion results.") % {"codes": refused})
    return notes


def _norm_cells(norm: Amount | None, is_cut: bool) -> list[Cell]:
    if norm is None:
        return [number(DASH, is_alert=True)] * 2
    return [number(_rate_in_words(norm), is_cut), number(amount(norm.t_year), is_cut)]


def _outlets(study: Study) -> dict[str, list[tuple[str, str]]]:
    return {
        key: list(dict.fromkeys((e.source.number, key) for e in found)) for key, found in study.by_substance.items()
    }


def annex_9(study: Study) -> Table:
    cut = {(norm.source, norm.substance) for norm in study.result.cuts}
    groups: list[list[Row]] = []
    for substance, keys in _outlets(study).items():
        band: list[Row] = [[Cell(study.title_of(substance), "band", columns=4)]]
        for key in keys:
            row = [text(unit_names(study.by_outlet[key])), code(key[0]), *_norm_cells(study.norms.get(key), key in cut)]
            groups += [[*(band if key == keys[0] else ()), row], *([of_mode] for of_mode in mode_rows(study, key))]
    header = _years_header(study, _("Name of the generating unit"), _("Emission source's number"))
    title = _("Emission norms for the five-year period, for each emission source and each harmful substance")
    return Table(title, header, groups, annex_label(9), [*_notes(study), *annex_9_notes(study)])


def annex_10(study: Study) -> Table:
    cut = {norm.substance for norm in study.result.cuts}
    groups = []
    for substance, keys in _outlets(study).items():
        total = study.plant_norms[substance] if all(key in study.norms for key in keys) else None
        groups.append([[text(study.title_of(substance)), *_norm_cells(total, substance in cut)]])
    title = _("Emission norms for the five-year period, for the enterprise as a whole")
    header = _years_header(study, _("Name of the harmful substances"))
    return Table(title, header, groups, annex_label(10), [*_notes(study), *annex_10_notes(study)])
