"""What a submission's overview opens with: its map, its key facts, and what its verdict rests on."""

from functools import partial
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_cookie

from dispersion.audit.report import Audit, audit_of
from dispersion.result import Result
from dispersion.summary import worst_criterion
from inventory import earth
from inventory._filing_kinds import as_filed
from inventory.checked_limits import unchecked_substances
from inventory.document import Document
from inventory.formatting import DASH
from inventory.geography.display import whereabouts
from inventory.glossary import LABELS
from inventory.project_file import read_project
from inventory.store import uploads
from inventory.store.stored_catalogue import catalogue_groups, catalogue_substances
from reports.audit import tables
from reports.audit.facts import key_facts
from reports.figures.canvas import render as render_figure
from reports.figures.maps import isoline_map, site_plan, situation_map
from reports.study import Study
from reports.verdict import verdict_lines
from review._disclosure import disclosed_study
from review.audits import audited_result
from review.departures import departures
from review.models import Submission
from review.outside.checking import Checked, audit_of_checked
from review.outside.services import checked_of
from review.outside.supplying import absent_in_words
from review.outside.tables import claims_table, standing_in_words
from review.views._originals import reading_context
from workspace.common.marks import STATES


def audit_context(submission: Submission) -> dict[str, Any]:
    address = {"map_address": reverse("submission-map", args=[submission.pk])}
    if checked := checked_of(submission):
        return (
            outside_context(checked) | address | reading_context(checked, submission.pdfs.get(kind="filed").file.name)
        )
    study = disclosed_study(submission, audited_result(submission))
    document, result = study.entered, study.result
    audit = audit_of(document, result)
    tried = [assumption.place for assumption in audit.assumptions]
    own = {
        "unchecked": [substance.code for substance in unchecked_substances(document)],
        "departures": departures(document, catalogue_substances(), catalogue_groups(), tried),
    }
    return _shown(document, result, audit) | own | address


def _shown(document: Document, result: Result, audit: Audit, sets_norms: bool = True) -> dict[str, Any]:
    study, worst = Study(document, result), worst_criterion(result)
    return {
        "state": STATES[audit.verdict],
        "verdict": verdict_lines(study, audit, sets_norms),
        "map_title": worst and study.title_of(worst.code),
        "facts": key_facts(document),
        "doubts": [(tables.place_in_words(document, doubt.place), doubt) for doubt in audit.doubts],
        "assumptions": tables.assumptions(document, audit),
    }


def outside_context(checked: Checked) -> dict[str, Any]:
    """Of a dossier made elsewhere that could be calculated."""
    audit = audit_of_checked(checked)
    assert checked.result
    assert audit
    shown, origin = _shown(checked.document, checked.result, audit, sets_norms=False), checked.document.enterprise.utm
    shown["facts"].insert(2, (str(LABELS["utm"]), whereabouts(origin) if earth.is_complete(origin) else DASH))
    return shown | claims_context(checked)


def claims_context(checked: Checked) -> dict[str, Any]:
    is_open = any(claim.agrees is None for claim in checked.claims) or not checked.claims
    is_open = is_open or any(not found.is_confirmed for found in checked.suspicions)
    return {
        "claims_state": "error" if checked.false_claims else "warning" if is_open else "done",
        "false_count": len(checked.false_claims),
        "claims_standing": standing_in_words(checked),
        "doubted_claims": claims_table([claim for claim in checked.claims if claim.agrees is None]),
        "confirmed_claims": claims_table([claim for claim in checked.claims if claim.agrees]),
        "absent": [absent_in_words(absent) for absent in checked.absent],
    }


@require_safe
@vary_on_cookie
@cache_control(private=True, max_age=3600)
def map_picture(request: HttpRequest, submission_id: int) -> HttpResponse:
    """Of the criterion that comes highest."""
    submission = get_object_or_404(Submission.objects.for_user(request.user), pk=submission_id)
    if not submission.filing_kind.has_sources:
        raise Http404
    document, result = read_project(uploads.read(submission.project_file.name)), submission.result
    draw = (
        partial(situation_map, document)
        if submission.filing_kind.has_dispersion
        else partial(site_plan, as_filed(document))
    )
    if worst := worst_criterion(result):
        draw = partial(isoline_map, document, result.grid, worst, submission.fields[result.criteria.index(worst)])
    return HttpResponse(render_figure(draw, "svg"), content_type="image/svg+xml")
