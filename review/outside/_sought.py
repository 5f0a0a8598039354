"""The words by which a page shows that one of the tables of a check may begin on it."""

import re

from inventory.importing.files.pdf._choosing import Sought
from inventory.importing.grid import Grid
from inventory.importing.headings import ANNEXES
from inventory.importing.tables import survey_tables
from review.outside import particulars, printed
from review.outside.printed import BACKGROUND, MG_M3, NORM, T_YEAR
from review.outside.sheets import sheets_of, squeezed

_G_S = "გ/წ|g/s|г/с"
_SOURCE = "წყარო|источник|ист\\.|иза|source|stack"
_NUMBER = "ნომერ|номер|number|no|nr"
_NAME = "სახელ|name|наимен|назван"
_POINT = f"{_NAME}|წერტილ|point|receptor|точк"
_PLACE = "კოორდ|coord|коорд|easting|latitude|x1?\\W{0,3}\\w?\\W{0,2}y"
# A program's printout of its results has most of the words of the smaller tables, and these too.
_NO_RESULT = rf"^(?!.*(ქარისმიმართ|winddir|напр\w*\.?ветра))|{_NAME}"
# For each table, what the page must have, with no spaces. They are looser than what the table is then known by.
_SIGNS = {
    "annex 1": ["საიდენტიფიკაციო|identification|идентификац|(მანძილ|distance|расстояни).{0,80}(დასახლ|settl|насел)"],
    "annex 2": ["სტრატიფიკაცი|stratification|стратификаци|ცხელითვ|hottest|жарк"],
    "annex 3": ["ერთჯერად|onetime|разов", "დღეღამ|daily|суточ", f"{MG_M3}|ზდკ|mpc|пдк|კონცენტრ|concentr|концентр"],
    "annex 4": ["გამოყოფისწყარო|выделени|unit|equipment", _SOURCE, _NUMBER, T_YEAR],
    "annex 5": ["სიმაღლ|height|высот", _SOURCE, f"{_G_S}|{T_YEAR}", _PLACE],
    "annex 6": ["საპროექტო|ფაქტ|design|actual|проектн|фактич", "დამჭერ|წმენდ|clean|abat|очист|улавл", _SOURCE, _NUMBER],
    "annex 7": ["უტილიზ|utili[sz]|утилиз", "დაჭერილ|captured|уловлен"],
    "annex 8": [printed._LINE, printed._SETTLEMENT, "წილ|share|дол[яиь]|ზდკ|пдк", _NO_RESULT],
    "annexes 9 and 10": [f"({NORM}).{{0,300}}({_G_S})", T_YEAR],
    "a form's numbered columns": ["123456789"],
    "background": [BACKGROUND, MG_M3, _NO_RESULT],
    "receptors": [f"({_POINT}).{{0,80}}({_PLACE})|({_PLACE}).{{0,80}}({_POINT})", _NO_RESULT],
    "divisors": ["გამყოფ|divisor|делител"],
    "modes and parts of a dust": ["setofmodes|რეჟიმებისნაკრებ|over20minutes|20წუთისსაშუალო|partofthedust|შედისმტვერში"],
}
_IN_RUNNING_TEXT = {
    "an area's corners, or a strip": [r"\d[.,]\d;−?\d+[.,]\d\)|astrip|ზოლისიგანით"],
    "a reduction": [f"({printed._CUT})[^.]{{0,400}}({NORM})|({NORM})[^.]{{0,400}}({printed._CUT})".replace(r"\b", "")],
}


def _may_begin_on(text: str, is_ruled: bool) -> bool:
    letters = squeezed(re.sub(r"(?<=\d)\s+(?=500\b)", "|", text))
    signs = (_SIGNS | _IN_RUNNING_TEXT if is_ruled else _IN_RUNNING_TEXT).values()
    return any(all(re.search(pattern, letters) for pattern in patterns) for patterns in signs)


def _is_among(grids: list[Grid]) -> bool:
    """Whether the annexes that every dossier has are there, and no annex borders on a page that was not read.

    The words of a missing one may be in an order that a glance at the page does not show.
    """
    tables = [table for table in survey_tables([("", grids)], ANNEXES, {}).tables if table.kind]
    sheets, lists = printed._annex_sheets(sheets_of(grids)), particulars._annex_grids(grids).values()
    if not (any("height_m" in table.fields for table in tables) and sheets.keys() >= {3, 8, 10} and all(lists)):
        return False
    held = [
        *(table.grid for table in tables),
        *(row.grid for sheet in sheets.values() for row in sheet.rows if row.grid),
        *(grid for pieces in lists for grid in pieces),
    ]
    return all(gap.reason != "unread" for grid in held for gap in grid.gaps)


ANNEX_PAGES = Sought(_may_begin_on, _is_among)
