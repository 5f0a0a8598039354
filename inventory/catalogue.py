"""The bundled lists of substances, summation groups and climate stations, and where they come from."""

import csv
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from django.utils.translation import gettext as _

from inventory.document import Climate, Document, Group, Substance, WindRose
from inventory.formatting import is_georgian, plain
from inventory.values import parse_code, quoted

_SOUNDS = "a b g d e v z t i k l m n o p zh r s t u p k gh q sh ch ts dz ts ch kh j h"
_LATIN = dict(enumerate(_SOUNDS.split(), start=ord("ა")))
_DATA = Path(__file__).parent / "data"


@cache
def _rows(name: str) -> list[dict[str, str]]:
    with (_DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def substance_rows() -> dict[str, dict[str, str]]:
    return {row["code"]: row for row in _rows("substances.csv")}


def substance_from_row(row: Mapping[str, str]) -> Substance:
    values = {name: row[name] for name in Substance.model_fields if row.get(name)}
    return Substance.model_validate({"name": row.get("name_ka")} | values)


@cache
def bundled_substances() -> dict[str, Substance]:
    return {code: substance_from_row(row) for code, row in substance_rows().items()}


def bundled_groups() -> list[Group]:
    return [Group(members=tuple(row["members"].split("+"))) for row in _rows("summation-groups.csv")]


@cache
def bundled_stations() -> list[tuple[Climate, str, str]]:
    """Each station's climate, its town in English, and any doubt about the printed figures."""
    stations = []
    for row in _rows("climate.csv"):
        climate = {
            "station": row["station_ka"],
            "hottest_month_c": row["hottest_month_c"],
            "coldest_month_c": row["coldest_month_c"],
            "calm_percent": row["calm"] or None,
            "wind_rose_percent": {side: row[side] or None for side in WindRose.model_fields},
        }
        stations.append((Climate.model_validate(climate), row["town_en"], row["doubt"]))
    return stations


def station_name(station: str) -> str:
    """In English a listed station goes by its town, or else in Latin letters."""
    for climate, town, _doubt in () if is_georgian() else bundled_stations():
        if climate.station == station:
            return town or station.translate(_LATIN).title()
    return station


def example_file(name: str) -> bytes:
    return (_DATA.parent / "examples" / f"{name}.json").read_bytes()


def with_catalogue(
    document: Document, substances: Mapping[str, Substance] | None = None, groups: Iterable[Group] | None = None
) -> Document:
    """The document with all that it leaves to a catalogue written into it. The default catalogue is the bundled one."""
    known = bundled_substances() if substances is None else substances
    unlisted = {release.substance for _source, _unit, release in document.releases()} - set(document.substance_by_code)
    added = tuple(known[code] for code in sorted(unlisted) if code in known)
    defaults = bundled_groups() if groups is None else groups
    return document.changed(
        substances=document.substances + added,
        groups=tuple(defaults) if document.groups is None else document.groups,
    )


def substance_name(substance: Substance) -> str:
    """In the reader's language, where a translation is known."""
    if not is_georgian():
        bundled = bundled_substances().get(substance.code)
        if substance.name_en:
            return substance.name_en
        if bundled and bundled.name == substance.name:
            return bundled.name_en
    return substance.name or substance.name_en or substance.code


def names_of(substance: Substance) -> list[str]:
    """In every language that is known, the reader's first."""
    row = substance_rows().get(substance.code, {})
    bundled = (row.get(f"name_{language}", "") for language in ("ka", "en", "ru"))
    return list(filter(None, dict.fromkeys([substance_name(substance), substance.name, substance.name_en, *bundled])))


def code_named(text: str, substances: Mapping[str, Substance]) -> str:
    """The code itself, or that of the one substance with this name in any language."""
    wanted = " ".join(text.casefold().split())
    if wanted.isdecimal() or text.strip() in substances:
        return parse_code(text)
    names = {code: [name.casefold() for name in names_of(substance)] for code, substance in substances.items()}
    found = [code for code, known in names.items() if wanted in known]
    found = found or [code for code, known in names.items() if any(name.startswith(f"{wanted} (") for name in known)]
    if len(found) != 1:
        raise ValueError(
            _("“%(value)s” does not match exactly one substance. Enter the substance's code.") % {"value": quoted(text)}
        )
    return found[0]


def has_bundled_limits(substance: Substance) -> bool:
    bundled = bundled_substances().get(substance.code)
    return not substance.origin and bundled is not None and bundled.limits == substance.limits


def checking_act(document: Document, substance: Substance) -> str:
    """The act against which the consultant checked the limit, as it now stands."""
    marks = (m for m in document.checked_limits if (m.code, m.mg_m3) == (substance.code, substance.mpc_mg_m3))
    return next((mark.act for mark in marks), "")


def is_checked(document: Document, substance: Substance) -> bool:
    """Whether the limit was checked against an act, or was taken from one."""
    return bool(substance.origin or checking_act(document, substance))


def limit_origin(substance: Substance) -> str:
    """Where a substance's limits come from, and what other lists say."""
    if not has_bundled_limits(substance):
        return substance.origin or _("Entered in the project, without a reference.")
    row = substance_rows()[substance.code]
    sentences = [_("From the built-in list, which is not Georgia's official list.")]
    if row["agrees_with_order_745"] == "yes":
        sentences.append(_("Agrees with Georgia's Order 745 of 2008."))
    if row["other_value"]:
        sentences.append(_other_value(row["other_value"]))
    return " ".join(sentences)


def other_limits(substance: Substance) -> list[float]:
    """mg/m³ that another list would have used in place of a built-in limit."""
    remark = substance_rows()[substance.code]["other_value"] if has_bundled_limits(substance) else ""
    values = [float(value) for value in re.findall(r"\d[\d.]*", remark.partition(": ")[2])[:1]]
    if "one-time" in remark or "OBUV" in remark:
        return values
    is_by_daily = substance.mpc_once_mg_m3 is None and substance.obuv_mg_m3 is None
    return [10 * value for value in values if is_by_daily]


def _other_value(remark: str) -> str:
    where, what = remark.split(": ")
    value = plain(float(re.findall(r"[\d.]+", what)[0]))
    kinds = {"one-time": _("one-time"), "daily": _("daily"), "OBUV": _("OBUV")}
    kind = "".join(f" ({name})" for word, name in kinds.items() if word in what)
    if "745" in where:
        return _("Georgia's Order 745 of 2008 gives %(value)s mg/m³%(kind)s.") % {"value": value, "kind": kind}
    return _("Kazakhstan's list gives %(value)s mg/m³%(kind)s.") % {"value": value, "kind": kind}


def explain_doubt(doubt: str) -> str:
    """The climate table's remarks on likely misprints, in the reader's language."""
    wordings = {
        r"wind rose sums to (?P<a>\S+)": _("The wind rose adds up to %(a)s %%."),
        r"January (?P<a>\S+) vs coldest-period mean (?P<b>\S+):.*": _(
            "January is printed as %(a)s °C and the coldest period as %(b)s °C. One of these values may be a misprint."
        ),
        r"month (?P<a>\d+) is printed colder \((?P<b>\S+)\)": _(
            "Month %(a)s is printed as colder (%(b)s °C). ZDG treats this as a misprint."
        ),
        r"monthly means do not average.*": _("The average of the monthly means differs from the annual mean."),
    }
    sentences = []
    for remark in filter(None, doubt.replace("; taken as a misprint", "").split("; ")):
        for pattern, wording in wordings.items():
            if found := re.fullmatch(pattern, remark):
                sentences.append(wording % {name: plain(float(text)) for name, text in found.groupdict().items()})
                break
        else:
            sentences.append(remark)
    return " ".join(sentences)
