"""A town's calculation as PDF, Excel and GeoJSON."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import shapely
from django.utils.translation import gettext as _

from dispersion.grid import axes_of
from dispersion.stages import StageProgress
from inventory.earth import on_earth
from inventory.formatting import fixed, share
from reports._printing import with_boxes, with_texts_changed
from reports.blocks import Block, Chapter, Dossier, Figure, Paragraph, Party, Table, text
from reports.figures.canvas import BLUE, INK, PURPLE, RED
from reports.figures.isolines import levels_of
from reports.figures.maps import LEVEL_PT, draw_isolines, isoline_frame
from reports.figures.sheet import NEAR_GAPS, Sheet
from reports.finishing import finished
from review.town import _tables as tables
from review.town._describing import area_in_words, hidden_in_words, notes_on
from review.town._outcome import Outcome
from review.town._services import area_of
from review.town.models import TownRun
from workspace.site.geography import Feature, as_geojson

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

MOST_PDF_ROWS, MOST_EXCEL_ROWS = 500, 50_000
MOST_NUMBERED_PLANTS, MOST_NAMED_PLACES = 60, 8


def _title(run: TownRun) -> str:
    return f"{_('Plants together')}: {area_in_words(area_of(run))}"


def _as_pdf(run: TownRun, outcome: Outcome, progress: StageProgress) -> bytes:
    from reports.pdf import write_pdf

    town = outcome.town
    opening: list[Block] = [Paragraph(line, "lead") for line in tables.verdict(outcome)]
    opening += map(Paragraph, [*hidden_in_words(run.hidden_count), *notes_on(run, town)])
    chapters = [Chapter(_title(run), [*opening, *_filled(tables.criteria_table(outcome))])]
    for table in _filled(tables.excesses_table(outcome, MOST_PDF_ROWS)):
        chapters.append(Chapter(table.title, [replace(table, title="")], is_landscape=True))
    if maps := list(_maps(outcome)):
        chapters.append(Chapter(_("Maps"), maps, starts_page=True))
    chapters.append(Chapter(_("Plants"), _filled(tables.members_table(town), tables.left_out_table(town.left_out))))
    nobody, chapters = Party("", "", ""), [finished(chapter) for chapter in chapters]
    dossier = Dossier(_title(run), _title(run), "", nobody, nobody, nobody, [], chapters, has_title_page=False)
    return write_pdf(with_texts_changed(dossier, with_boxes), progress)  # Nobody can correct a frozen name.


def _filled(*given: Table) -> list[Table]:
    return [table for table in given if table.groups]


def _maps(outcome: Outcome) -> Iterator[Block]:
    town, origin = outcome.town, outcome.town.origin
    assert outcome.fields is not None
    if mapped := [i for i, field in enumerate(outcome.fields) if levels_of(field, town.limit)]:
        note = _(
            "X and Y are metres from UTM %(origin)s. The plants have their numbers from the table of plants. A "
            "substance that stays under 5 percent of its limit has no map."
        )
        yield Paragraph(note % {"origin": f"{origin.zone}T {fixed(origin.easting, 0)} {fixed(origin.northing, 0)}"})
    for i in mapped:
        yield Figure(town.title_of(town.codes[i]), partial(_draw_map, outcome, i))


def _draw_map(outcome: Outcome, criterion: int) -> "Drawing":
    town, sheet = outcome.town, Sheet(isoline_frame(outcome.town.grid))
    assert outcome.fields is not None
    field, exposures = outcome.fields[criterion], outcome.readings["exposure"][:, criterion]
    edged = {"markeredgecolor": "white", "markeredgewidth": 0.4, "markersize": 4.5}
    sheet.mark([member.centre for member in town.members], _("Plant"), marker="o", color=BLUE, **edged)
    outlines = [place.ground for place in town.places if place.ground.area]
    sheet.outline(outlines, _("Receptor's outline"), color=PURPLE, linewidth=0.8)
    is_over, points = outcome.is_over[:, criterion], exposures[["x", "y"]]
    sheet.mark(points[~is_over].tolist(), _("Receptor"), marker="^", color=INK, **edged)
    style = {"marker": "D", "markersize": 4, "markerfacecolor": "white", "markeredgecolor": RED}
    sheet.mark(points[is_over].tolist(), _("Over the limit"), **style)
    for i in np.argsort(-exposures["share"])[:MOST_NAMED_PLACES].tolist():
        place = town.places[i]
        words = f"{place.shown_name}: {share(float(exposures['share'][i]), place.limit)}"
        x, y = points[i].item()
        sheet.label(x, y, words, size=LEVEL_PT, color=RED if is_over[i] else INK)
    for number, member in enumerate(town.members if len(town.members) <= MOST_NUMBERED_PLANTS else (), start=1):
        sheet.label(*member.centre, str(number), NEAR_GAPS, size=LEVEL_PT, color=BLUE)
    draw_isolines(sheet, town.grid, field, levels_of(field, town.limit), town.limit, _("Share of the MPC"))
    return sheet.finished()


def _as_excel(run: TownRun, outcome: Outcome, progress: StageProgress) -> bytes:
    from reports.excel import write_tables

    town = outcome.town
    lines = [*tables.verdict(outcome), *hidden_in_words(run.hidden_count), *notes_on(run, town)]
    every_pair = outcome.highest_first(np.ones_like(outcome.is_over))
    sheets = _filled(
        Table(_("Summary"), [], [[[text(line)]] for line in lines]),
        tables.criteria_table(outcome),
        tables.excesses_table(outcome, MOST_EXCEL_ROWS),
        tables.places_table(outcome, _("All places"), every_pair, MOST_EXCEL_ROWS),
        tables.members_table(town),
        tables.left_out_table(town.left_out),
    )
    progress("pages", 0)
    return write_tables(sheets, [_title(run)])


def _as_geojson(run: TownRun, outcome: Outcome, progress: StageProgress) -> bytes:
    def degrees(points: np.ndarray) -> np.ndarray:
        return np.column_stack(on_earth(outcome.town.origin, *points.T)).round(7)

    progress("figures", 0)
    placed = [
        (shapely.orient_polygons(shapely.transform(shape, degrees)), facts) for shape, facts in _features(outcome)
    ]
    return as_geojson(placed).encode()


def _features(outcome: Outcome) -> Iterator[Feature]:
    from contourpy import contour_generator

    town = outcome.town
    assert outcome.fields is not None
    for code, field in zip(town.codes, outcome.fields, strict=True):
        tracer = contour_generator(*axes_of(town.grid), field, fill_type="OuterOffset")
        for level, above in pairwise([*levels_of(field, town.limit), np.inf]):
            areas = (
                np.split(points, starts[1:-1]) for points, starts in zip(*tracer.filled(level, above), strict=True)
            )
            if polygons := [shapely.Polygon(outer, holes) for outer, *holes in areas]:
                facts = {"criterion": code, "share_from": level, "share_to": None if above == np.inf else above}
                yield shapely.MultiPolygon(polygons), {"kind": "band", **facts, "over_limit": level >= town.limit}
    for number, member in enumerate(town.members, start=1):
        is_added = town.has_added and number == len(town.members)
        yield shapely.Point(member.centre), {"kind": "plant", "name": member.name, "under_review": is_added}
    for place, shares, is_over in zip(town.places, outcome.shares.tolist(), outcome.is_over, strict=True):
        about = {"name": place.shown_name, "listed_by": outcome.lister_of(place), "limit": place.limit}
        by_code = {f"share_{code}": value for code, value in zip(town.codes, shares, strict=True)}
        yield place.ground, {"kind": "receptor", **about, "over_limit": bool(is_over.any()), **by_code}


WRITERS: dict[str, Callable[[TownRun, Outcome, StageProgress], bytes]] = {
    "pdf": _as_pdf,
    "xlsx": _as_excel,
    "geojson": _as_geojson,
}
