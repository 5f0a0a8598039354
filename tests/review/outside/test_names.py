"""Everyday words in the headings and rows of annexes 8 to 10."""

import pytest

from emissions_app.cli import main
from inventory.catalogue import bundled_substances
from review.outside.naming import Namer
from review.outside.rebuilding import read_dossier
from tests.documents import compound_file
from tests.outside_dossiers import as_docx, unchecked_tables


def with_annex_8(top, *places):
    tables = unchecked_tables(count=1)
    tables[8] = [[("დასახელება", 2, 1), (top, 1, len(places))], places, ["ქსილოლი", *["0,1"] * len(places)]]
    return read_dossier(as_docx(tables), {}, {})


@pytest.mark.parametrize(
    ("top", "settlement", "line"),
    [
        ("ზდკ-ის წილი", "უახლოეს საცხოვრებელ სახლთან", "500 მ რადიუსის საზღვარზე"),
        ("Share of the MPC", "Nearest dwelling (1500 m)", "At 0.5 km"),
        ("Доли ПДК", "У ближайшего дома (500 м)", "На границе 500 м зоны"),
        ("Share at the settlement and on the 500 m line", "Village", "500 m"),
    ],
)
def test_the_places_of_annex_8(top, settlement, line):
    dossier = with_annex_8(top, settlement, line)
    assert (dossier.shares[0].columns, dossier.notes.findings) == ({"settlement": 2, "line": 3}, [])


def test_a_column_for_an_unknown_place_is_a_warning():
    (finding,) = with_annex_8("ზდკ-ის წილი", "წერტილი A", "500 მ").notes.findings
    assert "Column 2 of annex 8 is not checked" in finding.message


@pytest.mark.parametrize(
    ("name", "codes", "expected"),
    [
        ("ნახშირწყალბადები", "0301 2754", "2754"),
        ("არაორგანული მტვერი", "2754 2909", "2909"),
        ("Inorganic dust", "2754 2909", "2909"),
        ("არაორგანული მტვერი", "2908 2909", ""),
        ("აზოტის ოქსიდი", "0301", "0304"),
        ("ხის მტვერი", "2909", "2936"),
    ],
)
def test_an_everyday_name_means_the_one_substance_of_the_plant_that_it_fits(name, codes, expected):
    assert Namer({code: bundled_substances()[code] for code in codes.split()}).code_of(name) == expected


def test_a_locked_word_file_is_called_locked(tmp_path, capsys):
    (path := tmp_path / "dossier.docx").write_bytes(compound_file("EncryptedPackage"))
    assert main(["audit", str(path)]) == 2
    assert "protected by a password" in capsys.readouterr().err
