"""A plant's year of working hours and samples as one immutable value. The log file is its JSON.

As in a project, only types and sizes are enforced here, so that an unfinished log is a log too.
"""

import datetime
import json
from typing import Annotated, Any, Literal

from django.utils.translation import gettext as _
from pydantic import BeforeValidator

from inventory._stack_gas import normal_m3, reference_m3
from inventory.document import Attachment, Code, Name, Number, Part, SourceNumber, Text, Whole
from inventory.findings import refusal
from inventory.project_file import parse_json, part_data, validated
from inventory.text_files import decode
from inventory.values import parse_date, quoted

FORMAT = "zdg-log/1"
_Day = Annotated[datetime.date, BeforeValidator(parse_date)]


class Work(Part):
    """One generating unit in one period. Without hours, the unit is still missing."""

    period: Whole | None = None  # from 1
    source: SourceNumber = ""
    unit: Whole | None = None
    hours: Number | None = None
    load_percent: Number = 100.0
    cleaning_down_hours: Number = 0.0
    parts_down_hours: Number | None = None  # of single parts of a working device; only printed, in პად-2's column 7
    down_reason: Name = ""


class Sample(Part):
    """At a source's outlet, at full load."""

    date: _Day | None = None
    source: SourceNumber = ""
    substance: Code = ""
    mg_m3: Number | None = None
    flow_m3_s: Number | None = None  # as measured
    temperature_c: Number | None = None
    normal: bool = False  # the concentration is of dry gas at 0 °C
    moisture_percent: Number = 0.0
    oxygen_percent: Number | None = None
    reference_oxygen_percent: Number | None = None  # the laboratory has converted the concentration to it
    cleaning_down: bool = False
    method: Name = ""
    place: Name = ""
    laboratory: Name = ""
    units: tuple[Whole, ...] = ()  # those that ran; without any, all that release the substance
    protocol: Attachment = Attachment()

    @property
    def actual_mg_m3(self) -> float:
        """In the gas as it leaves the outlet."""
        if not self.normal:
            return self.mg_m3 or 0.0
        stated_m3 = normal_m3(self.temperature_c or 0.0, self.moisture_percent)
        return (self.mg_m3 or 0.0) * stated_m3 * reference_m3(self.oxygen_percent, self.reference_oxygen_percent)

    @property
    def g_s(self) -> float:
        return self.actual_mg_m3 * (self.flow_m3_s or 0.0) / 1000


class MeasureDone(Part):
    measure: Whole | None = None  # its index in the whole project that was in force on the date
    date: _Day | None = None
    act: Name = ""


class Log(Part):
    format: Literal["zdg-log/1"]
    year: Whole | None = None
    periods: Whole | None = None  # 4 or 2; without it, 4 for a project of norms and 2 for an inventory report
    work: tuple[Work, ...] = ()
    samples: tuple[Sample, ...] = ()
    measures_done: tuple[MeasureDone, ...] = ()  # with those of earlier years
    # The annual form's heading.
    products: Text = ""
    fuel: Text = ""
    hours: Number | None = None


def read_log(content: bytes) -> Log:
    """The log in a JSON file, or BadInput naming each place and cause."""
    return log_from(parse_json(decode(content)))


def log_from(data: Any) -> Log:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        found = quoted(data.get("format", "")) if isinstance(data, dict) else ""
        message = _("This is not a log file. Its format is “%(found)s”, but “%(expected)s” is expected.")
        raise refusal("wrong_format", message, "format", found=found, expected=FORMAT)
    return validated(Log, data)


def write_log(log: Log) -> str:
    return json.dumps(part_data(log), ensure_ascii=False, indent=1) + "\n"
