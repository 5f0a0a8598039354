"""The one reader of the unit in a heading or a cell.

A `Vocabulary` declares what each of its fields measures, and `Line.number` then gives the product's unit:

    WORDS = Vocabulary(titles, recognise, kind_of, quantities={"wind_m_s": SPEED, "cloud_tenths": CLOUD})
    line.number("wind_m_s")  # m/s, under "Wind, knots", "wind_kmh" or "sknt", or from a cell "12 mph"

- A cell's unit wins over its heading's. With neither, the number is in the product's unit.
- A unit that is not understood, or that measures something else, is the question `t1.wind_m_s.unit`.
- Each conversion goes to `Notes.conversions`, and a heading's other unknown words to `Notes.unknown_words`.
- Where a layout fixes a unit that its heading does not name: `table.units["wind_m_s"] = SPEED.unit("0.1 m/s")`.
- Outside a table: `SPEED.converted(12, SPEED.unit("knots"))`.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from inventory.importing.unit_spellings import POUND_KG, Unit, multiple_at, tidied, unit_at, units_in

# What an answer can name, and the reader never takes for granted.
_ANSWERS = {"short-tons": Unit("mass", 2000 * POUND_KG, text="short tons")} | {
    f"{mass}/day": Unit("mass/time", kg / 86_400) for mass, kg in (("g", 1e-3), ("kg", 1), ("t", 1e3))
}
_NAMES: dict[str, StrOrPromise] = {
    "m": _("m"),
    "cm": _("cm"),
    "mm": _("mm"),
    "km": _("km"),
    "ft": _("feet"),
    "in": _("inches"),
    "s": _("s"),
    "min": _("min"),
    "h": _("h"),
    "day": _("day (24 hours)"),
    "year": _("year"),
    "knots": _("knots"),
    "mph": _("miles an hour"),
    "m3": _("m³"),
    "Nm3": _("normal m³ (at 0 °C)"),
    "l": _("litres"),
    "ug": _("µg"),
    "mg": _("mg"),
    "g": _("g"),
    "kg": _("kg"),
    "t": _("t"),
    "lb": _("pounds"),
    "short-tons": _("short tons (907 kg)"),
    "1000t": _("thousand t"),
    "C": "°C",
    "F": "°F",
    "percent": "%",
    "fraction": _("fraction of one"),
    "degrees": _("degrees"),
    "radians": _("radians"),
    "tenths": _("tenths"),
    "oktas": _("oktas"),
}


@dataclass(frozen=True)
class Quantity:
    dimensions: tuple[str, ...]
    spellings: tuple[str, ...]  # what a question offers, the product's own unit first
    symbols: str = ""  # a pattern of what stands in a unit's place in its headings, and is no unit

    @property
    def choices(self) -> dict[str, str]:
        return {key: "/".join(str(_NAMES.get(part, part)) for part in key.split("/")) for key in self.spellings}

    @property
    def own_name(self) -> str:
        return self.choices[self.spellings[0]]

    @cached_property
    def _own(self) -> Unit:
        return self.unit(self.spellings[0])

    def fits(self, unit: Unit) -> bool:
        return unit.dimension in self.dimensions

    def unit(self, spelling: str) -> Unit:
        unit = _ANSWERS.get(spelling) or unit_of(spelling)
        if unit is None or not self.fits(unit):
            raise ValueError(spelling)
        return unit

    def converted(self, value: float, unit: Unit) -> float:
        """In the product's unit. A normal volume stays normal."""
        own = self._own
        # Tenths alone are tenths of the product's unit, unless they are tenths of the sky.
        factor = (
            unit.factor if unit.dimension == "tenths" and "sky" not in self.dimensions else unit.factor / own.factor
        )
        if abs(factor - 1) < 1e-12 and not unit.offset:
            return value
        return round(value * factor + unit.offset, 9) if unit.offset else float(f"{value * factor:.12g}")

    def is_own(self, unit: Unit) -> bool:
        return self.converted(1.0, unit) == 1 and not unit.is_normal


LENGTH = Quantity(("length",), ("m", "cm", "mm", "km", "ft", "in"), r"[hнdдlbwzø⌀]|[aа] ?[×xх*] ?[bвб]")
COORDINATE = Quantity(
    ("length", "degree"),
    ("m", "km", "ft", "degrees"),
    r"[xyхуხყen]|(?:utm|wgs|epsg|gps|zone|зона|ზონა)[ :-]*\d*[nt]?|3[78] ?[nt]?|dd|dms|(?:east|north|lat|lon|lng|local"
    r"|decimal|start|end|cent[er]|[вс]\. ?[дш]|широт|долгот|начал|кон[ец]|центр|განედ|გრძედ|ბოლო|ცენტრ)\w*",
)
SPEED = Quantity(("length/time", "tenths"), ("m/s", "km/h", "knots", "mph", "ft/s"), r"[vwuω][o0]?|ff|ws")
FLOW = Quantity(
    ("volume/time", "normal volume/time"), ("m3/s", "m3/min", "m3/h", "Nm3/s", "Nm3/h", "l/s", "ft3/min"), r"[vql]"
)
TEMPERATURE = Quantity(("temperature", "degree", "tenths"), ("C", "K", "F"), r"[tт][гgs]?")
MASS_RATE = Quantity(
    ("mass/time",), ("g/s", "mg/s", "kg/s", "g/h", "kg/h", "t/h", "lb/h", "g/day", "kg/day", "t/day"), r"[mмq]"
)
YEARLY_MASS = Quantity(("mass/year", "mass"), ("t/year", "kg/year", "1000t", "lb/year", "short-tons"), r"[mмqg]")
_PERIOD = r"[tт]|day|daily|year\w*|сут\w*|день|год\w*|დღ\w*|ღამ\w*|წელ\w*|წლ\w*"
DAILY_HOURS = Quantity(("time", "time/day"), ("h", "min"), _PERIOD)
YEARLY_HOURS = Quantity(("time", "time/year"), ("h", "min"), _PERIOD)
PERCENT = Quantity(("share",), ("percent", "fraction"), r"[ηkкe]")
ANGLE = Quantity(("degree", "angle"), ("degrees", "radians"), r"dd|wd|from|true|north|0 ?- ?360")
CLOUD = Quantity(("tenths", "sky", "share"), ("tenths", "oktas", "percent", "fraction"), r"n|cover|общая")
CONCENTRATION = Quantity(("mass/volume",), ("ug/m3", "mg/m3", "g/m3"), r"[cс]")

# Words that say nothing of a column's unit.
_PLAIN = re.compile(
    r"of|the|at|in|an?|or|and|per|for|to|by|on|max(?:imum|imal)?|mean|average|avg|total|annual|yearly|actual|design|"
    r"above|ground|level|agl|inner|inside|internal|gas\w*|air|mixture|exit|outlet|stack|source\w*|emi(?:ssion|tted)\w*|"
    r"permitted|existing|current|пдв|мощност\w*|размер\w*|ზდგ|ში|"
    r"amount|harmful|released|exhaust|flue|nominal|equivalent|effective|mouth|rate|param\w*|value|measured|operating|working|time|point|linear|line|its|length|before|after|cleaning|optional|"
    r"в|на|из|и|или|по|для|при|от|до|макс\w*|средн\w*|разов\w*|валов\w*|годов\w*|всего|факт\w*|внутр\w*|газ\w*|гвс|"
    r"количеств\w*|загрязн\w*|вредн\w*|эквив\w*|номин\w*|пылегаз\w*|смес\w*|выход\w*|линейн\w*|его|длина|усть\w*|труб\w*|источник\w*|выброс\w*|парамет\w*|работ\w*|врем\w*|возд\w*|очистк\w*|после|"
    r"ან|და|მაქს\w*|საშ\w*|ჯამ\w*|წლიურ\w*|სულ|ფაქტ\w*|აირ\w*|ჰაერ\w*|ნარევ\w*|მილის|წყარო\w*|გაფრქვე\w*|პარამეტრ\w*|"
    r"მავნე|ნივთიერ\w*|მუშაობ\w*|დრო|ზომა|ხაზ\w*|მისი|სიგრძე|გამოს\w*|ადგილ\w*|სიმძლავრ\w*|გაწმენდ\w*|რაოდენობ\w*"
)
# Words that may stand in a unit's place and are none. The preview still lists them.
_REMARK = re.compile(
    r"plan(?:ned)?|proposed|projected|approx\w*|estimated|calculated|assumed|typical|new|old|future|revised|top|tip|"
    r"plant|site|grid|map|system|surface|from|проект\w*|план\w*|расчетн\w*|расчётн\w*|прибл\w*|сущ\w*|завод\w*|"
    r"систем\w*|карт\w*|схем\w*|уровн\w*|земл\w*|поверхн\w*|над|საპროექტო|დაგეგმ\w*|საანგარიშო|მიახლ\w*|არსებულ\w*|"
    r"მიწის|ზედაპირ\w*|დონ\w*|საწარმო\w*|სისტემ\w*|შიდა"
)
_JOINED = re.compile(
    r"\b(\w+?)(mm|cm|km|ft|мм|см|მმ|სმ|kmh|kph|mph|knt|kts?|mps)\b|\b(te?mp|t)([o0]?[cсfk])\b|\b([hd])(m)\b"
)
_WITH_UNIT = re.compile(
    r"(.*?[\d⁰¹²³⁴-⁹][.,]?) ?"
    r"([\^⁰][0oо]? ?[CСKКF]|(?![eEеЕ] ?[-+−–]?\d|[xXхХ] ?\d)(?:[^\W\d⁰¹²³⁴-⁹]|[°%‰˚'\"′″]).*)"
)
_LEVEL = re.compile(r"(?<![\d.,^/-])\d+ ?(?:[mмმ]|met(?:re|er)s?)\b(?! ?[/3]| s\b)(?:-ზე)?")
_AT_NORMAL = re.compile(
    r"\bн\. ?у\b|normal cond|норм\w*\.? усл|ნორმ\w*\.? პირობ|\bntp\b|\([nн]\)|(?<![\d.,])0 ?° ?[cс]"
)
_AT_OTHER = re.compile(r"\bst[dp]\b|standard|станд|სტანდ|\bdry\b|\bсух|მშრალ|[1-9]\d ?° ?[cсf]")
# “Normal” alone may be said of the plant's work.
_MAY_BE_NORMAL = re.compile(r"\bnormal|нормальн|приведенн|ნორმალურ")


@dataclass(frozen=True)
class Heading:
    """What a column's heading says of its numbers."""

    unit: Unit | None = None
    unclear: str = ""  # what stands for a unit, and is not one of this quantity
    unknown_words: tuple[str, ...] = ()


@lru_cache(maxsize=1024)
def unit_of(text: str) -> Unit | None:
    """The unit that is the whole text."""
    text = tidied(text[:80]).strip("()[]. ")
    found = unit_at(text, 0)
    return found[0] if found and found[1] == len(text) else None


def split_cell(text: str) -> tuple[str, str]:
    """A cell's number, and the words or signs after it."""
    if len(text) > 80:
        return text, ""
    found = _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def read_heading(path: Sequence[str], quantity: Quantity, is_name: Callable[[str], bool]) -> Heading:
    """From a column's headings, top first. The lowest unit counts. `is_name` tells words that name a column."""
    texts = [_parted(tidied(text), quantity, is_name) for text in path]
    named_at = max((i for i, text in enumerate(texts) if is_name(text)), default=0)
    cells = [_read_cell(text, quantity, is_name, is_unit_row=i > named_at) for i, text in enumerate(texts)]
    has_own_unit = any(cell.unit for cell in cells[named_at:])
    unit, unclear, words = None, list[str](), list[str]()
    for i, cell in reversed(list(enumerate(cells))):
        if i > named_at and has_own_unit and not cell.unit and _is_mere_words(cell.unclear):
            cell = replace(cell, unclear="")  # “Planned” or “NO2” under “Emission, g/s”
        # A heading above the column's name is shared with columns that measure other things.
        is_own = i >= named_at
        if cell.unclear and (_has_multiple(cell.unclear) or (unit is None and (is_own or cell.unit))):
            unclear.append(cell.unclear)
        unit = unit or cell.unit
        words += cell.unknown_words if is_own else ()
    whole = " ".join(texts)
    if quantity is FLOW and _AT_OTHER.search(whole):
        unclear.append(texts[-1])
    elif quantity is FLOW and _AT_NORMAL.search(whole):
        unit = replace(unit or FLOW.unit("m3/s"), dimension="normal volume/time")
    elif quantity is FLOW and _MAY_BE_NORMAL.search(whole) and not (unit and unit.is_normal):
        unclear.append(texts[-1])
    return Heading(None if unclear else unit, next(iter(unclear), ""), tuple(dict.fromkeys(words)))


def _parted(text: str, quantity: Quantity, is_name: Callable[[str], bool]) -> str:
    """With a space before a unit that is joined to the name, and without the level that a reading is taken at."""

    def apart(found: re.Match[str]) -> str:
        name, unit = filter(None, found.groups())
        return (
            f"{name} {unit}"
            if unit_of(found[0]) is None and (len(name) == 1 or found[3] or is_name(name))
            else found[0]
        )

    def before_slash(found: re.Match[str]) -> str:
        is_division = unit_of(found[1]) or not (is_name(found[1]) or len(found[1]) == 1)
        return f"{found[1]}, " if not is_division and unit_at(found.string, found.end()) else found[0]

    text = re.sub(r"(?<![\w/])([^\W\d]+) ?/ ?", before_slash, _JOINED.sub(apart, text))
    return text if "length" in quantity.dimensions else _LEVEL.sub("", text).strip()


def _is_mere_words(text: str) -> bool:
    return not ("/" in text or _has_multiple(text) or any(units_in(text)))


def _has_multiple(text: str) -> bool:
    return any(multiple_at(text, word.start()) for word in re.finditer(r"(?<![\w.,])\S|[×·*]", text))


def _read_cell(text: str, quantity: Quantity, is_name: Callable[[str], bool], is_unit_row: bool) -> Heading:
    units, doubts, unclear, words = list[Unit](), list[str](), list[str](), list[str]()
    for i, part in enumerate(re.split(r"[()\[\];:]|(?<!\d),|,(?!\d)", text)):
        part, is_slot = part.strip(), i > 0 or is_unit_row
        found = [fit for fit in units_in(part) if _is_meant(fit, part, quantity, is_slot)]
        fitting = [fit for fit in found if quantity.fits(fit[0])]
        rest = part
        for _unit, start, end in found:
            rest = rest[:start] + " " * (end - start) + rest[end:]
        unknown = _unknown_words(rest, quantity, is_name)
        units += [unit for unit, _start, _end in fitting]
        words += unknown
        is_missed = any((unit := unit_of(word)) and quantity.fits(unit) for word in unknown if len(word) > 1)
        may_be_unit = is_slot and not all(map(_REMARK.fullmatch, unknown))
        if (
            is_missed
            or _has_multiple(rest)
            or any(_is_qualified(rest, start, end, unknown, is_slot) for _u, start, end in fitting)
        ):
            unclear.append(part)
        elif not fitting and (found or (may_be_unit and (len(rest.split()) < 3 or "/" in rest))):
            doubts.append(part)
        elif not fitting and (rate := _unknown_rate(part, unknown)):
            doubts.append(rate)
    # “Degrees” and “hours” also stand in names, beside the unit.
    units = [unit for unit in units if unit.dimension != "degree"] or units
    units = [unit for unit in units if not re.fullmatch(r"hours|час\w+|საათ\w+", unit.text)] or units
    if len({(quantity.converted(1.0, unit), unit.is_normal) for unit in units}) > 1:
        unclear.append(", ".join(unit.text for unit in units))
    return Heading(next(iter(units), None), next(iter(unclear or ([] if units else doubts)), ""), tuple(words))


def _unknown_rate(part: str, unknown: list[str]) -> str:
    """“Quintals/year” is a unit, even with no comma or bracket before it."""
    rates = re.finditer(r"(\w+)\.? ?/ ?(?=(\w+))", part)
    return next((f"{r[1]}/{r[2]}" for r in rates if r[1] in unknown and unit_of(f"g/{r[2]}")), "")


def _is_meant(fit: tuple[Unit, int, int], part: str, quantity: Quantity, is_slot: bool) -> bool:
    """Short units are also symbols and words: H is a height, and “с” is “with”."""
    unit, _start, end = fit
    is_last = not part[end:].strip(".* ")
    if quantity.fits(unit) and (is_slot or part != unit.text or not re.fullmatch(quantity.symbols, part)):
        return is_slot or is_last or len(unit.text) > 1 or not unit.text.isalpha() or part[end] == "/"
    if re.fullmatch(quantity.symbols, unit.text):
        return False
    return is_slot or "/" in unit.text or (is_last and len(unit.text) > 1)


def _is_qualified(rest: str, start: int, end: int, unknown: list[str], is_slot: bool) -> bool:
    """“Conventional t”, “t/quarter” and “m²” are not tonnes and metres."""
    before = re.search(r"(\w+)\.? ?$", rest[:start])
    is_preceded = bool(before and (before[1].isdecimal() or (is_slot and before[1] in unknown)))
    divisor = re.match(r"\.? ?(?:/|per |в |за ) ?(\w+)", rest[end:])
    return (
        is_preceded
        or bool(divisor and divisor[1] in unknown)
        or bool(re.match(r"\w| ?/|[·*]\W*\w|[·* .]+2", rest[end:]))
    )


def _unknown_words(text: str, quantity: Quantity, is_name: Callable[[str], bool]) -> list[str]:
    text = re.sub(rf"(?<!\w)(?:{quantity.symbols})[ ]?\d?(?!\w)", " ", text)
    words = re.findall(r"[^\W\d]\w*", text)
    return [word for word in words if not (_PLAIN.fullmatch(word) or is_name(word))]
