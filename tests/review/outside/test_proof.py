"""A reading proves itself: no figure is called false on a doubtful reading, and a real falsification is one finding."""

import io
import json
from functools import cache

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from PIL import Image

from dispersion.audit.readings import Catalogue
from emissions_app.cli import main
from inventory.document import Document
from inventory.findings import BadInput
from inventory.project_file import FORMAT
from review.outside._proof.crops import crops_of
from review.outside._proof.originals import excerpt_of
from review.outside.checking import Checked, audit_of_checked, check_dossier
from review.outside.tables import false_claim_in_words
from tests.outside_dossiers import as_docx
from tests.plain_pdfs import drawn_pdf
from tests.whole_dossiers import SOURCES, annexes, damaged, paged, source_rows

UNNUMBERED = {"header": ("Invented Ltd",)}


@pytest.fixture(autouse=True)
def _without_trials(monkeypatch):
    """The conservative assumptions take most of a check's time, and no claim depends on them."""
    monkeypatch.setattr("review.outside.checking.with_trials", lambda _document, result, *_more: result)


def checked(content, answers=None):
    return check_dossier(as_docx(content) if isinstance(content, dict) else content, Catalogue(), answers or {})


def changed(annex, y, x, text, *without):
    tables = annexes(*without)
    tables[annex][y][x] = text
    return tables


def false(found):
    return [(claim.annex, claim.code, claim.column) for claim in found.false_claims]


def confirming(found):
    return {suspicion.key: "right" for suspicion in found.suspicions}


@cache
def true_pdf(is_short):
    """The short one has no page numbers, no repeated headings, and only annex 10 to compare annex 5 with."""
    if is_short:
        return drawn_pdf(paged(annexes(4, 6, 7, 9), 6, repeats_headings=False), **UNNUMBERED)
    return drawn_pdf(paged(annexes(), 10))


def fourth(fate):
    """That page holds a part of annex 5."""
    return ["keep"] * 3 + [fate] + ["keep"] * 4


FATES = st.lists(st.sampled_from(["keep"] * 4 + ["drop", "repeat", "scan"]), min_size=8, max_size=8)


@settings(max_examples=8, derandomize=True, deadline=None, database=None)
@given(st.booleans(), FATES)
@example(True, fourth("drop"))
@example(False, fourth("scan"))
def test_lost_repeated_and_scanned_pages_never_make_a_true_figure_false(is_short, fates):
    try:
        found = checked(damaged(true_pdf(is_short), fates))
    except BadInput as problem:
        found = problem.findings[0].code
    assert found in ("no_annex_5", "scanned_pdf") if isinstance(found, str) else found.false_claims == []


def test_a_lost_page_is_named_and_takes_the_plain_verdict_away():
    found = checked(damaged(true_pdf(True), fourth("drop")))
    (suspicion,) = found.suspicions
    assert str(suspicion).startswith("Annex 5 (page 3): ")
    assert {claim.lacking for claim in found.claims if claim.annex in (8, 10)} == {"reading"}
    assert audit_of_checked(found).doubts[0].code == "doubtful_reading"


def test_a_scanned_page_is_one_question():
    found = checked(damaged(true_pdf(True), fourth("scan")))
    assert [(suspicion.kind, suspicion.lead.places_in_words) for suspicion in found.suspicions] == [("gap", "page 4")]


def test_printed_page_numbers_prove_that_no_page_is_lost():
    tables = annexes(4, 6, 7, 9)
    tables[10][1][1:] = ["2.5600", "18.432"]
    numbered, unnumbered = (checked(drawn_pdf(paged(tables, 6, False), **looks)) for looks in ({}, UNNUMBERED))
    assert (false(numbered), false(unnumbered)) == ([(10, "0301", 2), (10, "0301", 3)], [])


def test_a_falsification_is_caught_beside_a_scan_that_hides_nothing():
    tables = changed(10, 1, 1, "2.5600")
    tables[8][1][2] = "0.20"
    sheets = paged({annex: rows for annex, rows in tables.items() if annex < 6}, 30)
    sheets += [["A signed page"], *paged({annex: rows for annex, rows in tables.items() if annex > 5}, 20)]
    fates = ["scan" if page == ["A signed page"] else "keep" for page in sheets]
    found = checked(damaged(drawn_pdf(sheets), fates))
    assert (false(found), found.suspicions) == ([(8, "0301", 3), (10, "0301", 2)], ())


@pytest.mark.parametrize(
    ("cell", "finding", "words"),
    [
        ((10, 1, 1, "0.6400"), (10, "0301", 2), "same reason: annex 10, column 2 (The sum of annex 5)."),
        ((9, 3, 2, "0.0600"), (10, "0301", 2), "differ in these rows: გ-2; "),
        ((7, 2, 6, "23.040"), (7, "0330", 7), "gives 23.04 t/year"),
        ((3, 1, 2, "0.1"), (3, "0301", 3), "same reason: annex 8, column 2"),
    ],
)
def test_one_falsified_cell_is_one_finding(cell, finding, words):
    found = checked(changed(*cell))
    assert (false(found), found.suspicions) == ([finding], ())
    assert words in false_claim_in_words(found.false_claims[0], found.document)


@pytest.mark.parametrize(
    ("cell", "address", "finding"),
    [
        ((5, 1, 6, "1.8000"), "t5r2.G", (10, "0301", 2)),
        ((5, 4, 7, "0.416"), "t5r5.H", (7, "0301", 9)),
        ((4, 2, 5, "28.800"), "t4r3.F", (7, "0330", 3)),
    ],
)
def test_where_only_the_rebuilt_plant_differs_the_reading_is_suspected_first(cell, address, finding):
    found = checked(changed(*cell))
    (suspicion,) = found.suspicions
    assert (false(found), suspicion.lead.spots[0].address) == ([], address)
    assert {claim.code for claim in found.claims if not claim.agrees} == {finding[1]}
    assert false(checked(changed(*cell), confirming(found))) == [finding]


def test_totals_that_were_all_lowered_are_false_since_two_annexes_prove_the_reading():
    tables = changed(10, 3, 2, "24.640")
    tables[9][-1][3], tables[7][3][2], tables[7][3][8] = "1.600", "24.640", "24.640"
    assert false(checked(tables)) == [(7, "0337", 3), (7, "0337", 9), (10, "0337", 3)]


def test_a_source_that_one_annex_lacks_is_named():
    tables = annexes(4, 6)
    del tables[5][6]
    found = checked(tables)
    assert [str(suspicion) for suspicion in found.suspicions] == [
        "Annex 5: ZDG found no row for these sources: გ-3. They are listed in: Annex 9."
    ]
    assert (false(found), audit_of_checked(found).verdict) == ([], "complies_with_doubts")
    assert len(checked(tables, confirming(found)).false_claims) == 1


def with_neighbour(caption, number, *without):
    tables = annexes(*without)
    for annex, rows in zip((4, 5), source_rows(number, 20, (-300, 90), {"0337": 0.2}), strict=True):
        tables.get(annex, []).extend([[caption]] * bool(caption) + rows)
    return tables


@pytest.mark.parametrize(
    ("tables", "number"),
    [(with_neighbour("Background sources", 6), "გ-6"), (with_neighbour("Stone 7 LLC", 1, 4, 6, 7, 9), "გ-1*")],
)
def test_rows_under_a_neighbours_caption_are_dispersed_but_not_summed(tables, number):
    found = checked(tables)
    assert [source.number for source in found.document.sources if source.neighbour] == [number]
    assert ({claim.agrees for claim in found.claims}, found.findings[0].code) == ({True}, "neighbours_rows")


def test_a_caption_does_not_take_away_a_source_that_has_a_norm():
    tables = annexes()
    tables[5].insert(7, ["Contractor LLC"])
    assert len(checked(tables).document.own_sources) == 5


@pytest.mark.parametrize(("without", "row"), [((), "t5r12"), ((4, 6, 7, 9), "t4r12")])
def test_a_neighbour_without_a_caption_is_a_question_and_can_be_marked(without, row):
    tables = with_neighbour("", 6, *without)
    found = checked(tables)
    assert (false(found), [suspicion.lead.sources for suspicion in found.suspicions]) == ([], [("გ-6",)])
    marked = checked(tables, {row: "neighbour"})
    assert ({claim.agrees for claim in marked.claims}, marked.suspicions) == ({True}, ())
    assert str(marked.corrections[0]).endswith(f"({row}): source გ-6 was marked as a neighbour's source.")


@pytest.mark.parametrize(
    ("cell", "open_codes"),
    [
        ((5, 6, 7, "2.88o"), {"0330"}),
        ((5, 6, 4, "90 furlongs"), {"0330"}),
        ((5, 6, 1, "l2"), {"0301", "0330", "0337"}),
        ((3, 1, 2, "o.2"), {"0301"}),
        ((7, 2, 6, "see text"), {"0330"}),
        ((2, 0, 1, "l60"), {"0301", "0330", "0337"}),
        ((1, 1, 1, "18O m"), {"0301", "0330", "0337"}),
    ],
)
def test_an_unreadable_cell_is_a_question_and_the_rest_is_checked(cell, open_codes):
    found = checked(changed(*cell))
    (question,) = found.suspicions
    assert (question.text, false(found)) == (cell[3], [])
    assert {claim.code for claim in found.claims if not claim.agrees} == open_codes


def test_a_supplied_value_answers_the_question_about_its_cell():
    supplied = Document(format=FORMAT, enterprise={"settlement_distance_m": 180})
    found = check_dossier(as_docx(changed(1, 1, 1, "18O m")), Catalogue(), {}, supplied)
    assert ({claim.agrees for claim in found.claims}, found.suspicions) == ({True}, ())


@pytest.mark.parametrize(("without", "affects_norms"), [((), False), ((10,), True)])
def test_a_cell_of_annex_5_hides_a_norm_only_where_annex_10_gives_none(without, affects_norms):
    (question,) = checked(changed(5, 6, 7, "2.88o", *without)).suspicions
    assert question.affects_norms is affects_norms


def test_a_plant_does_not_fail_on_a_cell_that_was_not_read():
    tables = changed(3, 1, 2, "o.2")
    tables[3][1][3] = "0.002"  # Ten times this stands in for the limit.
    found = checked(tables)
    assert (found.result, found.findings[0].code) == (None, "unread_cells")


def test_the_command_asks_about_a_cell_and_lists_its_correction(tmp_path, capsys):
    (path := tmp_path / "a.docx").write_bytes(as_docx(changed(5, 6, 7, "2.88o")))
    assert main(["audit", str(path)]) == 0
    assert "--answer t5r7.H=TEXT" in capsys.readouterr().out
    assert main(["audit", str(path), "--json", "--answer", "t5r7.H=2.880", "--answer", "t5r77.H=1"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert [(c["key"], c["read"], c["entered"]) for c in data["corrections"]] == [("t5r7.H", "2.88o", "2.880")]
    assert ({claim["agrees"] for claim in data["claims"]}, data["reading"]) == ({True}, [])
    assert [(finding["code"], finding["place"]) for finding in data["findings"]] == [("unused_correction", "t5r77.H")]


def test_the_crop_frames_the_row_of_the_false_figure():
    tables = changed(10, 2, 1, "888888888888.8", 4, 6, 7, 9)
    content = drawn_pdf(paged(tables, 20))
    found = checked(content)
    (crop,) = crops_of(content, [excerpt_of(found.tables, found.false_claims[0].spot.key)])
    red, green, _blue = np.moveaxis(np.asarray(Image.open(io.BytesIO(crop)).convert("RGB")).astype(int), 2, 0)
    top, *_between, bottom = np.flatnonzero((red - green > 80).mean(axis=1) > 0.9)
    # In the second column, only the false figure is long enough to reach this far.
    ink = np.flatnonzero((red[:, 560:580] < 120).any(axis=1) & ~(red[:, 560:580] < 200).all(axis=1))
    assert top < ink[-1] < bottom
    assert bottom - top == pytest.approx(20 / 760 * 1400, abs=8)


def test_a_check_stored_without_its_reading_opens():
    stored = checked(changed(10, 1, 1, "0.6400")).model_dump(exclude={"suspicions", "corrections", "tables"})
    for claim in stored["claims"]:
        del claim["lead"], claim["also"], claim["spot"]["key"], claim["spot"]["column"]
    assert false(Checked.model_validate(stored)) == [(10, "0301", 2)]


def with_background(heading="Share of MPC at"):
    """Annex 8 keeps the plant's own shares. The background of CO is half of its MPC."""
    tables = annexes() | {11: [["Name of the substance", "Background, mg/m3"], ["CO 0337", "2.5"]]}
    tables[8][0][1:] = [f"{heading} the settlement", f"{heading} 500 m"]
    return tables


def test_the_plants_own_share_is_not_false_for_lacking_the_background():
    found = checked(with_background())
    assert (false(found), {c.lacking for c in found.claims if not c.agrees}) == ([], {"own share"})
    assert false(checked(with_background("Total share of MPC at"))) == [(8, "0337", 2), (8, "0337", 3)]
    lowered = with_background()
    lowered[11][1], lowered[8][1][1:] = ["NO2 0301", "0.1"], ["0.10", "0.10"]
    assert false(checked(lowered)) == [(8, "0301", 2), (8, "0301", 3)]


def test_a_false_total_quotes_the_rows_that_differ():
    tables = changed(5, 1, 6, "0.0900")
    found = checked(tables, confirming(checked(tables)))
    words = false_claim_in_words(found.false_claims[0], found.document)
    assert "The emission of გ-1: Annex 5 – 0.09 g/s; Annex 9 – 0.9 g/s." in words


def test_a_project_file_supplies_the_sources_of_a_scanned_page():
    whole = checked(true_pdf(False)).document
    scan = damaged(true_pdf(False), fourth("scan"))
    assert checked(scan).result is None
    found = check_dossier(scan, Catalogue(), {}, whole)
    assert {source.number: source.height_m for source in found.document.sources} == {
        f"გ-{number}": height_m for number, (height_m, *_rest) in SOURCES.items()
    }
    assert (bool(found.result), false(found)) == (True, [])


def test_a_population_that_the_dossier_does_not_state_is_not_held_against_it():
    tables = with_background()
    tables[1].append(["GPS coordinates", "38T 500500 4599000"])  # in Rustavi
    assert [found.message for found in audit_of_checked(checked(tables)).doubts if "population" in found.place] == []
