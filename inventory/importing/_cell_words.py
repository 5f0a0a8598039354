"""Words that people write in annex 5 where a number would stand: “ambient”, “fugitive”, “width 6 m”."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from inventory.importing.acadnusx import to_georgian
from inventory.importing.grid import Value
from inventory.importing.reading import Line
from inventory.values import quoted

_END = r"[^\W\d]*"  # of a word
_FUGITIVE = (
    rf"(?:fugitive|unorgani[sz]ed|area|line(?:ar)?)(?: ?source)?|"
    rf"(?:неорг|площадн|линейн|არაორგ|ფართობულ|ფართობრივ|ხაზოვან|ხაზობრივ|წრფივ){_END}"
)
# Words break anywhere in a narrow cell, so these two are compared without spaces and full stops.
_NO_OUTLET = re.compile(rf"n/?a|none|notapplicable|нет|н/п|არ(ა|აქვს|არის|გააჩნია)|отсутств{_END}|{_FUGITIVE}")
_AMBIENT = re.compile(
    rf"((same)?as|t|(temp|темп){_END})?(amb|outdoor|outside|air|atm|окр|наружн|атм|возд|გარ(ე|ტემპ)|ატმ|ჰაერ){_END}"
)
_MEASURES = {
    "width_m": rf"width|wide|(?:шир|სიგან){_END}\.?(?: площадки)?|[bвw] ?=",
    "length": rf"length|long|(?:длин|სიგრძ){_END}|l ?=",
    "size": rf"(?:diam|диам|დიამ){_END}\.?",
}
_NAME = "|".join(_MEASURES.values())
_NUMBER = r"\d+(?:[.,]\d+)?(?: ?(?:[cm]?m|[см]?м|[სმ]?მ|ft)\b\.?)?"
_MEASURE = re.compile(rf"({_NAME})[ :=–-]*({_NUMBER})|({_NUMBER})[ (]*({_NAME})\)?")


def in_numbers(line: Line) -> Line:
    """Words that mean no value are read as a dash. Other words stay, and are refused at their cell."""
    values = dict(line.values)
    for name in ("size", "velocity_m_s", "flow_m3_s", "temperature_c"):
        text = _words(line, values.get(name))
        bare = re.sub(r"[\s.*-]", "", text)
        if _NO_OUTLET.fullmatch(bare) or (name == "temperature_c" and _AMBIENT.fullmatch(bare)):
            del values[name]
        elif name == "size" and (measures := _measures(text)):
            del values[name]
            values = _stated(line, measures) | values
    return replace(line, values=values)


def _words(line: Line, value: Value | None) -> str:
    text = " ".join(value[:100].split()) if isinstance(value, str) else ""
    is_in_old_font = line.table.is_latin and re.search("garemo|sigan|sigrZ|araorg|diametri", text)
    return (to_georgian(text) if is_in_old_font else text).casefold()


def _measures(text: str) -> dict[str, str]:
    """By their names. Nothing if the text says more than them and the kind of source."""
    found = [(match[1] or match[4], match[2] or match[3]) for match in _MEASURE.finditer(text)]
    named = {name: number for word, number in found for name in _MEASURES if re.fullmatch(_MEASURES[name], word)}
    rest = re.sub(_FUGITIVE, "", _MEASURE.sub("", text)).strip(" ,;:.()")
    return {} if rest or len(named) < len(found) else named


def _stated(line: Line, measures: dict[str, str]) -> dict[str, Value]:
    """A line's length follows from its ends. Without them, a length and a width may be of an area or of an outlet."""
    if measures.keys() - {"size"} and "x2" not in line.values and line.values.keys() & {"x", "x1", "position"}:
        message = _("“%(value)s” is left out, because the row does not give both ends. The source is read as a point.")
        line.warn("size", message, value=quoted(str(line.values["size"])))
        measures = {name: text for name, text in measures.items() if name == "size"}

    def metres(text: str) -> object:
        return line.read("size", lambda _cell: line.measure("size", text))

    in_metres = {name: metres(text) for name, text in measures.items()}
    return {name: f"{value} m" for name, value in in_metres.items() if name != "length" and value is not None}
