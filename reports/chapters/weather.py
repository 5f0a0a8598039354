"""The Gaussian model's results, for its pages, the command line and the dossier's optional appendix."""

from functools import partial
from math import inf

import numpy as np
from django.utils.translation import gettext as _

from dispersion.engine.gaussian.agreement import agreement
from dispersion.result import Result
from dispersion.stages import StageProgress
from dispersion.weather import _comparing, runs
from dispersion.weather.runs import OfSubstance, Run
from dispersion.weather.screening import Screening
from inventory.catalogue import substance_name
from inventory.document import Condition, Document
from inventory.emissions import emissions_of
from inventory.formatting import DASH, against, fixed, plain, share
from inventory.glossary import CHOICES
from inventory.importing.reading import row_ranges
from reports.blocks import (
    Block,
    Cell,
    Chapter,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    code,
    heads,
    number,
    rounded,
    simple_table,
    text,
)
from reports.chapters._standards import standard_maps, standards_blocks
from reports.chapters._wakes import at_least, map_with_gaps, wake_blocks
from reports.figures.plumes import SCATTER_MM, SECTION_MM, scatter_plot, section_plot
from reports.study import Study
from reports.weather_shares import (
    DAYS_OVER,
    Highest,
    Limit,
    _floors_notes,
    limit_of,
    limited_statistics,
    value_at,
    worst_first,
)

MOST_MAPPED = 6


def _title(document: Document, key: str) -> str:
    return f"{substance_name(document.substance_by_code[key])} ({key})"


def _three_digits(value: float | None) -> str:
    return plain(value, 3)


def _value(value: float | None) -> str:
    return f"<{plain(0.0001)}" if value and value < 0.0001 else plain(value, 3)


def _concentration_cell(ug_m3: float | None, limit: Limit | None) -> Cell:
    if limit and ug_m3 and ug_m3 > (bound := limit.ug_m3 * limit.admissible_share):
        return number(against(ug_m3, bound, 0, digits=3))
    return number(_value(ug_m3))


def advisory_note() -> Paragraph:
    return Paragraph(
        _(
            "These results are advisory and do not set any norm. They come from US EPA's ISC3 plume model, without "
            "deposition or terrain above the top of a source. They include any chosen measures, the "
            "neighbours' sources and the buildings that are entered, but not the background."
        ),
        "alert",
    )


def statistic_names(document: Document) -> list[str]:
    percentile = _("%(value)s percent of the hours stay under") % {"value": plain(document.gaussian.percentile)}
    return [_("Highest hour"), _("Highest day"), _("Mean"), percentile, _("Days over the limit")]


def condition_in_words(condition: Condition) -> str:
    words = _("wind from %(direction)s° at %(speed)s m/s, class %(stability)s")
    return words % {
        "direction": plain(condition.wind_from_deg, 3),
        "speed": plain(condition.wind_m_s, 3),
        "stability": condition.stability,
    }


def summary(document: Document, run: Run, result: Result | None) -> list[Block]:
    outcome, settings = run.outcome, document.gaussian
    weather = {
        "condition": condition_in_words(settings.condition),
        "matrix": _("the worst of the SCREEN3 conditions, for all wind directions"),
        "series": _("%(used)s hours with wind (%(calm)s calm hours and %(missing)s missing hours are left out)")
        % outcome.hours,
    }[outcome.weather]
    sentence = _("Weather: %(weather)s. Surroundings: %(land)s.") % {
        "weather": weather,
        "land": CHOICES["land_use"][settings.land_use],
    }
    names = statistic_names(document)[: 5 if outcome.weather == "series" else 1]
    criteria = {criterion.code: criterion for criterion in result.criteria} if result else {}
    groups: list[list[Row]] = []
    for found in outcome.substances:
        rows, mpc = list[Row](), document.substance_by_code[found.code].mpc_mg_m3 or 0.0
        for i, at in enumerate(each.worst_floor or each for each in found.receptors):
            place = criteria[found.code].receptors[i] if found.code in criteria else None
            values = [at.max_1h_ug_m3, at.max_24h_ug_m3, at.mean_ug_m3, at.percentile_ug_m3, at.days_over][: len(names)]
            values.append(1000 * mpc * (place.own_share + place.neighbours_share) if place else None)
            limits = [limit_of(document, found.code, i) for i in (*range(len(names)), 0)]
            *hourly, legal = map(_concentration_cell, values, limits)
            shown = (at_least(cell, at.hours_without_value, v) for cell, v in zip(hourly, values, strict=False))
            rows.append([text(at.name), *shown, legal])
        if rows:
            groups += [
                [[Cell(_title(document, found.code), "band", columns=len(names) + 2)], rows[0]],
                *([row] for row in rows[1:]),
            ]
    header = [heads(_("Receptor"), *names, _("By Resolution 408"))]
    notes = [_("The Resolution 408 value is for the worst half hour. Here it is also shown without the background.")]
    if any(receptor.outline for receptor in document.receptors):
        notes.append(_("For an outline, each value is the highest anywhere on or inside the outline."))
    table = Table(_("Concentrations at the receptors, µg/m³"), header, groups, notes=[*notes, *_floors_notes(run)])
    return [Paragraph(" ".join([sentence, *_operation_notes(document)])), table, *wake_blocks(document, run)]


def _operation_notes(document: Document) -> list[str]:
    emissions, notes = emissions_of(document), []
    if any(emission.mode for emission in emissions):
        notes.append(
            _(
                "Some equipment takes turns. The model takes the worst combination of modes in each hour and at each "
                "place, so its daily and overall means are higher than the real ones."
            )
        )
    if any(emission.is_short and not emission.is_salvo for emission in emissions):
        notes.append(_("A short release is taken to recur in every 20 minutes, which makes the means high."))
    if any(emission.is_salvo for emission in emissions):
        notes.append(_("Salvos are left out."))
    return notes


def highest_in_words(document: Document, found: OfSubstance, highest: Highest) -> str:
    sentence = _("The highest share of a limit is %(share)s, for %(name)s (%(statistic)s), at: %(place)s.")
    return sentence % {
        "share": share(highest.share, highest.limit.admissible_share),
        "name": _title(document, found.code),
        "statistic": statistic_names(document)[highest.statistic],
        "place": _("the highest point of the map") if highest.receptor is None else highest.receptor or DASH,
    }


def shares_table(document: Document, run: Run) -> Table:
    """The worst substance first. One without a limit is left out."""
    statistics, groups = limited_statistics(run), list[list[Row]]()
    for found, highest in worst_first(document, run):
        if highest and found.receptors:
            limits = {i: limit_of(document, found.code, i) for i in statistics}
            band = [Cell(_title(document, found.code), "band", columns=len(statistics) + 1)]
            bounds = [
                text(_("The limit, µg/m³")),
                *(number(plain(one.ug_m3 if one else None)) for one in limits.values()),
            ]
            groups.append([band, bounds])
            for at in found.receptors:
                cells = (
                    at_least(_share_cell(value_at(at, i), one), at.hours_without_value, value_at(at, i))
                    for i, one in limits.items()
                )
                groups.append([[text(at.name), *cells]])
    header = [heads(_("Receptor"), *(statistic_names(document)[i] for i in statistics))]
    note = _(
        "Hourly values are compared with the one-time MPC. Daily values are compared with the daily limit in the "
        "Real weather settings, or with the daily MPC if no such limit is entered. The shares do not include the "
        "background."
    )
    return Table(_("Shares of the limit at the receptors"), header, groups, notes=[note, *_floors_notes(run)])


def _share_cell(ug_m3: float, limit: Limit | None) -> Cell:
    if limit is None:
        return number(DASH)
    part = ug_m3 / limit.ug_m3
    return rounded(part, partial(share, limit=limit.admissible_share), part > limit.admissible_share)


def mapped_statistics(document: Document, run: Run, key: str) -> range:
    return range(1 if run.outcome.weather != "series" else 5 if key in document.gaussian.daily_limit_ug_m3 else 4)


def map_of(document: Document, run: Run, found: OfSubstance, statistic: int) -> Figure:
    field, name = run.fields[statistic, run.outcome.substances.index(found)], statistic_names(document)[statistic]
    caption = f"{_title(document, found.code)}: {name}"
    if limit := limit_of(document, found.code, statistic):
        unit = _("Share of %(value)s µg/m³") % {"value": plain(limit.ug_m3)}
        return map_with_gaps(caption, document, run, field / limit.ug_m3, unit, limit.admissible_share)
    return map_with_gaps(caption, document, run, field, _("days") if statistic == DAYS_OVER else _("µg/m³"), inf)


def section_of(document: Document, run: Run, found: OfSubstance) -> Figure:
    caption = _("%(name)s: section downwind through the strongest source, with the %(weather)s")
    words = caption % {"name": _title(document, found.code), "weather": condition_in_words(found.worst)}
    values = runs.section(document, found.code, found.worst, run.outcome.weather == "matrix")
    return Figure(words, partial(section_plot, *values), SECTION_MM)


def comparison(document: Document) -> list[Block]:
    unused, listed = _comparing.left_out(document), document.gaussian.measurements
    message = _("Measurements that were made in a calm, or that have an error, are left out: %(rows)s.")
    omitted = [Paragraph(message % {"rows": row_ranges(unused)}, "note")] if unused else []
    if near := _comparing.without_value(document, unused):
        message = _("The model has no value close behind a stack in a wake, so these are left out: %(rows)s.")
        omitted.append(Paragraph(message % {"rows": row_ranges(near)}, "note"))
    document = _comparing.with_only(document, [found for i, found in enumerate(listed) if i not in unused + near])
    return [*omitted, *(_compared(document) if document.gaussian.measurements else ())]


def _compared(document: Document) -> list[Block]:
    pairs = list(zip(document.gaussian.measurements, runs.modelled(document), strict=True))
    rows, figures = [], list[Block]()
    for key in sorted({measurement.substance for measurement, _given in pairs}):
        measured, modelled = np.array([(m.ug_m3, given) for m, given in pairs if m.substance == key], dtype=float).T
        found = agreement(measured, modelled)
        g_s, explaining = _comparing.own_and_explaining_g_s(document, key)
        values = (
            len(measured),
            found.ratio,
            100 * found.within_two,
            found.fractional_bias,
            found.normalised_error,
            g_s,
            explaining,
        )
        rows.append([code(key), *(rounded(value, _three_digits) for value in values)])
        draw = partial(scatter_plot, measured.tolist(), modelled.tolist())
        figures.append(Figure(_title(document, key), draw, SCATTER_MM))
    titles = [
        _("Code"),
        _("Pairs"),
        _("Ratio of modelled to measured"),
        _("Within a factor of two, %"),
        _("Fractional bias"),
    ]
    titles += [_("Normalised mean square error"), _("Emitted, g/s"), _("Emission that matches the measurements, g/s")]
    each = [
        [
            text(m.name),
            code(m.substance),
            text(condition_in_words(m)),
            *(rounded(v, _value) for v in (m.ug_m3, given, given / m.ug_m3 if m.ug_m3 else None)),
        ]
        for m, given in pairs
    ]
    notes = [_("A positive bias means that the model's values are too low."), *_operation_notes(document)]
    if len(document.own_sources) < len(document.sources):
        notes.append(
            _(
                "Both emissions are the plant's own. ZDG first subtracts the neighbours' modelled part from the "
                "measurements. If that part alone is higher, no emission matches."
            )
        )
    return [
        simple_table(_("Comparison with measurements"), titles, rows, notes),
        *figures,
        simple_table(
            "",
            [
                _("Place"),
                _("Code"),
                _("Weather"),
                _("Measured, µg/m³"),
                _("Modelled, µg/m³"),
                _("Ratio of modelled to measured"),
            ],
            each,
        ),
    ]


def screening_blocks(found: list[Screening]) -> list[Block]:
    title = _("Chimney screening by the South African guideline (advisory)")
    if not found:
        return [
            Heading(title, 3),
            Paragraph(
                _("The screening needs a threshold limit value (TLV). Enter one in the Real weather settings."), "note"
            ),
        ]
    titles = [
        _("Code"),
        _("TLV/50, mg/m³"),
        _("Highest in stable air, mg/m³"),
        _("At a distance of, m"),
        _("Highest in neutral air, mg/m³"),
    ]
    titles += [
        _("Minimum height, m"),
        _("Minimum height with plume rise, m"),
        _("In the gas, mg/Nm³"),
        _("In the gas, ppm"),
    ]
    rows = [
        [
            code(one.code),
            number(plain(one.tlv_mg_m3 / 50)),
            number(against(one.greatest_mg_m3, one.tlv_mg_m3 / 50, 0, digits=3)),
            number(_three_digits(one.greatest_at_m)),
            number(against(one.neutral_mg_m3, one.tlv_mg_m3 / 50, 0, digits=3)),
            *(
                number(fixed(np.ceil(10 * value) / 10, 1))
                for value in (one.least_height_m, one.least_height_with_rise_m)
            ),
            *(rounded(value, _three_digits) for value in (one.gas_mg_nm3, one.gas_ppm)),
        ]
        for one in found
    ]
    note = _(
        "The height without plume rise is the one that counts. The guideline's equation for plume rise was "
        "illegible, so ZDG assumes Moses and Carson's constant."
    )
    return [simple_table(title, titles, rows, [note])]


def appendix(study: Study, progress: StageProgress) -> Chapter:
    """The maps are those of the substances that come nearest to their limits."""
    document = study.document
    run = runs.run(document, progress=progress)
    blocks = [advisory_note(), *summary(document, run, study.result)]
    if (shares := shares_table(document, run)).groups:
        blocks.append(shares)
    blocks += [*standards_blocks(document, run), *standard_maps(document, run)]
    ranked = [found for found, _highest in worst_first(document, run)]
    for found in ranked[:MOST_MAPPED]:
        blocks += [map_of(document, run, found, i) for i in mapped_statistics(document, run, found.code)[:3]]
    blocks += [
        section_of(document, run, ranked[0]),
        *(comparison(study.entered) if document.gaussian.measurements else ()),
    ]
    return Chapter(_("Advisory appendix: concentrations in real weather"), blocks, starts_page=True)
