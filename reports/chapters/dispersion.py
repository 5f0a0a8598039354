"""The dispersion chapter: its conditions, its results and their analysis."""

from functools import partial

from django.utils.translation import gettext as _

from dispersion.findings import result_findings
from inventory.background import background_in
from inventory.document import Document, Receptor
from inventory.emissions import applying_groups, dispersed_codes
from inventory.formatting import amount, fixed, plain, point, share
from inventory.glossary import CHOICES
from inventory.shapes import distance_to, is_binding, nearest_place, shape_of, site_shape
from reports import result_tables
from reports.annexes.results import annex_8, shares_table
from reports.blocks import Block, Chapter, Figure, Heading, Paragraph, Table, code, number, simple_table, text
from reports.chapters.assumptions import assumptions
from reports.figures.maps import isoline_map
from reports.study import MAPPED_FROM, Study
from reports.verdict import analysis, verdict

MOST_CORNERS_PRINTED = 40


def dispersion(study: Study) -> Chapter:
    title = _("Calculation of the dispersion of harmful substances in the air, its results and their analysis")
    if not study.result.criteria:
        return Chapter(title, [Paragraph(verdict(study)), annex_8(study), *assumptions(study)])
    blocks = [
        *(Heading(_("Conditions of the calculation")), *_conditions(study)),
        *(Heading(_("Results and their analysis")), *_results(study)),
        *assumptions(study),
    ]
    if any(norm.factor < 1 for way in study.result.ways.values() for norm in way.norms):
        blocks += [Heading(_("Cuts")), *_cuts(study)]
    return Chapter(title, [*blocks, Heading(_("Isoline maps")), *_maps(study)])


def _conditions(study: Study) -> list[Block]:
    document, climate, wind = study.document, study.document.climate, study.document.fixed_wind
    method = _(
        "Concentrations at ground level were calculated by articles 5 to 8 of the technical regulation, with the "
        "program ZDG %(version)s, which is not certified. All sources work "
        "at once. The air's temperature is %(air)s °C."
    )
    search = _(
        "At each place the highest value is taken over these winds. Directions: %(directions)s. Speeds: %(speeds)s m/s."
    )
    winds = {
        "directions": _("all") if wind.from_deg is None else f"{plain(wind.from_deg)}°",
        "speeds": "; ".join(map(plain, wind.speeds_m_s)) or f"{plain(0.5)}–{plain(climate.wind_95_m_s)}",
    }
    where = _(
        "The total share must not exceed %(limit)s along the whole line 500 m outside the site, and at the "
        "receptors of article 10 inside that line."
    )
    limit = where % {"limit": plain(document.site.limit)}
    if document.site.protected_area:
        limit += " " + _("The limit is lower because the plant lies in a resort or a protected area.")
    blocks: list[Block] = [
        Paragraph(f"{method % {'version': study.result.version, 'air': plain(climate.air_c)}} {search % winds}"),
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
            *(number(fixed(distance_to(site, receptor), 0)), code(_("yes") if is_binding(site, receptor) else _("no"))),
        ]
        for i, receptor in enumerate(document.receptors, start=1)
    ]
    titles = ["№", _("Name"), _("Kind"), _("X, m"), _("Y, m"), _("From the site, m"), _("Binds")]
    notes = [_outline_note(i, receptor) for i, receptor in enumerate(document.receptors, start=1) if receptor.outline]
    return [simple_table(_("Receptors"), titles, rows, notes)] if rows else []


def _outline_note(number: int, receptor: Receptor) -> str:
    note = _("№ %(number)s is an outline, given by its point nearest to the site. Corners: %(corners)s.")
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
            rows.append([text(study.title_of(key)), number(plain(value)), number(share(value / mpc)), text(origin)])
    if not rows:
        return [Paragraph(_("The background is zero for every substance."))]
    if site.status == "existing":
        rule = _(
            "The plant already works, so its own part is taken out of the background: 0.4 of its own concentration, "
            "leaving at least 0.2 of the background (formulas 5.3 and 5.4)."
        )
    elif site.new_plant_background == "fifth":
        rule = _("The plant is new, and a fifth of the background is added to its concentrations (formula 5.5).")
    else:
        rule = _("The plant is new, and the full background is added to its concentrations.")
    titles = [_("Substance"), _("mg/m³"), _("Share of the MPC"), _("Origin")]
    return [
        Paragraph(rule),
        simple_table(_("Background concentrations"), titles, rows, [_("For the other substances it is zero.")]),
    ]


def _neighbours(study: Study) -> list[Block]:
    sources = {source.number: source for source in study.document.sources}
    rows = []
    for plume in study.result.plumes:
        if plume.neighbour:
            source = sources[plume.source]
            centre = shape_of(source).centroid
            place = code(point(centre.x, centre.y))
            rows.append(
                [
                    code(source.number),
                    text(source.name),
                    place,
                    number(fixed(source.height_m, 2)),
                    code(plume.substance),
                    number(amount(plume.g_s)),
                ]
            )
    titles = [_("Source"), _("Name"), _("Coordinates, m"), _("Height, m"), _("Code"), _("g/s")]
    note = _("They are dispersed with the plant's own sources, get no norm and are never cut.")
    return [simple_table(_("Sources of neighbouring plants"), titles, rows, [note])] if rows else []


def _results(study: Study) -> list[Block]:
    result = study.result
    ranked = sorted(result.criteria, key=lambda criterion: -criterion.worst.total_share)
    notable = [criterion for i, criterion in enumerate(ranked) if i < 3 or not criterion.complies]
    return [
        annex_8(study),
        Paragraph(verdict(study), "body" if result.complies else "alert"),
        Paragraph(_("The highest values where the limit must hold:"), "lead"),
        *(Paragraph(analysis(study, criterion), "item") for criterion in notable),
        *(Paragraph(finding.message, "alert") for finding in result_findings(study.document, result)),
    ]


def way_in_words(method: str) -> str:
    if method == "equal":
        return _(
            "The norms follow the equal cut: all sources of a substance are cut "
            "by one factor, the largest that complies."
        )
    return _(
        "The norms follow the least cut: each source has its own factor, within its largest possible cut, "
        "so that the sum of the g/s cut over MPC is the smallest that complies."
    )


def _cuts(study: Study) -> list[Block]:
    blocks: list[Block] = [Paragraph(way_in_words(study.document.norms.method)), result_tables.cuts(study)]
    if study.result.after_cut:
        blocks.append(shares_table(study, study.result.after_cut, _("Shares of the MPC when the norms are met")))
    return blocks


def _maps(study: Study) -> list[Block]:
    grid = study.result.grid
    sentence = _(
        "The maps show the total share for the emissions as entered, on a grid of %(columns)s × %(rows)s points "
        "%(step)s m apart. A substance or group that stays under %(least)s of its limit everywhere has no map."
    )
    values = {"columns": grid.columns, "rows": grid.rows, "step": plain(grid.step_m), "least": plain(MAPPED_FROM)}
    return [
        Paragraph(sentence % values),
        *(
            Figure(study.title_of(criterion.code), partial(isoline_map, study.document, grid, criterion, field))
            for criterion, field in study.mapped
        ),
    ]
