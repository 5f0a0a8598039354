"""What a submission's overview opens with: its map, its key facts, and what its verdict rests on."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from dispersion.audit.report import audit_of
from dispersion.audit.stored import tried_if_quick
from dispersion.result import Result
from dispersion.summary import worst_criterion
from inventory import uploads
from inventory.checked_limits import unchecked_substances
from inventory.project_file import read_project
from inventory.stored_catalogue import catalogue_groups, catalogue_substances
from reports.audit import tables
from reports.audit.facts import key_facts
from reports.figures.canvas import render as render_figure
from reports.figures.maps import isoline_map, situation_map
from reports.marks import STATES
from reports.study import Study
from reports.verdict import verdict_lines
from review.departures import departures
from review.models import Submission


def audited_result(submission: Submission) -> Result:
    """One that was filed before there was an audit gets it now, for the year of its filing."""
    if submission.result.trials:
        return submission.result
    result = tried_if_quick(submission.document, submission.result)
    trials = result.trials and result.trials.model_copy(update={"year": submission.created_at.year})
    return result.model_copy(update={"trials": trials})


def audit_context(submission: Submission) -> dict[str, Any]:
    document, result = submission.document, audited_result(submission)
    study, audit, worst = Study(document, result), audit_of(document, result), worst_criterion(result)
    tried = [assumption.place for assumption in audit.assumptions]
    return {
        "state": STATES[audit.verdict],
        "verdict": verdict_lines(study),
        "map_title": worst and study.title_of(worst.code),
        "facts": key_facts(document),
        "doubts": [(tables.place_in_words(document, doubt.place), doubt) for doubt in audit.doubts],
        "unchecked": [substance.code for substance in unchecked_substances(document)],
        "assumptions": tables.assumptions(document, audit),
        "departures": departures(document, catalogue_substances(), catalogue_groups(), tried),
    }


@require_safe
@cache_control(private=True, max_age=3600)
def map_picture(request: HttpRequest, submission_id: int) -> HttpResponse:
    """Of the criterion that comes highest."""
    submission = get_object_or_404(Submission.objects.for_user(request.user), pk=submission_id)
    document, result = read_project(uploads.read(submission.project_file.name)), submission.result
    draw = partial(situation_map, document)
    if worst := worst_criterion(result):
        draw = partial(isoline_map, document, result.grid, worst, submission.fields[result.criteria.index(worst)])
    return HttpResponse(render_figure(draw, "svg"), content_type="image/svg+xml")
