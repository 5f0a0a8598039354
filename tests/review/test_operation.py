"""Modes, short releases and salvos in a review: the letter, the register, the comparison, the trial and neighbours."""

import pytest

from dispersion.calculation import control_points
from review import checking
from review.models import Decision, Submission
from review.plants import register
from review.trial import TrialForm
from tests import plants
from tests.reports.test_annexes import texts
from tests.review.office import OTHER_CODE, SMALL_GRID, enterprise

SALVO = {"seconds_per_20_min": 30, "salvos_per_year": 12, "salvo_reason": "Blasts", "hours_per_year": 0.1}


def works(at_once=1, **particulars):
    """A working and a standby boiler in one place, a short release, and a salvo of another substance."""
    sources = [plants.source(n, r) for n, r in enumerate([{"0301": 0.2}, {"0301": 0.1}, {"0301": 0.2}, {"0330": 9}], 1)]
    for source, more in zip(sources, [{"mode_set": "Boilers"}] * 2 + [{"seconds_per_20_min": 300}, SALVO], strict=True):
        source["units"][0] |= more
    sets = [{"name": "Boilers", "at_once": at_once, "reason": "One gas supply"}]
    return plants.plant(
        *sources, mode_sets=sets, first_year=2027, grid=SMALL_GRID, enterprise=enterprise(**particulars)
    )


def share_of(document):
    return control_points(document)[0].worst.total_share


def plain_share(*sources):
    return share_of(plants.checked(plants.plant(*sources)))


def test_the_letter_and_the_register_hold_the_plant_to_its_way_of_working(office):
    submission = office.approved(works())
    assert list(submission.permits.order_by("code").values_list("code", "g_s")) == [("0301", 0.25), ("0330", 0)]
    conditions, norms = Decision.objects.get().letter["sections"][:2]
    of_set, of_short, _duration, of_salvo = conditions["items"]
    assert all(part in of_set for part in ("Boilers", "გ-1/501", "გ-2/502", "One gas supply"))
    assert ("300" in of_short, "12" in of_salvo) == (True, True)
    assert [row[2] for row in norms["rows"][1:]] == ["0,250", "–"]
    assert [row[3] for row in texts(register.totals(Submission.objects.all()))] == ["0.250", "–"]


def test_two_plants_with_sets_of_one_name_take_turns_apart(office):
    other = office.approved(works(name="Other", code=OTHER_CODE, east=40))
    together = checking.with_plants_near(office.approved(works()), [other])
    expected = plain_share(plants.source(1, {"0301": 0.25}), plants.source(2, {"0301": 0.25}, (40, 0), neighbour=True))
    assert share_of(together) == pytest.approx(expected, rel=2e-3)


def test_a_trial_keeps_the_modes():
    document = plants.checked(works())
    entered = TrialForm(document, 1, None).initial
    rate = next(name for name, value in entered.items() if value == 0.1)
    form = TrialForm(document, 1, {k: "" if v is None else str(v) for k, v in entered.items()} | {rate: "0.3"})
    assert form.is_valid()
    assert share_of(form.tried()) == pytest.approx(plain_share(plants.source(1, {"0301": 0.35})), rel=1e-3)


def test_the_comparison_shows_a_changed_set_and_recomputing_finds_a_changed_total(office):
    first = office.filed(works())
    office.act("reviewer", "return", first, text="Is there an interlock?")
    assert office.edit(first.project, mode_sets=works(at_once=2)["mode_sets"]) == 200
    office.calculate(first.project)
    second = office.submit(first.project)
    assert "Boilers › Most modes at one time12" in office.page("reviewer", "submission-comparison", second.pk)
    found = checking.compare(first.result, first.fields, second.result, second.fields)
    assert "totals › 0301 › g_s" in str(found)
