"""What annexes 3 and 7 to 10 print, and the tables beside them that a recalculation needs."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from inventory.importing.headings import TOTAL
from inventory.names import codes_named
from inventory.values import parse_code, parse_source_number
from review.outside.claim import Basis, Claim, Lacking, Spot
from review.outside.naming import Namer
from review.outside.sheets import Figure, Row, Sheet, spot_of_row, squeezed

CODE = r"(^|\|)[^|]*(კოდ|code|код)[^|]*$"
NAME = "დასახელ|name|наименован|^(მავნე)?ნივთიერება$|^substances?$|^вещество$"
G_S = r"გ/წ(მ|ამ|$)|g/s|г/с"
T_YEAR = r"ტ/წ|ტონა/წ|t/y|т/г"
SOURCE = (
    r"(გაფრქვევის)?წყაროს(ნომერ|№|no)|source('?s)?n(umber|o)|numberofthe(emission)?source|^source$|^წყარო$|"
    r"(номер|no)источника"
)
NORM = "ნორმ|ზდგ|norm|пдв|норматив"
MG_M3 = r"მგ/მ3|mg/m3|мг/м3"
BACKGROUND = r"(?<![ა-ჰ])ფონ|ფონური|background|фонов"
_SETTLEMENT = (
    "სახლ|საცხოვრ|სოფ(ელ|ლ)|settlement|dwelling|hous[ei]|home|residen|village|населен|жил|дом|пос[её]л|сел[оа]"
)
_LINE = r"(?<![\d.,])(500(?!\d)|0[.,]5(კმ|km|км))"
_WITH_BACKGROUND = "ჯამურიწილ|ფონისგათვალისწინებით|totalshare|with(the)?background|сфоном|сучетомфона"
_CUT = r"შემცირ|მცირდებ|\bcuts?\b|reduc|снижен|сокращ"
_WITHOUT = "გარეშე|without|без"
_TOTAL_SHARE = f"^(?=.*({_WITH_BACKGROUND}))(?!.*({_WITHOUT}))"

_Columns = dict[str, int | None]  # by the meaning of their figures


@dataclass(frozen=True)
class Entry:
    """One row's figures, by their meaning, each with its column's printed number."""

    code: str  # empty where the row's name is not known
    name: str
    spot: Spot
    figures: dict[str, Figure | None]
    columns: dict[str, int] = field(default_factory=dict)
    source: str = ""
    row: Row | None = field(default=None, compare=False)
    _places: dict[str, int] = field(default_factory=dict, compare=False)  # each figure's column in the row
    _totals: frozenset[str] = frozenset()  # the shares whose heading says that they include the background

    def spot_of(self, key: str) -> Spot:
        if not (self.row and self.row.grid and key in self._places):
            return self.spot
        return spot_of_row(self.row.grid, self.row.y, self._places[key])

    def claim(
        self,
        annex: int,
        key: str,
        basis: Basis,
        claimed: float | None,
        computed: float | None,
        agrees: bool,
        lacking: Lacking | None,
    ) -> Claim:
        """With anything `lacking`, it is neither true nor false."""
        figure = self.figures.get(key)
        is_bound = bool(figure and figure.is_bound and claimed == figure.value)
        return Claim(
            annex=annex,
            code=self.code or self.name,
            column=self.columns[key],
            claimed=2 * claimed if claimed and is_bound else claimed,
            quantity=key,
            is_bound=is_bound,
            computed=computed,
            agrees=None if lacking else agrees,
            spot=self.spot_of(key),
            basis=basis,
            lacking=lacking,
        )


def _entry(sheet: Sheet, row: Row, code: str, name: str, columns: _Columns, source: str = "") -> Entry:
    figures = {key: row.figure(column) for key, column in columns.items()}
    numbers = {key: sheet.number_of(column) for key, column in columns.items() if column is not None}
    places = {key: column for key, column in columns.items() if column is not None}
    return Entry(code, name, row.spot, figures, numbers, source, row, places)


def _code_cell(row: Row, column: int | None) -> str:
    found = re.fullmatch(r"(\d{1,4})\**", row.text(column).replace(" ", ""))
    return parse_code(found[1]) if found else ""


def _is_total(row: Row) -> bool:
    return any(TOTAL.match(text.casefold()) and not re.match("ჯამური", text) for text in row.filled[:2])


def _named_rows(sheet: Sheet, namer: Namer, columns: _Columns) -> Iterator[Entry]:
    by_code, by_name = sheet.column(CODE), sheet.column(NAME)
    for row in sheet.rows:
        name = row.text(by_name if by_name is not None else int(by_code == 0))
        code = _code_cell(row, by_code)
        if (name or code) and len(row.filled) > 1 and not _is_total(row):
            yield _entry(sheet, row, code if code in namer.substances else namer.code_of(name), name, columns)


def _limit_columns(sheet: Sheet) -> _Columns | None:
    columns = {
        "once": sheet.column("ერთჯერად|onetime|разов"),
        "daily": sheet.column("დღეღამ|daily|суточ"),
        "class": sheet.column("კლას|class|класс"),
    }
    return None if columns["once"] is None or columns["daily"] is None else columns


def _limit_rows(sheet: Sheet, columns: _Columns) -> Iterator[Entry]:
    by_code, by_name = sheet.column(CODE), sheet.column(NAME)
    for row in sheet.rows:
        named = codes_named(name := row.text(by_name))
        code = _code_cell(row, by_code) or (min(named) if len(named) == 1 else "")
        if code or len(row.filled) > 1:
            yield _entry(sheet, row, code, name, columns)


def _balance_columns(sheet: Sheet) -> _Columns | None:
    """Its headings hold one another's words, so its columns go by the form's order."""
    if not (sheet.columns("უტილიზ|utili[sz]|утилиз") and sheet.columns("დაჭერილ|captured|уловлен")):
        return None
    filled = [x for x in range(len(sheet.headings)) if any(any(row.texts[x : x + 1]) for row in sheet.rows)]
    columns = sorted(sheet.numbers) or filled
    return {"generated": columns[2], "captured": columns[6], "emitted": columns[8]} if len(columns) == 10 else None


def _place_of(heading: str) -> str:
    """By its lowest level that names one. A house may be 500 m away, and the line may be called residential."""
    for text in reversed(heading.split("|")):
        is_line, is_settlement = re.search(_LINE, text), re.search(_SETTLEMENT, text)
        if is_line and (not is_settlement or re.search("რადიუს|ზონ|radius|zone|line|радиус|зон", text)):
            return "line"
        if is_settlement:
            return "settlement"
    return ""


def _total_column(sheet: Sheet, place: str) -> int | None:
    """The form has one column for a place. Where a dossier has two, the total is the one held against the limit."""
    own = [x for x, heading in enumerate(sheet.headings) if _place_of(heading) == place]
    own = [x for x in own if any(row.text(x) for row in sheet.rows)] or own
    totals = sheet.columns(_TOTAL_SHARE)
    return next((x for x in own if x in totals), own[0] if own else None)


def _share_columns(sheet: Sheet) -> _Columns | None:
    columns = {place: _total_column(sheet, place) for place in ("settlement", "line")}
    return columns if columns["line"] is not None and sheet.columns("წილ|share|дол[яиь]|ზდკ|пдк") else None


def _unchecked_shares(sheet: Sheet) -> list[int]:
    """Annex 8's columns of shares for a place that is not known, or for one more house."""
    read = (_share_columns(sheet) or {}).values()
    own_shares = sheet.columns(f"{_WITHOUT}|საკუთარ|own|собствен|{MG_M3}")
    has_total = any(x in read for x in sheet.columns(_WITH_BACKGROUND))
    return [
        x
        for x, heading in enumerate(sheet.headings)
        if x not in (*read, *own_shares)
        and not (has_total and _place_of(heading))
        and any(re.fullmatch(r"<? ?\d+[.,]\d+", row.text(x)) for row in sheet.rows)
    ]


def _norm_columns(sheet: Sheet) -> _Columns | None:
    """Of several pairs of g/s and t/year, the norms' own."""
    if not (sheet.columns(NORM) or re.search(NORM, sheet.title)) or sheet.columns("სიმაღლ|height|высот"):
        return None
    own = set(sheet.columns(NORM)) or set(range(len(sheet.headings)))
    found = {key: [x for x in sheet.columns(unit) if x in own] for key, unit in (("g_s", G_S), ("t_year", T_YEAR))}
    return {key: columns[0] for key, columns in found.items()} if all(found.values()) else None


def _source_norm_rows(sheet: Sheet, namer: Namer, columns: _Columns) -> Iterator[Entry]:
    """A substance's name stands across the table, above its sources."""
    by_source, by_code, name = sheet.column(SOURCE), sheet.column(CODE), ""
    for row in sheet.rows:
        if len(row.filled) == 1 and not (_is_total(row) or row.figure(columns["g_s"])):
            name = " ".join(row.filled[0].split())
        elif (source := row.text(by_source)) and not _is_total(row):
            code = _code_cell(row, by_code) or namer.code_of(name)
            yield _entry(sheet, row, code, name, columns, parse_source_number(source))


# By annex: the columns of its figures, in a sheet that is that annex.
_COLUMNS_OF: dict[int, Callable[[Sheet], _Columns | None]] = {
    3: _limit_columns,
    7: _balance_columns,
    8: _share_columns,
    9: lambda sheet: None if sheet.column(SOURCE) is None else _norm_columns(sheet),
    10: lambda sheet: _norm_columns(sheet) if sheet.column(SOURCE) is None else None,
}


def _annex_sheets(sheets: Sequence[Sheet], annexes: Iterable[int] = _COLUMNS_OF) -> dict[int, Sheet]:
    """The first table of each kind. A later annex 8 is for the plant at its norms."""
    found = {annex: next(filter(_COLUMNS_OF[annex], sheets), None) for annex in annexes}
    return {annex: sheet for annex, sheet in found.items() if sheet}


def _entries_of(annex: int, sheet: Sheet, namer: Namer) -> list[Entry]:
    columns = _COLUMNS_OF[annex](sheet) or {}
    if annex == 3:
        return list(_limit_rows(sheet, columns))
    if annex == 8:
        totals = frozenset(place for place, x in columns.items() if x in sheet.columns(_TOTAL_SHARE))
        return [replace(entry, _totals=totals) for entry in _named_rows(sheet, namer, columns)]
    return list((_source_norm_rows if annex == 9 else _named_rows)(sheet, namer, columns))


def _annex_in(annex: int, sheets: Sequence[Sheet], namer: Namer) -> list[Entry]:
    sheet = _annex_sheets(sheets, [annex]).get(annex)
    return _entries_of(annex, sheet, namer) if sheet else []


def limits_in(sheets: Sequence[Sheet]) -> list[Entry]:
    return _annex_in(3, sheets, Namer({}))


def balance_in(sheets: Sequence[Sheet], namer: Namer) -> list[Entry]:
    return _annex_in(7, sheets, namer)


def shares_in(sheets: Sequence[Sheet], namer: Namer) -> list[Entry]:
    return _annex_in(8, sheets, namer)


def source_norms_in(sheets: Sequence[Sheet], namer: Namer) -> list[Entry]:
    return _annex_in(9, sheets, namer)


def plant_norms_in(sheets: Sequence[Sheet], namer: Namer) -> list[Entry]:
    return _annex_in(10, sheets, namer)


def first_year_in(sheets: Sequence[Sheet]) -> int | None:
    texts = (text for sheet in sheets if _norm_columns(sheet) for text in (*sheet.headings, sheet.title))
    return next((int(found[1]) for text in texts if (found := re.search(r"((?:19|20)\d\d)\D{0,3}20\d\d", text))), None)


def background_in(sheets: Sequence[Sheet], namer: Namer) -> dict[str, float]:
    """mg/m³ by code. Article 5's own table, which has the substances as its columns, says nothing of this plant."""
    for sheet in sheets:
        column = sheet.column(MG_M3)
        if column is not None and re.search(BACKGROUND, sheet.title + "|" + sheet.headings[column]):
            entries = _named_rows(sheet, namer, {"value": column})
            if found := {e.code: value.value for e in entries if e.code and (value := e.figures["value"])}:
                return {code: value for code, value in found.items() if "+" not in code}
    return {}


def divisors_in(sheets: Sequence[Sheet], namer: Namer) -> dict[str, float]:
    for sheet in sheets:
        if (column := sheet.column("გამყოფ|divisor|делител")) is not None:
            rows = ((namer.code_of(" ".join(row.filled[:-1])), row.figure(column)) for row in sheet.rows)
            return {code: divisor.value for code, divisor in rows if code and divisor}
    return {}


def states_cut(paragraphs: Sequence[str]) -> bool:
    cut, norm = _CUT, "ნორმ|norm|пдв"
    denial = r"(?<![ა-ჰ])(არ|არასდროს|არასოდეს)(?![ა-ჰ])|\b(no|not|never|не)\b"
    sentences = (sentence for text in paragraphs for sentence in re.split(r"\.\s", text.casefold()))
    return any(re.search(cut, s) and re.search(norm, squeezed(s)) and not re.search(denial, s) for s in sentences)
