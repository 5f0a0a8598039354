"""A project as one immutable, typed value. The project file is its JSON.

Only types and sizes are enforced here, so that an unfinished draft is a document too. Domain rules are in `checks`.
"""

import hashlib
from collections.abc import Iterator
from datetime import date
from difflib import get_close_matches
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)
from pydantic_core import PydanticCustomError

from inventory.values import (
    parse_code,
    parse_date,
    parse_digest,
    parse_input,
    parse_number,
    parse_source_number,
    parse_text,
    parse_whole_number,
)

CODE_LENGTH = 20
NAME_LENGTH = 500
TEXT_LENGTH = 50_000
ANSWER_LENGTH = 2000

Number = Annotated[float, BeforeValidator(parse_number)]
Whole = Annotated[int, BeforeValidator(parse_whole_number)]
Name = Annotated[str, StringConstraints(max_length=NAME_LENGTH), BeforeValidator(parse_text)]
Text = Annotated[str, StringConstraints(max_length=TEXT_LENGTH), BeforeValidator(parse_text)]
Code = Annotated[str, StringConstraints(max_length=CODE_LENGTH), BeforeValidator(parse_code)]
SourceNumber = Annotated[str, StringConstraints(max_length=CODE_LENGTH), BeforeValidator(parse_source_number)]
Pair = tuple[Number, Number]
# The SHA-256 that names one of the document's `files`.
Digest = Annotated[str, BeforeValidator(parse_digest)]
Input = Annotated[float | Annotated[str, StringConstraints(max_length=NAME_LENGTH * 4)], BeforeValidator(parse_input)]
# Figures that were assumed, by the name of their field or calculator's input. A mark holds until they change.
_Assumed = Annotated[
    dict[Name, Input], Field(max_length=100), AfterValidator(lambda given: dict(sorted(given.items())))
]
Stability = Literal["A", "B", "C", "D", "E", "F"]
ReceptorKind = Literal["settlement", "school", "health", "sport", "park", "food", "transport", "other"]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _known_fields(cls, data: Any) -> Any:
        """Refuse a misspelt field, which must not silently change a norm. A null is the same as no field."""
        if not isinstance(data, dict):
            return data
        known = cls.model_fields
        for name in data:
            if name not in known:
                nearest = get_close_matches(name[:60].casefold(), map(str.casefold, known), n=1, cutoff=0.4)
                suggested = [field for field in known if field.casefold() in nearest] or list(known)
                raise PydanticCustomError("unknown_field", "unknown field", {"name": name, "suggested": suggested})
        return {name: value for name, value in data.items() if value is not None}


def _one_value_a_code(given: Any, handler: Any) -> Any:
    parsed = handler(given)
    if len(parsed) < len(given):
        raise PydanticCustomError("repeated_code", "repeated code")
    return dict(sorted(parsed.items()))


class Utm(Part):
    """Where x = 0, y = 0 lies."""

    zone: Whole | None = None
    easting: Number | None = None
    northing: Number | None = None


class Enterprise(Part):
    name: Name = ""
    actual_address: Name = ""
    legal_address: Name = ""
    identification_code: Name = ""
    utm: Utm = Utm()
    head_name: Name = ""
    phone: Name = ""
    email: Name = ""
    settlement_distance_m: Number | None = None
    activity: Text = ""
    products: Text = ""
    capacity: Text = ""
    raw_materials: Text = ""
    fuel: Text = ""
    days_per_year: Number | None = None
    hours_per_day: Number | None = None


class Site(Part):
    status: Literal["existing", "new"] = "existing"
    new_plant_background: Literal["full", "fifth"] = "full"
    region: Literal["georgia", "adjara", "abkhazia"] = "georgia"
    protected_area: bool = False
    population: Whole | None = None
    background_mg_m3: dict[Code, Number] = {}
    dust_background: Literal["coded", "wide"] = "coded"
    outline: tuple[Pair, ...] = ()

    @field_validator("background_mg_m3", mode="wrap")
    @classmethod
    def _by_code(cls, given: Any, handler: Any) -> Any:
        return _one_value_a_code(given, handler)

    @property
    def limit(self) -> float:
        """The highest admissible share: article 5, paragraphs 1 and 3."""
        return 0.8 if self.protected_area else 1.0


class WindRose(Part):
    N: Number | None = None
    NE: Number | None = None
    E: Number | None = None
    SE: Number | None = None
    S: Number | None = None
    SW: Number | None = None
    W: Number | None = None
    NW: Number | None = None


class SeriesWinds(Part):
    """What an hourly series gave the climate. A value is credited to the series until it changes."""

    name: Name = ""
    first_day: Annotated[date, BeforeValidator(parse_date)] | None = None
    last_day: Annotated[date, BeforeValidator(parse_date)] | None = None
    wind_rose_percent: WindRose = WindRose()
    calm_percent: Number | None = None
    wind_95_m_s: Number | None = None


class Climate(Part):
    station: Name = ""
    hottest_month_c: Number | None = None
    coldest_month_c: Number | None = None
    wind_95_m_s: Number | None = None
    stratification: Number = 200.0
    relief: Number = 1.0
    season: Literal["summer", "winter"] = "summer"
    wind_rose_percent: WindRose = WindRose()
    calm_percent: Number | None = None
    from_series: SeriesWinds | None = None

    @property
    def air_c(self) -> float | None:
        return self.hottest_month_c if self.season == "summer" else self.coldest_month_c


class Substance(Part):
    code: Code = ""
    name: Name = ""
    name_en: Name = ""
    mpc_once_mg_m3: Number | None = None
    mpc_daily_mg_m3: Number | None = None
    obuv_mg_m3: Number | None = None
    hazard_class: Whole | None = None
    coarse_dust: bool = False
    origin: Name = ""

    @property
    def limits(self) -> tuple[float | None, float | None, float | None]:
        return self.mpc_once_mg_m3, self.mpc_daily_mg_m3, self.obuv_mg_m3

    @property
    def mpc_mg_m3(self) -> float | None:
        """The one-time limit; failing that the OBUV; failing that ten daily limits (article 5, paragraph 4)."""
        if self.mpc_once_mg_m3 is not None:
            return self.mpc_once_mg_m3
        if self.obuv_mg_m3 is not None:
            return self.obuv_mg_m3
        return None if self.mpc_daily_mg_m3 is None else 10 * self.mpc_daily_mg_m3


class Group(Part):
    members: tuple[Code, ...] = ()
    divisor: Number = 1.0

    @property
    def code(self) -> str:
        return "+".join(sorted(self.members))


class Cleaning(Part):
    device: Name = ""
    count: Whole = 1
    design_percent: Number | None = None
    actual_percent: Number | None = None
    utilised_percent: Number = 0.0
    # The device's hours over its process's. They are only printed, in the inventory report, where none means 100.
    required_uptime_percent: Number | None = None
    actual_uptime_percent: Number | None = None

    @property
    def percent(self) -> float | None:
        return self.design_percent if self.actual_percent is None else self.actual_percent


class Release(Part):
    """One substance from one unit, before cleaning."""

    substance: Code = ""
    g_s: Number | None = None
    t_year: Number | None = None
    settling: Number | None = None
    basis: Text = ""
    calculated: bool = False
    cleaning: Cleaning | None = None
    part_of: Code = ""  # the unit's dust that holds this substance


class Pinned(Part):
    """A coefficient as its table gave it, and the inputs that it was looked up by."""

    value: Number | None = None
    given: Name = ""


class DustPart(Part):
    """A calculated release that is a part of another, and so passes its device."""

    whole: Code = ""
    # The table's efficiency for this part, where that is below the whole's.
    percent: Number | None = None
    # What it last took from the whole. Any other cleaning of the release is the consultant's.
    cleaning: Cleaning | None = None


class Calculator(Part):
    """The method that gives a unit's `calculated` releases."""

    method: Name = ""
    inputs: dict[Name, Input] = {}
    reasons: dict[Name, Name] = {}
    coefficients: dict[Name, Pinned] = {}
    worked_for: Name = ""
    # The inputs that follow the project's wind or the source's area, with the values that they have there.
    from_project: dict[Name, Number | None] = {}
    # Of the formulas. With none, figures that are already worked are the first edition's.
    edition: Whole | None = None
    # By the release's code: the F that the method gave it, and the dust of which it is a part.
    settling: dict[Code, Number] = {}
    parts: dict[Code, DustPart] = {}

    @field_validator("inputs", "reasons", "coefficients", "from_project", "settling", "parts")
    @classmethod
    def _in_order(cls, given: dict[str, Any]) -> dict[str, Any]:
        """PostgreSQL reorders the keys, which must not change the document's hash."""
        return dict(sorted(given.items()))


class Unit(Part):
    number: Whole | None = None
    name: Name = ""
    workshop: Name = ""
    product: Name = ""
    count: Whole = 1
    hours_per_day: Number | None = None
    hours_per_year: Number | None = None
    mode_set: Name = ""  # without one, the unit always runs
    mode: Name = ""  # without one, the unit is a mode of its own
    seconds_per_20_min: Number = 1200.0
    salvos_per_year: Whole | None = None
    salvo_reason: Name = ""
    calculator: Calculator | None = None
    assumed: _Assumed = {}
    releases: tuple[Release, ...] = ()


class ModeSet(Part):
    """Equipment that takes turns. At most `at_once` of its modes run within any 20 minutes."""

    name: Name = ""
    at_once: Whole = 1
    reason: Name = ""


class Point(Part):
    type: Literal["Point"]
    coordinates: Pair


class LineString(Part):
    type: Literal["LineString"]
    coordinates: tuple[Pair, ...]


class Polygon(Part):
    type: Literal["Polygon"]
    coordinates: tuple[tuple[Pair, ...], ...]


Geometry = Annotated[Point | LineString | Polygon, Field(discriminator="type")]


class StackLimit(Part):
    """In dry gas at 0 °C and 101.325 kPa, at the source's reference oxygen."""

    substance: Code = ""
    mg_nm3: Number | None = None
    origin: Name = ""


class Source(Part):
    number: SourceNumber = ""
    name: Name = ""
    count: Whole = 1
    geometry: Geometry | None = None
    width_m: Number | None = None
    height_m: Number | None = None
    diameter_m: Number | None = None
    mouth_m: Pair | None = None
    velocity_m_s: Number | None = None
    flow_m3_s: Number | None = None
    temperature_c: Number | None = None
    neighbour: bool = False
    max_cut_percent: Number = 100.0
    ground_m: Number | None = None
    daily_hours: Pair | None = None
    moisture_percent: Number = 0.0
    oxygen_percent: Number | None = None  # of the dry gas
    reference_oxygen_percent: Number | None = None
    stack_limits: tuple[StackLimit, ...] = ()
    assumed: _Assumed = {}
    units: tuple[Unit, ...] = ()


class Receptor(Part):
    name: Name = ""
    kind: ReceptorKind = "settlement"
    x: Number | None = None
    y: Number | None = None
    height_m: Number | None = None
    ground_m: Number | None = None
    # A settlement's or a school's whole ground, closed like the fence. It takes the place of x and y.
    outline: tuple[Pair, ...] = ()


class Building(Part):
    """Only the Gaussian model and the audit see it. Its height counts from the base of the stacks."""

    name: Name = ""
    height_m: Number | None = None
    outline: tuple[Pair, ...] = ()


class Grid(Part):
    x_min: Number | None = None
    y_min: Number | None = None
    step_m: Number | None = None
    columns: Whole | None = None
    rows: Whole | None = None


class FixedWind(Part):
    """Narrows the search for the worst wind, to reproduce another program's printout."""

    speeds_m_s: tuple[Number, ...] = ()
    from_deg: Number | None = None

    @property
    def is_set(self) -> bool:
        return bool(self.speeds_m_s) or self.from_deg is not None


class Norms(Part):
    method: Literal["equal", "least_cut"] = "equal"


class Condition(Part):
    """One hour's weather."""

    wind_from_deg: Number | None = None
    wind_m_s: Number | None = None
    temperature_c: Number | None = None
    stability: Stability = "D"
    mixing_height_m: Number | None = None


class Measurement(Condition):
    name: Name = ""
    substance: Code = ""
    x: Number | None = None
    y: Number | None = None
    height_m: Number | None = None
    ug_m3: Number | None = None


class Attachment(Part):
    name: Name = ""
    file: Digest = ""


class AirStandard(Part):
    """The project's own limit value. It replaces the directive's for that substance and period."""

    substance: Code = ""
    period: Literal["hour", "day", "8h", "year"] = "year"
    limit_ug_m3: Number | None = None
    allowed: Whole | None = None  # exceedances in a year; without it, as in the directive, or else none
    origin: Name = ""


BY_SUBSTANCE = ("daily_limit_ug_m3", "half_life_s", "tlv_mg_m3", "tlv_ppm", "molar_mass", "annual_background_ug_m3")


class Gaussian(Part):
    land_use: Literal["rural", "urban"] = "rural"
    anemometer_m: Number = 10.0
    gradual_rise: bool = False
    weather: Literal["condition", "matrix", "series"] = "matrix"
    condition: Condition = Condition()
    series: Attachment = Attachment()
    series_answers: dict[Name, Name] = {}  # to the questions of the series' reader, by their keys
    percentile: Number = 98.0
    half_life_s: dict[Code, Number] = {}
    daily_limit_ug_m3: dict[Code, Number] = {}
    tlv_mg_m3: dict[Code, Number] = {}
    tlv_ppm: dict[Code, Number] = {}
    molar_mass: dict[Code, Number] = {}
    annual_background_ug_m3: dict[Code, Number] = {}
    no2_percent: Number = 100.0  # of the emitted 0301, for the air standards
    standards: tuple[AirStandard, ...] = ()
    measurements: tuple[Measurement, ...] = ()
    in_dossier: bool = False

    @field_validator(*BY_SUBSTANCE, mode="wrap")
    @classmethod
    def _by_code(cls, given: Any, handler: Any) -> Any:
        return _one_value_a_code(given, handler)


class Anchor(Part):
    """A known point: its pixel, counted from the picture's top left corner, and its place on the ground."""

    column: Number | None = None
    row: Number | None = None
    x: Number | None = None
    y: Number | None = None


class Plan(Part):
    """A picture under the maps. Its own georeference adds a third known point, as its pixels may not be square."""

    file: Digest = ""
    first: Anchor = Anchor()
    second: Anchor = Anchor()
    third: Anchor = Anchor()
    credit: Name = ""


class Signatory(Part):
    position: Name = ""
    name: Name = ""


class DossierText(Part):
    """The title page's parties and the consultant's own chapters."""

    agreeing_body: Name = ""
    agreeing_head: Name = ""
    preparing_body: Name = ""
    preparing_head: Name = ""
    regional_body: Name = ""
    regional_head: Name = ""
    town: Name = ""
    year: Whole | None = None
    climate_text: Text = ""
    relief_basis: Text = ""
    process_text: Text = ""
    load_text: Text = ""
    prospects_text: Text = ""
    annotation_text: Text = ""
    references: Text = ""
    stack_table: bool = False  # of the concentrations in mg/Nm³
    signatories: tuple[Signatory, ...] = ()
    logo: Digest = ""
    pictures: tuple[Attachment, ...] = ()
    attachments: tuple[Attachment, ...] = ()


class Measure(Part):
    """What the plant could do at one source: raise it, replace its cleaning, or suppress what it generates."""

    name: Name = ""
    source: SourceNumber = ""
    unit: Whole | None = None
    substances: tuple[Code, ...] = ()
    height_m: Number | None = None
    cleaning: Cleaning | None = None
    reduction_percent: Number | None = None
    cost: Number = 1.0
    due: Annotated[date, BeforeValidator(parse_date)] | None = None
    chosen: bool = False
    origin: Name = ""  # of its efficiency or its reduction


class Answer(Part):
    """To the audit's doubt with this code and subject. It holds while the doubted value is this one."""

    code: Name = ""
    subject: Name = ""
    value: Name = ""
    text: Annotated[str, StringConstraints(max_length=ANSWER_LENGTH), BeforeValidator(parse_text)] = ""


class CheckedLimit(Part):
    """The consultant's word that an act sets this limit. It holds while the substance's limit is this one."""

    code: Code = ""
    mg_m3: Number | None = None
    act: Name = ""


# What the consultant says of the data, which is no part of what the operator confirms.
COMMENTING_PARTS = frozenset({"answers", "checked_limits"})
# The parts that describe a project and enter no calculation of its norms.
DESCRIPTIVE_PARTS = COMMENTING_PARTS | {
    *("note", "first_year", "enterprise", "dossier", "gaussian", "buildings", "plan", "situation", "files")
}
# The parts that are pictures under the maps.
PICTURES = ("plan", "situation")


class Document(Part):
    format: Literal["zdg-project/1"]
    kind: Literal["norms", "inventory"] = "norms"  # a row of `_filing_kinds`
    note: Name = ""
    first_year: Whole = Field(default_factory=lambda: date.today().year)
    enterprise: Enterprise = Enterprise()
    site: Site = Site()
    climate: Climate = Climate()
    substances: tuple[Substance, ...] = ()
    groups: tuple[Group, ...] | None = None
    sources: tuple[Source, ...] = ()
    mode_sets: tuple[ModeSet, ...] = ()
    receptors: tuple[Receptor, ...] = ()
    buildings: tuple[Building, ...] = ()
    grid: Grid = Grid()
    fixed_wind: FixedWind = FixedWind()
    norms: Norms = Norms()
    gaussian: Gaussian = Gaussian()
    dossier: DossierText = DossierText()
    plan: Plan = Plan()
    situation: Plan = Plan()
    measures: tuple[Measure, ...] = ()
    answers: tuple[Answer, ...] = ()
    checked_limits: tuple[CheckedLimit, ...] = ()
    # Pictures, attachments and weather, in Base64. A stored project's document gets them only where they are needed.
    files: dict[Digest, str] = Field(default={}, repr=False)

    def changed(self, **parts: Any) -> "Document":
        """A copy with some parts replaced. Unlike `model_copy`, it carries no cached value along."""
        return Document(**{name: getattr(self, name) for name in Document.model_fields} | parts)

    @property
    def last_year(self) -> int:
        return self.first_year + 4

    @cached_property
    def substance_by_code(self) -> dict[str, Substance]:
        return {substance.code: substance for substance in self.substances}

    @property
    def own_sources(self) -> list[Source]:
        return [source for source in self.sources if not source.neighbour]

    def releases(self) -> Iterator[tuple[Source, Unit, Release]]:
        for source in self.sources:
            for unit in source.units:
                for release in unit.releases:
                    yield source, unit, release

    @cached_property
    def input_hash(self) -> str:
        """Differs exactly when a calculation's inputs differ. A measure's price is none of them."""
        unused: dict[str, Any] = dict.fromkeys(DESCRIPTIVE_PARTS, True) | {"measures": {"__all__": {"cost"}}}
        inputs = self.model_dump_json(exclude=unused, exclude_defaults=True)
        return hashlib.sha256(inputs.encode()).hexdigest()

    @cached_property
    def data_hash(self) -> str:
        """Of what the operator confirms. It is the whole hash of a document with no comments on its data."""
        data = self.model_dump_json(exclude={"files", *COMMENTING_PARTS}, exclude_defaults=True)
        return hashlib.sha256(data.encode()).hexdigest()

    @cached_property
    def whole_hash(self) -> str:
        """Differs when anything differs. The files count by their digests."""
        return hashlib.sha256(self.model_dump_json(exclude={"files"}, exclude_defaults=True).encode()).hexdigest()
