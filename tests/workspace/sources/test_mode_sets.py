"""Modes, short releases and salvos on the pages where a plant is entered."""

import pytest
from django.urls import reverse

from inventory.geography.importing import import_files
from inventory.models import Project
from inventory.project_file import write_project
from inventory.store.storage import load
from tests import plants
from tests.conftest import member, signed_in
from tests.pages import fields, submit, words
from tests.workspace.sources.test_sheets import Sheet

BOILERS, CRUSHERS, LOADER = "ქვაბები", "სამსხვრეველები", "დამტვირთავი"


@pytest.fixture
def works(project_of):
    return project_of("ferroalloy-works")


def now(project):
    return load(Project.objects.get(pk=project.pk))


def units(project):
    return {unit.number: unit for source in now(project).document.sources for unit in source.units}


def screen(project, index):
    return reverse("source-screen", args=[project.pk, now(project).source_ids[index]])


def sets_page(project):
    return reverse("mode-sets", args=[project.pk])


def test_the_source_screen_saves_the_fields_and_totals_what_runs_at_one_time(editor, works):
    # The boiler gives 0.25 g/s on oil or 0.624 g/s on gas, and never 0.874.
    totals = words(editor.get(screen(works, 2))).partition("What this source emits")[2]
    assert "(0301)0.62412.809" in totals
    typed = {"u0-mode_set": CRUSHERS, "u0-mode": "ღამე", "u0-seconds_per_20_min": "600", "u0-r1-part_of": "2909"}
    submit(editor, screen(works, 1), **typed)
    unit = units(works)[2]
    assert (unit.mode_set, unit.mode, unit.seconds_per_20_min) == (CRUSHERS, "ღამე", 600)
    assert unit.releases[1].part_of == "2909"
    assert "1.200 g/s (mean over 20 minutes)" in words(editor.get(screen(works, 1)))


def test_an_error_stands_at_its_field(editor, works):
    submit(editor, screen(works, 10), **{"u0-salvos_per_year": "2000"})
    field = editor.get(screen(works, 10)).text.partition('data-field="salvos_per_year"')[2].partition("data-field")[0]
    assert "from 1 to 365" in field
    submit(editor, sets_page(works), **{"mode_sets-0-at_once": "0"})
    cell = editor.get(sets_page(works)).text.partition('name="mode_sets-0-at_once"')[2].partition("</td>")[0]
    assert "0 is not possible here" in cell


def test_a_script_that_knows_nothing_of_the_fields_does_not_erase_them(editor, works):
    before, stored = units(works)[507], now(works)
    address = reverse("unit", args=[works.pk, stored.source_ids[10], stored.unit_ids[10][0]])
    sent = {name: text for name, text in fields(editor.get(address)).items() if not name.startswith(("sal", "sec"))}
    editor.post(address, sent | {"name": "Blast"})
    sheet = Sheet(editor, works, "units")
    edit = sheet.edit(-1, workshop="Yard")
    sheet.save(edit | {"cells": edit["cells"][:7], "seen": edit["seen"][:7]})
    assert units(works)[507] == before.model_copy(update={"name": "Blast", "workshop": "Yard"})


def test_the_grid_edits_and_copies_the_fields(editor, works):
    sheet = Sheet(editor, works, "units")
    copy = sheet.edit(-1, number="508") | {"id": None, "copies": sheet.rows[-1]["ids"][-1]}
    sheet.save(sheet.edit(0, mode_set="ქვაბი", seconds_per_20_min="60"), sheet.edit(1, seconds_per_20_min=""), copy)
    saved = units(works)
    assert (saved[1].seconds_per_20_min, saved[2].seconds_per_20_min, saved[508].salvos_per_year) == (60, 1200, 48)
    assert f"Did you mean “{BOILERS}”?" in sheet.answer["rows"][0]["findings"]["mode_set"][1]
    sheet = Sheet(editor, works, "releases")
    sheet.save(sheet.edit(4, part_of="2909"))
    assert units(works)[2].releases[1].part_of == "2909"


def test_renamed_sets_keep_their_units_even_when_two_exchange_names(editor, works):
    ids = now(works).unit_ids
    submit(editor, sets_page(works), **{"mode_sets-0-name": CRUSHERS, "mode_sets-1-name": BOILERS})
    assert [units(works)[number].mode_set for number in (3, 6, 501, 504)] == [CRUSHERS, CRUSHERS, BOILERS, LOADER]
    assert now(works).unit_ids == ids


def test_two_sets_cannot_be_given_one_name(editor, works):
    before = now(works).document
    page = submit(editor, sets_page(works), **{"mode_sets-1-name": BOILERS})
    assert "Another set of modes also has the name" in words(page)
    assert now(works).document == before


def test_a_set_with_units_is_deleted_only_when_that_is_confirmed(editor, works):
    asked = submit(editor, sets_page(works), **{"mode_sets-2-DELETE": "on"})
    assert f"The set “{LOADER}” has generating units: 3." in words(asked)
    assert len(now(works).document.mode_sets) == 3
    done = editor.post(sets_page(works), fields(asked) | {"confirmed": "on"}, follow=True)
    assert "now always run" in words(done)
    assert [each.name for each in now(works).document.mode_sets] == [BOILERS, CRUSHERS]
    assert (units(works)[505].mode_set, units(works)[505].mode) == ("", "")


def test_a_rename_keeps_a_colleagues_changes_and_takes_their_unit_along(editor, organisation, works):
    mine, colleague = fields(editor.get(sets_page(works))), signed_in(member(organisation, "editor", "nino"))
    submit(colleague, sets_page(works), **{"mode_sets-1-reason": "One cable"})
    submit(colleague, screen(works, 0), **{"u0-mode_set": BOILERS})
    editor.post(sets_page(works), mine | {"mode_sets-0-name": "Boilers"})
    first, second, _third = now(works).document.mode_sets
    assert (first.name, second.reason) == ("Boilers", "One cable")
    assert {units(works)[number].mode_set for number in (1, 3, 6)} == {"Boilers"}
    assert "Set of modes" in words(editor.get(reverse("history", args=[works.pk])))


def test_a_neighbours_project_brings_its_own_sets():
    def placed(easting):
        data = plants.example("ferroalloy-works")
        data["enterprise"] = {"name": "Works", "utm": {"zone": 38, "easting": easting, "northing": 4596000}}
        return plants.draft(data)

    document = placed(503000)
    for easting in (504000, 504000, 505000):
        text = write_project(placed(easting))
        file = ("other.json", text.encode() if isinstance(text, str) else text)
        document = import_files([file], document, {}, {}, "neighbours").document
    boilers = [source.units[0].mode_set for source in document.sources[2::11]]
    assert boilers == [BOILERS, f"{BOILERS} (Works)", f"{BOILERS} (Works) 2"]
    assert len(document.mode_sets) == 9


def test_a_project_made_in_the_browser_starts_with_the_smallest_reduction(editor):
    submit(editor, reverse("new-project"), enterprise__name="Works")
    assert now(Project.objects.get()).document.norms.method == "least_cut"


def test_a_refused_count_of_salvos_gets_no_example_that_is_too_large(editor, works):
    page = words(submit(editor, screen(works, 10), **{"u0-salvos_per_year": "2,000"}))
    assert "Enter a whole number, without a comma or a point." in page


def new_source(editor, project, *steps):
    """What the page holds after each step of typing, and its last response."""
    typed = fields(editor.get(reverse("new-source-screen", args=[project.pk])))
    for step in steps:
        typed |= step
        response = editor.post(reverse("try-new-source", args=[project.pk]), typed)
        typed = {name: text for name, text in typed.items() if not name.startswith("u0-")} | fields(response)
    return typed, response


@pytest.mark.parametrize(("typed", "hours"), [({}, 0.3), ({"u0-hours_per_year": "0.2"}, 0.2)])
def test_a_new_salvo_does_not_keep_the_plants_hours(editor, works, typed, hours):
    salvo = {"u0-number": "600", "u0-salvos_per_year": "24", "u0-seconds_per_20_min": "45", "u0-salvo_reason": "Blast"}
    address = reverse("new-source-screen", args=[works.pk])
    assert float(fields(editor.get(address))["u0-hours_per_year"]) > 100
    submit(editor, address, **salvo, **typed)
    assert units(works)[600].hours_per_year == hours


def test_a_unit_after_a_salvo_is_not_offered_the_salvos_hours(editor, works):
    typed = fields(editor.get(screen(works, 10))) | {"units": "2"}
    page = editor.post(reverse("try-source", args=[works.pk, now(works).source_ids[10]]), typed)
    assert float(fields(page)["u1-hours_per_year"]) > 100


def test_a_new_furnace_goes_back_to_the_typical_filter_without_an_error(editor, works):
    furnace = {"process": "ferroalloy-furnace", "t_per_hour": "2", "t_per_year": "12000", "manganese_percent": "20"}
    own = {"filter": "inlet", "raw_dust_g_t": "180000", "cleaner": "filter", "cleaning_percent": "99.5"}
    steps = [{f"u0-metals-{name}": text for name, text in step.items()} for step in (furnace, own, own)]
    steps = [{"u0-method": "metals", "diameter_m": "2", "velocity_m_s": "10"}, *steps]
    assert "99.5" in [text for name, text in new_source(editor, works, *steps)[0].items() if "design_percent" in name]
    typed, page = new_source(editor, works, *steps, {"u0-metals-filter": "typical"}, {})
    assert "Remove this device" not in words(page)
    editor.post(reverse("new-source-screen", args=[works.pk]), typed)
    (unit,) = now(works).document.sources[-1].units
    assert {release.substance: release.cleaning for release in unit.releases} == {"2902": None, "0143": None}
