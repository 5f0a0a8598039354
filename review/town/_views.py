"""The pages of a town: choosing its area, and its map. Only the authorities open them."""

from typing import Any
from urllib.parse import urlencode

import numpy as np
import shapely
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.access import user_of
from accounts.models import User
from dispersion.jobs import Status
from inventory import earth
from inventory.formatting import fixed, percent, share
from inventory.store import uploads
from reports.blocks import number, simple_table, text
from review.models import PENDING, Submission
from review.town import _services as services
from review.town import _tables as tables
from review.town._choosing import area_around
from review.town._describing import area_in_words, hidden_in_words, notes_on
from review.town._forms import AreaForm, PointForm
from review.town._outcome import Outcome
from review.town._searching import largest_parts
from review.town._town import Town
from review.town.models import TownFile, TownRun
from workspace.common.editing import download, telling
from workspace.results.views import progress_of
from workspace.site.ground import _degrees, tile_source
from workspace.site.site_map import _field_response

FORMATS = {"pdf": "PDF", "xlsx": "Excel", "geojson": "GeoJSON"}
MOST_ROWS_ON_PAGE = 200
AROUND_SUBMISSION_KM = 5
# Plants that bring less than this part of the total share one row.
LEAST_LISTED_PART = 0.001


def _reviewer(request: HttpRequest) -> User:
    if not user_of(request).is_reviewer:
        raise PermissionDenied(_("Only reviewers can see other plants."))
    return user_of(request)


def _run_for(request: HttpRequest, town_id: int) -> TownRun:
    return get_object_or_404(TownRun.objects.for_user(_reviewer(request)), pk=town_id)


def _finished_run(request: HttpRequest, town_id: int) -> TownRun:
    run = _run_for(request, town_id)
    if run.state.status != Status.DONE:
        raise Http404
    return run


def _criterion(request: HttpRequest, town: Town) -> int:
    if request.GET.get("criterion") not in town.codes:
        raise Http404
    return town.codes.index(request.GET["criterion"])


@require_http_methods(["GET", "HEAD", "POST"])
def towns(request: HttpRequest) -> HttpResponse:
    """Shows what an area holds before it is calculated, and the authority's earlier calculations."""
    user, is_post = _reviewer(request), request.method == "POST"
    form = AreaForm((request.POST if is_post else request.GET) or None, user.membership.organisation)
    if form.is_valid() and form.choice and is_post:
        with telling(request):
            return redirect("town", services.start_run(user, form.choice.area, form.submission).pk)
    runs = TownRun.objects.for_user(user).select_related("added", "user").reverse()
    context: dict[str, Any] = {"form": form, "runs": [(run, area_in_words(services.area_of(run))) for run in runs]}
    if choice := form.choice:
        context |= {
            "area": area_in_words(choice.area),
            "edges": {name: repr(degrees) for name, degrees in choice.area._asdict().items()},
            "count": choice.counted.count(),
            "left_out": tables.left_out_table(choice.left_out()),
            "hidden": hidden_in_words(choice.hidden_count),
            "under_review": choice.under_review.order_by("enterprise"),
        }
    return render(request, "review/town/areas.html", context)


@require_safe
def around(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission = get_object_or_404(Submission.objects.for_user(_reviewer(request)), pk=submission_id)
    asked: dict[str, object] = {}
    if submission.latitude is not None:
        asked |= area_around(submission.longitude, submission.latitude, AROUND_SUBMISSION_KM)._asdict()
        asked |= {"added": submission.pk} if submission.standing.state in PENDING else {}
    return redirect(f"{reverse('towns')}?{urlencode(asked)}")


@require_safe
def page(request: HttpRequest, town_id: int) -> HttpResponse:
    run = _run_for(request, town_id)
    area = services.area_of(run)
    again = area._asdict() | ({"added": run.added_id} if run.added and run.added.standing.state in PENDING else {})
    context = {"run": run, "state": run.state, "area": area_in_words(area), "again": urlencode(again)}
    if run.state.status == Status.DONE:
        context |= _results(run, services.outcome_of(run))
    return render(request, "review/town/town.html", context)


def _results(run: TownRun, outcome: Outcome) -> dict[str, Any]:
    town, files = outcome.town, {job.ending: job for job in run.files.filter(language=get_language())}
    assert outcome.fields is not None
    # It opens on what is worst where people are, or else on the map.
    highest = outcome.shares.max(axis=0) if town.places else outcome.fields.max(axis=(1, 2))
    return {
        "verdict": [*tables.verdict(outcome), *hidden_in_words(run.hidden_count)],
        "standing": "error" if outcome.is_over.any() else "warning" if outcome.codes_over_on_map else "done",
        "notes": notes_on(run, town),
        "criteria": [(code, town.title_of(code), share(highest[i], town.limit)) for i, code in enumerate(town.codes)],
        "chosen": town.codes[highest.argmax()] if town.codes else "",
        "map": _map_setup(outcome),
        "tables": [
            table
            for table in (
                tables.excesses_table(outcome, MOST_ROWS_ON_PAGE),
                tables.criteria_table(outcome),
                tables.members_table(town),
                tables.left_out_table(town.left_out),
            )
            if table.groups
        ],
        "files": [(ending, name, files.get(ending)) for ending, name in FORMATS.items()],
    }


def _map_setup(outcome: Outcome) -> dict[str, Any]:
    """For static/zdg/ground.js and town.js."""
    town, exposures = outcome.town, outcome.readings["exposure"]
    ground: dict[str, Any] = {"project": "town", "system": "degrees", "pictures": [], "tiles": tile_source()}
    places = [
        {
            "name": place.shown_name,
            "geometry": shapely.geometry.mapping(place.ground),
            "over": np.flatnonzero(is_over).tolist(),
        }
        for place, is_over in zip(town.places, outcome.is_over, strict=True)
    ]
    worst = exposures[outcome.shares.argmax(axis=0), range(len(town.codes))] if town.places else exposures.ravel()
    return ground | {
        "origin": dict(town.origin),
        "degrees": _degrees(town.origin),
        "grid": dict(town.grid),
        "plants": [{"name": member.name, "place": member.centre} for member in town.members],
        "hasAdded": town.has_added,
        "places": places,
        "worst": worst[["x", "y"]].tolist(),
    }


@require_safe
def field(request: HttpRequest, town_id: int) -> HttpResponse:
    outcome = services.outcome_of(_finished_run(request, town_id))
    assert outcome.fields is not None
    return _field_response(outcome.town.grid, outcome.fields[_criterion(request, outcome.town)], outcome.town.limit)


@require_safe
def place(request: HttpRequest, town_id: int) -> HttpResponse:
    """Each plant's part at any point."""
    (search, before), form = services.searches_of(_finished_run(request, town_id)), PointForm(request.GET)
    town = search.town
    criterion = _criterion(request, town)
    if not form.is_valid():
        return render(request, "review/town/place.html")
    x, y = form.cleaned_data["x"], form.cleaned_data["y"]
    exposure = search.at(criterion, x, y)
    total, parts = float(exposure["share"]), largest_parts(search.parts(criterion, exposure))
    listed = [(town.members[member].name, part) for member, part in parts if part >= LEAST_LISTED_PART * total]
    if rest := parts[len(listed) :]:
        listed.append((_("Other plants: %(count)s") % {"count": len(rest)}, sum(part for _member, part in rest)))
    rows = [[text(name), number(share(part)), number(percent(100 * part / total, 1, 1))] for name, part in listed]
    longitude, latitude = earth.on_earth(town.origin, x, y)
    wind = {"direction": round(exposure["from_deg"]) % 360, "speed": fixed(exposure["speed_m_s"], 1)}
    context = {
        "where": f"{fixed(latitude, 5)}°N {fixed(longitude, 5)}°E",
        "total": share(total, town.limit),
        "wind": _("from %(direction)s° at %(speed)s m/s") % wind if total else "",
        "before": share(float(before.at(criterion, x, y)["share"]), town.limit) if before else "",
        "table": simple_table("", [_("Enterprise"), _("Share of the MPC"), "%"], rows),
    }
    return render(request, "review/town/place.html", context)


@require_safe
def progress(request: HttpRequest, town_id: int) -> HttpResponse:
    return progress_of(request, TownRun.objects.for_user(_reviewer(request)), town_id)


@require_POST
def cancel(request: HttpRequest, town_id: int) -> HttpResponse:
    services.cancel_run(_run_for(request, town_id))
    return redirect("town", town_id)


@require_http_methods(["GET", "HEAD", "POST"])
def file(request: HttpRequest, town_id: int, ending: str) -> HttpResponse:
    """A POST starts writing it."""
    run = _finished_run(request, town_id)
    if ending not in FORMATS:
        raise Http404
    if request.method == "POST":
        with telling(request):
            services.start_file(run, ending)
        return redirect("town", town_id)
    job = get_object_or_404(run.files, ending=ending, language=get_language(), status=Status.DONE)
    return download(uploads.read(job.file.name), f"{_('Plants together')} {run.pk}", ending)


@require_safe
def file_progress(request: HttpRequest, town_file_id: int) -> HttpResponse:
    return progress_of(request, TownFile.objects.for_user(_reviewer(request)), town_file_id)
