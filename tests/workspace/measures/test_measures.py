"""Measures on their page, in the API, in the dossier and before the reviewer."""

import re

import pytest
from django.urls import reverse

from dispersion import services
from dispersion.calculation import calculate_with_fields, control_points
from inventory.checks import check
from inventory.project_file import read_project
from inventory.store.storage import load
from reports.annexes.inventory import annex_5, annex_6
from reports.audit.facts import key_facts
from reports.blocks import Table
from reports.dossier import build_dossier
from reports.study import Study
from reports.verdict import verdict
from review import checking, readiness
from tests import plants
from tests.conftest import member, signed_in, with_token
from tests.measures import lime_works
from tests.pages import fields, submit, words
from tests.reports.test_filed_content import study_of, words_of

WITH_HEIGHT = [2, 5, 8, 10]


def saved(project):
    project.refresh_from_db()
    return load(project).document


def chosen(project):
    return [i for i, measure in enumerate(saved(project).measures) if measure.chosen]


def texts(table):
    return [[cell.text for cell in row] for row in table.rows]


def test_the_page_finds_both_plans_and_tries_ticks_without_saving(editor, project_of, organisation):
    project = project_of(lime_works())
    page, plans, trial = (reverse(name, args=[project.pk]) for name in ("measures", "find-plans", "try-measures"))
    form = fields(editor.get(page))

    def planned(given):
        ticks = re.findall(r'data-ticks="(.*?)"', editor.post(plans, given).text)
        return [[int(i) for i in re.findall(r"\d+", listed)] for listed in ticks]

    assert planned(form | {"measures-0-DELETE": "on"}) == [[2, 5, 8, 11], WITH_HEIGHT]
    assert planned(form | {"measures-10-cost": "30"}) == [[2, 5, 8, 11]]
    ticked = form | {f"measures-{i}-chosen": "on" for i in WITH_HEIGHT}
    assert "The plant complies, with points to check. Measures: 4; cost: 120." in words(editor.post(trial, ticked))
    assert "does not comply: 0301." in words(editor.post(trial, ticked | {"measures-10-chosen": ""}))
    assert "is also chosen" in words(editor.post(trial, ticked | {"measures-3-chosen": "on"}))
    assert "“x” is not a number" in words(editor.post(trial, ticked | {"measures-3-cost": "x"}))
    assert "without a thousands separator" in words(editor.post(trial, ticked | {"measures-3-cost": "60,000"}))
    assert "costs 128." in words(signed_in(member(organisation, "reader")).post(plans))
    assert chosen(project) == []


def test_the_page_saves_what_is_typed_and_keeps_what_it_does_not_show(editor, project_of, queue):
    data = lime_works()
    data["measures"][2]["cleaning"] |= {"actual_percent": 94, "count": 2}
    project = project_of(data)
    page, before = reverse("measures", args=[project.pk]), saved(project)
    submit(editor, page)
    assert saved(project).whole_hash == before.whole_hash
    typed = {f"measures-{i}-{n}": v for i in WITH_HEIGHT for n, v in (("chosen", "on"), ("due", f"{i}.09.2027"))}
    submit(editor, page, go_on="", **typed, **{"measures-2-percent": "95"})
    queue.work()
    cleaning = saved(project).measures[2].cleaning
    assert (cleaning.actual_percent, cleaning.count, saved(project).sources) == (95, 2, before.sources)
    results = words(editor.get(reverse("results", args=[project.pk])))
    assert "The plant complies after measures, by 2027-09-10" in results
    assert "0.90 MPC · after measures" in results


def test_the_page_proposes_once(editor, project_of):
    project = project_of("cement-mill")
    page = reverse("measures", args=[project.pk])
    submit(editor, page, propose="")
    proposed = saved(project).measures
    submit(editor, page, propose="")
    assert saved(project).measures == proposed != ()


def test_a_proposed_measure_is_stored_in_georgian_and_explained_in_english(editor, project_of):
    project = project_of(plants.plant(plants.source(1, {"2902": 20})))
    page = reverse("measures", args=[project.pk])
    submit(editor, page, propose="")
    assert saved(project).measures[0].name == "წყლით დანამვა"
    assert "Water sprays, amount generated reduced by" in words(editor.get(page))
    assert "წყლით დანამვა" not in words(editor.get(page, headers={"Accept-Language": "ka"}))  # Only in its box.


def test_the_api_plans_and_saves_only_when_asked(editor, project_of):
    project = project_of(lime_works())
    editor, address = with_token(editor), f"/api/projects/{project.pk}/plan/"
    found = editor.get(address, {"with_heights": "true"}).json()
    assert (found["chosen"], found["cost"], found["complies"], chosen(project)) == (WITH_HEIGHT, 120, True, [])
    assert editor.post(address, {"with_height": True}, "application/json").status_code == 400
    assert editor.post(address, {}, "application/json").json()["cost"] == 128
    assert chosen(project) == [2, 5, 8, 11]


def test_a_what_if_is_kept_as_measures(editor, project_of, queue):
    project = project_of(lime_works([10]))
    editor.post(reverse("calculate", args=[project.pk]))
    queue.work()
    trial, keep = (reverse(name, args=[services.latest_done(project).pk]) for name in ("what-if", "keep-what-if"))
    assert "A chosen measure overrides your change" in words(editor.post(trial, {"height_m-4-0-0": "20"}))
    for change, reason in (({"height_m-4-0-0": "20"}, "is also chosen"), ({"g_s-2-0-0": "2"}, "reduce an emission")):
        assert reason in words(editor.post(keep, change, follow=True))
    change = {"height_m-0-0-0": "20", "g_s-2-0-0": "0,26", "actual_percent-1-0-0": "99", "device-1-0-0": "Bags"}
    assert "Keep as measures" in words(editor.post(trial, change))
    before = saved(project)
    editor.post(keep, change)
    height, cleaning, cover = saved(project).measures[12:]
    assert (height.height_m, cleaning.cleaning.percent, cleaning.name, cover.reduction_percent) == (20, 99, "Bags", 80)
    assert (chosen(project), saved(project).sources) == ([10, 12, 13, 14], before.sources)


def test_the_dossier_describes_one_plant_and_carries_the_entered_one():
    data = lime_works([2, 4, 5, 8, 10], due="2027-09-30")
    data["measures"].append({"name": "Cover", "source": "2", "reduction_percent": 50, "due": "2028-01-15"})
    data["measures"][-1]["chosen"] = True
    document = plants.checked(data)
    study = Study(document, *calculate_with_fields(document))
    dossier = build_dossier(study)
    (chapter,) = (chapter for chapter in dossier.chapters if "Measures to reduce" in chapter.title)
    table, _schedule, shares = (texts(block) for block in chapter.blocks if isinstance(block, Table))
    # 26.32 g/s for 6,000 h, cleaned by 80 % and then by 95 %; 1.8 g/s for 2,000 h, by 80 % and then halved.
    assert table[0][2:] == ["2027-09-30", "2909", "5.264", "1.316", "113.702", "28.426"]
    assert table[-1][2:] == ["2028-01-15", "2909", "0.360", "0.180", "2.592", "1.296"]
    assert [float(row[1]) > 1 >= float(row[2]) for row in shares if row[0] == "სახლი"] == [True, True]
    assert verdict(study).startswith("The plant complies after measures, by 2028-01-15")
    assert {"16.00", "1.316"} <= {
        cell for row in texts(annex_5(study)) if "გ-5" in row or "2909" in row for cell in row
    }
    assert "სველი მტვერდამჭერი" in str(texts(annex_6(study)))
    assert read_project(dossier.project_file).input_hash == document.input_hash
    unchosen = plants.checked(lime_works())
    assert len(build_dossier(Study(unchosen, *calculate_with_fields(unchosen))).chapters) == len(dossier.chapters) - 1


def test_the_reviewer_and_the_register_get_the_plant_after_its_dated_measures(world):
    undated = world.project(lime_works(WITH_HEIGHT))
    assert (
        "Enter a deadline for each chosen measure" in world["editor"].post(f"/api/projects/{undated.pk}/submit/").text
    )
    submission = world.approved(lime_works(WITH_HEIGHT, due="2027-09-30"))
    assert submission.permits.get(code="2909").g_s == pytest.approx(1.316 + 0.36 + 0.195 + 0.4)
    world["reviewer"].post(reverse("submission-job", args=[submission.pk, "recompute"]))
    world.queue.work()
    outcome = submission.jobs.get(kind="recompute").outcome
    assert (outcome["differences"], outcome["is_damaged"]) == ([], False)
    together = control_points(checking.with_plants_near(submission, []))
    expected = [criterion.worst.total_share for criterion in submission.result.criteria]
    assert [criterion.worst.total_share for criterion in together] == pytest.approx(expected)
    sheet = words(world["reviewer"].get(reverse("submission-worksheet", args=[submission.pk, 4])))
    assert re.search(r"after its measures.*\(16² × 140\)", sheet)
    without_spares = submission.document.changed(measures=[m for m in submission.document.measures if m.chosen][::-1])
    assert readiness.lapses(without_spares, submission.document) == {}


def test_the_dossier_tells_planned_equipment_from_today_s_and_names_every_excess():
    data = lime_works([2], due="2099-05-01")
    study, today = study_of(data), study_of(lime_works())
    printed = words_of(study)
    assert "(after the measures, before the further reduction)" in printed
    assert "depend on a measure that is due on 2099-05-01, after the period of the norms" in printed
    tonnes = re.search(r"with a total of (\S+) t a year", words_of(today))[1]
    assert f"Before the measures, it emits {tonnes} t a year" in printed
    house = re.search(r"exceeded at: .*?სახლი \((.*?)\)", verdict(today))[1]
    assert re.findall(r"(\d{4}):", house) == ["2909", "0301"]


def test_an_unpriced_measure_among_priced_ones_is_named_and_the_reviewer_sees_the_plan():
    data = lime_works([2], due="2027-09-30", cost=60_000)
    del data["measures"][0]["cost"]
    document = plants.checked(data)
    assert [found.place for found in check(document) if found.code == "unpriced_measure"] == ["measures[0].cost"]
    facts = dict(key_facts(document))
    assert facts["Planned measure"].endswith("2027-09-30")
    assert facts["Highest cleaning efficiency"].endswith("(planned measure)")
