"""How units are spelled in English, Russian and Georgian, and what each is worth in SI."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace

FOOT_M, POUND_KG, MILE_M = 0.3048, 0.45359237, 1609.344
ZERO_C_K = 273.15


@dataclass(frozen=True)
class Unit:
    """A value in it, times `factor` plus `offset`, is in SI: or in °C, degrees of arc, or a fraction."""

    dimension: str
    factor: float = 1.0
    offset: float = 0.0
    text: str = ""  # as it was written

    @property
    def is_normal(self) -> bool:
        """A volume of gas at 0 °C, which is less than it takes in the stack."""
        return self.dimension.startswith("normal")


_SIZES: dict[str, dict[str, float]] = {
    "length": {
        r"mm|мм|მმ|millimet\w+|миллиметр\w*|მილიმეტრ\w*": 1e-3,
        r"cm|см|სმ|centimet\w+|сантиметр\w*|სანტიმეტრ\w*": 1e-2,
        r"dm|дм|დმ|decimet\w+|дециметр\w*|დეციმეტრ\w*": 0.1,
        r"km|км|კმ|kilomet\w+|километр\w*|კილომეტრ\w*": 1e3,
        r"m|м|მ|met(?:re|er)s?|метр\w*|მეტრ\w*": 1,
        r"ft|feet|foot|фут\w*|ფუტ\w*|'": FOOT_M,
        r"inch(?:es)?|in(?!\.? ?[\w°%])|дюйм\w*|დუიმ\w*|\"": 0.0254,
        r"yd|yards?|ярд\w*|იარდ\w*": 0.9144,
        r"mi|miles?|мил[ьяи]|მილი": MILE_M,
    },
    "mass": {
        r"[uμ]g|mcg|мкг|მკგ|microgram\w*|микрограмм\w*|მიკროგრამ\w*": 1e-9,
        r"ng|нг|ნგ": 1e-12,
        r"mg|мг|მგ|milligram\w*|миллиграмм\w*|მილიგრამ\w*": 1e-6,
        r"kg|кг|კგ|kilogram\w*|килограмм\w*|კილოგრამ\w*": 1,
        r"g|gr?ms?|г|гр|გ|გრ|gram(?:me)?s?|грамм\w*|გრამ\w*": 1e-3,
        r"(?:metric )?(?:t|tons?|tonnes?)|т|тн|тонн\w*|ტ|ტნ|ტონ\w*": 1e3,
        r"kt(?= ?/)|кт|კტ|kiloton\w*|килотонн\w*|კილოტონ\w*": 1e6,
        r"lbs?|pounds?|фунт\w*|ფუნტ\w*": POUND_KG,
    },
    "doubtful mass": {r"(?:short|long|us|imperial)[ -]tons?|коротк\w+ тонн\w*|მოკლე ტონ\w*": 1},
    "volume": {
        r"l|л|ლ|lit(?:re|er)s?|литр\w*|ლიტრ\w*": 1e-3,
        r"a?cf|acft": FOOT_M**3,
        r"am3|cbm|кубометр\w*": 1,
    },
    "normal volume": {r"(?:n|н|ნ|norm(?:al)?|норм|ნორმ)\.? ?[mмმ] ?3|[mмმ]3 ?[nн]": 1},
    "standard volume": {r"(?:s|ds|st|std|ст|станд|სტ)\.? ?[mмმ]3|d?scf[mh]?": 1},
    "time": {
        r"h|hrs?|hours?|ч|час(?:а|ов|ы|ах)?|სთ|საათ\w*": 3600,
        r"min(?:ute)?s?|мин(?:ут\w*)?|წთ|წუთ\w*": 60,
        r"s|sec(?:ond)?s?|сек(?:унд\w*)?|წმ|წამ\w*": 1,
    },
    "days": {r"days|дн(?:ей|и)?|суток|shifts|смен": 1},
    "length/time": {
        r"km ?p?h|kmhr|kph|кмч": 1 / 3.6,
        r"k(?:n|t|ts|nt|nots?)|уз(?:ел|л\w+)?|კვანძ\w*": 1852 / 3600,
        r"mp/?h": MILE_M / 3600,
        r"mps|ms(?:-1)?": 1,
        r"fps": FOOT_M,
        r"fpm": FOOT_M / 60,
    },
    "volume/time": {r"a?cfm": FOOT_M**3 / 60, r"a?cfs": FOOT_M**3, r"a?cfh": FOOT_M**3 / 3600, r"cmh": 1 / 3600},
    "mass/year": {r"tp[ya]": 1e3},
    "mass/time": {r"pph": POUND_KG / 3600, r"tph": 1e3 / 3600},
    "mass/volume": {r"[uμ]gm-?3": 1e-9, r"mgm-?3": 1e-6},
    "degree": {r"°|deg(?:rees?)?|град(?:ус\w*)?|გრად(?:უს\w*)?": 1},
    "angle": {r"rad(?:ians?)?|рад(?:иан\w*)?|რად(?:იან\w*)?": 180 / math.pi},
    "share": {
        r"%|0 ?- ?100|per ?cent(?:age|s)?|pct|процент\w*|პროცენტ\w*": 0.01,
        r"‰|per ?mille": 0.001,
        r"fraction|frac|0 ?- ?1|дол[яиь](?:х)?(?: ед\w*)?|д\. ?ед|(?:ერთეულის )?წილ(?:ი|ებ\w+)": 1,
    },
    "sky": {r"o[kc]tas?|eighths|0 ?- ?8|окт(?:ант)?\w{0,2}|ოქტ\w*": 1 / 8, r"0 ?- ?10|балл\w*|ბალ(?:ი|ებ\w+)?": 0.1},
    "tenths": {r"tenths?|десят(?:ые|ых)(?: дол\w+)?|მეათედ\w*": 0.1},
    # Known for units, so that they are not taken for ordinary words.
    "other": {r"pp[mbt]v?|bft|beaufort|[hk]?pa|mbar|[km]w|gal(?:lons?)?|gpm|oz|rankine|mpc|пдк|ზდკ": 1},
}
_DEGREE = r"(?:(?:°|deg(?:rees?)?|град(?:ус\w*)?|გრად(?:უს\w*)?)\.? ?|[o0о] ?)?"
_TEMPERATURES = {
    r"[cс]|celsius|centigrade|цельси\w*|ცელსიუს\w*": Unit("temperature"),
    r"[kк]|kelvins?|кельвин\w*|კელვინ\w*": Unit("temperature", 1, -ZERO_C_K),
    r"f|fahrenheit|фаренгейт\w*|ფარენჰ[აე]იტ\w*": Unit("temperature", 5 / 9, -160 / 9),
}
_PERIODS = {
    "year": r"y|yrs?|years?|a|annum|г|год[ау]?|წ|წელ\w*|წლ\w*",
    "day": r"d|day|сут(?:ки)?|день|დღ\w*(?:[- .]+ღ\w*)?",
}
_MULTIPLES = {
    r"thousands?|thous|ths|тыс(?:яч\w*)?|ათას\w*|ათ": 1e3,
    r"millions?|mln|млн|миллион\w*|მლნ|მილიონ\w*": 1e6,
    r"hundreds?|сот(?:ни|ен|нях)|ასეულ\w*": 100,
    r"tens|десятк\w+|ათეულ\w*": 10,
    r"tenths?|десят(?:ые|ых)(?: дол\w+)?|მეათედ\w*|0[.,]1|1/10": 0.1,
    r"hundredths?|сот(?:ые|ых)(?: дол\w+)?|მეასედ\w*|0[.,]01": 0.01,
    r"1[ ,]?000|'000": 1e3,
    r"0[.,]001": 1e-3,
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_END = r"(?![^\W\d]|(?<=\d)\d)"
_TIMES = r"(?:[×xх*·] ?)?"
_POWER = re.compile(rf"{_TIMES}(?:10 ?\^ ?\(?([-+]?\d\d?)\)?|10(-\d\d?)|1e([-+]?\d\d?))(?!\d)")
_PER = re.compile(r"\.?(?: ?/ ?| (?:per|an?|в|за) | )")
_INVERSE = re.compile(r"\.?[ ·*.]?([^\W\d]+) ?(?:\^|\*\*)?-([13])")
_CUBIC = re.compile(r"(?:cubic|cu|куб(?:ическ\w+)?|კუბ(?:ურ\w*)?)\.? ?")
_CUBED = re.compile(r" ?\^?3(?!\d)|\.? ?(?:куб|კუბ)\b")


def _with_letter_endings(pattern: str) -> str:
    """A word's ending must not swallow the power in “метр3/с”."""
    return re.sub(r"\\w(?=[*+])", lambda _found: r"[^\W\d]", pattern)


_NAMED = [
    *((re.compile(f"{_DEGREE}(?:{name}){_END}°?"), unit) for name, unit in _TEMPERATURES.items()),
    *(
        (re.compile(f"(?:{_with_letter_endings(name)})(?:(?<=[°%‰])|{_END})"), Unit(dimension, size))
        for dimension, sizes in _SIZES.items()
        for name, size in sizes.items()
    ),
]
_DIVISORS = [
    *((re.compile(f"(?:{name}){_END}"), Unit(period)) for period, name in _PERIODS.items()),
    (re.compile(f"[cс]{_END}"), Unit("time")),
]
_SCALES = [(re.compile(rf"{_TIMES}(?:{name}){_END}"), size) for name, size in _MULTIPLES.items()]


def tidied(text: str) -> str:
    """One spelling for case, powers, degree signs, dashes and the ways of joining words."""
    text = re.sub(f"(?<=10)(?=[{_RAISED}])", "^", text).replace("º", "°").replace("˚", "°")
    text = re.sub(r"⁰(?= ?[CСKКF]\b)", "°", text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    text = re.sub(
        r"(?<![^\W_])M[gt](?=(?: ?/ ?|_| per )(?:a|yr?|year)\b)",
        lambda found: {"Mg": "t", "Mt": "mln t"}[found[0]],
        text,
    )
    text = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").replace("′′", '"')
    text = re.sub(r"(?<=[^\W\d])-\s*\n\s*|\xad", "", text).replace("_", " ")
    text = re.sub(r"\^[0oо](?= ?[cсkкf]\b)", "°", text)
    text = re.sub(r"(?<=[^\W\d])\^(?:1\b|(?=\d))", "", text)  # A raised 1 marks a footnote.
    return " ".join(text.translate(str.maketrans("−–—⋅∙•′”⁄∕", "---···'\"//")).split())


def multiple_at(text: str, start: int) -> tuple[float, int] | None:
    """“Thousand”, “×10⁻³” and their like, and where they end."""
    if power := _POWER.match(text, start):
        return 10.0 ** int(power[1] or power[2] or power[3]), power.end()
    return next(((size, found.end()) for pattern, size in _SCALES if (found := pattern.match(text, start))), None)


def _named_at(text: str, start: int) -> tuple[Unit, int] | None:
    cubic = _CUBIC.match(text, start)
    start = cubic.end() if cubic else start
    fits = [(unit, found.end()) for pattern, unit in _NAMED if (found := pattern.match(text, start))]
    if not fits:
        return None
    unit, end = max(fits, key=lambda fit: fit[1])
    cubed = _CUBED.match(text, end)
    if unit.dimension == "length" and (cubic or cubed):
        # In industry km³ means a thousand m³.
        return Unit("volume" if unit.factor < 1000 else "other", unit.factor**3), cubed.end() if cubed else end
    return unit, end


def _divisor_at(text: str, start: int) -> tuple[Unit, int] | None:
    if inverse := _INVERSE.match(text, start):
        name = inverse[1] + ("3" if inverse[2] == "3" else "")
        below = _divisor_at(f"/{name}", 0)
        return below and (below[0], inverse.end())
    if not (per := _PER.match(text, start)):
        return None
    fits = ((unit, found.end()) for pattern, unit in _DIVISORS if (found := pattern.match(text, per.end())))
    below = next(fits, None) or _named_at(text, per.end())
    # A space alone divides only in names such as flow_m3_h.
    is_divisor = below and (per[0].strip(". ") or below[0].dimension in ("time", "year", "day", "volume"))
    return below if is_divisor else None


def _compound_at(text: str, start: int) -> tuple[Unit, int] | None:
    if not (above := _named_at(text, start)):
        return None
    (unit, end), below = above, _divisor_at(text, above[1])
    if not below:
        return above
    # წ is short for both a year and a second. Nobody counts grams or metres by the year.
    is_second = text[end : below[1]].strip("./ ") == "წ" and (unit.dimension != "mass" or unit.factor < 1)
    is_second = is_second and unit.dimension != "time"
    dimension = "time" if is_second else below[0].dimension
    return Unit(f"{unit.dimension}/{dimension}", unit.factor / below[0].factor), below[1]


def unit_at(text: str, start: int) -> tuple[Unit, int] | None:
    """The unit that begins here in a tidied text, with any multiple before or after it, and where it ends."""
    scale, found = 1.0, None
    if multiple := multiple_at(text, start):
        gap = re.compile(r"\.?,? ?(?:of (?:an? )?|[·*×] ?)?").match(text, multiple[1])
        found = _compound_at(text, gap.end() if gap else multiple[1])
        scale = multiple[0] if found else 1.0
    if not (found := found or _compound_at(text, start)):
        return None
    unit, end = found
    if after := re.compile(r" ?(?=[×xх*·] ?10 ?[-^])").match(text, end):
        power, end = multiple_at(text, after.end()) or (1.0, end)
        scale *= power
    return replace(unit, factor=unit.factor * scale, text=text[start:end]), end


def units_in(text: str) -> Iterator[tuple[Unit, int, int]]:
    """Every unit in a tidied text, with its start and end."""
    end = 0
    for word in re.finditer(r"(?<![\w/])[\w'\"]|[°%‰×·*]", text):
        if word.start() >= end and (found := unit_at(text, word.start())):
            end = found[1]
            yield found[0], word.start(), end
