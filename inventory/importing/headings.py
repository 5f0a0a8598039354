"""What the columns of annexes 4, 5 and 6 and of a list of receptors are called, in Georgian, English and Russian."""

import re
from functools import lru_cache

from django.utils.translation import gettext_lazy as _

from inventory.glossary import LABELS
from inventory.importing import units
from inventory.importing.tables import Vocabulary, by_patterns
from inventory.importing.unit_spellings import units_in

X, Y = r"(?<![^\W\d])[xхხ]", r"(?<![^\W\d])[yуყ]"
LATITUDE = r"(?:\blat(?:itude)?\b|განედ|широт)"
LONGITUDE = r"(?:\b(?:lon|lng|longitude)\b|\blong\b\.?(?= ?[,(\d]|$)|გრძედ|долгот)"
_SYSTEM = r"(?:gps|utm|wgs[- ]?(?:19)?84|coord\w*|კოორდინატ\w*|координат\w*)"
# Both numbers in one cell.
POSITION = (
    rf"{LATITUDE}.*{LONGITUDE}|{LONGITUDE}.*{LATITUDE}|^(?:geographic(?:al)? |გეოგრაფიული |географические )?"
    rf"{_SYSTEM}(?:\W+{_SYSTEM})*(?:\W+{X}\W+{Y})?(?:\W+[mმм])?\W*$|^{X} ?[,;/] ?{Y}$"
)
OF_WHICH = r"of which|в том числе|მათ შორის"
TOTAL = re.compile(
    r"(სულ|ჯამი?|მთლიანად|sul|jami|(grand |sub)?totals?|sum|whole plant|σ|∑|итого|всего|суммарно|суммарный выброс|"
    rf"в целом|по (цеху|предприятию)|{OF_WHICH})(?!\w)"
)
PER_PIECE = r"\b(per|each|one|a) (source|stack|unit)\b|\b(на|от|с) (один|одну|одного|кажд\w+)\b|\b(თითოეულ|ერთი? წყარო)"
PER_HOUR = r"/(h|hr|hour|ч|час|სთ|საათ\w*)\b|per hour"
_TIME = r"(hours?|time|\bh\b|დრო|საათ|\bსთ|врем|час|\bч/|\bhrs?/)"
_YEAR = r"(y|yr|year|a|г|год|წ|წელ\w*|წლ\w*)"
_NOT_AN_AMOUNT = r"(?<!before )(?<!after )(?<!до )(?<!после )(?<!без )"
_OWNERS = {
    "device": _NOT_AN_AMOUNT + r"(cleaning|очист)|abatement|device|filter|დამჭერ|გამწმენდ|улавл",
    "unit": r"გამოყოფის|выделени|\bunits?\b|equipment",
    "source": r"წყარო|источник|\bист\b|\bиза\b|source|stack",
    "substance": r"ნივთიერ|веществ|\bзв\b|substance|pollutant",
    "receptor": r"receptor|წერტილ|точк|point",
}
# What follows from the other columns, or only counts the rows.
NEEDLESS = r"\b(m?g|м?г|მ?გ)/(n?m|н?м|მ) ?3|concentration|კონცენტრაც|концентрац|п/п"
_PRODUCT = r"(?<!combustion )\bproducts?\b|პროდუქცი|продукци"
_UPTIME = r"availability|uptime|working time, %|უზრუნველყოფ|პროცესის დროის|обеспеченност"


def _symbol(letters: str) -> str:
    """A quantity's letter, alone or before its unit."""
    return rf"^[{letters}]( ?[,(\[]| ?([cmk]?m|[смк]?м|ft|in)$|$)"


_recognise = by_patterns(
    {
        "share": r"share|წილი|\bдол[яи]\b",
        "ignored": NEEDLESS,
        "of the surroundings": r"sea level|\ba\.?s\.?l\b|уровн\w+ моря|ზღვის დონ|(ambient|outdoor)( air)? temp|"
        r"темп\w*\.? (окружающ|наружн)|(გარემოს?|გარე)( ჰაერის)? ტემპერატ",
        "position": POSITION,
        "zone": r"^(utm )?(zone|ზონა|зона)( utm)?$",
        "longitude": rf"{LONGITUDE}(?!\w* ?\d)",
        "latitude": rf"{LATITUDE}(?!\w* ?\d)",
        "x1": rf"({X}|{LONGITUDE}\w*) ?1\b",
        "y1": rf"({Y}|{LATITUDE}\w*) ?1\b",
        "x2": rf"({X}|{LONGITUDE}\w*) ?2\b",
        "y2": rf"({Y}|{LATITUDE}\w*) ?2\b",
        "x": rf"^(\w+ )?{X}\b(?! ?\d)|coord.*{X}\b|коорд.*{X}\b|კოორდ.*{X}\b|easting",
        "y": rf"^(\w+ )?{Y}\b(?! ?\d)|coord.*{Y}\b|коорд.*{Y}\b|კოორდ.*{Y}\b|northing",
        "g_s": r"\b(k?g|к?г|კ?გ|гр|გრ)\.?[/ ](s|sec|с|c|сек|წმ|წამ\w*)\b|\b(kg|кг|კგ)/(h|ч|სთ)|grams? per second",
        "t_year": rf"\b(t|tons?|tonnes?|т|тонн|ტ|ტონა)\.?( per | a | в |[/ ]){_YEAR}\b|\btpy\b"
        r"|(annual|yearly|годов|წლიურ).*[ (][tтტ]\)?$",
        "hours_per_day": rf"{_TIME}.*(day|დღე|сут|день)|(daily|დღიურ).*{_TIME}",
        "hours_per_year": rf"{_TIME}.*(year|წელ|წლ|год)|(annual|yearly|წლიურ).*{_TIME}",
        "flow_m3_s": r"\b[mмმ] ?3[/ ]|flow(?! (speed|velocity))|volume|მოცულობ|ხარჯი|объ?ем|расход",
        "velocity_m_s": r"speed|velocity|სიჩქარ|скорост|\b(m/s|м/с|მ/წმ)\b",
        "height_m": rf"height|სიმაღლ|высот|{_symbol('hн')}",
        "size": r"diam|\bdia\b|(?<!workshop or )section|mouth|^size|"
        rf"დიამეტრ|კვეთ|диаметр|сечени|размер усть|{_symbol('dдø⌀')}",
        "temperature_c": r"\btemp|ტემპერატ|\bтемп|°[cс]|^[tт][ ,(]*[o0°]?[cсkкf]\)?$",
        "width_m": r"width|სიგან|ширин",
        "design_percent": r"design|საპროექტო|проектн",
        "actual_percent": r"actual|ფაქტ|фактич|efficiency|ხარისხ|ეფექტ|степень|эффектив|кпд",
        "workshop": r"workshop|საამქრო|\bცეხ|\bцех|участ",
        "kind": r"\b(kind|type|სახე|სახეობა|ტიპი|тип|вид)\b",
        "code": r"code|კოდ|\bкод",
        "number": r"number(?! of (?!the))|\bno\b|\bnr\b|\bid\b|^n$|ნომერ|номер",
        "count": r"count|quantity|number of|რაოდენობ|რ-ბა|колич|кол-во|число",
        "name": r"name|დასახელებ|სახელ|наименован|назван",
    }
    | _OWNERS
)
_OWNED = {
    "number": {"source": "source", "unit": "unit", "": "number"},
    "name": {
        "source": "source_name",
        "unit": "unit_name",
        "substance": "substance",
        "device": "device",
        "receptor": "name",
        "": "name",
    },
    "count": {"source": "source_count", "unit": "unit_count", "device": "device_count"},
    "code": {"source": "source", "substance": "code", "device": "code", "unit": "code", "": "code"},
}


_BY_DIMENSION = {"mass/time": "g_s", "mass/year": "t_year", "doubtful mass/year": "t_year"}
_OF_THE_UNNAMED = {"length/time": "velocity_m_s", "volume/time": "flow_m3_s", "normal volume/time": "flow_m3_s"}
_UNITS_LIKE_SYMBOLS = {
    **dict.fromkeys(("dm", "дм"), ("height_m", "width_m", "x", "y")),
    "h": ("hours_per_day", "hours_per_year"),
}
# This product's own tables of effective outlets and of neighbours, which are no annex 5.
_OF_THE_DISPERSION = re.compile(r"\bh d w v (δt|t \w+ f m)$")
_SOME_AMOUNT = "?"  # in a unit that will be asked about, such as kilograms a shift
_YEARLY = r"annual|yearly|годов|валов|წლიურ"
_EMISSION = r"emi(ssion|tted)|выброс|გაფრქვე"
_NO_EMISSION = r"factor|удельн|ხვედრით|fuel|топлив|საწვავ|raw material|сырь|ნედლეულ|throughput|производительн|წარმადობ"


@lru_cache(maxsize=4096)
def _by_unit(text: str, is_named: bool) -> str:
    """The field that a heading's unit points to. An amount's outweighs its words: “Mass flow, lb/h”."""
    if not re.search(rf"/|\bper\b|\bв\b|pph|tp[ah]|cf[msh]|{_YEARLY}", text) or re.search(_NO_EMISSION, text):
        return ""
    text = re.sub(rf"((?:{_EMISSION})\w*)/", r"\1, ", text)  # “Emission / kg/h”
    for unit, _start, end in units_in(text):
        if unit.dimension in _BY_DIMENSION:
            return _BY_DIMENSION[unit.dimension]
        if unit.dimension in ("mass", "doubtful mass") and re.search(_YEARLY, text) and not text[end:].strip(")]. "):
            return "t_year"
        if not is_named and unit.dimension in _OF_THE_UNNAMED:
            return _OF_THE_UNNAMED[unit.dimension]
        if not is_named and (unit.dimension == "mass/day" or (unit.dimension == "mass" and text[end:].startswith("/"))):
            return _SOME_AMOUNT
    return _SOME_AMOUNT if not is_named and re.search(rf"({_EMISSION}).*\w\.?/\w", text) else ""


def _with_units(names: list[str], paths: list[list[str]]) -> list[str]:
    found = []
    for name, path in zip(names, paths, strict=True):
        lowest = "".join(path[-1:])
        # Under “Emission, g/s”, NO is a gas.
        is_named = bool(_recognise([[lowest]])[0]) and (lowest != "no" or len(path) == 1)
        by_unit = _by_unit(lowest, is_named) or ("" if is_named else _by_unit(" ".join(path), bool(name)))
        found.append(name if name in ("share", "ignored", "g_s", "t_year") else by_unit or name)
    for x, path in enumerate(paths):
        if found[x] == _SOME_AMOUNT:
            likely = ("t_year",) if re.search(rf"/{_YEAR}\b", " ".join(path)) else AMOUNTS
            found[x] = next((name for name in likely if name not in found), "")
    return found


def _field(name: str, path: list[str]) -> str:
    whole = " ".join(path)
    if whole == "მოწყობილობების რაოდენობა":  # The template once named no owner here.
        return "device_count"
    if name in ("name", "kind", "") and re.search(_PRODUCT, "".join(path[-1:])):
        return "product"
    if re.search(_UPTIME, whole):
        return "actual_uptime_percent" if name == "actual_percent" else "required_uptime_percent"
    if name in _OWNED:
        owners = (owner for text in reversed(path) for owner, pattern in _OWNERS.items() if re.search(pattern, text))
        return _OWNED[name].get(next(owners, ""), "")
    if name in ("x", "y") and re.search(r"(other|second) end|\bend [xy]|მეორე ბოლო|втор\w+ конц|конец", whole):
        return f"{name}2"
    if name in ("x", "y") and re.search(r"(one|first) end|start|ერთი ბოლო|(одн|перв)\w+ конц|начал", whole):
        return f"{name}1"
    if name in ("g_s", "t_year") and re.search(r"before|გაწმენდამდე|до очистки|без очистки", whole):
        return f"{name} before"
    if name == "kind" and re.search(_OWNERS["device"], whole):
        return "device"
    return {"receptor": "name", "ignored": ""}.get(name, name)


def _one_kind_of_place(names: list[str]) -> list[str]:
    """X and Y win over latitude and longitude, and either over a column that holds both numbers."""
    if not {"x", "y"} <= set(names):
        names = [{"longitude": "x", "latitude": "y"}.get(name, name) for name in names]
    whole = [i for i, name in enumerate(names) if name == "position"]
    is_needless = bool({"x", "x1"} & set(names))
    if len(whole) == 2 and whole[1] == whole[0] + 1 and not is_needless:  # One heading over both columns.
        return [*names[: whole[0]], "x", "y", *names[whole[1] + 1 :]]
    return ["" if name == "position" and (is_needless or len(whole) > 2) else name for name in names]


def has_place(fields: set[str]) -> bool:
    return {"x", "y"} <= fields or "position" in fields


def _with_unit_beside_name(path: list[str]) -> list[str]:
    """Under “Height”, dm is no diameter in metres, and under “Hours a year”, h is no height."""
    if (
        len(path) > 1
        and path[-1] in _UNITS_LIKE_SYMBOLS
        and _recognise([path[-2:-1]])[0] in _UNITS_LIKE_SYMBOLS[path[-1]]
    ):
        return [*path[:-2], ", ".join(path[-2:])]
    return path


def _with_device(fields: list[str], names: list[str], paths: list[list[str]]) -> list[str]:
    """In a table of efficiencies, “equipment” or a bare “type” is the cleaning's, and so is a count that follows it."""
    if {"device", "height_m"} & set(fields) or not set(PERCENTS) & set(fields):
        return fields
    for x, path in enumerate(paths):
        is_equipment = names[x] in ("name", "kind") and re.search("მოწყობილობ|оборудован", " ".join(path))
        if fields[x] == "kind" or (is_equipment and fields[x] in ("name", "")):
            count = ["device_count"] * (names[x + 1 : x + 2] == ["count"] and not fields[x + 1])
            return [*fields[:x], "device", *count, *fields[x + 1 + len(count) :]]
    return fields


def recognise(paths: list[list[str]]) -> list[str]:
    if _OF_THE_DISPERSION.search(" ".join(text for path in paths for text in path[-1:])):
        return [""] * len(paths)
    paths = [*map(_with_unit_beside_name, paths)]
    names = _one_kind_of_place(_with_units(_recognise(paths), paths))
    fields = _with_device([_field(name, path) for name, path in zip(names, paths, strict=True)], names, paths)
    # გ/წ can be a second's or a year's. Beside a column of tonnes a year it is the former.
    if "t_year" in fields and "g_s" not in fields:
        fields = ["g_s" if re.search(r"\bგ/წ\b", " ".join(p)) else f for f, p in zip(fields, paths, strict=True)]
    renamed = {}
    if "height_m" in fields and ({"g_s", "t_year", "size"} & set(fields)):
        renamed = {"name": "source_name"} | ({} if "source" in fields else {"number": "source"})
    elif "height_m" not in fields:
        renamed = {"g_s before": "g_s", "t_year before": "t_year"}
    if _names_sources(fields):
        renamed["name"] = "source_name"
    return [name if name in (*FIELDS, "share") else "" for name in (renamed.get(found, found) for found in fields)]


def _names_sources(fields: list[str]) -> bool:
    """Whether a bare “Name” is a source's: it follows the source's number, or the table has nothing else to name."""
    if "source" not in fields or "source_name" in fields or fields.count("name") != 1:
        return False
    return fields.index("name") == fields.index("source") + 1 or not {"code", "substance", "unit"} & set(fields)


def kind_of(fields: set[str], is_lenient: bool) -> str:
    """Strictly at first: a dossier holds other tables with sources, heights and coordinates."""
    has_substance = bool(fields & {"code", "substance"})
    if "source" in fields:
        if "height_m" in fields and (
            is_lenient or fields & {"x", "x1", "position", "size", "velocity_m_s", "flow_m3_s"}
        ):
            return "5"
        if has_substance and fields & {"design_percent", "actual_percent"}:
            return "6"
        if has_substance and "t_year" in fields and fields & {"unit", "unit_name"}:
            return "4"
        has_amount = has_substance and fields & {*AMOUNTS}
        is_patch = (has_place(fields) or fields & _PATCHING_A_SOURCE) and "share" not in fields
        return "5" if is_lenient and (has_amount or is_patch) else ""
    return "receptors" if "name" in fields and has_place(fields) and not fields & {"share", "g_s"} else ""


FIELDS = {
    "source": _("Emission source's number"),
    "source_name": _("Emission source's name"),
    "source_count": _("Count of sources"),
    "height_m": LABELS["height_m"],
    "size": _("Diameter or size of the section, m"),
    **{name: LABELS[name] for name in ("velocity_m_s", "flow_m3_s", "temperature_c")},
    "code": LABELS["substance"],
    "substance": _("Name of the harmful substance"),
    "g_s": _("g/s"),
    "t_year": _("t/year"),
    **{"x": "X", "y": "Y", "x1": "X₁", "y1": "Y₁", "x2": "X₂", "y2": "Y₂"},
    "position": _("Both coordinates"),
    "zone": LABELS["zone"],
    "unit": _("Generating unit's number"),
    "unit_name": _("Name of the generating unit"),
    "unit_count": _("Count of units"),
    "device_count": _("Count of devices"),
    **{name: LABELS[name] for name in ("width_m", "workshop", "hours_per_day", "hours_per_year")},
    **{name: LABELS[name] for name in ("device", "design_percent", "actual_percent")},
    **{name: LABELS[name] for name in ("product", "required_uptime_percent", "actual_uptime_percent")},
    "name": _("Receptor's name"),
    "kind": _("Receptor's kind"),
}
FORMS = {
    "4": "workshop source source_name source_count unit unit_name unit_count "
    "hours_per_day hours_per_year substance code t_year",
    "5": "source height_m size velocity_m_s flow_m3_s temperature_c code g_s t_year x y x1 y1 x2 y2",
    "6": "unit source code device device_count - - design_percent actual_percent",
}
AMOUNTS = ("g_s", "t_year")
PERCENTS = ("design_percent", "actual_percent")
UPTIMES = ("required_uptime_percent", "actual_uptime_percent")
# An inventory report's forms 1 to 3 are these annexes, with three more columns.
_INVENTORY_FORMS = {
    "4": FORMS["4"].replace("substance", "product substance"),
    "5": FORMS["5"],
    "6": " ".join([FORMS["6"], *UPTIMES]),
}
OUTLET_FIELDS = {"height_m", "size", "velocity_m_s", "flow_m3_s", "temperature_c", "width_m"}
_HOURS = {"hours_per_day", "hours_per_year"}
# With its number, any of these makes a table that changes a source.
_PATCHING_A_SOURCE = {*OUTLET_FIELDS, *_HOURS, "x1", "source_name", "source_count"}
_OF_A_ROW = {"source", "source_name", "source_count", "code", "substance"}
_OF_A_PLACE = {"x", "y", "position", "zone"}
# By the kind of table.
FIELDS_READ = {
    "4": {*_OF_A_ROW, *AMOUNTS, *_INVENTORY_FORMS["4"].split()},
    "5": {*_OF_A_ROW, *_OF_A_PLACE, *OUTLET_FIELDS, *_HOURS, *FORMS["5"].split()},
    "6": {*_OF_A_ROW, "unit", "device", "device_count", *PERCENTS, *UPTIMES},
    "receptors": {"name", "kind", "height_m", *_OF_A_PLACE},
}
QUANTITIES = {
    **dict.fromkeys(("height_m", "size", "width_m"), units.LENGTH),
    **dict.fromkeys(("x", "y", "x1", "y1", "x2", "y2", "position"), units.COORDINATE),
    **dict.fromkeys(("design_percent", "actual_percent"), units.PERCENT),
    "velocity_m_s": units.SPEED,
    "flow_m3_s": units.FLOW,
    "temperature_c": units.TEMPERATURE,
    "g_s": units.MASS_RATE,
    "t_year": units.YEARLY_MASS,
    "hours_per_day": units.DAILY_HOURS,
    "hours_per_year": units.YEARLY_HOURS,
}
_NUMBERED = dict.fromkeys([*FORMS.values(), *_INVENTORY_FORMS.values()])
ANNEXES = Vocabulary(
    FIELDS, recognise, kind_of, [[name.strip("-") for name in form.split()] for form in _NUMBERED], QUANTITIES
)
