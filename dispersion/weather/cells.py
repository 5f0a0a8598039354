"""The cells of a table of weather: marks of missing values, compass points, calms and classes."""

import re
from dataclasses import replace
from functools import lru_cache

from django.utils.translation import gettext as _

from inventory.importing.grid import text_of
from inventory.importing.reading import Line
from inventory.importing.tables import normalised
from inventory.importing.unit_spellings import ZERO_C_K
from inventory.values import quoted

NEUTRAL = 3
COLDEST_C, HOTTEST_C = -90, 70
_NOT_MEASURED = re.compile(
    r"nan|na|n/a|null|none|missing|no data|m|x|/+|\*+|\?+|н/д|нет данных|მონაცემი არ არის|არ არის|"
    # What a workbook shows for NaN, and for the mean of no values. Other errors are broken formulas.
    r"#n/a|#num!|#div/0!|#н/д|#число!|#дел/0!",
    re.I,
)
_CALM = re.compile(r"calm|штил|тихо|безветр|შტილ|წყნარ|უქარო", re.I)
_VARIABLE = re.compile(r"vrb|var\b|variab|перем|неуст|ცვალებ|ცვლად", re.I)
_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
_SIDES = {
    "n": r"north(?:erly|ern)?|север[а-я]*?(?=вост|запад|север|\b)|ჩრდ(?:ილო(?:ეთ\w*)?)?",
    "s": r"south(?:erly|ern)?|ю[гж][а-я]*?(?=вост|запад|юг|\b)|სამხ(?:რეთ(?:ი\w*)?)?",
    "e": r"east(?:erly|ern)?|восто[кч][а-я]*?(?=север|юг|\b)|აღმ(?:ოსავლეთ(?:ი\w*)?)?",
    "w": r"west(?:erly|ern)?|запад[а-я]*?(?=север|юг|\b)|დას(?:ავლეთ(?:ი\w*)?)?",
}
_LETTERS = str.maketrans("сювзჩსად", "nsewnsew", " .-–/,")
_FILLERS = re.compile(r"\b(?:wind|blowing|from|the|ветер|дующий|ქარი)\b|\bс (?=\w{3})")
_CLASS_LETTERS = str.maketrans("АВСЕ1234567G", "ABCEABCDEFFF")


def with_gaps(line: Line) -> Line:
    """Without the cells that say that nothing was measured."""
    gaps = {name for name, value in line.values.items() if _NOT_MEASURED.fullmatch(text_of(value))} - {"name"}
    return replace(line, values={n: value for n, value in line.values.items() if n not in gaps}) if gaps else line


def text_in(line: Line, name: str) -> str:
    return text_of(line.values.get(name, ""))


@lru_cache(maxsize=512)
def compass_deg(text: str) -> float | None:
    """One of the 16 points, in letters or in words, in English, Russian or Georgian."""
    text = _FILLERS.sub("", normalised(text[:100]))
    for side, names in _SIDES.items():
        text = re.sub(names, f" {side} ", text)
    point = text.translate(_LETTERS)
    return 22.5 * _POINTS.index(point) if point in _POINTS else None


def wind_in(line: Line, direction: str, speed: str) -> tuple[float | None, float | None, bool]:
    """The direction, the speed, and whether the direction is variable."""
    written = text_in(line, direction)
    speed_m_s = 0.0 if _CALM.match(text_in(line, speed)) else _speed(line, speed)
    if speed_m_s == 0 or (speed not in line.values and _CALM.match(written)):
        return None, 0.0, False
    if _CALM.match(written) or _VARIABLE.match(written):
        return None, speed_m_s, True
    point = compass_deg(written) if written[:1].isalpha() else None
    return line.number(direction) if point is None else point, speed_m_s, False


def _speed(line: Line, name: str) -> float | None:
    speed: float | None = line.number(name)
    # 99 km/h is a gale. In knots or miles it is a mark of a missing value.
    is_mark = speed and speed > 40 and re.fullmatch(r"99([.,](0+|9+0*))?", text_in(line, name))
    return None if is_mark else speed


def air_k_in(line: Line, name: str) -> float | None:
    celsius = None if re.match(r"[-−]99", text_in(line, name)) else line.number(name)
    if celsius is None:
        return None
    if COLDEST_C + ZERO_C_K < celsius < HOTTEST_C + ZERO_C_K:  # Kelvins, under a heading that does not say so.
        message = _("%(value)s is not possible here. The value must be from %(low)s to %(high)s.")
        line.fail(name, message, value=celsius, low=COLDEST_C, high=HOTTEST_C)
    return float(celsius + ZERO_C_K)


def classes_in(text: str) -> list[int]:
    """One class, or the two neighbours of one like B-C. Class 7, or G, counts as F."""
    letters = re.sub(r"(?<=\w) ?[-–—/] ?(?=\w)", "", text.upper()).translate(_CLASS_LETTERS)
    is_pair = len(letters) == 2 and not text.isdecimal() and letters in "ABCDEFF"
    if letters not in tuple("ABCDEF") and not is_pair:
        message = _("“%(value)s” is not one of: %(choices)s.")
        raise ValueError(message % {"value": quoted(text), "choices": "A, B, C, D, E, F"})
    return ["ABCDEF".index(letter) for letter in letters]


def parse_stability(text: str) -> int:
    """Class 7, or G, counts as F, and one between two classes as the nearer to D."""
    return min(classes_in(text), key=lambda stability: abs(stability - NEUTRAL))


def stability_in(line: Line) -> int | None:
    """A number that is no class marks a missing one."""
    if re.fullmatch(r"[-−]\d+([.,]\d+)?|0|9+", text_in(line, "stability")):
        return None
    stability: int | None = line.read("stability", parse_stability)
    return stability
