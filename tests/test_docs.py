import re
import runpy

from dispersion.calculation import calculate
from inventory.catalogue import with_catalogue
from inventory.checks import require_calculable
from inventory.document import Calculator
from inventory.methods.registry import METHODS
from inventory.methods.working import run
from inventory.project_file import read_project
from tests.plants import ROOT

PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]


def example_in(page, language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)[1]


def test_the_list_of_methods_is_up_to_date():
    script = runpy.run_path(str(ROOT / "scripts/list_methods.py"))
    assert script["page_with_list"]() == script["PAGE"].read_text()
    assert f"{len(METHODS)} emission calculators" in PAGES[0].read_text()


def test_the_list_of_the_audits_rules_is_up_to_date():
    script = runpy.run_path(str(ROOT / "scripts/list_rules.py"))
    assert script["page_with_list"]() == script["PAGE"].read_text()


def test_the_table_of_witnesses_is_up_to_date_and_has_a_row_for_every_number():
    script = runpy.run_path(str(ROOT / "scripts/list_witnesses.py"))
    assert script["page_with_list"]() == script["PAGE"].read_text()
    assert {"sources.units.releases.g_s", "site.outline", "inputs.silt_percent"} < set(script["numeric_inputs"]())
    assert script["inputs_without_row"]() == []


def test_the_example_method_works():
    exec(example_in("calculators.md", "python"), module := {})
    inputs = {"substance": "2902", "rate_g_s": 0.5, "machines": 4, "hours_per_year": 1000}
    (release,) = run(module["METHODS"][0], Calculator(inputs=inputs)).releases
    assert (release.g_s, release.t_year) == (2, 7.2)


def test_the_example_project_gives_the_published_peak():
    document = with_catalogue(read_project(example_in("files-and-api.md", "json").encode()))
    require_calculable(document)
    assert round(calculate(document).plumes[0].cm_mg_m3, 2) == 0.19


def test_every_link_leads_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)(?!`)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = target.read_text().lower().replace(",", "").replace("'", "")  # As in an anchor.
                assert f"# {anchor.replace('-', ' ')}\n" in headings, (page.name, anchor)
