"""The edges of the rules for terms, holders and regions."""

from datetime import date

import pytest

from inventory.document import Utm
from inventory.findings import BadInput
from inventory.models import Project
from review import services
from review.models import Plant
from review.paper._regions import regions_named
from review.plants import holders, identity, matching, terms
from tests import plants
from tests.pages import words
from tests.review.office import CODE, OTHER_CODE, RUSTAVI, mill
from tests.review.plants.test_corrections import REPORT, ROW, corrected, entered, particulars, preview

UNPLACED = {"at": ""}
UNTIL_2028 = {"first": "01.03.2023", "last": "29.02.2028"}
FROM_2028 = {"number": "8", "first": "01.03.2028", "last": "28.02.2033"}


def assign(office, submission, plant):
    assert office.post("reviewer", f"submissions/{submission.pk}/plant", plant=plant).status_code == 200
    return office.facts(submission, "plant")


def link(office, entry, who="seller"):
    return office.act("reviewer", "link", entry, text="Its letter", operator=who and office.id_of(who))


def pairs():
    return {(pair.first_id, pair.second_id) for pair in identity.open_pairs()}


def test_new_norms_may_follow_the_old_in_the_year_before_their_first(office):
    entered(office, UNTIL_2028)
    assert terms.terms_for(office.filed(mill(first_year=2029)))[0].valid_from == date(2028, 3, 1)


def test_a_report_that_a_permit_ends_says_so_in_its_log(office):
    report = entered(office, REPORT | {"number": "1", "first": "01.01.2020"})
    entered(office, {})
    assert report.events.last().action == "shorten"


def test_striking_out_does_not_bring_back_norms_that_another_document_ended(office):
    old, approved = entered(office, {}), office.permit()
    office.act("reviewer", "annul", approved, text="A mistake")
    wrong = entered(office, {"number": "8", "first": "10.03.2027", "last": "09.03.2032"})
    office.act("reviewer", "strike-out", wrong, text="Another plant's")
    assert office.states(old, wrong) == ["replaced", "struck"]


def test_only_an_entry_can_be_struck_out_and_a_request_is_declined_once(office):
    assert office.act("reviewer", "strike-out", office.filed(mill(code=OTHER_CODE)), text="No") == 403
    permit = office.permit()
    office.act("editor", "request-annulment", permit, text="It has closed")
    assert [office.act("reviewer", "decline-annulment", permit, text="It works") for _ in "12"] == ["approved", 403]


def test_a_number_that_the_enterprise_had_in_other_years_is_only_remarked_on(office):
    entered(office, {"first": "01.03.2020", "last": "28.02.2025"})
    assert "already has a permit with the number 21/5" in words(preview(office, {}))


def test_a_buyers_code_and_name_stay_after_the_norms_have_ended(office, today_is):
    permit = entered(office, {})
    office.act("reviewer", "transfer", permit, text="Notice", owner="New owner", owner_code=OTHER_CODE)
    today_is("2031-01-01")
    assert (office.facts(permit, "holder"), particulars(permit)[3][-1]) == ("New owner", ("New owner", OTHER_CODE))


def test_the_buyers_consultant_renews_and_the_sellers_code_does_not_become_the_buyers(office):
    office.sell(office.permit())
    project = office.project(mill(name="New owner"), owner="rival")
    assert (office.share(project, "buyer", "rival"), office.confirm(project, "buyer")) == (200, 204)
    version = office.submit(project, "rival")
    assert office.act("reviewer", "approve", version) == "approved"
    assert particulars(version)[3] == [("Mill", CODE), ("New owner", "")]
    assert office.post("rival", f"submissions/{version.pk}/renew").status_code == 201


def test_the_sellers_name_alone_is_remarked_on(office):
    office.sell(office.permit())
    named = (plants.draft(mill(name=name, code="")) for name in ("„Mill“ LLC", "A third name"))
    assert [bool(holders._seller_remark(Plant.objects.get(), document)) for document in named] == [True, False]


def test_a_permit_granted_after_the_sale_gives_the_buyers_code(office):
    office.sell(entered(office, UNTIL_2028), "reviewer")
    later = corrected(office, entered(office, FROM_2028 | {"name": "New owner"}), identification_code=OTHER_CODE)
    assert particulars(later)[3] == [(ROW["Enterprise"], CODE), ("New owner", OTHER_CODE)]


def test_a_sold_plant_loses_the_name_of_an_entry_that_is_struck_out(office):
    old = entered(office, UNTIL_2028)
    office.sell(old, "reviewer")
    office.act("reviewer", "strike-out", entered(office, FROM_2028 | {"name": "Kiln"}), text="Another plant's")
    assert particulars(old)[0] == ROW["Enterprise"]


def test_another_firm_with_the_same_name_is_another_holder(office):
    permit, other = office.permit(), office.filed(mill(code=OTHER_CODE))
    assign(office, other, permit.standing.plant_id)
    office.act("reviewer", "approve", other)
    assert particulars(permit)[3] == [("Mill", CODE), ("Mill", OTHER_CODE)]


def test_a_link_needs_an_operator_takes_no_other_project_and_outlasts_a_correction(office):
    entry, approved = entered(office, {}), office.permit()
    assert link(office, entry, None) == 400
    with pytest.raises(BadInput, match="not an operator"):
        services.act(entry, office["reviewer"].user, "link", "?", operator=office["rival"].user.membership.organisation)
    link(office, entry)
    assert Project.objects.get(submissions=approved).organisation_id == office.id_of("editor")
    assert corrected(office, entry, number="21/6").project.organisation_id == office.id_of("seller")


def test_an_assigned_plant_is_merged_and_each_gets_its_own_row_back(office):
    plant = office.permit().standing.plant_id
    kiln, quarry = (office.filed(mill(name=name, code=code)) for name, code in (("Kiln", "3" * 9), ("Pit", OTHER_CODE)))
    own = kiln.standing.plant_id
    assert assign(office, kiln, None) == own
    assign(office, quarry, plant)
    office.act("reviewer", "reject", quarry, text="No")
    assign(office, kiln, plant)
    assert Plant.objects.get(pk=own).merged_into_id == plant
    assert assign(office, kiln, None) == own


def test_a_plant_that_the_reviewer_set_apart_stays_apart_when_it_moves_a_little(office):
    office.permit()
    second = office.filed(mill(), "rival")
    own = assign(office, second, None)
    assert matching.plant_for(second.project, plants.checked(mill(east=10))).pk == own


def test_lookalikes_are_other_plants_with_its_name(office):
    namesake = entered(office, UNPLACED | {"name": "„Mill“", "code": ""}).standing.plant
    entered(office, UNPLACED | {"name": "Kiln", "code": "", "number": "8"})
    assert [one.plant for one in identity.lookalikes(office.filed(), office["reviewer"].user)] == [namesake]


def test_merging_two_plants_passes_on_the_open_pairs_and_settles_no_other(office):
    rows = [{}, {}, {}, {"name": "Kiln", "code": ""}, {"name": "Kiln", "code": ""}]
    entries = [entered(office, UNPLACED | row | {"number": str(i)}) for i, row in enumerate(rows)]
    a, b, c, d, e = (entry.standing.plant_id for entry in entries)
    assert pairs() == {(a, b), (a, c), (d, e)}
    office.post("reviewer", f"plants/{b}/settle", other=a, is_same=True, text="Inspected")
    assert pairs() == {(b, c), (d, e)}
    Project.objects.filter(submissions=entries[2]).update(organisation=office.id_of("reviewer"))
    assert office.post("reviewer", f"plants/{b}/settle", other=c, is_same=True, text="Our own").status_code == 403
    office.act("reviewer", "strike-out", entries[4], text="Twice")
    assert pairs() == {(b, c)}


@pytest.mark.parametrize(("last_day", "count"), [("10.03.2027", 1), ("09.03.2027", 0)])
def test_two_permits_are_a_pair_until_the_last_day_that_they_share(office, last_day, count):
    entered(office, UNPLACED, UNPLACED | {"number": "8", "first": "01.03.2023", "last": last_day})
    assert len(pairs()) == count


def test_of_plants_at_other_addresses_the_first_is_named(office):
    first, _second = (entered(office, UNPLACED | {"number": n, "address": f"{n} Mill St"}) for n in "12")
    page = preview(office, UNPLACED | {"number": "3", "address": "3 Mill St"})
    assert f"(№{first.standing.plant_id}), which has a permit" in words(page)


def test_the_region_is_that_of_the_site_and_the_country_is_one_too():
    assert matching.Ground(Utm(**RUSTAVI), origin=(45.0, 41.55), middle=(41.64, 41.64)).region == "adjara"
    assert regions_named("საქართველო") == {"georgia"}


def test_a_later_version_does_not_change_an_earlier_ones_region(office):
    first = office.filed(mill(origin=None))
    office.act("reviewer", "return", first, text="Check the region")
    assert office.next_version(first.project, site={"population": 0, "region": "adjara"}).region == "adjara"
    assert matching.region_for(first.project, first.document, first.standing.plant, before=first) == "georgia"
