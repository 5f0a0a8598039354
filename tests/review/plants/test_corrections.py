"""What the authority has entered can be corrected, struck out and linked. It is 10 March 2027."""

from datetime import date
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from review.models import Decision, Plant, Submission
from review.paper._regions import regions_named
from review.plants._names import name_key, number_key
from review.plants.identity import open_pairs, possibly_same
from tests.accounts.test_late_locks import watch
from tests.pages import fields, submit, words
from tests.review.office import CODE, OTHER_CODE, mill

ROW = {
    "Enterprise": "შპს „წისქვილი“",
    "Identification code": CODE,
    "Address": "",
    "Region": "",
    "Position": "38T 500000 4600000",
    "Permit's number": "21/5",
    "First day": "01.03.2025",
    "Last day": "28.02.2030",
    "Kind of document": "norms",
    "Substance": "0301",
    "g/s": "0,5",
    "t/year": "4",
}
KEYS = dict(zip(("name", "code", "address", "region", "at", "number", "first", "last", "kind"), ROW, strict=False))
REPORT = {"kind": "inventory", "last": ""}


def preview(office, *rows, who="reviewer", **answers):
    lines = [ROW, *((ROW | {KEYS[key]: value for key, value in row.items()}).values() for row in rows)]
    file = SimpleUploadedFile("permits.csv", "\n".join(map(";".join, lines)).encode())
    form = {"step": "many", "file": file, "form_token": uuid4().hex}
    return office[who].post(reverse("paper-permits"), form | answers)


def entered(office, *rows):
    page = preview(office, *rows)
    assert "permits" in fields(page), words(page)
    office["reviewer"].post(reverse("paper-permits"), {"step": "enter", "permits": fields(page)["permits"]})
    return Submission.objects.last()


def corrected(office, entry, **typed):
    answer = submit(office["reviewer"], reverse("correct-entry", args=[entry.pk]), **{"text": "Mistyped"} | typed)
    return Submission.objects.last() if answer.status_code == 302 else words(answer)


def particulars(entry):
    plant = Plant.objects.get(standings=entry.pk)
    holders = list(plant.holdings.values_list("name", "identification_code"))
    return plant.name, plant.identification_code, plant.region, holders


def test_a_correction_takes_the_entrys_place_with_its_reason_and_no_letter(office):
    old = entered(office, {"at": "", "region": "აჭარა", "code": OTHER_CODE})
    assert "changed nothing" in corrected(office, old)
    assert "required" in corrected(office, old, norms="0301; 0,05; 1", text="")
    new = corrected(office, old, norms="0301; 0,05; 1", name="Mill", identification_code=CODE, region="georgia")
    assert (office.register("past=on"), office.states(old), Decision.objects.count()) == ([new.pk], ["struck"], 0)
    assert office.facts(new, "permits", "plant") == (
        [{"code": "0301", "g_s": 0.05, "t_year": 1}],
        old.standing.plant_id,
    )
    assert particulars(new) == ("Mill", CODE, "georgia", [("Mill", CODE)])
    for entry in (old, new):
        page = office.page("reviewer", "submission", entry.pk)
        assert ("Mistyped" in page, "0301: 0.5 g/s, 4 t/year → 0.05 g/s, 1 t/year" in page) == (True, True)
    assert office["rival"].get(reverse("public", args=[old.token])).status_code == 404
    assert "Struck out" in corrected(office, old, number="9")


def test_a_correction_that_conflicts_changes_nothing_and_a_right_position_joins_the_plant(office):
    first = entered(office, {})
    second = entered(office, {"at": "38T 509000 4600000", "number": "7", "first": "01.03.2021", "last": "28.02.2026"})
    assert "only one permit at a time" in corrected(office, second, position=ROW["Position"])
    assert office.states(second) == ["expired"]
    third = corrected(office, second, position=ROW["Position"], valid_until="28.02.2025")
    assert office.facts(third, "plant") == first.standing.plant_id


@pytest.mark.parametrize(("ending", "state"), [("annul", "annulled"), ("approve", "replaced")])
def test_a_correction_does_not_bring_ended_norms_back(office, ending, state):
    old = entered(office, {})
    office.act("reviewer", ending, old if ending == "annul" else office.filed(mill()), text="Closed")
    new = corrected(office, old, number="21/6")
    assert office.facts(new, "state", "last_day") == (state, "2027-03-09")
    assert particulars(new)[0] == (ROW["Enterprise"] if ending == "annul" else "Mill")


def test_a_correction_after_a_sale_leaves_the_plant_with_its_buyer(office):
    old = entered(office, {})
    office.sell(old, "reviewer")
    new = corrected(office, old, identification_code=OTHER_CODE)
    assert (office.register(who="buyer"), office.facts(new, "holder")) == ([new.pk], "New owner")
    assert particulars(new)[3] == [(ROW["Enterprise"], OTHER_CODE), ("New owner", "")]


def test_a_request_for_annulment_still_waits_after_a_correction(office):
    old = entered(office, {})
    office.act("reviewer", "link", old, text="Its letter", operator=office.id_of("seller"))
    office.act("seller", "request-annulment", old, text="The mill has closed")
    new = corrected(office, old, number="21/6")
    assert "Annulment requested" in office.page("reviewer", "desk")
    assert "The mill has closed" in office.page("reviewer", "submission", new.pk)
    assert office.act("reviewer", "decline-annulment", new, text="It works") == "approved"


def test_striking_out_restores_the_report_that_it_ended_and_lets_the_row_in_again(office):
    report = entered(office, REPORT | {"name": "Bakery", "number": "1", "first": "01.01.2020"})
    wrong = entered(office, {})
    assert office.register("kind=all") == [wrong.pk]
    refused = [office.act(who, "strike-out", wrong, text=text) for who, text in (("reviewer", ""), ("rival", "No"))]
    assert refused == [400, 404]
    assert office.act("reviewer", "strike-out", wrong, text="Another plant's") == "struck"
    assert (office.register("kind=all"), office.facts(report, "last_day")) == ([report.pk], None)
    assert particulars(report) == ("Bakery", CODE, "georgia", [("Bakery", CODE)])
    again = entered(office, {})
    assert (office.register("kind=all"), office.facts(report, "last_day")) == ([again.pk], "2025-02-28")
    assert office.act("reviewer", "strike-out", office.permit(code=OTHER_CODE), text="Not entered") == 403


def test_a_linked_operator_reads_and_renews_its_permits_and_a_wrong_link_is_undone(office):
    earlier = entered(office, {"number": "3", "first": "01.03.2020", "last": "28.02.2025"})
    permit = entered(office, {"name": 'შპს "წისქვილი"'})
    for operator, seen in (("buyer", []), (None, []), ("seller", [earlier.pk, permit.pk])):
        office.act("reviewer", "link", permit, text="Its letter", operator=operator and office.id_of(operator))
        assert office.register("past=on", "seller") == seen
    assert (office.register(who="buyer"), Plant.objects.get().sold_at) == ([], None)
    assert office.act("seller", "link", permit, text="Mine", operator=office.id_of("buyer")) == 403
    new = corrected(office, permit, number="21/6")
    assert office.post("seller", f"submissions/{new.pk}/renew").status_code == 201
    last = entered(office, {"number": "2", "first": "01.03.2015", "last": "28.02.2020"})
    assert office.register("past=on", "seller") == [last.pk, earlier.pk, new.pk]


@pytest.mark.parametrize(
    ("second", "is_warned", "pairs"),
    [
        ({"at": ""}, True, 1),
        ({"at": "", "code": "", "name": '"წისქვილი" შ.პ.ს.'}, True, 1),
        ({"code": OTHER_CODE}, True, 1),
        ({"at": "38T 509000 4600000", "address": "1, Mill St."}, True, 1),
        ({"at": "", "address": "Mill Street 1"}, True, 0),
        ({"at": "38T 509000 4600000"}, False, 0),
        ({"at": "", "first": "01.03.2020", "last": "28.02.2025"}, False, 0),
    ],
)
def test_a_plant_that_may_be_counted_twice_is_named_and_waits_for_the_authority(office, second, is_warned, pairs):
    entered(office, {"address": "1 Mill St"})
    assert ("would be counted twice" in words(preview(office, second | {"number": "8"}))) == is_warned
    entered(office, second | {"number": "8"})
    assert open_pairs().count() == pairs


def test_an_approval_beside_a_paper_permit_without_a_position_waits_for_the_authority(office):
    unplaced = [{"name": "„Mill“", "code": ""}, {"address": "1, Mill St."}, {"address": "9 Quarry St"}]
    others = [{"name": "Kiln", "code": OTHER_CODE}, {"at": "38T 509000 4600000"}]
    entered(office, *({"at": "", "number": str(i)} | row for i, row in enumerate([*unplaced, *others])))
    plant = office.permit(actual_address="1 Mill St").standing.plant
    twins = {(one.name, one.address) for one in possibly_same(plant)}
    assert twins == {("„Mill“", ""), (ROW["Enterprise"], "1, Mill St.")}


def test_one_permit_in_two_spellings_is_one_permit(office):
    again = {"name": 'შპს "წისქვილი"', "number": "№ 21/5", "at": ""}
    assert "listed twice" in words(preview(office, {"at": ""}, again))
    assert "would be counted twice" in words(preview(office, {}, again | {"number": "8"}))
    entered(office, {})
    assert "already in the register" in words(preview(office, again))


def test_spellings_have_one_key_and_other_names_another():
    assert len({name_key(name) for name in ("შპს „ა ბ“", "შ.პ.ს. «ა-ბ»", "''ა ბ'' LLC", "ᲨᲞᲡ Ა Ბ")}) == 1
    assert len({number_key(number) for number in ("№ 21/5", "21 / 05", "N21/5", "No. 21/5", "#21/5")}) == 1
    assert len({number_key(number) for number in ("21/5", "2/15", "21/50", "21-5", "215", "NEA 21/5", "EA 21/5")}) == 7


@pytest.mark.parametrize(
    ("text", "regions"),
    [
        ("ბათუმი|ქ. ბათუმი|ქობულეთის მუნიციპალიტეტი|Georgia, Adjara|Батуми|Khelvachauri", {"adjara"}),
        ("სოხუმი|გალის რაიონი|აფხაზეთის ა/რ", {"abkhazia"}),
        ("ქვემო ქართლი|Tbilisi|ზუგდიდი|საქართველოს სხვა რეგიონები", {"georgia"}),
        ("გონიო|დასავლეთი|ახალდაბა", set()),
    ],
)
def test_a_region_is_known_by_its_name_or_its_towns(text, regions):
    assert [regions_named(words) for words in text.split("|")] == [regions] * len(text.split("|"))


def test_a_region_is_never_guessed(office):
    assert entered(office, {"at": "", "region": "ბათუმი"}).region == "adjara"
    row = {"name": "Kiln", "code": "", "number": "8", "at": "", "region": "გონიო"}
    asked = preview(office, row)
    (key,) = asked.context["notes"].questions
    assert ("Which region is “გონიო” in?" in words(asked), "permits" in fields(asked)) == (True, False)
    assert "Adjara2025-03-01" in words(preview(office, row, **{key: "adjara"}))
    assert "lies in “Adjara”" in words(preview(office, row | {"region": "", "address": "ბათუმი, გოგებაშვილის 1"}))


def test_every_conflict_of_a_sheet_is_named(office):
    sites = [{"at": f"38T {500_000 + 1000 * i} 4600000", "number": str(i)} for i in range(6)]
    entered(office, *sites[:3])
    later = [site | {"number": f"{site['number']}/b", "first": "01.03.2026"} for site in sites]
    page = preview(office, *sites[3:], *later, {"name": "Kiln", "last": "01.01.2045"})
    assert (words(page).count("only one permit at a time"), "at most five years" in words(page)) == (6, True)


def test_a_preview_holds_no_lock_stores_nothing_and_takes_no_more_queries_for_one_code(office, monkeypatch):
    held, stored, counts = watch(monkeypatch, "review.views.paper.plan_of"), [], []
    monkeypatch.setattr("inventory.store.uploads.store", stored.append)
    for count in (2, 2, 12):
        rows = [{"at": f"38T {500_000 + 600 * i} 4600000", "number": str(i)} for i in range(count)]
        with CaptureQueriesContext(connection) as captured:
            assert f"Enter the permits: {count}" in words(preview(office, *rows))
        counts.append(len(captured))
    assert not [query for query in captured if not query["sql"].startswith("SELECT")]
    assert (held, stored, counts[2]) == ([False] * 3, [], counts[1])


def test_a_report_entered_before_a_later_permit_ends_on_its_first_day(office):
    entered(office, {})
    report = entered(office, REPORT | {"number": "1", "first": "01.01.2020"})
    assert (report.standing.last_day, report.standing.present) == (date(2025, 2, 28), "replaced")


def test_a_renewal_follows_the_corrected_entry(office):
    old = entered(office, {})
    office.act("reviewer", "link", old, text="Its letter", operator=office.id_of("seller"))
    office.post("seller", f"submissions/{old.pk}/renew")
    renewal = old.project.renewals.get()
    new = corrected(office, old, number="№ 21/6")
    renewal.refresh_from_db()
    assert renewal.renews == new.project
    assert "Granted on paper, № 21/6" in office.page("reviewer", "register")
