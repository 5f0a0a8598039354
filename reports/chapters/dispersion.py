"""The dispersion chapter: its conditions, its results and their analysis."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from dispersion._own_reach import codes_reaching
from dispersion.engine.arrays import Floats
from dispersion.engine.ond86.source import Stack
from dispersion.findings import why_no_norm
from dispersion.result import CriterionResult
from inventory.background import background_in
from inventory.document import Document, Receptor
from inventory.emissions import applying_groups, dispersed_codes
from inventory.formatting import DASH, against, amount, fixed, plain, point, share
from inventory.glossary import CHOICES
from inventory.measures.reach import chosen_measures
from inventory.shapes import ZONE_M, distance_to, is_binding, nearest_place, site_shape
from reports.annexes.inventory import outlet_cells, place_cells
from reports.annexes.results import annex_8
from reports.blocks import (
    Block,
    Chapter,
    Figure,
    Heading,
    Paragraph,
    Table,
    code,
    heads,
    number,
    rounded,
    sharing,
    simple_table,
    text,
)
from reports.chapters._operation import runs_all_at_once, worst_cases
from reports.chapters.assumptions import assumptions
from reports.chapters.cut import annex_8_at_norms, at_norms, before_cut, chosen_cuts, labelled
from reports.chapters.formulas import method_blocks
from reports.figures.heights import isoline_map_mm
from reports.figures.maps import isoline_map
from reports.study import MAPPED_FROM, Study
from reports.verdict import _filed_verdict, analysis

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

MOST_CORNERS_PRINTED = 40


def dispersion(study: Study) -> Chapter:
    title = _("Calculation of the dispersion of harmful substances in the air, its results and their analysis")
    if not study.result.criteria:
        return Chapter(title, [Paragraph(_filed_verdict(study)), annex_8(study), *assumptions(study)])
    dispersed = {plume.source for plume in study.result.plumes}
    sources = tuple(source for source in study.document.sources if source.number in dispersed)
    blocks = [
        *(Heading(_("The program and how it was checked")), *_program(study)),
        *(Heading(_("Conditions of the calculation")), *_conditions(study)),
        *(
            Heading(_("Formulas and the sources' coefficients")),
            *method_blocks(study.document.changed(sources=sources)),
        ),
        *(Heading(_("Results and their analysis")), *_results(study)),
        *assumptions(study),
    ]
    if study.result.cuts:
        blocks += [Heading(_("Reductions")), *_cuts(study)]
    return Chapter(title, [*blocks, Heading(_("Isoline maps")), *_maps(study)])


def _program(study: Study) -> list[Block]:
    program = _("The calculation was made with the program ZDG %(version)s.")
    checked = _(
        "ZDG was checked against the worked example in OND-86 (appendix 3, example 1), where Cm is 0.19 mg/m³, Xm is "
        "430 m and Um is 2.2 m/s. ZDG gives %(peak)s mg/m³, %(distance)s m and %(wind)s m/s. For whole plants, the "
        "results at the control points were checked against a separate calculation that varies the wind in small "
        "steps. The two agree within 1 percent."
    )
    stack = Stack(entered_height_m=35, diameter_m=1.4, velocity_m_s=7, overheat_c=100)
    values = {
        "peak": fixed(stack.peak_mg_m3(12, settling=1, stratification=200, relief=1), 3),
        "distance": fixed(stack.peak_distance_m(settling=1), 0),
        "wind": fixed(stack.dangerous_wind_m_s, 2),
    }
    return [Paragraph(f"{program % {'version': study.result.version}} {checked % values}")]


def _conditions(study: Study) -> list[Block]:
    document, climate, wind = study.document, study.document.climate, study.document.fixed_wind
    method = _("All sources work at the same time. The air temperature is %(air)s °C.")
    if not runs_all_at_once(document):
        method = _(
            "The sources work as the section “Modes, short releases and salvos” describes. The air temperature is "
            "%(air)s °C."
        )
    search = _(
        "The result at each place is the highest value for the following winds. Directions: %(directions)s. Speeds: "
        "%(speeds)s m/s."
    )
    winds = {
        "directions": _("all") if wind.from_deg is None else f"{plain(wind.from_deg)}°",
        "speeds": "; ".join(map(plain, wind.speeds_m_s)) or f"{plain(0.5)}–{plain(climate.wind_95_m_s)}",
    }
    where = _(
        "The total share must not exceed %(limit)s anywhere on the line 500 m outside the site, or at the article 10 "
        "receptors inside that line."
    )
    limit = where % {"limit": plain(document.site.limit)}
    if document.site.protected_area:
        limit += " " + _("The limit is lower because the plant is in a resort or a protected area.")
    blocks: list[Block] = [
        Paragraph(f"{method % {'air': plain(climate.air_c)}} {search % winds}"),
        Paragraph(limit),
        *_receptors(document),
        *_background(study),
    ]
    if groups := applying_groups(document):
        rows = [[code(group.code), text(study.name_of(group.code)), number(plain(group.divisor))] for group in groups]
        blocks.append(simple_table(_("Summation groups"), [_("Code"), _("Substances"), _("Divisor")], rows))
    return blocks + _neighbours(study)


def _receptors(document: Document) -> list[Table]:
    site = site_shape(document)
    rows = [
        [
            *(code(i), text(receptor.name), text(CHOICES["kind"][receptor.kind])),
            *(number(fixed(value, 1)) for value in nearest_place(site, receptor)),
            number(against(round(distance_to(site, receptor), 3), ZONE_M, 0)),
            code(_("yes") if is_binding(site, receptor) else _("no")),
        ]
        for i, receptor in enumerate(document.receptors, start=1)
    ]
    titles = ["№", _("Name"), _("Kind"), _("X, m"), _("Y, m"), _("From the site, m"), _("Limit applies")]
    notes = [_outline_note(i, receptor) for i, receptor in enumerate(document.receptors, start=1) if receptor.outline]
    return [simple_table(_("Receptors"), titles, rows, notes)] if rows else []


def _outline_note(number: int, receptor: Receptor) -> str:
    note = _("№ %(number)s is an outline. The table gives its point nearest to the site. Corners: %(corners)s.")
    corners = [point(x, y) for x, y in receptor.outline]
    if len(corners) > MOST_CORNERS_PRINTED:
        corners[MOST_CORNERS_PRINTED:] = [_("… (all %(count)s are in the project file)") % {"count": len(corners)}]
    return note % {"number": number, "corners": ", ".join(corners)}


def _background(study: Study) -> list[Block]:
    document, site, rows = study.document, study.document.site, []
    for key in dispersed_codes(document):
        if value := background_in(document, key):
            mpc = document.substance_by_code[key].mpc_mg_m3 or 1.0
            by_table = _("article 5's table, for %(population)s people") % {"population": site.population}
            origin = _("measured") if key in site.background_mg_m3 else by_table
            amounts = number(plain(value)), number(share(value / mpc, site.limit))
            rows.append([text(study.title_of(key)), *amounts, text(origin)])
    if not rows:
        return [Paragraph(_("The background is zero for every substance."))]
    if site.status == "existing":
        rule = _(
            "The plant is already operating, so its own contribution is subtracted from the background. The amount "
            "subtracted is 0.4 of the plant's own concentration, but at least 0.2 of the background remains "
            "(formulas 5.3 and 5.4)."
        )
    elif site.new_plant_background == "fifth":
        rule = _("The plant is new, and a fifth of the background is added to its concentrations (formula 5.5).")
    else:
        rule = _("The plant is new, and the full background is added to its concentrations.")
    titles = [_("Substance"), _("mg/m³"), _("Share of the MPC"), _("Origin")]
    has_others = len(rows) < len(dispersed_codes(document))
    notes = [_("The background is zero for the other substances.")] if has_others else []
    return [Paragraph(rule), simple_table(_("Background concentrations"), titles, rows, notes)]


def _neighbours(study: Study) -> list[Block]:
    """All that their plumes are calculated from. Under symbols, as they are no part of annex 5."""
    document, plumes = study.document, [plume for plume in study.result.plumes if plume.neighbour]
    groups, notes = (
        [],
        [
            _(
                "These sources are included in the dispersion calculation with the plant's own sources. They get no "
                "norm, and their emissions are never reduced."
            )
        ],
    )
    for source in document.sources:
        emitted = [
            [code(p.substance), number(plain(p.settling)), rounded(p.g_s, amount)]
            for p in plumes
            if p.source == source.number
        ]
        if emitted:
            first, *outlet = outlet_cells(source, document.climate.air_c)
            (x, y, *ends), note = place_cells(source)
            place = (
                f"{ends[0].text}; {ends[1].text}\n{ends[2].text}; {ends[3].text}"
                if x.text == DASH
                else f"{x.text}; {y.text}"
            )
            groups.append(sharing([first, text(source.name), text(place), *outlet], emitted))
            notes.append(note)
    titles = [_("Neighbour's source"), _("Name"), "X; Y", "H", "D", "w", "V", "T", _("Code"), "F", "M"]
    notes.append(_("X, Y, H and D are in metres, w in m/s, V in m³/s, the gas temperature T in °C, and M in g/s."))
    return (
        [Table(_("Sources of neighbouring plants"), [heads(*titles)], groups, notes=list(filter(None, notes)))]
        if groups
        else []
    )


def _results(study: Study) -> list[Block]:
    result, annex = study.result, annex_8(study)
    ranked = sorted(result.criteria, key=lambda criterion: -criterion.worst.total_share)
    notable = [criterion for i, criterion in enumerate(ranked) if i < 3 or not criterion.complies]
    return [
        labelled(study, annex),
        *annex_8_at_norms(study, annex),
        Paragraph(_filed_verdict(study), "body" if result.complies else "alert"),
        Paragraph(before_cut(study, _("The highest values where the limit applies:").rstrip(":")) + ":", "lead"),
        *(Paragraph(analysis(study, criterion), "item") for criterion in notable),
        *(labelled(study, table) for table in worst_cases(study, ranked)),
        *(Paragraph(why_no_norm(obstacle, study.document.site.limit), "alert") for obstacle in result.obstacles),
    ]


def way_in_words(method: str) -> str:
    if method == "equal":
        return _(
            "The norms use the equal reduction. The emissions of a substance are multiplied by the same factor at "
            "all its sources. This factor is the largest with which the plant complies."
        )
    return _(
        "The norms use the smallest reduction. Each source has its own factor, within its largest possible "
        "reduction. The factors are chosen so that the plant complies with the smallest sum of reductions, each "
        "counted as g/s divided by the MPC."
    )


def _cuts(study: Study) -> list[Block]:
    return [Paragraph(way_in_words(study.document.norms.method), "lead"), chosen_cuts(study)]


def _mapped_and_not(study: Study) -> tuple[list[tuple[CriterionResult, Floats]], list[str]]:
    """The criteria that get a map, with their fields, and the titles of the others."""
    assert study.fields is not None
    codes = codes_reaching(MAPPED_FROM, study.document, study.result, study.fields)
    criteria = study.result.criteria
    mapped = [(found, field) for found, field in zip(criteria, study.fields, strict=True) if found.code in codes]
    return mapped, [study.title_of(found.code) for found in criteria if found.code not in codes]


def _what_maps_show(study: Study, mapped: list[tuple[CriterionResult, Floats]]) -> str:
    grid = study.result.grid
    sentence = _(
        "The maps show the total share, with the background, on a grid of %(columns)s × %(rows)s points %(step)s m "
        "apart."
    )
    sentences = [sentence % {"columns": grid.columns, "rows": grid.rows, "step": plain(grid.step_m)}]
    if chosen_measures(study.entered):
        sentences.append(_("They show the enterprise after the planned measures."))
    sentences.append(_("The number beside a marked point is the total share there."))
    if study.result.complies and any(field.max() > criterion.limit for criterion, field in mapped):
        sentences.append(
            _(
                "In the red areas the concentration is above the limit, but the limit does not apply at any place "
                "in them (article 10)."
            )
        )
    return " ".join(sentences)


def _maps(study: Study) -> list[Block]:
    document, grid = study.for_maps.document, study.result.grid
    height_mm = isoline_map_mm(document, grid)
    mapped, others = _mapped_and_not(study)
    blocks: list[Block] = [Paragraph(_what_maps_show(study, mapped))] if mapped else []
    if others:
        sentence = _(
            "These substances and groups have no map, because the plant's own share stays under %(least)s MPC "
            "on the whole grid and at the control points: %(names)s."
        )
        blocks.append(Paragraph(sentence % {"least": plain(MAPPED_FROM), "names": "; ".join(others)}))
    after = {criterion.code: criterion for criterion in study.cut_criteria}
    if any(criterion.code in after for criterion, _field in mapped):
        blocks.append(
            Paragraph(
                _(
                    "If the reduction changes a map, that map is followed by the same map with the emissions at the "
                    "norms."
                )
            )
        )
    for criterion, field in mapped:
        title = study.title_of(criterion.code)
        caption = before_cut(study, title)
        if (
            study.result.cuts
            and criterion.code not in after
            and study.result.refused_codes.isdisjoint(criterion.members)
        ):
            caption = _("%(title)s (the same before the reduction and at the norms)") % {"title": title}
        blocks.append(Figure(caption, partial(isoline_map, document, grid, criterion, field), height_mm))
        if criterion.code in after:
            blocks.append(Figure(at_norms(title), _MapAtNorms(study.for_maps, after[criterion.code]), height_mm))
    return blocks


@dataclass(frozen=True)
class _MapAtNorms:
    """Its field is calculated only when it is drawn, or sent to another process to be drawn."""

    study: Study
    criterion: CriterionResult

    def __call__(self) -> "Drawing":
        return self._with_field()()

    def __reduce__(self) -> str | tuple[Any, ...]:
        return self._with_field().__reduce__()

    def _with_field(self) -> "partial[Drawing]":
        study, criterion = self.study, self.criterion
        return partial(isoline_map, study.document, study.result.grid, criterion, study.fields_at_norms[criterion.code])
