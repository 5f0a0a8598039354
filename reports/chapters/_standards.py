"""The European air standards: the verdict, one table, and a map for each standard."""

from django.utils.translation import gettext as _

from dispersion.weather._standards import LEAST_COVERED_PERCENT, AgainstStandard, Standard
from dispersion.weather.runs import Run
from inventory._air_standards import DIRECTIVE, NO2
from inventory.document import Document
from inventory.emissions import own_codes
from inventory.formatting import DASH, against, plain
from inventory.glossary import CHOICES, LABELS
from inventory.measures.reach import _dusts_of
from reports.blocks import Block, Cell, Figure, Paragraph, Row, Table, heads, merged, number, rounded, text
from reports.chapters._wakes import at_least, map_with_gaps
from reports.figures.isolines import levels_of
from reports.study import criterion_title
from reports.weather_shares import _floors_notes

FINE_FRACTIONS = {"0008": "PM10", "0010": "PM2.5"}


def standard_title(document: Document, standard: Standard) -> str:
    return f"{criterion_title(document, standard.substance)}, {str(CHOICES['period'][standard.period]).lower()}"


def standards_blocks(document: Document, run: Run) -> list[Block]:
    """Nothing without a series."""
    if not run.outcome.years:
        return []
    if not run.outcome.standards:
        none = _("The plant releases no substance that has a European air standard.")
        return [Paragraph(" ".join([none, *_dust_notes(document)]))]
    titles = [_("Substance"), LABELS["period"], LABELS["limit_ug_m3"], LABELS["allowed"], _("Background, µg/m³")]
    header = [heads(*titles, _("Receptor"), _("Value with the background, µg/m³"), _("Verdict"))]
    groups = [group for standard in run.outcome.standards for group in _groups(document, standard)]
    table = Table(_("European air standards"), header, groups, notes=_notes(document, run))
    return [Paragraph(_verdict_in_words(document, run), "lead"), *map(Paragraph, _dust_notes(document)), table]


def _verdict_in_words(document: Document, run: Run) -> str:
    standards = run.outcome.standards
    if not document.receptors:
        return _("The project has no receptors, so ZDG gives no verdict on the European air standards.")
    if failed := [one for one in standards if any(at.complies is False for at in one.receptors)]:
        names = "; ".join(standard_title(document, standard) for standard in failed)
        return _("These European air standards are exceeded at a receptor: %(standards)s.") % {"standards": names}
    if all(at.complies for standard in standards for at in standard.receptors):
        return _("No European air standard in the table is exceeded at any receptor.")
    if any(year.is_complete for year in run.outcome.years):
        return _("For some receptors, ZDG cannot say whether the European air standards are met. See the notes.")
    return _("The series has no complete calendar year, so ZDG gives no verdict on the European air standards.")


def _groups(document: Document, standard: Standard) -> list[list[Row]]:
    background = standard.background_ug_m3
    shared = [
        text(criterion_title(document, standard.substance)),
        text(CHOICES["period"][standard.period]),
        number(plain(standard.limit_ug_m3)),
        number(DASH if standard.period == "year" else str(standard.allowed)),
        text(_("left out")) if background is None else number(plain(background)),
    ]
    highest_first = sorted(standard.receptors, key=lambda at: -at.value_ug_m3)
    rows = [_cells(at, standard.limit_ug_m3) for at in highest_first]
    return list(merged(shared, rows or [[text(None), number(DASH), text(None)]]))


def _cells(at: AgainstStandard, limit: float) -> Row:
    verdict = {True: _("Complies"), False: _("Exceeds the limit"), None: _("No verdict")}[at.complies]

    def printed(value: float | None) -> str:
        return f"<{plain(0.0001)}" if value and value < min(0.0001, limit) else against(value, limit, 0, digits=3)

    value = rounded(at.value_ug_m3, printed, at.value_ug_m3 > limit)
    return [
        text(at.name),
        at_least(value, at.hours_without_value, at.value_ug_m3),
        Cell(verdict, is_alert=at.complies is False),
    ]


def _notes(document: Document, run: Run) -> list[str]:
    settings, standards = document.gaussian, run.outcome.standards
    notes = [
        _(
            "The limits are those of Directive 2008/50/EC. Georgia's Resolution 383 of 2018 is said to follow it, but "
            "ZDG's values were not checked against that resolution."
        ),
        *_own_limits(document, standards),
        _(
            "Each value is the highest that remains in a calendar year after the allowed exceedances. The annual mean "
            "comes from the sources' t/year, and the other periods from their g/s. Neighbours' sources are included."
        ),
        _years_note(run),
        *_floors_notes(run),
    ]
    if any(standard.background_ug_m3 is None for standard in standards):
        notes.append(_("Where the background is left out, the real concentration is higher than the value shown."))
    if any(standard.substance == NO2 for standard in standards):
        message = _("ZDG takes %(percent)s %% of the emitted code 0301 to arrive as NO₂.")
        notes.append(message % {"percent": plain(settings.no2_percent)})
    is_open = any(at.complies is None for standard in standards for at in standard.receptors)
    if is_open and any(year.is_complete for year in run.outcome.years):
        notes.append(
            _(
                "A receptor has no verdict if the model has no value there for some hours because of a building, or "
                "if the limit is exceeded only in an incomplete year."
            )
        )
    return notes


def _own_limits(document: Document, standards: tuple[Standard, ...]) -> list[str]:
    origins = {(own.substance, str(own.period)): own.origin for own in document.gaussian.standards}
    notes = []
    for standard in standards:
        if (key := (standard.substance, standard.period)) in origins:
            origin = origins[key] or _("Entered in the project, without a reference.")
            note = _("%(standard)s: this limit is the project's own. Its origin: %(origin)s")
            notes.append(note % {"standard": standard_title(document, standard), "origin": origin.rstrip(".") + "."})
            if usual := DIRECTIVE.get(key):
                note = _("The directive has %(limit)s µg/m³ (exceedances allowed: %(allowed)s).")
                notes[-1] += " " + note % {"limit": plain(usual.limit_ug_m3), "allowed": usual.allowed}
    return notes


def _years_note(run: Run) -> str:
    note = _(
        "The series covers this part of each year's hours, calms included: %(years)s. The worst year counts. A verdict "
        "needs a year with at least %(least)s %%."
    )
    years = (f"{year.year}: {plain(int(100 * year.covered_percent) / 100)} %" for year in run.outcome.years)
    return note % {"years": "; ".join(years), "least": LEAST_COVERED_PERCENT}


def _dust_notes(document: Document) -> list[str]:
    """Dust counts only as far as its fine fractions are entered."""
    dusty = [(source, unit) for source in document.sources for unit in source.units if _dusts_of(document, unit)]
    if FINE_FRACTIONS.keys().isdisjoint(own_codes(document)):
        note = _("The plant's dust is not checked. To check it, enter its PM10 and PM2.5 as codes 0008 and 0010.")
        return [note] if any(not source.neighbour for source, _unit in dusty) else []
    notes = []
    for code, name in FINE_FRACTIONS.items():
        lacking = [source.number for source, unit in dusty if all(one.substance != code for one in unit.releases)]
        if numbers := list(dict.fromkeys(lacking)):
            note = _(
                "These sources have dust whose %(name)s (code %(code)s) is not entered, so it is not counted: "
                "%(sources)s."
            )
            notes.append(note % {"name": name, "code": code, "sources": ", ".join(numbers)})
    return notes


def worst_standard(run: Run) -> int:
    """The one that comes nearest to its limit at a receptor, or else on the map."""

    def share(index: int) -> float:
        standard = run.outcome.standards[index]
        values = [at.value_ug_m3 for at in standard.receptors] or [run.standard_fields[index].max(initial=0)]
        return max(values) / standard.limit_ug_m3

    return max(range(len(run.outcome.standards)), key=share)


def standard_map(document: Document, run: Run, index: int) -> Figure:
    standard = run.outcome.standards[index]
    unit = _("Share of %(value)s µg/m³") % {"value": plain(standard.limit_ug_m3)}
    field = run.standard_fields[index] / standard.limit_ug_m3
    caption = _("%(standard)s: the value that is held against the European air standard")
    return map_with_gaps(caption % {"standard": standard_title(document, standard)}, document, run, field, unit, 1.0)


def standard_maps(document: Document, run: Run) -> list[Block]:
    """A value that stays below the scale's lowest level would give an empty map."""
    blocks = list[Block]()
    for index, standard in enumerate(run.outcome.standards):
        if run.outcome.wakes or levels_of(run.standard_fields[index] / standard.limit_ug_m3, 1.0):
            blocks.append(standard_map(document, run, index))
        else:
            note = _("%(standard)s: there is no map, because the value is at most 5 %% of the limit everywhere on it.")
            blocks.append(Paragraph(note % {"standard": standard_title(document, standard)}, "note"))
    return blocks
