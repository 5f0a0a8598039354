"""Rights follow the holder."""

import re

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse

from accounts.models import User
from inventory.findings import Conflict
from inventory.store.storage import load
from review import services
from review.models import Plant
from tests.conftest import signed_in
from tests.pages import submit, words
from tests.review.office import CODE, OTHER_CODE, enterprise, mill


@pytest.fixture
def permit(office):
    """Prepared by a consultant for the seller."""
    project = office.project(mill())
    office.share(project, "seller")
    submission = office.submit(project)
    office.act("reviewer", "approve", submission)
    return submission


def test_after_a_sale_the_sellers_side_can_do_nothing(office, permit, mailoutbox):
    assert office.sell(permit) == "approved"
    assert {letter.to[0].split("@")[0] for letter in mailoutbox[-4:]} == {"editor", "seller", "buyer", "reviewer"}
    tried = {
        who: (
            office.edit(permit.project, who, note="Mine"),
            office.share(permit.project, None, who),
            office.sell(permit, who, "seller"),
            office.act(who, "request-annulment", permit, text="Spite"),
            office.post(who, f"submissions/{permit.pk}/renew").status_code,
        )
        for who in ("editor", "seller")
    }
    assert tried == {"editor": (404, 404, 403, 403, 403), "seller": (404,) * 5}
    assert office.act("buyer", "request-annulment", permit, text="Closed") == "approved"


def test_the_buyer_renews_under_its_own_code_and_stays_the_holder(office, permit, today_is):
    office.sell(permit)
    today_is("2032-01-15")
    renewal = office.next_version(office.renewal(permit, "buyer"), "buyer", enterprise=enterprise(code=OTHER_CODE))
    office.act("reviewer", "approve", renewal)
    assert (office.register(), office.facts(renewal, "holder")) == ([renewal.pk], "New owner")
    assert office.register(f"words={OTHER_CODE}") == [renewal.pk]


@pytest.mark.parametrize(("owner", "buyer"), [("editor", "buyer"), ("seller", "buyer"), ("editor", None)])
def test_the_sellers_earlier_renewal_cannot_be_submitted(office, owner, buyer):
    permit = office.permit(owner)
    renewal = office.renewal(permit, owner)
    office.sell(permit, owner, buyer)
    answer = office.post(owner, f"projects/{renewal.pk}/submit")
    assert (answer.status_code, "plant has a new owner" in answer.text) == (409, True)


def test_a_sale_withdraws_what_the_sellers_side_has_under_review(office, permit):
    pending, strangers = office.submit(office.renewal(permit)), office.filed(owner="rival")
    buyers = office.filed(owner="buyer")
    office.sell(permit, "reviewer")
    assert office.states(pending, strangers, buyers) == ["withdrawn", "submitted", "submitted"]
    assert [office.act("reviewer", "approve", found) for found in (strangers, buyers)] == [409, "approved"]


def test_the_buyers_consultant_needs_its_confirmation_and_cannot_lock_it_out(office, permit):
    office.sell(permit)
    project = office.project(mill(), owner="rival")
    office.share(project, "buyer", "rival")
    assert office.post("rival", f"projects/{project.pk}/submit").status_code == 409
    office.confirm(project, "buyer")
    second = office.submit(project, "rival")
    office.act("reviewer", "approve", second)
    assert [office.share(project, operator, "rival") for operator in (None, "seller", "buyer")] == [409, 409, 200]
    assert office.act("rival", "request-annulment", second, text="For the owner") == "approved"
    assert office["editor"].get(f"/api/submissions/{second.pk}/").status_code == 404


def test_a_buyer_without_an_organisation_here_stays_the_holder_of_the_next_version(office, permit):
    office.sell(permit, buyer=None)
    assert (office.sell(permit), office.act("editor", "request-annulment", permit, text="Spite")) == (403, 403)
    assert office.share(permit.project, "seller") == 409
    second = office.filed(owner="rival")
    assert "has no organisation in ZDG" in office.page("reviewer", "submission", second.pk)
    office.act("reviewer", "approve", second)
    assert office.facts(second, "holder") == "New owner"
    office.sell(second, "reviewer")
    assert office.register(who="buyer") == [second.pk]


def test_a_seller_that_keeps_the_project_cannot_file_for_the_plant(office):
    permit = office.permit("seller")
    office.sell(permit, "seller", None)
    office.edit(permit.project, "seller", note="Mine")
    answers = [f"projects/{permit.project_id}/submit", f"submissions/{permit.pk}/renew"]
    assert [office.post("seller", path).status_code for path in answers] == [409, 403]


def test_a_sale_of_one_plant_hands_over_nothing_of_another(office, permit):
    quarry = office.next_version(permit.project, enterprise=enterprise("Quarry", east=5000))
    office.act("reviewer", "approve", quarry)
    office.sell(permit)
    assert (office.register(who="buyer"), office.edit(permit.project, note="Still mine")) == ([permit.pk], 200)
    assert load(office.renewal(permit, "buyer")).document.enterprise.utm == permit.document.enterprise.utm
    assert load(office.renewal(quarry)).document.note == "Still mine"
    assert [office.sell(found, "seller") for found in (permit, quarry)] == [403, "approved"]


def test_the_services_check_the_right_themselves(office):
    project, stranger = office.project(mill()), office["rival"].user
    stored = load(project)
    with pytest.raises(PermissionDenied):
        services.submit(stored, stranger)
    with pytest.raises(PermissionDenied):
        services.share(stored, None, stranger)
    office.edit(project, note="Changed")
    with pytest.raises(Conflict, match="has changed"):
        services.submit(stored, office["editor"].user)
    project.refresh_from_db()
    services.share(load(project), office["seller"].user.membership.organisation)
    submission = services.submit(load(project), office["editor"].user)
    with pytest.raises(PermissionDenied):
        services.start_check(submission, stranger, "filed")
    assert office["seller"].get(f"/api/submissions/{submission.pk}/").status_code == 200


def test_the_reviewer_sees_that_the_consultant_made_the_operator_that_confirmed(office):
    project = office.project(mill())
    address = reverse("review", args=[project.pk])
    assert "needs both a name and an e-mail" in words(submit(office["editor"], address, name="Big Cement"))
    submit(office["editor"], address, name="Big Cement", email="me@example.org")
    invitation = re.search(r"/invitations/[\w-]+/", words(office["editor"].get(address)))[0]
    Client().post(invitation, {"username": "puppet", "password": "a long password"})
    puppet = signed_in(User.objects.get(username="puppet"))
    puppet.post(reverse("confirm", args=[project.pk]), {"seen": load(project).document.whole_hash})
    page = office.page("reviewer", "submission", office.submit(project).pk)
    assert "puppet (me@example.org), Big Cement" in page
    assert "The applicant itself created this organisation: editor, editor Ltd" in page


def test_the_public_page_names_the_plant_and_tells_when_its_norms_ended(office, permit, today_is):
    office.sell(permit)
    page = office["rival"].get(reverse("public", args=[permit.token]))
    assert "<h1>Mill</h1>" in page.text
    assert ("New owner" in words(page), "In force until09.03.2032" in words(page)) == (True, True)
    today_is("2028-06-01")
    office.act("reviewer", "annul", permit, text="Closed")
    for page in (office.page("rival", "public", permit.token), office.page("buyer", "submission", permit.pk)):
        assert ("In force until" in page, "09.03.2032" in page, "01.06.2028" in page) == (False, False, True)


def test_after_a_sale_a_mere_confirmer_gains_nothing_and_the_sellers_request_and_code_are_gone(office, permit):
    office.act("editor", "request-annulment", permit, text="Closed")
    office.sell(permit, buyer=None)
    assert "Annulment requested" not in office.page("reviewer", "desk")
    assert f"New owner{CODE}" not in office.page("reviewer", "register")
    copy = office.project(mill(), owner="rival")
    office.share(copy, "buyer", "rival")
    office.confirm(copy, "buyer")
    office.act("reviewer", "approve", second := office.submit(copy, "rival"))
    assert Plant.objects.get(pk=office.facts(second, "plant")).operator is None
