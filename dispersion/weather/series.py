"""An hourly series, from a table or an ISC file."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from dispersion.engine.gaussian.model import HOUR
from dispersion.engine.gaussian.plume import NO_LID_M
from dispersion.engine.gaussian.stability import turner_class
from inventory import earth
from inventory.document import Document, WindRose
from inventory.findings import BadInput, refusal
from inventory.glossary import LABELS
from inventory.importing.assembly import read_tables
from inventory.importing.grid import MOST_ROWS, text_of, too_many
from inventory.importing.reading import Line, Notes, lines_of
from inventory.importing.tables import Vocabulary, by_patterns
from inventory.text_files import decode_table, require_size
from inventory.values import quoted

GEORGIAN_TIME = timedelta(hours=4)
PATTERNS = {
    "wind_from_deg": r"from|direction|\bdir\b|მიმართულ|საიდან|направлен",
    "wind_m_s": r"wind|speed|ქარ|სიჩქარ|скорост|ветер",
    "temperature_c": r"temp|ტემპერატ|темпер",
    "stability": r"stabil|class|მდგრად|კლას|устойчив|класс",
    "mixing_height_m": r"mixing|\bzi\b|\bpbl|boundary.layer|შერევ|перемешив",
}
_PATTERNS = PATTERNS | {
    "ceiling_m": r"ceiling|cloud base|ღრუბლის სიმაღლ|ქვედა საზღვ|высота облак|нижн",
    "cloud_tenths": r"cloud|ღრუბ|облач",
    "time": r"time|hour|დრო|საათ|врем|час|срок",
    "date": r"date|თარიღ|дата",
}
_TITLES = {
    "ceiling_m": gettext_lazy("Cloud ceiling, m"),
    "cloud_tenths": gettext_lazy("Cloud, tenths"),
    "time": gettext_lazy("Time"),
    "date": gettext_lazy("Date"),
}
WORDS = Vocabulary(
    {name: (_TITLES | LABELS)[name] for name in _PATTERNS},
    by_patterns(_PATTERNS),
    lambda fields, _is_lenient: (
        "hours"
        * (
            {"wind_from_deg", "wind_m_s", "temperature_c"} <= fields
            and all(fields & pair for pair in ({"time", "date"}, {"stability", "cloud_tenths"}))
        )
    ),
)
_ISC = re.compile(r"\s*\d+ +\d+ +\d+ +\d+ *\r?\n[ \d]{8}[ \d-]{3,4}\d?\.\d")
_NOT_MEASURED = {"nan", "na", "n/a", "#n/a", "null", "н/д", "#н/д"}
_SUMMARY = re.compile(r"total|mean|average|სულ|საშუალო|итого|всего|средн")
_ISC_COLUMNS = (0, 2, 4, 6, 8, 17, 26, 32, 34, 41, 48)


class Reading(NamedTuple):
    place: str
    start: datetime
    from_deg: float | None
    speed_m_s: float | None
    air_k: float | None
    stability: int | None
    lid_m: float


@dataclass(frozen=True)
class Series:
    hours: Any  # those that are neither calm nor missing
    first: datetime
    last: datetime
    calm: int
    missing: int

    @property
    def rose(self) -> WindRose:
        counts = np.bincount(((self.hours["from_deg"] + 22.5) // 45).astype(int) % 8, minlength=8)
        return WindRose(
            **dict(zip(WindRose.model_fields, (100 * counts / counts.sum()).round(1).tolist(), strict=True))
        )

    @property
    def calm_percent(self) -> float:
        return round(100 * self.calm / (self.calm + len(self.hours)), 1)

    @property
    def wind_95_m_s(self) -> float:
        return round(float(np.percentile(np.concatenate([np.zeros(self.calm), self.hours["speed_m_s"]]), 95)), 1)


def read_series(name: str, content: bytes, document: Document, answers: Mapping[str, str] | None = None) -> Series:
    require_size(content)
    notes = Notes(answers or {})
    try:
        is_isc = _ISC.match(text := decode_table(content))
    except BadInput:
        is_isc = None
    readings = list(_isc(name, text, document) if is_isc else _table(name, content, document, notes))
    notes.require_clear()
    return _series(name, sorted(readings, key=lambda reading: reading.start))


def _series(name: str, readings: list[Reading]) -> Series:
    hours, calm = [], 0
    for before, (place, start, from_deg, speed, air_k, stability, lid) in zip(
        [None, *readings], readings, strict=False
    ):
        if before and before.start == start:
            raise refusal("repeated_hour", _("This hour also stands at %(other)s."), place, other=before.place)
        if speed == 0:
            calm += 1
        elif (
            stability is not None
            and 0 < (speed or 0) < 90
            and from_deg is not None
            and 0 <= from_deg <= 360
            and 0 < (air_k or 0) <= 900
            and (-90 < lid <= 90_000)
        ):
            hours.append((from_deg, speed, air_k, lid, stability, start.hour, start.toordinal()))
    if not hours:
        raise refusal("no_hours", _("The series has no hour with wind and all its values."), name)
    first, last = readings[0].start, readings[-1].start
    return Series(
        np.array(hours, HOUR), first, last, calm, (last - first) // timedelta(hours=1) + 1 - calm - len(hours)
    )


def _isc(name: str, text: str, document: Document) -> Iterator[Reading]:
    """Its hours are numbered by their end, and its direction is where the wind blows to."""
    lines = text.splitlines()
    if len(lines) > MOST_ROWS:
        raise too_many(_("rows"), MOST_ROWS)
    for number, line in enumerate(lines, start=1):
        if re.fullmatch(r"[\s\d]*", line):  # Each year has a header.
            continue
        place = f"{name}, {_('row %(row)s') % {'row': number}}"
        try:
            year, month, day, hour, towards, speed, air_k, stability, *lids = (
                float(line[a:b]) for a, b in pairwise(_ISC_COLUMNS)
            )
            start = datetime(int(year) + (1900 if year >= 50 else 2000), int(month), int(day), int(hour) - 1)
            found = min(int(stability), 6) - 1 if 1 <= stability <= 7 else None
        except (ValueError, OverflowError):
            raise refusal(
                "bad_cell", _("“%(value)s” is not an hour in the ISC format."), place, value=quoted(line)
            ) from None
        from_deg = (towards + 180) % 360 if 0 <= towards <= 360 else None
        yield Reading(place, start, from_deg, speed, air_k, found, lids[document.gaussian.land_use == "urban"])


def parse_stability(text: str) -> int:
    """Class 7, or G, counts as F."""
    letter = text.upper().translate(str.maketrans("АВСЕ1234567G", "ABCEABCDEFFF"))
    if letter not in tuple("ABCDEF"):
        raise ValueError(
            _("“%(value)s” is not one of: %(choices)s.") % {"value": quoted(text), "choices": "A, B, C, D, E, F"}
        )
    return "ABCDEF".index(letter)


def _table(name: str, content: bytes, document: Document, notes: Notes) -> Iterator[Reading]:
    for table in read_tables([(name, content)], WORDS, notes):
        lines = [_with_gaps(line) for line in lines_of(table, notes, WORDS.fields)] if table.kind else []
        lines = [line for line in lines if line.values and not _SUMMARY.match(_written(line).casefold())]
        slashed = [found for line in lines if (found := re.match(r"(\d\d?)/(\d\d?)/", _written(line)))]
        is_month_first = any(int(found[2]) > 12 for found in slashed)
        if not is_month_first and all(int(found[1]) <= 12 for found in slashed) and any(f[1] != f[2] for f in slashed):
            question = _("Which comes first in these dates? Or write them like 2026-01-31 13:00.")
            is_month_first = (
                notes.ask("dates", table.title, question, {"day": _("the day"), "month": _("the month")}) == "month"
            )
        to_kelvin = 0 if re.search(r"[ (]k\)?$", table.heading("temperature_c")) else 273.15
        to_m_s = 1 / 3.6 if re.search(r"km.h|км.ч|კმ.სთ", table.heading("wind_m_s")) else 1.0
        for line in lines:
            try:
                start = _start(_written(line), is_month_first)
            except (ValueError, OverflowError):
                if len(line.values) > 1:
                    line.fail(
                        "time",
                        _("“%(value)s” is not the start of an hour. Write it like 2026-01-31 13:00."),
                        value=quoted(_written(line)),
                    )
                continue
            speed, celsius, lid = (
                line.number("wind_m_s", to_m_s),
                line.number("temperature_c"),
                line.number("mixing_height_m"),
            )
            stability = (
                line.read("stability", parse_stability)
                if "stability" in line.values
                else _by_turner(line, start, speed, document)
            )
            air_k = None if celsius is None else celsius + to_kelvin
            if air_k and 343 < air_k <= 900:
                line.fail(
                    "temperature_c",
                    _("%(value)s is impossible here: expected from %(low)s to %(high)s."),
                    value=celsius,
                    low=-90,
                    high=70,
                )
            yield Reading(
                line.place(),
                start,
                line.number("wind_from_deg"),
                speed,
                air_k,
                stability,
                NO_LID_M if lid is None else lid,
            )


def _with_gaps(line: Line) -> Line:
    return replace(line, values={n: v for n, v in line.values.items() if text_of(v).casefold() not in _NOT_MEASURED})


def _written(line: Line) -> str:
    parts = [line.values[name] for name in ("date", "time") if name in line.values]
    if parts and isinstance(parts[0], datetime):
        # A spreadsheet's 13:00 may be 12:59:59.999.
        parts[0] = f"{min(parts[0], datetime(9999, 1, 1)) + timedelta(seconds=30):%Y-%m-%d %H:%M}"[
            : 10 if len(parts) > 1 else 16
        ]
    return " ".join(map(text_of, parts))


def _start(text: str, is_month_first: bool) -> datetime:
    """In Georgia's time. A time that names its offset is turned into it."""
    pattern = (
        r"(\d{1,4})[-./](\d\d?)[-./](\d{1,4})(?:[T ]+(\d\d?)(?:[:.]00)?(?::00(?:\.0+)?)? ?([AP]M)?)? ?(Z|[-+]\d\d:?00)?"
    )
    if not (found := re.fullmatch(pattern, text.upper())) or 4 not in (len(found[1]), len(found[3])):
        raise ValueError(text)
    one, two, three, hour = (int(part or 0) for part in found.groups()[:4])
    year, month, day = (
        (one, two, three) if len(found[1]) == 4 else (three, one, two) if is_month_first else (three, two, one)
    )
    hour = hour % 12 + 12 * (found[5] == "PM") if found[5] else hour
    if hour > 24 or not 1900 <= year <= 2200:
        raise ValueError(text)
    offset = timedelta(hours=0 if found[6] == "Z" else int(found[6][:3])) if found[6] else GEORGIAN_TIME
    return datetime(year, month, day) + timedelta(hours=hour) - offset + GEORGIAN_TIME


def _by_turner(line: Line, start: datetime, speed: float | None, document: Document) -> int | None:
    """Cloud with no ceiling given counts as low."""
    cloud, origin = line.number("cloud_tenths"), document.enterprise.utm
    if cloud is None or speed is None or not 0 <= speed < 90:
        return None
    if not earth.is_complete(origin):
        raise refusal(
            "no_place",
            _("To find the stability from the cloud, enter the enterprise's UTM origin first."),
            "enterprise.utm",
        )
    if not 0 <= cloud <= 10:
        line.fail(
            "cloud_tenths",
            _("%(value)s is impossible here: expected from %(low)s to %(high)s."),
            value=cloud,
            low=0,
            high=10,
        )
    middle = start + timedelta(minutes=30) - GEORGIAN_TIME
    longitude, latitude = earth.on_earth(origin)
    return turner_class(middle, longitude, latitude, speed, cloud, line.number("ceiling_m") or 0.0)
