"""The map on which the plant is drawn, and its exports."""

import shapely
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from dispersion.engine.arrays import Floats
from dispersion.result import Grid
from dispersion.services import latest_done
from inventory import earth
from inventory._filing_kinds import is_used
from inventory.checks.geometry import REAL_COORDINATES
from inventory.formatting import plain
from inventory.store.storage import Stored
from reports.figures.isolines import LIMIT_INK, colours_of, scale_of
from reports.study import Study
from workspace.common.editing import download, project_page, url_of
from workspace.common.places import locate, page_of
from workspace.results.results import criterion_asked, finished_calculation
from workspace.site import geography, ground
from workspace.site.positions import display_for
from workspace.sources.sheets import sheet_setup, suggestions

METRES_IN_DEGREE = ground.METRES_IN_DEGREE
_ADDRESSES = {"outlines": "map-outlines", "fence": "fence", "streetView": "street-view"}


@require_safe
@project_page
def site_map(request: HttpRequest, stored: Stored) -> HttpResponse:
    document, done = stored.document, latest_done(stored.project)
    display = display_for(request, stored)
    addresses = {name: url_of(stored, page) for name, page in _ADDRESSES.items()}
    setup = ground.ground_setup(stored, document, display.system) | addresses
    study = Study(done.document, done.result) if done else None
    sheets = [name for name in ("sources", "receptors", "buildings") if is_used(document, name)]
    context = {
        "stored": stored,
        "map": setup,
        "display": display,
        "sheets": [sheet_setup(stored, name, display.system) for name in sheets],
        "has_real_coordinates": any(found.code == REAL_COORDINATES for found in stored.findings),
        "calculation": done,
        "is_stale": done and not done.is_fresh_for(document),
        "stale_export_note": _stale_export_note(),
        "criteria": [(c.code, study.title_of(c.code)) for c in study.result.criteria] if study else [],
        "findings": [
            locate(stored, found)
            for found in stored.findings
            if page_of(found.place) in ("receptors", "map", "plan", "situation")
        ],
    }
    return render(request, "reports/site_map.html", context | suggestions(stored))


@require_safe
@project_page
def outlines(request: HttpRequest, stored: Stored) -> HttpResponse:
    sound = geography.sound_part(stored.document)
    zone = [shapely.get_coordinates(line).round(1).tolist() for line in shapely.get_parts(geography.zone_line(sound))]
    return JsonResponse({"fence": stored.document.site.outline, "zone": zone})


@require_safe
def isolines(request: HttpRequest, calculation_id: int) -> HttpResponse:
    calculation = finished_calculation(request, calculation_id)
    result = calculation.result
    criterion = criterion_asked(request, result)
    return _field_response(result.grid, calculation.fields[result.criteria.index(criterion)], criterion.limit)


def _field_response(grid: Grid, field: Floats, limit: float) -> HttpResponse:
    """What static/zdg/ground.js draws."""
    found = dict(geography.isolines(grid, field, limit))
    rings = dict(geography.bands(grid, field, limit))
    levels = [
        {
            "name": plain(level),
            "isLimit": level == limit,
            "colour": colour,
            "lines": [line.round(1).tolist() for line in lines],
            "rings": [ring.round(1).tolist() for ring in rings[level]],
        }
        for (level, lines), colour in zip(found.items(), colours_of(list(found), limit), strict=True)
    ]
    scale = [
        {"name": plain(level), "isLimit": level == limit, "colour": colour} for level, colour in scale_of(limit).items()
    ]
    cells = {"grid": dict(grid), "field": field.round(5).tolist()}
    return JsonResponse(cells | {"levels": levels, "limit": limit, "scale": scale, "limitInk": LIMIT_INK})


@require_safe
@project_page
def export(request: HttpRequest, stored: Stored, ending: str) -> HttpResponse:
    if ending not in ("geojson", "kml"):
        raise Http404
    document, done = stored.document, latest_done(stored.project)
    if not earth.is_complete(document.enterprise.utm):
        messages.error(
            request, _("Enter the UTM zone, easting and northing first. ZDG needs them to georeference the export.")
        )
        return redirect(url_of(stored, "enterprise"))
    study = Study(document, done.result, done.fields) if done and done.is_fresh_for(document) else None
    write = geography.as_kml if ending == "kml" else geography.as_geojson
    note = _stale_export_note() if done and stored.has_dispersion and not study else ""
    name = " ".join(filter(None, [note and _("without isolines"), document.enterprise.name]))
    return download(write(geography.features(document, study), note), name, ending)


def _stale_export_note() -> str:
    return _("The results are out of date, so the GeoJSON and KML files have no isolines. Calculate again to add them.")
