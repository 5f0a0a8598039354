"""Every route, by every method, as every role."""

import re
from copy import deepcopy

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.urls import URLResolver, get_resolver, resolve, reverse
from django.utils import timezone

from accounts.services import invite
from inventory.store.storage import load
from inventory.store.uploads import store
from monitoring._authority.services import send_form
from review.copies import services as copies
from review.copies._answers import Letter
from review.models import Submission
from review.outside.services import start_check
from tests.monitoring.last_year import closed_last_year
from tests.outside_dossiers import as_docx, unchecked_tables
from tests.pages import submit
from tests.pictures import picture
from tests.review.town.plants import finished_town
from tests.world import PEOPLE

NOBODY = set()
EDITORS = {"administrator", "editor"}
OWNERS = EDITORS | {"reader"}
READERS = OWNERS | {"operator"}
REVIEWERS = {"reviewer", "observer", "adjara"}
NATIONAL = {"reviewer", "observer"}
CONCERNED = READERS | REVIEWERS
APPLICANTS = EDITORS | {"operator"}
DECIDERS = {"reviewer", "adjara"}
MEMBERS = set(PEOPLE)
ANY_EDITOR = MEMBERS - {"reader", "observer"}
ANYONE = MEMBERS | {"anonymous"}

# Routes, who may read them, and who may send to them. The project is in Adjara, and shared with its operator.
TABLE = [
    ("sign-in reset-password new-password invitation language", ANYONE, ANYONE),
    ("health sign-in-state public api-schema api-docs", ANYONE, NOBODY),
    ("api-token", NOBODY, ANYONE),
    ("sign-out token", NOBODY, MEMBERS),
    ("password", MEMBERS, MEMBERS),
    ("home projects desk register register-totals export-register import-template", MEMBERS, NOBODY),
    ("api-submissions-list api-register-list api-methods-list", MEMBERS, NOBODY),
    ("api-substances-list api-groups-list api-stations-list", MEMBERS, NOBODY),
    ("deadlines deadlines-calendar api-deadlines-list api-deadlines-calendar", MEMBERS, NOBODY),
    ("logged-figures api-clients-logged api-clients-changes", READERS, NOBODY),
    ("name-responsible api-clients-responsible", READERS, EDITORS),
    ("api-methods-estimate", NOBODY, MEMBERS),
    ("organisation", MEMBERS, {"administrator", "reviewer", "outsider"}),
    ("profile", MEMBERS, {"administrator", "reviewer", "outsider"}),
    ("profile-logo", OWNERS, NOBODY),
    ("member cancel-invitation", NOBODY, {"administrator"}),
    ("organisations manage-organisation", NOBODY, NOBODY),
    ("catalogue", MEMBERS, {"reviewer"}),
    ("api-substances-load", NOBODY, {"reviewer"}),
    ("new-project short-form import-project", ANY_EDITOR, ANY_EDITOR),
    ("factors api-factors-list api-projects-list", MEMBERS, ANY_EDITOR),
    ("factor-sets", MEMBERS, ANY_EDITOR),
    ("factor-set-form", MEMBERS, NOBODY),
    ("factor-set", OWNERS, NOBODY),
    ("delete-factor-set", NOBODY, EDITORS),
    ("publish-factor-set", NOBODY, NOBODY),
    ("api-projects-import-file", NOBODY, ANY_EDITOR),
    ("project export-project history sources sheet picture results map map-outlines export-map", READERS, NOBODY),
    ("worksheet height dossier preview-dossier weather weather-progress calculation-progress", READERS, NOBODY),
    ("steps plant-picture api-audits-audit", READERS, NOBODY),
    ("doubts", READERS, EDITORS),
    ("answer api-audits-answers check-limits", NOBODY, EDITORS),
    ("submission-map api-submissions-audit", CONCERNED, NOBODY),
    ("map-panel map-picture isolines place download-dossier dossier-progress", READERS, NOBODY),
    ("api-projects-file api-projects-findings api-dossiers-detail api-dossiers-file", READERS, NOBODY),
    ("api-calculations-detail api-calculations-result api-calculations-fields", READERS, NOBODY),
    ("mode-sets", READERS, EDITORS),
    ("delete-project enterprise site receptors settings new-source source new-unit unit sheet-rows", READERS, EDITORS),
    ("substances new-substance substance plan import-tables import-preview calculator dossier-text", READERS, EDITORS),
    ("convert-positions situation copy-project change-kind name-variant restore-project", READERS, EDITORS),
    ("corrections api-projects-corrections", READERS, EDITORS),
    ("street-view delete-from-screen", NOBODY, EDITORS),
    ("first-source", READERS, NOBODY),
    ("source-screen new-source-screen", READERS, EDITORS),
    ("try-source try-new-source", NOBODY, READERS),
    ("weather-settings measurements review api-projects-detail api-projects-document", READERS, EDITORS),
    ("api-sources-list api-sources-detail api-calculations-list", READERS, EDITORS),
    ("restore-source delete-source delete-unit delete-substance fence calculate", NOBODY, EDITORS),
    ("cancel-calculation apply-what-if run-weather fill-annex-2 submit renew delete-factor", NOBODY, EDITORS),
    ("api-projects-copy api-review-submit api-review-share api-calculations-cancel", NOBODY, EDITORS),
    ("api-projects-import-into", NOBODY, EDITORS),
    ("api-factors-detail api-submissions-renew", NOBODY, EDITORS),
    ("what-if try-calculator make-dossier cancel-dossier", NOBODY, READERS),
    ("measures api-plans-plan", READERS, EDITORS),
    ("try-measures find-plans", NOBODY, READERS),
    ("keep-what-if", NOBODY, EDITORS),
    ("api-dossiers-list", READERS, READERS),
    ("filed-copy api-copies-list api-copies-answers", READERS, EDITORS),
    ("copy-file copy-progress answer-scan api-copies-detail api-copies-file api-copies-scan", READERS, NOBODY),
    ("make-copy renew-copy api-copies-renew", NOBODY, EDITORS),
    ("retry-copy api-copies-retry", NOBODY, READERS),
    ("all-years", MEMBERS, NOBODY),
    ("api-years-list", MEMBERS, ANY_EDITOR),
    ("plant-years year-file sample-protocol api-years-detail api-years-findings api-years-report", READERS, NOBODY),
    ("api-years-file api-years-protocol", READERS, NOBODY),
    ("plant-year new-sample sample import-log api-years-log", READERS, APPLICANTS),
    ("start-year correct-year api-years-close api-years-correct api-years-protocols", NOBODY, APPLICANTS),
    ("confirm api-review-confirm", NOBODY, {"operator"}),
    (
        "submission-chapter submission-worksheet submission-comparison submission-file review-progress",
        CONCERNED,
        NOBODY,
    ),
    ("api-submissions-detail api-submissions-result api-submissions-file api-submissions-log", CONCERNED, NOBODY),
    ("submission-neighbours submission-similar submission-what-if", REVIEWERS, NOBODY),
    ("submission-notes", REVIEWERS, DECIDERS),
    ("submission-assign submission-resolve", NOBODY, DECIDERS),
    ("letter api-submissions-letters api-submissions-letter api-submissions-receipt", CONCERNED, NOBODY),
    ("api-submissions-decline-annulment", NOBODY, NOBODY),
    ("appeal-paragraph", {"reviewer"}, {"reviewer"}),
    ("correct-entry api-submissions-strike-out api-submissions-link", NOBODY, NOBODY),
    ("checks", MEMBERS, ANY_EDITOR),
    ("check check-reading", OWNERS, EDITORS),
    ("check-progress check-map", OWNERS, NOBODY),
    ("delete-check", NOBODY, EDITORS),
    ("paper-permits", DECIDERS | {"abkhazia"}, DECIDERS | {"abkhazia"}),
    ("paper-permit-form", DECIDERS | {"abkhazia"}, NOBODY),
    ("submission-job", NOBODY, REVIEWERS),
    ("api-submissions-jobs", CONCERNED, REVIEWERS),
    ("submission-comments api-submissions-comments", CONCERNED, APPLICANTS | DECIDERS),
    ("submission", CONCERNED, {"reviewer"}),
    ("annual-forms annual-totals export-annual-totals", REVIEWERS | {"abkhazia"}, NOBODY),
    ("api-annual-forms-missing api-annual-forms-totals", REVIEWERS | {"abkhazia"}, NOBODY),
    ("api-annual-forms-list", MEMBERS, ANY_EDITOR),
    ("send-annual-form", NOBODY, APPLICANTS),
    ("annual-form", CONCERNED, DECIDERS),
    ("annual-form-file api-annual-forms-detail api-annual-forms-file", CONCERNED, NOBODY),
    ("api-annual-forms-accept api-annual-forms-return", NOBODY, DECIDERS),
    ("towns", REVIEWERS | {"abkhazia"}, REVIEWERS | {"abkhazia"}),
    ("town-around", REVIEWERS, NOBODY),
    ("town town-field town-place town-progress town-file-progress", NATIONAL, NOBODY),
    ("town-file", NATIONAL, NATIONAL),
    ("cancel-town", NOBODY, NATIONAL),
    ("register-map api-plants-list", MEMBERS, NOBODY),
    ("plant api-plants-detail", CONCERNED, NOBODY),
    ("settle-plant api-plants-settle submission-plant api-submissions-plant", NOBODY, {"reviewer"}),
    ("api-submissions-terms", REVIEWERS, NOBODY),
    ("api-submissions-annul", NOBODY, {"reviewer"}),
    ("api-submissions-request-annulment", NOBODY, APPLICANTS),
    ("api-submissions-transfer", NOBODY, APPLICANTS | {"reviewer"}),
    # It is approved, so these are too late, which is what those who might have taken them are told.
    ("api-submissions-agree api-submissions-approve api-submissions-return api-submissions-reject", NOBODY, DECIDERS),
    ("api-submissions-withdraw", NOBODY, APPLICANTS | DECIDERS),
]
ALLOWED = {name: (reading, sending) for names, reading, sending in TABLE for name in names.split()}
BODY = {
    "action": "annul",
    "text": "Words",
    "kind": "recompute",
    "hash": "0",
    "language": "ka",
    "criterion": "0330",
    "method": "pumps",
}


def routes(patterns, known=()):
    for pattern in patterns:
        names = (*known, *pattern.pattern.regex.groupindex)
        yield from routes(pattern.url_patterns, names) if isinstance(pattern, URLResolver) else [(pattern.name, names)]


def furnished(world):
    """One of everything that an address can name."""
    editor, consultancy = world["editor"], world.organisations["consultancy"]
    project = world.project(region="adjara")
    submit(editor, reverse("plan", args=[project.pk]), picture=SimpleUploadedFile("a.png", picture()))
    submit(editor, reverse("review", args=[project.pk]), operator=world.organisations["operator"].pk)
    editor.post(reverse("make-dossier", args=[project.pk]), BODY)
    submit(world["administrator"], reverse("profile"), logo=SimpleUploadedFile("a.png", picture()))
    check = start_check(editor.user, "old.docx", as_docx(unchecked_tables()))
    submission = world.submit(project)
    QuerySet(Submission).update(receipt=store(picture()), receipt_ending="png")  # Norms cannot be filed with one.
    world.act("adjara", "agree", submission)
    world.act("reviewer", "approve", submission)
    project.refresh_from_db()
    stored, calculation = load(project), project.calculations.get()
    copy = copies.make_copy(stored, editor.user)
    answer = copies.record_answer(copy, editor.user, Letter("returned", "1", timezone.localdate(), scan=picture()))
    secret = invite(consultancy, "new@example.org", "reader").split("/")[-2]
    sampled = {"date": f"{stored.document.last_year}-01-01", "source": stored.document.sources[0].number}
    log = {"format": "zdg-log/1", "year": stored.document.last_year, "samples": [sampled]}
    plant_year = project.plant_years.create(year=log["year"], log_data=log)
    plant_year.protocols.create(digest=stored.document.plan.file, size=1, file=store(picture()), ending="png")
    sent = send_form(closed_last_year(Submission.objects.get(), editor.user), editor.user)
    town = finished_town(world)
    return {
        "town_id": town.pk,
        "town_file_id": town.files.get().pk,
        "annual_form_id": sent.pk,
        "year_version_id": sent.version_id,
        "plant_year_id": plant_year.pk,
        "project_id": project.pk,
        "source_id": stored.source_ids[0],
        "unit_id": stored.unit_ids[0][0],
        "substance_id": stored.substance_ids[0],
        "calculation_id": calculation.pk,
        "edition_id": calculation.editions.get().pk,
        "submission_id": submission.pk,
        "copy_id": copy.pk,
        "copy_file_id": copy.files.first().pk,
        "answer_id": answer.pk,
        "check_id": check.pk,
        "decision_id": submission.decisions.first().pk,
        "plant_id": submission.standing.plant_id,
        "job_id": submission.jobs.first().pk,
        "organisation_id": consultancy.pk,
        "member_id": editor.user.membership.pk,
        "invitation_id": consultancy.invitations.get().pk,
        "factor_id": consultancy.factors.create(kg_per_unit=1).pk,
        "factor_set_id": consultancy.factor_sets.create(name="Own").pk,
        "removal_id": project.removals.create(kind="source", row_id=0, part={}).pk,
        "change_id": project.changes.first().pk,
        "digest": stored.document.plan.file,
        "token": submission.token,
        "secret": secret,
    } | {"sheet": "units", "ending": "kml", "number": 0, "uidb64": "x", "kind": "filed", "trade": "boiler-house"}


def address_of(name, parameters, values):
    owners = {"review": "project", "plans": "project", "audits": "project", "dossiers": "edition", "copies": "copy"}
    owners |= {"years": "plant_year", "annual": "annual_form"}
    owners["clients"] = "project"
    kind = name.split("-")[1] if "pk" in parameters else ""
    values = (
        values
        | {"pk": values.get(f"{owners.get(kind, kind[:-1])}_id")}
        | ({"ending": "docx"} if "letter" in name else {})
        | ({"ending": "json"} if name in ("copy-file", "api-copies-file", "year-file", "api-years-file") else {})
        | ({"ending": "xlsx"} if "annual-form" in name or name == "town-file" else {})
        | ({"kind": "recompute"} if name == "submission-job" else {})
    )
    return reverse(name, kwargs={key: values[key] for key in parameters}) + "?criterion=0330&method=pumps"


def gets_in(client, method, address):
    with transaction.atomic():
        cookies = deepcopy(client.cookies)
        is_json = address.startswith("/api/") and not re.search("/(import|load)/", address)
        answer = (
            client.get(address)
            if method == "get"
            else getattr(client, method)(address, BODY, **({"content_type": "application/json"} if is_json else {}))
        )
        transaction.set_rollback(True)
        client.cookies = cookies
    is_sent_to_sign_in = answer.status_code == 302 and answer.url.startswith("/sign-in/?next=")
    assert answer.status_code < 500 or "health" in address
    return answer.status_code not in (401, 403, 404, 405) and not is_sent_to_sign_in


def sending_methods(address):
    """A route of the API has no code for any method but those that its router gave it."""
    view = resolve(address.partition("?")[0]).func
    methods = ("post", "put", "patch", "delete") if address.startswith("/api/") else ("post",)
    return [method for method in methods if method in getattr(view, "actions", methods)] or ["post"]


@pytest.mark.slow
@pytest.mark.one_database
def test_every_route_as_every_role(world, monkeypatch):
    values, wrong = furnished(world), []
    # Each role that gets in would have the same map written again. test_any_form.py opens them for real.
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_arguments, **_options: None)
    listed = list(routes(get_resolver().url_patterns))
    assert {name for name, _parameters in listed} == set(ALLOWED)
    for name, parameters in listed:
        address = address_of(name, parameters, values)
        sending = sending_methods(address)
        for methods, allowed in zip((["get"], sending), ALLOWED[name], strict=True):
            admitted = {
                who for who, client in world.items() if any(gets_in(client, method, address) for method in methods)
            }
            if admitted != allowed:
                wrong.append(f"{name} {methods[0]}: {sorted(admitted ^ allowed)}")
    assert not wrong, "\n".join(wrong)


@pytest.mark.slow
def test_lists_hold_only_what_their_reader_may_see(world):
    furnished(world)
    for path, seeing in (
        ("projects", READERS),
        ("submissions", CONCERNED),
        ("register", CONCERNED),
        ("plants", CONCERNED),
        ("annual-forms", CONCERNED),
        ("factors", OWNERS),
    ):
        assert {who for who in MEMBERS if world[who].get(f"/api/{path}/").json()["count"]} == seeing
