"""What every layout of weather is read into, and what its reader tells the user."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from django.utils.translation import gettext as _

from inventory import earth
from inventory.document import Document
from inventory.findings import BadInput, refusal, warning
from inventory.importing.accounting import account_in_words
from inventory.importing.reading import Notes, Question

MOST_REMARKS = 40
LongitudeLatitude = tuple[float, float]


@dataclass(slots=True)
class Observation:
    """One report. What it lacks is None; what is out of range is left for `hours.screened` to find."""

    place: str
    time: datetime  # in Georgia's time
    from_deg: float | None = None
    speed_m_s: float | None = None
    air_k: float | None = None
    stability: int | None = None
    cloud_tenths: float | None = None
    ceiling_m: float | None = None
    lid_m: float | None = None  # None is no lid, and NaN a lid whose height is missing
    is_variable: bool = False
    anemometer_m: float | None = None
    station: str = ""
    position: LongitudeLatitude | None = None
    has_gap_for_lid: bool = False  # the file has a column for the lid, but no value in this row
    is_modelled: bool = False  # a forecast stands in for a missing measurement


@dataclass(frozen=True)
class Record:
    """A file's reports."""

    layout: str
    observations: list[Observation]
    # A station's coded reports: the one nearest to the hour stands for it. Other rows are averaged over their hour.
    is_coded: bool = False
    # ISC itself takes a mixing height of 0 for an hour in which nothing reaches the ground.
    keeps_zero_lid: bool = False
    is_modelled: bool = False  # a reanalysis


@dataclass
class WeatherFile:
    """A file while it is being read."""

    name: str
    notes: Notes
    document: Document
    remarks: list[str] = field(default_factory=list)
    assumed: dict[str, str] = field(default_factory=dict)

    @property
    def is_urban(self) -> bool:
        return self.document.gaussian.land_use == "urban"

    @cached_property
    def site(self) -> LongitudeLatitude | None:
        origin = self.document.enterprise.utm
        return earth.on_earth(origin) if earth.is_complete(origin) else None

    def place(self, row: int) -> str:
        return ", ".join(filter(None, [self.name, _("row %(row)s") % {"row": row}]))

    def remark(self, message: str, /, **values: object) -> None:
        text = message % values if values else message
        if text not in self.remarks and len(self.remarks) < MOST_REMARKS:
            self.remarks.append(text)

    def warn(self, code: str, message: str, /, **values: object) -> None:
        self.notes.add(warning(code, self.name, message, **values))

    def assume(self, key: str, text: str, options: dict[str, str], likely: str) -> str:
        """A question that has an answer until the user gives another. An answer that is no option opens it."""
        given = self.notes.answers.get(key) or likely
        self.assumed[key] = likely
        self.notes.questions[key] = Question(key, self.name, text, options, given if given in options else "")
        return given if given in options else likely

    @property
    def answers(self) -> dict[str, str]:
        """What is needed to read the file the same way again."""
        questions = self.notes.questions.values()
        return {q.key: q.answer for q in questions if q.answer and q.answer != self.assumed.get(q.key)}

    def lacking(self, layout: str, things: list[str]) -> BadInput:
        message = _("This file is in the %(layout)s format, but data that the model needs is missing: %(things)s.")
        return refusal("lacking_weather", message, self.name, layout=layout, things="; ".join(things))

    def daily(self) -> BadInput:
        message = _("These rows are days, not hours. The model needs hourly weather, or a report every few hours.")
        return refusal("not_hourly", message, self.name)


def account_of(notes: Notes) -> list[str]:
    """What the reader of tables has converted, not understood or left out."""
    return [f"{title}: {line}" for title, lines in account_in_words(notes).items() for line in lines]


def needed_names() -> dict[str, str]:
    """What every hour must have."""
    return {
        "time": _("the date and the hour"),
        "speed_m_s": _("the wind speed"),
        "from_deg": _("the wind direction"),
        "air_k": _("the air temperature"),
        "stability": _("the cloud cover or the stability class"),
        "lid_m": _("a mixing height above 0"),
    }
