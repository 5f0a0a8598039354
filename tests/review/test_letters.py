"""What a letter says, and that its preview says the same. It is 10 March 2027."""

import io

import docx
import pytest
from django.urls import reverse

from accounts.models import Membership
from review import services
from review.letters.wording import Letter
from review.letters.writing import write_letter
from review.models import Decision, Event
from review.plants.register import _as_printed
from tests.pages import fields, submit, words
from tests.review.office import mill


def last_letter():
    document = docx.Document(io.BytesIO(write_letter(Letter.model_validate(Decision.objects.last().letter), "docx")))
    return "\n".join(paragraph.text for paragraph in document.paragraphs)


def previewed_and_taken(office, submission, name, **typed):
    address = reverse("submission", args=[submission.pk])
    form, events = fields(office["reviewer"].get(address)) | typed, Event.objects.count()
    preview = office["reviewer"].post(address, form | {"preview": name})
    assert Event.objects.count() == events
    assert "Nothing has been decided yet" in words(preview)
    office["reviewer"].post(address, form | {"action": name})
    assert Decision.objects.last().letter == preview.context["letter"].model_dump(mode="json")
    return last_letter()


def test_a_letter_keeps_the_reviewers_numbers_and_ends_with_the_paragraph_on_appeal(office):
    Membership.objects.filter(user=office["reviewer"].user).update(role="administrator")
    submit(office["reviewer"], reverse("appeal-paragraph"), appeal_paragraph="საჩივრდება ერთ თვეში.")
    conditions = "3. გაზომვა\n3.1 ყოველწლიურად\n5) იხ. პირობა 3"
    letter = previewed_and_taken(office, office.filed(mill(2029)), "approve", conditions=conditions, number="21/5")
    assert (f"\n{conditions}\n" in letter, "01.01.2029" in letter) == (True, True)
    assert letter.index("საჩივრდება ერთ თვეში.") > letter.index(conditions)
    assert Decision.objects.get().letter["sections"][1]["rows"][1][2:] == ["0,250", "0,900"]


def test_conditions_without_numbers_get_them(office):
    office.act("reviewer", "approve", office.filed(), conditions="გაზომვა\n15 მარტამდე\n0.5 გ/წმ")
    assert "1. გაზომვა\n2. 15 მარტამდე\n3. 0.5 გ/წმ" in last_letter()


def test_a_norm_keeps_its_trailing_zeros_and_every_digit():
    assert [_as_printed(value) for value in (0.025, 12.0, 0.00001, 1.23456, 0.0)] == [
        "0.0250",
        "12.000",
        "0.0000100",
        "1.23456",
        "0.000",
    ]


def test_no_two_letters_of_a_year_bear_one_number(office, today_is):
    first, second = office.filed(), office.filed(owner="rival")
    given = f"№ 2027/{Event.objects.last().pk + 3}"
    office.act("reviewer", "approve", first, number=given)
    office.act("reviewer", "approve", second)
    assert Decision.objects.last().number == f"{given[2:]}-2"
    for spelling in (given[2:], given.replace("№ ", "N").replace("/", " / ")):
        assert office.act("reviewer", "annul", second, text="Closed", number=spelling) == 400
    today_is("2028-01-01")
    assert office.act("reviewer", "annul", second, text="Closed", number=given) == "annulled"


@pytest.mark.parametrize(("ticked", "state"), [({}, "upcoming"), ({"with_later": "on"}, "annulled")])
def test_an_annulment_names_the_norms_that_it_ends_and_what_becomes_of_the_renewal(office, ticked, state):
    old = office.filed()
    office.act("reviewer", "approve", old, number="7/1")
    renewal = office.submit(office.renewal(old))
    office.act("reviewer", "approve", renewal)
    assert "approved for later years: 10.03.2032 – 09.03.2037" in office.page("reviewer", "submission", old.pk)
    letter = previewed_and_taken(office, old, "annul", text="Closed", number="7/2", **ticked)
    ended, _title, left = letter.partition("რა არ უქმდება")
    assert [part in ended for part in ("№ 7/1", "09.03.2032", "09.03.2037")] == [True, True, bool(ticked)]
    assert ("09.03.2037" in left, office.states(old, renewal)) == (not ticked, ["annulled", state])


def test_annulling_a_renewal_says_how_long_the_present_norms_then_last(office, today_is):
    old = office.permit()
    today_is("2031-11-01")
    renewal = office.submit(office.renewal(old))
    office.act("reviewer", "approve", renewal, valid_from="2032-01-01")
    letter = previewed_and_taken(office, renewal, "annul", text="A mistake", number="1", with_later="on")
    assert ("09.03.2032" in letter.partition("რა არ უქმდება")[2], office.states(old)) == (True, ["approved"])


def test_approve_is_not_offered_until_it_would_be_accepted(office, today_is):
    def is_offered():
        page = office["reviewer"].get(reverse("submission", args=[submission.pk])).text
        return 'name="action" value="approve">' in page, "once ZDG has made the filed PDF" in page

    submission = services.submit(services.storage.load(office.project(mill(2023))), office["editor"].user)
    assert is_offered() == (False, True)
    office.queue.work()
    assert is_offered() == (True, False)
    today_is("2028-01-01")
    assert is_offered() == (False, False)
