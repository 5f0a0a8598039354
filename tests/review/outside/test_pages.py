"""A PDF as people really assemble it: every page of an annex is read, or listed with the reason."""

import io
import zipfile
from functools import cache

import pypdfium2
import pytest
from pypdf import PdfReader, PdfWriter, Transformation

from inventory.findings import BadInput
from inventory.importing.files.pdf.reading import read_pdf
from inventory.importing.reading import Notes
from review.outside.rebuilding import read_dossier
from tests.outside_dossiers import as_docx, unchecked_tables
from tests.plain_pdfs import BOX, WATERMARK, drawn_pdf, english_pages, scanned
from tests.workbooks import zipped

SOURCES = 9
ALL = [f"გ-{number}" for number in range(1, SOURCES + 1)]


def read(content):
    dossier = read_dossier(content, {}, {})
    dossier.notes.require_clear()
    return dossier


def numbers(dossier):
    return [source.number for source in dossier.document.sources]


def account(dossier):
    return [(found.annex, found.reason, found.spot.page) for found in dossier._account]


@cache
def true_pdf(**options):
    """Annex 5 is on pages 1 to 3, with three sources on each, and annex 10 on page 4."""
    return drawn_pdf(english_pages(SOURCES), **options)


def assembled(content, *order, change=lambda page: page):
    """A negative number is a scan of that page."""
    writer, pages = PdfWriter(), PdfReader(io.BytesIO(content)).pages
    for number in order:
        page = pages[number - 1] if number > 0 else PdfReader(io.BytesIO(scanned(content, -number))).pages[0]
        change(writer.add_page(page))
    writer.write(written := io.BytesIO())
    return written.getvalue()


def on_its_side(page):
    width, height = page.mediabox.width, page.mediabox.height
    page.add_transformation(Transformation().rotate(90).translate(height, 0))
    page.mediabox.upper_right = (height, width)
    return page


def upside_down(page):
    page.rotate(180)


@pytest.mark.parametrize(
    "options",
    [
        *({}, {"header": BOX}, {"footer": BOX}, {"frame": True}),
        *({"watermark": mark} for mark in (WATERMARK, (0, 30, 0.8), (0, 20, 0), (0.5, 12, 0.8))),
    ],
    ids=str,
)
def test_what_stands_on_every_page_is_no_part_of_the_tables(options):
    dossier = read(true_pdf(**options))
    assert (numbers(dossier), account(dossier)) == (ALL, [])
    assert dossier.emitted["0301"] == dossier.norms["0301"] == (4.5, 45)


def with_one_heading():
    first, *rest, last = english_pages(SOURCES)
    return [first, *([page[0][2:]] for page in rest), last]


@pytest.mark.parametrize("margin", ["header", "footer"])
def test_a_box_that_changes_from_page_to_page_does_not_part_a_table(margin):
    writer = PdfWriter()
    for i, chapter in enumerate(("Stacks", "Vents", "Yards", "Norms")):
        content = drawn_pdf(with_one_heading(), **{margin: ("Revision", "1.0", chapter, "{page}")})
        writer.add_page(PdfReader(io.BytesIO(content)).pages[i])
    writer.write(written := io.BytesIO())
    dossier = read(written.getvalue())
    assert (numbers(dossier), account(dossier)) == (ALL, [])


def test_a_small_table_at_the_top_of_a_page_is_no_header():
    small, other = [["Month", "Rain"], ["May", "1.5"]], [["A", "B", "C"], ["1", "2", "3.5"], ["4", "5", "6.5"]]
    grids = read_pdf(drawn_pdf([["Table 1", other], [small, "Table 3", other]]), Notes({}))
    assert [grid.rows for grid in grids] == [other, small, other]


@pytest.mark.parametrize("change", [on_its_side, upside_down, lambda page: on_its_side(page).rotate(90)])
def test_a_turned_page_is_read_and_its_rows_can_be_cut_out(change):
    content = assembled(true_pdf(), 1, 2, 3, 4, change=change)
    dossier = read(content)
    assert (numbers(dossier), account(dossier)) == (ALL, [])
    line = dossier.amounts["5"][4].line
    page, box = line.table.grid.pages[line.y], line.table.grid.boxes[line.y]

    def crop(content, turn):
        picture = pypdfium2.PdfDocument(content)[page - 1].render(rotation=turn).to_pil().convert("L")
        return picture.crop([round(part * size) for part, size in zip(box[:4], picture.size * 2, strict=True)])

    # The second row under the repeated heading, as `drawn_pdf` places it.
    assert (page, *box[:4]) == pytest.approx((2, 40 / 842, 120 / 595, 800 / 842, 140 / 595), abs=1e-3)
    pairs = zip(crop(content, box.turn).tobytes(), crop(true_pdf(), 0).tobytes(), strict=True)
    assert sum(abs(a - b) > 128 for a, b in pairs) < 50


@pytest.mark.parametrize(
    ("order", "lost", "listed"),
    [
        ((1, -2, 3, 4), ALL[3:6], [(5, "scan", 2)]),
        ((1, 2, -3, 4), ALL[6:], [(5, "scan", 3)]),
        ((-1, 2, 3, 4), ALL[:3], [(5, "scan", 1)]),
        ((1, 2, 3, 4, -4), [], [(10, "scan", 5)]),
        ((1, 3, 4), ALL[3:6], [(5, "missing", 2)]),
        ((1, 2, 4), ALL[6:], [(5, "missing", 3)]),
        ((1, 2, 3), [], [(5, "missing", 3)]),
        ((1, 2, 2, 3, 1, 4), [], [(5, "repeated", 3), (None, "repeated", 5)]),
    ],
)
def test_a_page_that_is_scanned_missing_or_repeated_is_listed(order, lost, listed):
    dossier = read(assembled(true_pdf(header=BOX), *order))
    assert numbers(dossier) == [number for number in ALL if number not in lost]
    assert account(dossier) == listed
    assert any(f"page {listed[0][2]}: " in line for line in dossier.notes.left_out)
    assert dossier._account[0].may_hide_rows is (listed[0][1] != "repeated")


@pytest.mark.parametrize(("middle", "reason"), [("unruled", "no table"), ("picture", "scan")])
def test_a_page_of_an_annex_without_a_ruled_table_is_listed(middle, reason):
    pages = english_pages(SOURCES)
    pages[1] = [(middle, pages[1][0][2:])]
    dossier = read(drawn_pdf(pages))
    assert numbers(dossier) == ALL[:3] + ALL[6:]
    assert account(dossier) == [(5, reason, 2)]


def test_a_footnote_does_not_part_a_table_and_a_caption_does_so_openly():
    pages = english_pages(SOURCES)
    pages[0].append("* Measured in May.")
    pages[1] = [pages[1][0][2:]]
    assert numbers(read(drawn_pdf(pages))) == ALL
    pages[2] = ["Table 7", pages[2][0][2:]]
    dossier = read(drawn_pdf(pages))
    assert (numbers(dossier), account(dossier)) == (ALL[:6], [(5, "apart", 3)])


def test_a_scanned_annex_5_is_named_in_the_refusal():
    with pytest.raises(BadInput, match=r"pictures or scans, which ZDG cannot read: 1–2\."):
        read(assembled(true_pdf(), -1, -2, 4))


def test_rows_that_are_passed_over_are_listed():
    tables = unchecked_tables()
    tables[10] += [["", "0,5", "4,32"], ["სულ", "9", "99"], [("შენიშვნა", 1, 3)]]
    tables[2] += [["ადგილის კოეფიციენტი", "1,4"], ["ნალექები, მმ", "600"]]
    tables[11] = [*tables[10][:2], ["ჭვარტლი", "0,1", "0,86"]]
    dossier = read(as_docx(tables))
    assert [(found.annex, found.reason, found.spot.table, found.spot.row) for found in dossier._account] == [
        *((2, "entry", 2, 5), (2, "entry", 2, 6)),
        *((10, "row", 6, 6), (10, "total", 6, 7), (10, "text", 6, 8), (10, "second", 7, 3)),
    ]
    assert "Annex 2, table 2, counting from the start of the file, rows 5–6: ZDG does not" in dossier.notes.left_out[0]


def test_a_struck_out_row_of_annex_10_is_listed():
    with zipfile.ZipFile(io.BytesIO(as_docx(unchecked_tables()))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    (name,) = (name for name in parts if "<w:tr>" in parts[name])
    above, start, last_row = parts[name].rpartition("<w:tr>")
    struck = last_row.replace("<w:r><w:rPr>", "<w:r><w:rPr><w:strike/>")
    dossier = read(zipped(parts | {name: above + start + struck}))
    assert (len(dossier.plant_norms), account(dossier)) == (2, [(10, "unseen", None)])


@pytest.mark.parametrize(
    ("font", "name", "typed_name"),
    [
        ("ABCDEF+AcadNusx", "ქვაბი", "qvabi"),
        ("F1", "ობიექტი", "obieqti"),
        ("F1", "ობიექტი", "ÏÁÉÄØÔÉ"),
    ],
)
def test_an_old_georgian_font_is_known_by_its_name_or_by_its_words(font, name, typed_name):
    (grid,) = read_pdf(drawn_pdf([["0" * 30, [[typed_name, "1e-5", "2x3"]]]], font=font), Notes({}))
    assert grid.rows == [[name, "1e-5", "2x3"]]


def test_a_modes_row_in_annex_9_hides_nothing_and_a_picture_under_a_word_table_may():
    tables = unchecked_tables()
    tables[9] = [
        ["Unit", "Source number", "Norm, g/s", "Norm, t/year"],
        ["Kiln", "1", "2", "3"],
        ["• in a mode", "–", "1"],
    ]
    dossier = read(as_docx(tables))
    assert [(found.annex, found.reason, found.may_hide_rows) for found in dossier._account] == [(9, "part", False)]
    picture = '<w:r><w:drawing><inline xmlns="urn:x"/></w:drawing></w:r>'
    assert (9, "picture", None) in account(read(as_docx(tables, picture)))


@cache
def long_pdf(with_annex_8=True):
    """Annex 5 begins on page 15 and runs on with no heading. Page 19 follows annex 10, and so is read too."""
    *annex_5, annex_10 = with_one_heading()
    others = [[f"Table {n}", [["Month", "Rain"], ["May", f"{n}.5"]], *["Text"] * 8] for n in range(14)]
    front = [
        "Table 1",
        [["Name of the facility", "Invented Ltd"], ["Identification code", "000000000"]],
        "Table 2",
        [["Stratification", "200"], ["Hottest month", "25"]],
        "Table 3",
        [["Name", "Code", "One-time MPC", "Daily MPC"], ["Nitrogen dioxide", "0301", "0.2", "0.04"]],
    ]
    shares = ["Table 8", [["Name", "Share at the settlement", "Share at 500 m"], ["0301", "0.2", "0.1"]]]
    pages = [front, *others[1:], *annex_5, annex_10 + shares * with_annex_8, *others]
    return drawn_pdf([*pages, ["The norms need a reduction."]], header=BOX)


def test_of_a_long_pdf_only_the_annexes_are_read_and_the_rest_is_listed():
    dossier = read(long_pdf())
    assert (numbers(dossier), dossier.states_cut, len(dossier.shares)) == (ALL, True, 1)
    assert account(dossier) == [(None, "skipped", page) for page in (*range(3, 15), *range(20, 32))]
    assert not any(found.may_hide_rows for found in dossier._account)


def test_a_long_pdfs_table_is_followed_over_mirrored_margins():
    def bound(page):
        page.add_transformation(Transformation().translate(25 * (page.page_number % 2), 0))

    dossier = read(assembled(long_pdf(), *range(1, 34), change=bound))
    assert (numbers(dossier), {reason for _annex, reason, _page in account(dossier)}) == (ALL, {"skipped"})


def test_a_long_pdf_is_read_whole_if_an_annex_runs_into_a_page_that_was_not_read(monkeypatch):
    monkeypatch.setattr("inventory.importing.files.pdf._choosing._may_continue", lambda *_pieces: False)
    dossier = read(long_pdf())
    assert (numbers(dossier), account(dossier)) == (ALL, [])


def test_a_long_pdf_is_read_whole_if_an_annex_is_not_found_at_a_glance():
    assert account(read(long_pdf(with_annex_8=False))) == []
