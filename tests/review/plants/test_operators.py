"""Who sees which operators, and what a sale does to the plant's name. It is 10 March 2027."""

import pytest
from django.urls import reverse

from accounts.models import Membership, Organisation
from inventory.models import Project
from inventory.store.storage import load
from review.models import Plant
from tests.pages import fields, submit, words
from tests.review.office import BATUMI, CODE, OTHER_CODE, enterprise, mill
from tests.review.plants.test_corrections import ROW, entered


def set_code(office, who, code):
    Membership.objects.filter(user=office[who].user).update(role="administrator")
    return office[who].post(reverse("organisation"), {"step": "code", "identification_code": code})


def test_a_consultancy_sees_only_its_clients_and_finds_another_by_its_exact_code(office):
    stand_in, permit = entered(office, {"code": "333333333"}).applicant, office.permit()
    office.share(permit.project, "seller")
    assert set_code(office, "buyer", "222 222 222").status_code == 302
    assert "Another organisation has this code" in words(set_code(office, "seller", OTHER_CODE))
    assert "9 or 11 digits" in words(set_code(office, "seller", "22222222"))

    def listed(who, page, key):
        shown = office.page(who, page, key)
        return [name for name in ("seller Ltd", "buyer Ltd", ROW["Enterprise"]) if name in shown]

    assert listed("editor", "review", permit.project_id) == listed("editor", "submission", permit.pk) == ["seller Ltd"]
    assert listed("reviewer", "submission", permit.pk) == ["seller Ltd", "buyer Ltd"]
    assert listed("rival", "review", office.project(mill(), owner="rival").pk) == []
    address = reverse("review", args=[permit.project_id])
    assert "No operator in ZDG has this code" in words(submit(office["editor"], address, code="333333333"))
    assert office.post("editor", f"projects/{permit.project_id}/share", operator=stand_in.pk).status_code == 400
    assert office.act("editor", "transfer", permit, text="Notice", owner="X", operator=stand_in.pk) == 400
    submit(office["editor"], address, code=OTHER_CODE)
    assert Project.objects.get(pk=permit.project_id).operator_id == office.id_of("buyer")


def test_a_transfer_first_shows_who_would_get_the_plant(office):
    permit = office.permit()
    set_code(office, "buyer", OTHER_CODE)
    address, editor = reverse("submission", args=[permit.pk]), office["editor"]
    typed = {"action": "transfer", "owner": "New owner", "owner_code": OTHER_CODE, "text": "Notice"}
    asked = submit(editor, address, **typed)
    assert "The new owner's organisation in ZDG: buyer Ltd" in words(asked)
    changed = editor.post(address, fields(asked) | typed | {"owner_code": "333333333"})
    assert ("has no organisation in ZDG" in words(changed), Plant.objects.get().sold_at) == (True, None)
    editor.post(address, fields(asked) | typed)
    assert (Plant.objects.get().operator_id, Plant.objects.get().holder_code) == (office.id_of("buyer"), OTHER_CODE)


@pytest.mark.parametrize("code", [OTHER_CODE, ""])
def test_after_a_sale_the_renewal_is_the_buyers_and_the_sellers_project_is_not_called_ready(office, code):
    permit = office.permit(legal_address="1 Seller St", head_name="Seller's head", actual_address="2 Mill St")
    Organisation.objects.filter(pk=office.id_of("buyer")).update(identification_code=code)
    office.sell(permit)
    renewal = office.renewal(permit, "buyer")
    new = load(renewal).document.enterprise
    assert (new.name, new.identification_code, new.actual_address) == ("New owner", code, "2 Mill St")
    assert (new.legal_address, new.head_name) == ("", "")
    assert "The project is ready" in office.page("buyer", "review", renewal.pk)
    office.edit(renewal, "buyer", enterprise=enterprise("New owner", CODE))
    page = office.page("buyer", "review", renewal.pk)
    assert ("The project is ready" in page, "still has the seller's name or" in page) == (False, True)
    assert office.post("buyer", f"projects/{renewal.pk}/submit").status_code == (409 if code else 201)


def test_a_code_that_the_transfer_gave_wrongly_does_not_make_a_second_plant(office):
    permit = office.permit()
    office.act("editor", "transfer", permit, text="A", owner="B", operator=office.id_of("buyer"), owner_code="3" * 9)
    renewal = office.next_version(office.renewal(permit, "buyer"), "buyer", enterprise=enterprise("B", OTHER_CODE))
    office.act("reviewer", "approve", renewal)
    assert Plant.objects.get().holder_code == OTHER_CODE


def test_the_regional_letter_goes_to_the_buyer(office):
    permit = office.filed(mill(origin=BATUMI, legal_address="1 Seller St"))
    office.act("adjara", "agree", permit)
    office.act("reviewer", "approve", permit)
    office.sell(permit)
    second = office.next_version(permit.project, "buyer")
    assert "still has the seller's name or" in office.page("adjara", "submission", second.pk)
    office.act("adjara", "agree", second)
    addressees = [found.decisions.first().letter["addressee"] for found in (permit, second)]
    assert addressees == [["Mill", "1 Seller St", f"საიდენტიფიკაციო კოდი: {CODE}"], ["New owner"]]


def test_the_sellers_consultant_files_only_with_the_buyers_confirmation(office):
    permit = office.permit()
    office.sell(permit, buyer=None)
    office.edit(permit.project, note="Still mine")
    projects = permit.project, office.renewal(permit), office.project(mill())
    assert [office.post("editor", f"projects/{project.pk}/submit").status_code for project in projects] == [409] * 3
    Organisation.objects.filter(pk=office.id_of("buyer")).update(name="new  OWNER")
    office.share(permit.project, "buyer")
    assert office.post("editor", f"projects/{permit.project_id}/submit").status_code == 409
    office.confirm(permit.project, "buyer")
    office.act("reviewer", "approve", office.submit(permit.project))
    assert Plant.objects.get().operator_id == office.id_of("buyer")
