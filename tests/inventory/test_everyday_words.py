"""Words where a number would stand, amounts by the day, and a program's printed table of sources."""

import pytest

from inventory.importing.headings import recognise
from inventory.importing.tables import normalised
from tests.documents import as_odt, as_word, cell, open_table, row, table
from tests.inventory.test_import_accounting import FIRST, HEAD, amounts, document_of, imported, said, with_column
from tests.tables import as_text

LINE = "Source No|Height, m|Diameter, mm|Temperature, °C|Code|g/s|X1|Y1|X2|Y2"


def area(size, end=(45, 22)):
    return as_text([LINE, [1, 3, size, 30, 2909, 0.15, 35, 22, *end]], ";")


@pytest.mark.parametrize(
    "size",
    [
        *("სიგანე 16 მ", "ширина16м", "width: 1600 cm", "B = 16 m", "16 m wide", "სიგრძე 10 მ, სიგანე 16 მ"),
        *("шир. 16000", "ფართობული, სიგანე 16 მ", "ширина площадки 16 м", "Area source (W=16 m)"),
    ],
)
def test_a_width_in_the_column_of_diameters(size):
    (source,) = document_of(area(size)).sources
    assert (source.width_m, source.diameter_m, source.geometry.coordinates) == (16, None, ((35, 22), (45, 22)))


def test_a_width_without_both_ends_is_left_out_with_a_warning():
    found = imported(area("width 6 m", ("", "")))
    assert (found.document.sources[0].width_m, found.notes.obstacles) == (None, [])
    assert "The source is read as a point" in said(found)


@pytest.mark.parametrize("words", ["გარემოს", "გარ. ტემპ.", "as ambient", "t окр. среды", "атм.", "n/a", "неорганиз."])
def test_a_temperature_in_words_means_that_the_gas_is_not_heated(words):
    assert document_of(with_column(4, "", words)).sources[0].temperature_c is None


@pytest.mark.parametrize(
    ("x", "words"), [(4, "ambient + 10"), (4, "გარემოს 25"), (4, "hot"), (2, "width 6 or 8 m"), (2, "area 60")]
)
def test_words_that_say_more_are_not_passed_over(x, words):
    assert imported(with_column(x, "", words)).notes.obstacles


def test_kilograms_a_day_are_spread_over_the_day_or_over_the_working_hours():
    content = as_text(
        [HEAD.replace("g/s", "Emission, kg/day") + "|Hours a day", [*FIRST[:6], 86.4, *FIRST[7:], 8]], ";"
    )
    question = imported(content).notes.questions["t1.g_s.unit"]
    assert "over the whole day" in question.text
    assert {"kg/day", "kg/working-day"} <= question.options.keys()
    for answer, g_s in (("kg/day", 1), ("kg/working-day", 3)):
        assert amounts(document_of(content, answers={"t1.g_s.unit": answer})) == [("გ-1", "0301", g_s)]


def test_an_areas_corners_survive_hyphens_that_do_not_break():
    note = "გ\u20111: An area with corners (\u201110.0;\xa00.0), (10.0; 0.0), (10.0; \u20115.0)"
    content = as_odt(open_table([HEAD.split("|"), FIRST]) + f"<text:p>{note}</text:p>")
    assert document_of(content).sources[0].geometry.coordinates == (((-10, 0), (10, 0), (10, -5), (-10, 0)),)


def printout(mark="%"):
    def spanning(*texts):
        return row([cell(text, '<w:gridSpan w:val="2"/>') for text in texts])

    heading = ["Учет", "№ ист.", "Наименование источника", "Высота ист. (м)", "Диаметр устья (м)"]
    heading += ["Скорость ГВС (м/с)", "Коорд. X1 (м)", "Коорд. Y1 (м)", "Коорд. X2 (м)", "Коорд. Y2 (м)"]
    inner = spanning("Код в-ва", "Наименование вещества", "Выброс, (г/с)", "Выброс, (т/г)", "F")
    return table(
        [
            heading,
            ["%", "1", "Труба", "16,0", "0,80", "14,0", "5,0", "0,0", "5,0", "0,0"],
            inner,
            spanning("0301", "Азота диоксид", "0,9000000", "6,48", "1"),
            spanning("0337", "Углерод оксид", "2,4000000", "17,28", "1"),
            [mark, "2", "Склад", "3,0", "0,00", "0,00", "40,0", "22,0", "40,0", "22,0"],
            inner,
            spanning("2909", "Пыль", "0,1500000", "2,16", "3"),
        ]
    )


def test_a_programs_printout_is_read_unless_annex_5_is_there_too():
    document = document_of(as_word(printout()))
    assert amounts(document) == [("გ-1", "0301", 0.9), ("გ-1", "0337", 2.4), ("გ-2", "2909", 0.15)]
    assert [(source.height_m, source.diameter_m) for source in document.sources] == [(16, 0.8), (3, None)]
    assert "row 6, column B: The printout marks this source with “-”" in said(imported(as_word(printout("-"))))
    both = imported(as_word(table([HEAD.split("|"), [*map(str, FIRST)]]) + printout()))
    assert amounts(both.document) == [("გ-1", "0301", 0.31)]
    assert "table 2: A program's printout" in "".join(both.notes.left_out)


def test_the_refusal_of_a_single_column_names_it():
    assert "Recognised columns: Height, m." in said(imported("Высота, м\t\n12\t\n".encode("cp1251")))


@pytest.mark.parametrize("heading", ["მოწყობილობის დასახელება და ტიპი", "Наименование оборудования", "Type"])
def test_beside_an_efficiency_the_equipment_is_the_cleaning_device(heading):
    headings = ["Source No", "Substance code", heading, "რაოდენობა, ცალი", "Design efficiency, %"]
    assert recognise([[normalised(text)] for text in headings])[2:4] == ["device", "device_count"]
