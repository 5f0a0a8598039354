"""Each part of the dossier says what it shows, and nothing stands where it would mislead."""

import re
from dataclasses import replace
from functools import cache

import pytest
from django.utils import translation

from dispersion.audit.running import with_trials
from dispersion.calculation import calculate, calculate_fields
from inventory.methods.registry import METHODS, estimate
from reports.blocks import Figure, number, simple_table
from reports.dossier import build_dossier
from reports.figures.maps import site_plan
from reports.figures.sheet import Frame, Sheet
from reports.finishing import with_even_columns
from reports.html import table_html
from reports.literature import references_in
from reports.study import Study
from reports.text import blocks_as_text
from reports.worksheet.calculator import filed_working
from tests import plants
from tests.reports.test_annexes import texts
from tests.reports.test_filed_content import blocks_of, example, study_of, table_named, words_of


def test_annex_8_gives_the_own_share_and_the_total_each_under_its_heading():
    # OND-86, appendix 3, example 1: Cm is 0.19 mg/m³ at 430 m, which is 0.37 MPC. The background is 0.2 MPC.
    stack = plants.source(1, {"0330": 12}, height_m=35, diameter_m=1.4, velocity_m_s=7, temperature_c=125)
    study = study_of(plants.plant(stack, receptors=[(430, 0)], site={"background_mg_m3": {"0330": 0.1}}))
    table = table_named(study, "Annex 8")
    assert [cell.text for cell in table.header[0][1:]] == [
        "Share of the MPC from the facility",
        "Total share of the MPC, with the background",
    ]
    assert texts(table)[0][1:] == ["0.37", "0.36", "0.57", "0.56"]


def test_the_maps_and_the_norms_say_that_they_depend_on_measures():
    measure = {"source": "გ-1", "height_m": 30, "chosen": True, "due": "2031-06-30"}
    study = study_of(plants.plant(plants.source(1, {"0301": 3}, diameter_m=0.5, velocity_m_s=5), measures=[measure]))
    assert "They show the enterprise after the planned measures." in words_of(study)
    assert "emissions as entered" not in words_of(study)
    for label in ("Annex 9", "Annex 10"):
        assert re.search("depend on the planned measures at გ-1.*2031-06-30", table_named(study, label).notes[0])
    assert "planned measures" not in words_of(example("boiler-house"))


@cache
def doubted_plant():
    data = plants.example("asphalt-plant")
    data["sources"][0]["units"][0]["releases"][0]["t_year"] = 9000  # more than its g/s can give in a year
    study = study_of(data)
    return replace(study, result=with_trials(study.entered, study.result))


@pytest.mark.slow
def test_the_reservations_stand_once_in_the_section_on_what_the_verdict_depends_on():
    study = doubted_plant()
    annotation = " ".join(blocks_as_text(build_dossier(study).chapters[0].blocks).split())
    before, section = words_of(study).split(". What the verdict depends on")
    for words in ("Points to check:", "anywhere outside the fence", "is not certified", "article 4, paragraph 6"):
        assert (before.count(words), section.count(words)) == (0, 1), words
    assert "The plant complies. Where the limit applies, the highest share is" in annotation


def test_voc_without_a_code_says_why_it_is_in_no_annex():
    calculator = next(u.calculator for u in example("asphalt-works").document.sources[0].units)
    inputs = {name: value for name, value in calculator.inputs.items() if name != "voc_substance"}
    with_code, without = (
        " ".join(blocks_as_text(filed_working(estimate(found), {})).split())
        for found in (calculator, calculator.model_copy(update={"inputs": inputs}))
    )
    assert "not in the annexes, the dispersion or the norms" in without
    assert "not in the annexes" not in with_code


@pytest.mark.slow
def test_no_table_prints_the_way_through_the_pages():
    assert table_named(doubted_plant(), "Assumptions").groups
    assert "›" not in words_of(doubted_plant())


@pytest.mark.parametrize("language", ["ka", "en"])
def test_the_literature_gives_what_is_known_without_remarks(language):
    citations = " ".join(str(method.citation) for method in METHODS.values())
    with translation.override(language):
        works = references_in(citations)
    assert len(works) > 10
    assert [work for work in works if re.search("not known|უცნობია|^A field study", work)] == []


def key_of(*sources):
    _ground, legend = site_plan(plants.checked(plants.plant(*sources))).axes
    return " ".join(text.get_text() for text in legend.texts if text.get_text())


@pytest.mark.slow
def test_a_long_name_in_the_key_is_wrapped_whole():
    name = "ინერტული მასალების დასაწყობების, გადმოტვირთვისა და ლენტური ტრანსპორტიორით გადაადგილების ღია მოედანი"
    assert name in key_of(plants.source(1, {"0301": 1}, name=name))


def test_the_key_repeats_no_name_and_tells_namesakes_apart():
    sources = [plants.source(i, {"0301": 1}, at=(20 * i, 0), name=n) for i, n in enumerate(["Yard", "Vent", "Vent"], 1)]
    for source, name in zip(sources, ["Yard", "Mill", "Kiln"], strict=True):
        source["units"][0]["name"] = name
    assert key_of(*sources).endswith("გ-1 Yard გ-2 Vent: Mill გ-3 Vent: Kiln")


@pytest.mark.parametrize("credit", ["© OpenStreetMap contributors", "© OpenStreetMap, openstreetmap.org/copyright"])
def test_openstreetmaps_credit_is_printed_with_its_address(credit):
    sheet = Sheet(Frame(0, 0, 100, 100, 150))
    sheet.credit(credit)
    assert " ".join(text.get_text() for text in sheet.axes.texts).count("openstreetmap.org/copyright") == 1


def mapped_codes(*sources, **fields):
    grid = {"x_min": -90, "y_min": -90, "step_m": 30, "columns": 7, "rows": 7}
    document = plants.checked(plants.plant(*sources, grid=grid, **fields))
    study = Study(document, calculate(document), calculate_fields(document))
    return re.findall(r"\((\d{4})\)", " ".join(f.caption for f in blocks_of(study, Figure))), words_of(study)


def test_a_map_of_the_background_alone_is_replaced_by_a_sentence():
    site = {"background_mg_m3": {"0330": 0.3}}
    codes, words = mapped_codes(plants.source(1, {"0301": 0.1, "0330": 1e-4}), site=site)
    assert codes == ["0301"]
    assert re.search(r"These substances and groups have no map.*?0\.05 MPC.*?: [^;]*\(0330\)\.", words)


@pytest.mark.parametrize(("g_s", "expected"), [(0.010, ["0301"]), (0.007, [])])
def test_the_own_share_decides_beside_a_larger_neighbour(g_s, expected):
    # By formula 6.13, each source gives 200 · 0.9 · M / 10^(7/3) / 0.2 = 4.18 M MPC at 57 m. The grid's highest is at
    # (90; 0), 30 and 150 m downwind of them: (0.73 + 0.59) · 4.18 M, which is 0.055 and 0.039 MPC.
    own = [plants.source(i, {"0301": g_s}, at=(x, 0)) for i, x in ((1, -60), (2, 60))]
    neighbour = plants.source(3, {"0301": 1}, at=(0, 80), neighbour=True)
    assert mapped_codes(*own, neighbour)[0] == expected


def test_red_ground_on_the_map_of_a_complying_plant_is_explained():
    assert "In the red areas" in mapped_codes(plants.source(1, {"0301": 0.3}))[1]
    for g_s in (0.1, 30):  # nothing is red; the plant does not comply
        assert "In the red areas" not in mapped_codes(plants.source(1, {"0301": g_s}))[1]


def test_a_note_stands_only_where_the_project_has_what_it_speaks_of():
    plain = words_of(study_of(plants.plant(plants.source(1, {"0301": 0.1}), site={"population": 60000})))
    varied = words_of(example("asphalt-plant"))
    for note in ("zero for the other substances", "For a line or area source", "D and V are the effective values"):
        assert (note in plain, note in varied) == (False, True), note


def test_an_areas_first_corner_is_listed_once():
    (note,) = (note for note in table_named(example("asphalt-plant"), "Annex 5").notes if "Corners" in note)
    assert note.count("(40.0; -55.0)") == 1


def test_a_page_aligns_numbers_without_the_inline_styles_that_its_policy_forbids():
    table = simple_table("", ["g/s"], [[number(value)] for value in ("0.549", "0.000123", "12")])
    html = table_html(with_even_columns(table))
    assert "style=" not in html
    assert re.findall('data-pad="(.*?)">(.*?)<', html) == [("000", "0.549"), (".000000", "12")]
