"""What a year's report holds. It has no words of any one language, so that a closed year can store its JSON."""

import datetime
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, ConfigDict

from dispersion.result import Result
from inventory._numbering import free_unit_numbers
from inventory.document import Document
from inventory.outlets import has_outlet
from monitoring._figures import sentences

ExcessKind = Literal["sample", "cleaning_down", "rate", "year", "unpermitted"]
Band = Literal["under_5", "from_5", "from_10"]


@dataclass(frozen=True)
class Basis:
    """An agreed document, whole, with the days on which it is in force. None sets no bound.

    A log names a unit by its number, and an agreed document cannot be corrected. So a unit without one gets one here.
    """

    document: Document
    result: Result
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "document", _with_numbered_units(self.document))


def _with_numbered_units(document: Document) -> Document:
    if all(unit.number is not None for source in document.own_sources for unit in source.units):
        return document
    sources = list(document.sources)
    for i, source in enumerate(document.sources):
        free = free_unit_numbers(sources, is_fugitive=not has_outlet(source))
        units = (u.model_copy(update={"number": next(free)}) if u.number is None else u for u in source.units)
        sources[i] = source if source.neighbour else source.model_copy(update={"units": tuple(units)})
    return document.changed(sources=tuple(sources))


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True)


class Period(_Part):
    number: int  # from 1
    first_day: datetime.date
    last_day: datetime.date

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    @property
    def hours(self) -> int:
        return 24 * self.days


class Amounts(_Part):
    released_t: float
    sent_t: float  # to cleaning
    captured_t: float
    emitted_t: float


class Row(Amounts):
    """One substance from one unit in one period: a line of პად-1."""

    period: int
    source: str
    unit: int
    substance: str
    basis: Literal["measured", "calculated"]
    hours: float
    has_cleaning: bool
    g_s: float  # the unit's part of the period's highest sample, or else the project's; a mean over 20 minutes
    norm_g_s: float | None  # the unit's part of its source's norm; None without a norm
    sample: int | None  # that highest sample's index in the log


class CleaningRow(_Part):
    """One device of one unit in one period: a line of პად-2."""

    period: int
    source: str
    unit: int
    device: str
    device_hours: float
    unit_hours: float
    down_hours: float
    parts_down_hours: float | None
    down_reason: str


class Annual(Amounts):
    """One substance of the whole plant: a line of the annual form."""

    substance: str
    norm_t: float | None  # None without a norm
    # How much of these amounts is inside another substance's, as PM10 is inside a dust. Totals leave that out.
    within_dust: Amounts
    norm_within_dust_t: float


class SourceYear(_Part):
    source: str
    substance: str
    emitted_t: float
    norm_t: float | None


class _Named(_Part):
    substance: str
    names: tuple[str, str] = ("", "")  # the substance's, in Georgian and in English

    @property
    def _label(self) -> str:
        return sentences.label(self.substance, *self.names)


class Excess(_Named):
    kind: ExcessKind
    source: str
    times: float | None  # None over a zero norm, and without a norm
    value: float  # t for the kind "year", otherwise g/s
    norm: float | None
    band: Band | None  # of the Administrative Offences Code's article 79⁸; None without `times`
    within_stage: bool = False
    date: datetime.date | None = None
    period: int | None = None

    @property
    def sentence(self) -> str:
        """In the active language."""
        what = sentences.what_exceeds(
            self.kind, self.source, self._label, self.value, self.norm, self.date, self.period
        )
        return " ".join(
            filter(None, [what, sentences.how_much(self.times, self.band), sentences.stage(self.within_stage)])
        )


class SampleInStack(_Named):
    """A sample in dry gas at 0 °C, at its source's reference oxygen. Over the limit, it is no excess over a norm."""

    sample: int  # its index in the log
    date: datetime.date | None
    source: str
    mg_nm3: float | None  # None if the sample lacks the temperature or the oxygen
    reference_oxygen_percent: float | None
    limit_mg_nm3: float | None

    @property
    def is_over(self) -> bool:
        return self.limit_mg_nm3 is not None and (self.mg_nm3 or 0.0) > self.limit_mg_nm3 * (1 + 1e-9)

    @property
    def sentence(self) -> str:
        """In the active language. It is empty unless the sample is over its limit."""
        figures = (self.mg_nm3 or 0.0, self.limit_mg_nm3 or 0.0)
        return sentences.over_stack_limit(self.source, self._label, self.date, *figures) if self.is_over else ""


class Missing(_Part):
    period: int
    source: str
    unit: int


class Pace(_Named):
    """One substance's tonnes so far."""

    so_far_t: tuple[float, ...]  # at the end of each period, up to the last one that has hours
    norm_t: float | None
    year_t: float  # at the present pace
    used_up_on: datetime.date | None  # None if the norm lasts the year
    source: str | None = None  # None for the whole plant

    @property
    def sentence(self) -> str:
        """In the active language. It is empty if the norm lasts the year."""
        return sentences.pace(self.source, self._label, self.used_up_on, self.year_t) if self.used_up_on else ""


class Reduction(_Part):
    substance: str
    by_period_t: tuple[float, ...]

    @property
    def total_t(self) -> float:
        return sum(self.by_period_t)


class MeasureRow(_Part):
    """A chosen measure, done or not: the lines of პად-3."""

    measure: int  # its index in its project
    name: str
    source: str
    unit: int | None
    due: datetime.date | None
    done_on: datetime.date | None
    act: str
    reductions: tuple[Reduction, ...]


class Report(_Part):
    year: int
    periods: tuple[Period, ...]
    rows: tuple[Row, ...]
    annual: tuple[Annual, ...]
    by_source: tuple[SourceYear, ...]
    excesses: tuple[Excess, ...]
    missing: tuple[Missing, ...]
    cleaning: tuple[CleaningRow, ...]
    measures: tuple[MeasureRow, ...]
    pace: tuple[Pace, ...]  # of the whole plant
    running_out: tuple[Pace, ...]  # of each source whose norm still holds, but will not last the year
    stack_concentrations: tuple[SampleInStack, ...] = ()

    @property
    def is_complete(self) -> bool:
        return not self.missing

    @property
    def measures_due(self) -> list[MeasureRow]:
        """Those that are not done, and whose deadline is in this year or has passed."""
        return [row for row in self.measures if not row.done_on and row.due and row.due.year <= self.year]
