"""Annexes 1 and 2, which are lists of names and values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from inventory import earth
from inventory.document import Utm
from inventory.geography.surroundings import region_distances_km
from inventory.importing.grid import Grid, text_of
from inventory.values import is_blank
from review.outside.sheets import figure_in, squeezed

# In this order: the first that fits a row's name takes it.
_ENTERPRISE = {
    "settlement_distance_m": "მანძილ|distance|расстояни",
    "identification_code": "საიდენტიფიკაციო|identification|идентификац",
    "utm": "gps|utm|კოორდინატ|coordinates|координат",
    "actual_address": "ფაქტი?ი?ური|ფაქტობრივ|^actual|фактическ",
    "legal_address": "იურიდიულ|^legal|юридическ",
    "days_per_year": "დღეებ|დღეთა|workingdays|рабочихдней",
    "hours_per_day": "საათებ|საათთა|workinghours|рабочихчасов",
    "head_name": "გვარი|surname|фамилия",
    "phone": "ტელეფონ|phone|телефон",
    "email": "ფოსტა|email|почта",
    "activity": "საქმიანობისსახე|economicactivity|виддеятельности|экономическ",
    "products": "პროდუქცი|products|продукци",
    "capacity": "წარმადობ|სიმძლავრ|capacity|мощность|производительность",
    "raw_materials": "ნედლეულ|rawmaterial|сырь",
    "fuel": "საწვავ|fuel|топлив",
    "name": "(ობიექტის|საწარმოს)დასახელება|nameofthe(facility|enterprise)|наименование(объекта|предприятия)",
}
_CLIMATE = {
    "stratification": "სტრატიფიკაცი|stratification|стратификаци",
    "relief": "რელიეფ|relief|рельеф",
    "hottest_month_c": "ცხელითვ|hottest|жарк",
    "coldest_month_c": "ცივითვ|coldest|холодн",
    "wind_95_m_s": r"(ქარისსიჩქარ|windspeed|скоростьветра).*(5%|5პროც|5percent|5проц)",
    "calm_percent": "შტილ|calm|штиль",
    "NE": r"ჩრდილო\w?აღმოსავლ|northeast|северовосто",
    "NW": r"ჩრდილო\w?დასავლ|northwest|северозапад",
    "SE": r"სამხრეთ\w?აღმოსავლ|southeast|юговосто",
    "SW": r"სამხრეთ\w?დასავლ|southwest|югозапад",
    "N": "^(ჩრდილოეთ|north|север)",
    "E": "^(აღმოსავლეთ|east|восто)",
    "S": "^(სამხრეთ|south|юг|южн)",
    "W": "^(დასავლეთ|west|запад)",
}
# A table must have one of these to be the annex.
_OF_THE_ENTERPRISE = ("name", "identification_code", "settlement_distance_m")
_OF_THE_CLIMATE = ("stratification", "wind_95_m_s")
SIDES = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
NUMBERS = ("settlement_distance_m", "days_per_year", "hours_per_day")
LEAST_ENTRIES = 2
_NUMBER = r"[-−]?\d{1,3}(?:\s\d{3})+(?:[.,]\d+)?|[-−]?\d+(?:[.,]\d+)?"
# A digit beside a letter that looks like one, or beside the mark of a lost character: 2OO, l80.
_GARBLED = r"\d[OoОоlI|#?□\ufffd]|[OoОоlI|#?□\ufffd]\d"


class _Value(NamedTuple):
    text: str
    grid: Grid
    y: int
    x: int


def enterprise_in(grids: Sequence[Grid]) -> tuple[dict[str, Any], list[str]]:
    """Annex 1's fields, and the names of those whose text was not understood."""
    texts = {name: value.text for name, value in _entries(grids, _ENTERPRISE, _OF_THE_ENTERPRISE)[0].items()}
    values: dict[str, Any] = dict(texts)
    values |= {name: _number(texts[name]) for name in NUMBERS if name in texts}
    if values.get("settlement_distance_m") and re.search(r"კმ|km|км", texts["settlement_distance_m"]):
        values["settlement_distance_m"] = round(values["settlement_distance_m"] * 1000, 6)
    if "utm" in texts:
        values["utm"] = _origin(texts["utm"])
    return _understood(values)


def climate_in(grids: Sequence[Grid]) -> tuple[dict[str, Any], list[str]]:
    found = _entries(grids, _CLIMATE, _OF_THE_CLIMATE)[0]
    values, unread = _understood({name: _number(value.text) for name, value in found.items()})
    rose = {side: values.pop(side) for side in SIDES if side in values}
    return values | ({"wind_rose_percent": rose} if rose else {}), unread


def _understood(values: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    return {n: v for n, v in values.items() if v is not None}, [n for n, v in values.items() if v is None]


def _annex_grids(grids: Sequence[Grid]) -> dict[int, list[Grid]]:
    return {1: _entries(grids, _ENTERPRISE, _OF_THE_ENTERPRISE)[1], 2: _entries(grids, _CLIMATE, _OF_THE_CLIMATE)[1]}


def _values_in(grids: Sequence[Grid]) -> dict[str, _Value]:
    return _entries(grids, _ENTERPRISE, _OF_THE_ENTERPRISE)[0] | _entries(grids, _CLIMATE, _OF_THE_CLIMATE)[0]


def _entries(
    grids: Sequence[Grid], patterns: Mapping[str, str], needs: Sequence[str]
) -> tuple[dict[str, _Value], list[Grid]]:
    """From the first table that has one of `needs`, and from the pieces of it that follow. Also those tables."""
    found: dict[str, _Value] = {}
    pieces = []
    for grid in grids:
        own = dict(reversed(list(_pairs(grid, patterns))))
        is_piece = bool(found) and not grid.titles and not own.keys() & found.keys()
        if is_piece or (not found and len(own) >= LEAST_ENTRIES and own.keys() & set(needs)):
            found |= own
            pieces += [grid] if own else []
        elif found:
            break
    return {name: value for name, value in found.items() if not is_blank(value.text)}, pieces


def _pairs(grid: Grid, patterns: Mapping[str, str]) -> Iterator[tuple[str, _Value]]:
    for y, row in enumerate(grid.rows):
        texts = {x: text for x, text in enumerate(map(text_of, row)) if text}
        if len(texts) in (2, 3) and y not in grid.unseen_rows:
            for name, value in _split(*list(texts.values())[-2:]):
                if key := next((key for key, found in patterns.items() if re.search(found, squeezed(name))), None):
                    yield key, _Value(" ".join(value.split()), grid, y, max(texts))


def _split(name: str, value: str) -> list[tuple[str, str]]:
    """One row may hold several entries, a line each, under a line that names them all."""
    names, values = ([line for line in text.split("\n") if line.strip()] for text in (name, value))
    if 1 < len(values) <= len(names) <= len(values) + 1 and (len(names) > len(values) or len(values) > 2):
        return list(zip(names[-len(values) :], values, strict=True))
    return [(name, value)]


def _number(text: str) -> float | None:
    """Its one number. Of “8-16” or “1,200 m” nobody knows the meaning."""
    bare = re.sub(r"\^?[0o°]\s*[CС]$|(?<=\d)\s*[-–]\s*(?=\d)", " ", text)
    numbers = [] if re.search(_GARBLED, bare) else re.findall(_NUMBER, bare)
    is_grouped = re.search(r"(?<![\d.,])[1-9]\d?[.,]\d{3}\s*[მmм]\b", text)
    figure = figure_in(numbers[0]) if len(numbers) == 1 and not is_grouped else None
    return figure.value if figure else None


def _origin(text: str) -> Utm | None:
    """Dossiers seldom name the zone. Only one of the two puts a place in Georgia."""
    numbers = [float(found.replace(",", ".")) for found in re.findall(r"\d{6,7}(?:[.,]\d+)?", text)]
    eastings, northings = [n for n in numbers if n < 1e6], [n for n in numbers if n >= 1e6]
    if not (eastings and northings):
        return None
    named = re.search(r"(?<![\d.,])(3[78])(?![\d.,])", text)
    origins = [Utm(zone=zone, easting=eastings[0], northing=northings[0]) for zone in (38, 37)]
    origins = [
        origin for origin in origins if earth.is_complete(origin) and (not named or origin.zone == int(named[1]))
    ]
    return min(origins, key=lambda origin: min(region_distances_km(*earth.on_earth(origin)).values()), default=None)
