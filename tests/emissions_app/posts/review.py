"""From sharing a project to the end of its permit, and dossiers and permits made elsewhere."""

from django.utils import timezone

from accounts.models import Organisation
from inventory.store.storage import load
from review import points, readiness
from review.copies import services as copies
from review.copies._answers import Letter
from review.models import DossierCheck, Plant, Resolution
from review.outside.services import start_check
from review.paper.entering import enter_permits
from review.paper.forms import PaperPermitForm
from tests.earth import RUSTAVI
from tests.emissions_app.posts.browser import Page
from tests.emissions_app.posts.cases import Api, Form
from tests.emissions_app.posts.scene import calculated, mill
from tests.outside_dossiers import as_docx, unchecked_tables
from tests.pictures import picture
from tests.tables import as_text

TEXT = {"text": "მიზეზი"}
CODE = "123456789"
SALE = TEXT | {"owner": "შპს ბ", "owner_code": CODE}
SOLD = {"submission.standing.plant.holder": "შპს ბ", "submission.standing.plant.holder_code": CODE}
PREVIEW = "A preview of the letter. Nothing has been decided yet."
YEAR = timezone.localdate().year
TERM = {"number": "12/1", "valid_from": f"01.03.{YEAR - 1}", "valid_until": f"28.02.{YEAR + 4}"}
PERMIT = TERM | {"name": "შპს ა", "position": "41.5236, 45.0412", "norms": "0301; 0,5; 4,1"}
LETTER = {"outcome": "agreed", "number": "12/1", "dated_on": timezone.localdate().isoformat()}
SCAN = {"scan": ("letter.png", picture())}
ANSWER = "project.filed_copies.get.answer"


def shared(scene):
    calculated(scene)
    scene.world["editor"].post(scene.address("review"), {"operator": operator(scene)})


def submitted(scene):
    calculated(scene)
    scene.submit()
    scene.world["editor"].post(scene.address("submission-comments"), {"text": "First"})


def submitted_in_adjara(scene):
    scene.start_project(mill(site={"status": "new", "population": 0, "region": "adjara"}, enterprise={"name": "Mill"}))
    scene.calculate()
    scene.submit()


def submitted_again(scene):
    submitted(scene)
    scene.act("reviewer", "return", text="Is it so low?")
    scene.submit()


def approved(scene):
    submitted(scene)
    scene.act("reviewer", "approve")


def asked_to_annul(scene):
    approved(scene)
    scene.act("editor", "request-annulment", text="It has closed.")


def submitted_next_door(scene):
    approved(scene)
    scene.keys["twin"] = scene.keys["plant_id"]
    utm = RUSTAVI | {"easting": RUSTAVI["easting"] + 30}
    scene.start_project(mill(enterprise={"name": "Kiln", "identification_code": "111111111", "utm": utm}), "outsider")
    scene.calculate("outsider")
    scene.submit("outsider")


def with_twin_plants(scene):
    """A second permit, for a plant whose position shows only in its next version that it may be the first."""
    approved(scene)
    scene.keys["twin"] = scene.keys["plant_id"]
    scene.start_project(mill(enterprise={"name": "Kiln"}), "outsider")
    for parts in ({}, {"enterprise": mill()["enterprise"]}):
        scene.world["outsider"].patch(scene.address("api-projects-document"), parts, "application/json")
        scene.calculate("outsider")
        scene.submit("outsider")
        scene.act("reviewer", "approve")


def copied(scene):
    """Its files have failed, which spares the time of writing them."""
    calculated(scene)
    copy = copies.make_copy(load(scene.project), scene.user("editor"))
    copy.files.update(status="failed", failure="storage")
    scene.keys["copy_id"] = copy.pk


def agreed_on_paper(scene):
    copied(scene)
    letter = Letter("agreed", "1", timezone.localdate())
    copies.record_answer(scene.project.filed_copies.get(), scene.user("editor"), letter)


def waiting_files(scene):
    return scene.project.filed_copies.get().files.filter(status="waiting").count()


def with_checked_dossier(scene):
    scene.keys["check_id"] = start_check(scene.user("reviewer"), *old_dossier()).pk
    scene.world.queue.work()


def with_paper_permit(scene):
    form = PaperPermitForm(PERMIT | {"region": "georgia"})
    assert form.is_valid()
    (entry,) = enter_permits([form.permit], scene.user("reviewer"))
    scene.keys["submission_id"] = entry.pk


def consultants_check(scene):
    DossierCheck.objects.update(asked_by=scene.consultancy)
    return scene.open("editor", "check")


def old_dossier():
    return "old.docx", as_docx(unchecked_tables(count=1))


def operator(scene):
    return scene.world.organisations["operator"].pk


def review_with_known_code(scene):
    Organisation.objects.filter(pk=operator(scene)).update(identification_code=CODE)
    return scene.open("editor", "review")


def transfer_to_confirm(scene):
    page = scene.open("reviewer", "submission")
    return Page(page.browser, page.press("submission", "action=transfer", SALE))


def appeal(scene):
    return Organisation.objects.get(kind="national").appeal_paragraph


def is_confirmed(scene):
    return bool(readiness.confirmation_of(load(scene.project)))


def resolved(scene):
    return [point.text for point in points.points_before(scene.submission, scene.user("reviewer")) if point.resolved_by]


def comparison_with_resolved_point(scene):
    page = scene.open("reviewer", "submission-comparison")
    return Page(page.browser, page.press("submission-resolve", "resolved"))


def last_mark(scene):
    return list(Resolution.objects.order_by("-pk").values_list("is_resolved", flat=True)[:1])


def notes(scene):
    return [note.text for note in points.notes_on(scene.submission, scene.user("reviewer"))]


def has_job(kind):
    return lambda scene: scene.submission.jobs.filter(kind=kind, status="waiting").exists()


def twin(scene):
    return scene.keys["twin"]


def merged(scene):
    return Plant.objects.get(pk=twin(scene)).merged_into_id


def permits_preview(step, typed):
    def on(scene):
        page = scene.open("reviewer", "paper-permits")
        return Page(page.browser, page.press("paper-permits", f"step={step}", typed))

    return on


def step(action, who, state, **typed):
    """On the page and through the API."""
    effect = {"submission.standing.state": state, lambda s: s.submission.events.filter(action=action).count(): 1}
    return [
        Form("submission", effect, by=who, button=f"action={action}", typed=typed),
        Api(f"api-submissions-{action}", effect, by=who, body=typed),
    ]


PERMIT_ROWS = [
    "Enterprise|Permit's number|First day|Last day|Code|g/s|t/year",
    ["შპს ა", *TERM.values(), 301, 0.5, 4.1],
]
PERMITS = ("permits.csv", as_text(PERMIT_ROWS))
LINKED = {"submission.project.organisation_id": operator}
CASES = {
    calculated: [
        Form("review", {"project.operator_id": operator}, on=review_with_known_code, typed={"code": CODE}),
        Form("review", {"project.operator.name": "შპს ა"}, typed={"name": "შპს ა", "email": "a@example.org"}),
        Api("api-review-share", {"project.operator_id": operator}, body=lambda s: {"operator": operator(s)}),
        Api("api-clients-responsible", {"project.responsible.username": "editor"}, body={"responsible": "editor"}),
        Form("submit", {"project.submissions.count": 1}, on="review", lands="submission"),
        Api("api-review-submit", {"project.submissions.count": 1}),
        Form("make-copy", {"project.filed_copies.count": 1}, on="review", lands="filed-copy"),
        Api("api-copies-list", {"project.filed_copies.count": 1}),
    ],
    copied: [
        Form("filed-copy", {f"{ANSWER}.number": "12/1", f"{ANSWER}.scan_ending": "png"}, typed=LETTER | SCAN),
        Api("api-copies-answers", {f"{ANSWER}.outcome": "agreed"}, body=LETTER),
        Form("retry-copy", {waiting_files: 3}, on="filed-copy"),
        Api("api-copies-retry", {waiting_files: 3}),
    ],
    agreed_on_paper: [
        Form("filed-copy", {ANSWER: None}, typed={"outcome": "none"}),
        Form("renew-copy", {"newest_project.renews_id": lambda s: s.keys["project_id"]}, on="filed-copy"),
        Api("api-copies-renew", {"newest_project.renews_id": lambda s: s.keys["project_id"]}),
    ],
    shared: [
        Form("review", {"project.operator": None}, typed={"operator": ""}),
        Form("confirm", {is_confirmed: True}, by="operator", on="review"),
        Api("api-review-confirm", {is_confirmed: True}, by="operator", body=lambda s: {"hash": s.document.whole_hash}),
    ],
    submitted: [
        *step("approve", "reviewer", "approved"),
        Form("submission", by="reviewer", button="preview=approve", shows=PREVIEW),
        Form("appeal-paragraph", {appeal: "ერთ თვეში"}, by="reviewer", typed={"appeal_paragraph": "ერთ თვეში"}),
        *step("return", "reviewer", "returned", **TEXT),
        *step("reject", "reviewer", "rejected", **TEXT),
        *step("withdraw", "editor", "withdrawn"),
        Form(
            "submission-comments",
            {"submission.comments.last.text": "მიზეზი", "submission.comments.last.reply_to": None},
            typed=TEXT | {"pin": ""},
        ),
        Form("submission-comments", {"submission.comments.last.reply_to.text": "First"}, by="reviewer", typed=TEXT),
        Api("api-submissions-comments", {"submission.comments.last.text": "მიზეზი"}, body=TEXT),
        Form("submission-notes", {notes: ["მიზეზი"]}, by="reviewer", typed=TEXT),
        Form(
            "submission-assign",
            {"submission.assignments.last.user.username": "reviewer"},
            by="reviewer",
            on="desk",
            typed=lambda s: {"assignee": s.user("reviewer").pk},
        ),
        Form("submission-job", {has_job("recompute"): True}, by="reviewer", on="submission"),
        Api("api-submissions-jobs", {has_job("recompute"): True}, by="reviewer", body={"kind": "recompute"}),
    ],
    submitted_in_adjara: step("agree", "adjara", "submitted"),
    submitted_again: [
        Form("submission-resolve", {last_mark: [False]}, on=comparison_with_resolved_point),
        Form(
            "submission-resolve",
            {resolved: ["Is it so low?"]},
            by="reviewer",
            on="submission-comparison",
            button="resolved",
        ),
        Form(
            "submission-plant", {lambda s: Plant.objects.count(): 2}, by="reviewer", on="submission", button="plant=new"
        ),
        Api("api-submissions-plant", {lambda s: Plant.objects.count(): 2}, by="reviewer", body={"plant": None}),
    ],
    approved: [
        *step("request-annulment", "editor", "approved", **TEXT),
        *step("annul", "reviewer", "annulled", **TEXT),
        Form("submission", SOLD, on=transfer_to_confirm, button="action=transfer"),
        Api("api-submissions-transfer", SOLD, by="reviewer", body=SALE),
        Form("renew", {"newest_project.renews_id": lambda s: s.keys["project_id"]}, on="submission"),
        Api("api-submissions-renew", {"newest_project.renews_id": lambda s: s.keys["project_id"]}),
    ],
    asked_to_annul: step("decline-annulment", "reviewer", "approved", **TEXT),
    submitted_next_door: [
        Form(
            "submission-plant",
            {"submission.standing.plant_id": twin},
            by="reviewer",
            on="submission",
            button=lambda s: f"plant={twin(s)}",
        ),
        Form("submission-job", {has_job("combined"): True}, by="reviewer", on="submission", button="on_overview"),
        Form("submission-job", {has_job("combined"): True}, by="reviewer", on="submission-neighbours"),
    ],
    with_twin_plants: [
        Form(
            "settle-plant",
            {merged: lambda s: s.keys["plant_id"]},
            by="reviewer",
            on="plant",
            typed=TEXT | {"finding": "this"},
        ),
        Api(
            "api-plants-settle",
            {merged: lambda s: s.keys["plant_id"]},
            by="reviewer",
            body=lambda s: TEXT | {"other": twin(s), "is_same": True},
        ),
    ],
    with_paper_permit: [
        *step("strike-out", "reviewer", "struck", **TEXT),
        Form(
            "submission", LINKED, by="reviewer", button="action=link", typed=lambda s: TEXT | {"operator": operator(s)}
        ),
        Api("api-submissions-link", LINKED, by="reviewer", body=lambda s: TEXT | {"operator": operator(s)}),
        Form(
            "correct-entry",
            {"newest_submission.permits.get.t_year": 1.4, "submission.standing.state": "struck"},
            by="reviewer",
            typed=TEXT | {"norms": "0301; 0,5; 1,4"},
        ),
    ],
    with_checked_dossier: [
        Form(
            "checks",
            {lambda s: DossierCheck.objects.count(): 2},
            typed=lambda s: {"file": old_dossier()},
            lands="check",
        ),
        Form(
            "check",
            {lambda s: '"wind_95_m_s":8.5' in DossierCheck.objects.get().supplied_json: True},
            by="reviewer",
            button="step=again",
            typed={"climate__wind_95_m_s": "8,5"},
        ),
        Form(
            "check-reading",
            {lambda s: DossierCheck.objects.get().answers: {"t4r4.B": "17,5"}},
            by="reviewer",
            query="?row=t4r4",
            typed={"cell:t4r4.B": "17,5"},
            lands="check",
        ),
        Form("check", {"newest_submission.standing.state": "submitted"}, by="reviewer", button="step=file"),
        Form(
            "check",
            {"newest_submission.standing.valid_until.year": YEAR + 4},
            by="reviewer",
            button="step=paper",
            typed=TERM,
        ),
        Form("check", {"consultancy.projects.count": 1}, on=consultants_check, button="step=project"),
        Form("delete-check", {lambda s: DossierCheck.objects.count(): 0}, by="reviewer", on="check"),
        Form(
            "paper-permits",
            {"newest_submission.permits.get.t_year": 4.1},
            on=permits_preview("one", PERMIT),
            button="step=enter",
        ),
        Form(
            "paper-permits",
            {"newest_submission.permits.get.t_year": 4.1},
            on=permits_preview("many", {"file": PERMITS}),
            button="step=enter",
        ),
    ],
}
