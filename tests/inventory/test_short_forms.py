"""Each short form's emissions, against arithmetic written here from the published tables. The plants are invented."""

from itertools import product

import pytest
from django.urls import reverse
from django.utils import translation

from dispersion.audit.report import doubts_of
from inventory._assumed import still_assumed
from inventory._short_forms import SHORT_FORMS
from inventory._short_forms.answers import Answers
from inventory._short_forms.building import built
from inventory.checks import check
from inventory.document import Calculator, Document
from inventory.emissions import emissions_of
from inventory.findings import BadInput
from inventory.methods.registry import estimate
from inventory.models import Project
from inventory.store.storage import load
from reports.literature import works_of
from reports.worksheet.calculator import filed_working
from tests import plants
from tests.pages import submit, words

TIME = {"days_per_year": 250, "hours_per_day": 8}
ANSWERS = {
    "filling-station": {"petrol_l": 600_000, "petrol_nozzles": 2, "diesel_l": 400_000, "diesel_nozzles": 1}
    | {"tank": "buried", "vapour": "none", "delivery_l": 8000, "vent_m": 3},
    "bakery": {"bread": "white-bread", "bread_t": 200, "vent_m": 5, "fuel": "gas", "burner_kw": 100}
    | {"fuel_year": 15_000, "stack_m": 8, "stack_diameter_m": 0.2},
    "boiler-house": {"boilers": 2, "boiler_kw": 1800, "fuel": "gas", "fuel_year": 500_000}
    | {"stack_m": 15, "stack_diameter_m": 0.5},
    "sawmill": {"timber_m3": 1000, "extraction": "none", "machines": 2, "machine_kg_h": 3.6, "extracted": 90}
    | {"citation": "Invented sheet", "cleaning": 80, "stack_m": 6},
    "stone-crusher": {"stone_t": 36_000, "crushers": 2, "screens": 1, "conveyors": 3, "wetting": "dry", "pile_m2": 100},
    "concrete-works": {"concrete_m3": 6000, "cement_t": 1800, "aggregate_t": 10_800, "mixer": "one", "store": "silo"}
    | {"silo_m": 12, "outlet_mg_m3": 20, "cleaning": 99, "pile_m2": 0},
}
PARTICULARS = {"enterprise__name": "Invented", "site__region": "georgia"}
START = Document(format="zdg-project/1", enterprise={"name": "Invented"})


def made(trade, **changes):
    document = built(SHORT_FORMS[trade], TIME | ANSWERS[trade] | changes, START)
    return plants.draft(document.model_dump(mode="json"))


def emitted(document, code):
    found = [emission for emission in emissions_of(document) if emission.substance == code]
    return sum(one.g_s for one in found), sum(one.t_year for one in found)


def over_2000_hours(tonnes):
    return tonnes * 1e6 / (2000 * 3600), tonnes


def with_stockpile(tonnes, k3_ratio=1.7 / 1.2):
    """Handling, whose g/s is at the higher wind, and 100 m² of stone all year."""
    storage = 0.8 * 1.6 * 0.5 * 0.002 * 100
    return over_2000_hours(tonnes)[0] * k3_ratio + 1.7 * storage, tonnes + 1.2 * storage * 8760 * 0.0036


# The assumed 7 m/s is the edge of a class, so k3 for g/s is the larger one, 1.7.
# k1 · k2 · k3 for the year · k5 · B, of crushed stone in the open.
STONE_DROP = 0.04 * 0.02 * 1.2 * 0.8 * 0.5
LINE = over_2000_hours(36 * (2 * 0.0027 + 0.0125 + 3 * 0.0015))
YARD = with_stockpile(36_000 * STONE_DROP * (0.2 + 0.5))
MIXER_T = 1800 * 0.04 * 0.03 * 1.2 * 0.1 * 0.4
AGGREGATE_T = 2 * 10_800 * STONE_DROP * 0.5
PETROL_T = ((260.4 + 520) * 300 + (308.5 + 623.1) * 300 + 125 * 600) / 1e6
DIESEL_T = ((0.99 + 1.98) * 200 + (1.33 + 2.66) * 200 + 50 * 400) / 1e6
RETURNED_T = PETROL_T - 0.6 * (260.4 + 308.5) * 300 / 1e6
EXPECTED = [
    ("filling-station", {}, "0415", (0.6767 * 580 * 8 / 1200, 0.6767 * PETROL_T)),
    ("filling-station", {"delivery_min": 10}, "0602", (0.023 * 580 * 8 / 1200, 0.023 * PETROL_T)),
    ("filling-station", {"vapour": "vapour-return"}, "0415", (0.6767 * 1176.12 * 4.8 / 3600, 0.6767 * RETURNED_T)),
    ("filling-station", {"petrol_l": 0}, "2754", (0.9972 * 1.88 * 8 / 1200, 0.9972 * DIESEL_T)),
    ("bakery", {}, "1061", over_2000_hours(200 * 4.5 / 1000)),
    ("bakery", {}, "0301", (73 * 0.1 / 1000, 73 * 15 * 35.7 / 1e6)),
    ("bakery", {"fuel": "none"}, "0301", (0, 0)),
    ("boiler-house", {}, "0301", (40 * 4 / 1000, 40 * 500 * 35.7 / 1e6)),
    ("boiler-house", {"fuel": "coal", "sulphur": 1}, "0330", (0.019 * 4000 / 25.8, 0.019 * 500)),
    ("sawmill", {}, "2936", over_2000_hours(0.7)),
    ("sawmill", {"extraction": "cyclone"}, "2936", over_2000_hours(2 * 3.6 * 2 * (0.9 * 0.2 + 0.1))),
    ("stone-crusher", {}, "2902", (LINE[0] + YARD[0], LINE[1] + YARD[1])),
    ("concrete-works", {}, "2908", (20 * 900 / 3.6e6 + MIXER_T / 7.2 * 1.7 / 1.2, 20 * 900 * 72 / 1e9 + MIXER_T)),
    ("concrete-works", {}, "2902", (AGGREGATE_T / 7.2 * 1.7 / 1.2, AGGREGATE_T)),
]


@pytest.mark.parametrize(("trade", "changes", "code", "expected"), EXPECTED)
def test_the_emissions_are_those_worked_out_by_hand(trade, changes, code, expected):
    assert emitted(made(trade, **changes), code) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("trade", SHORT_FORMS)
def test_every_option_gives_a_sound_inventory_whose_only_points_are_its_assumptions(trade):
    options = [product([question.name], question.options) for question in SHORT_FORMS[trade].questions]
    for name, option in (pair for pairs in options for pair in pairs):
        document = made(trade, **{name: option})
        expected = {"annex_1"} | ({"method_range"} if option == "residual-oil" else set())
        assert [finding for finding in check(document) if finding.code not in expected] == [], option
        assert [doubt.code for doubt in doubts_of(document)] == ["assumed_figures"] * len(document.sources)
        assert "%(" not in document.model_dump_json()


def test_only_what_rests_on_an_empty_answer_is_assumed():
    empty, answered = (made("filling-station", **given).sources[0] for given in ({}, {"warm_percent": 50}))
    assert set(still_assumed(empty.units[0])) == {"zone", "delivery_s", "dispenser_m3_h", "cold_m3", "warm_m3"}
    assert set(still_assumed(answered.units[0])) == {"zone", "delivery_s", "dispenser_m3_h"}
    with translation.override("en"):
        used = estimate(answered.units[0].calculator, answered.units[0]).used
    assert (used["zone"].origin, used["cold_m3"].origin) == ("an assumed value", "the enterprise's data")


@pytest.mark.parametrize(
    ("trade", "changes", "place"),
    [
        ("bakery", {"fuel_year": None}, "fuel_year"),
        ("bakery", {"fuel_year": 21_000}, "fuel_year"),  # 100 kW for 2000 hours burn 20,168 m³
        ("bakery", {"bread_kg_h": 99}, "bread_t"),
        ("bakery", {"hours_per_day": 25}, "hours_per_day"),
        ("sawmill", {"timber_m3": 0}, "timber_m3"),
        ("filling-station", {"petrol_l": 0, "diesel_l": 0}, ""),
    ],
)
def test_an_unusable_answer_is_refused_at_its_question(trade, changes, place):
    with pytest.raises(BadInput) as refused:
        made(trade, **changes)
    assert [finding.place for finding in refused.value.findings] == [place]


def test_a_mark_outlasts_saving_and_goes_when_its_figure_changes(editor):
    typed = {name: str(value) for name, value in (TIME | ANSWERS["sawmill"]).items()}
    submit(editor, reverse("short-form", args=["sawmill"]), **PARTICULARS, **typed)
    project = Project.objects.get()
    stored = load(project)
    source, unit = stored.source_ids[0], stored.unit_ids[0][0]
    assert "1000 მ³" in stored.document.dossier.process_text
    assert "Amount in a year: 700 t/year" in words(editor.get(reverse("doubts", args=[project.pk])))

    submit(editor, reverse("source-screen", args=[project.pk, source]))
    submit(editor, reverse("source", args=[project.pk, source]), height_m="3")
    submit(editor, reverse("unit", args=[project.pk, source, unit]), name="Saw")
    submit(editor, reverse("calculator", args=[project.pk, source, unit]), t_per_year="650")
    (changed,) = load(Project.objects.get()).document.sources
    assert (list(still_assumed(changed)), list(still_assumed(changed.units[0]))) == (["geometry"], ["t_per_hour"])


def test_the_average_factor_for_wood_takes_no_cleaning_device():
    working = estimate(Calculator(method="woodworking", inputs={"t_per_hour": 3.6, "t_per_year": 5000}))
    assert [(one.substance, one.g_s, one.t_year) for one in working.releases] == [("2936", 1, 5)]
    assert working.natures["2936"].is_cleaned


BOILERS = {"days_per_year": 170, "hours_per_day": 18, "boiler_kw": 340, "fuel_year": 142_000}


@pytest.mark.parametrize(
    ("trade", "changes", "name"),
    [
        ("boiler-house", BOILERS, "fuel_year"),
        ("bakery", {}, "fuel_year"),
        ("bakery", {"bread_kg_h": 100}, "bread_t"),
        ("filling-station", {}, "petrol_l"),
        ("sawmill", {"timber_m3_h": 1}, "timber_m3"),
        ("stone-crusher", {"stone_t_h": 20}, "stone_t"),
        ("concrete-works", {"concrete_m3_h": 5}, "concrete_m3"),
    ],
)
def test_an_amount_typed_in_thousands_is_questioned(trade, changes, name):
    def questioned(given):
        return [question.name for question, _text in Answers(SHORT_FORMS[trade], given).low_amounts()]

    given = TIME | ANSWERS[trade] | changes
    assert (questioned(given), questioned(given | {name: given[name] / 1000})) == ([], [name])


def test_the_page_waits_for_a_region_and_for_a_low_amount_to_be_confirmed(editor):
    address, typed = reverse("short-form", args=["boiler-house"]), ANSWERS["boiler-house"] | BOILERS
    assert list(submit(editor, address, enterprise__name="Invented", **typed).context["form"].errors) == [
        "site__region"
    ]
    typed |= PARTICULARS | {"fuel_year": 142}
    # 680 kW at 90 % burn 76.19 m³/h.
    assert "only 1.9 of the 3060 working hours" in words(submit(editor, address, **typed))
    typed["low-fuel_year-142"] = "yes"
    submit(editor, address, **typed | {"fuel_year": 14})
    assert not Project.objects.exists()
    submit(editor, address, **typed)
    assert "90 – დაშვებული სიდიდე" in words(editor.get(reverse("doubts", args=[Project.objects.get().pk])))


def test_an_assumed_efficiency_is_shown_until_the_figure_that_rests_on_it_changes():
    document = made("boiler-house", **BOILERS)
    (unit,) = document.sources[0].units
    changed = unit.calculator.model_copy(update={"inputs": unit.calculator.inputs | {"fuel_per_hour": 80}})
    with translation.override("en"):
        origin, later = (estimate(one, unit).used["fuel_per_hour"].origin for one in (unit.calculator, changed))
        (point,) = doubts_of(document)
    assert all(figure in origin for figure in (": 2;", ": 340;", "%: 90 – დაშვებული სიდიდე"))
    assert origin in point.message
    assert later == "the enterprise's data"
    assert point.message.startswith("These figures were assumed. Do they match the plant?")


def test_a_sawmill_cites_only_what_it_used_and_names_its_machines_once():
    (average,) = made("sawmill").sources[0].units
    extracted, escaped = (source.units[0] for source in made("sawmill", extraction="cyclone").sources)
    assert "EMEP/EEA" in works_of(average.calculator, average)[0]
    assert works_of(extracted.calculator, extracted) == ["Invented sheet"]
    assert "EMEP" not in str(filed_working(estimate(extracted.calculator, extracted), {}))
    assert escaped.name.startswith("იგივე დაზგები")
