"""What a calculation finds. Its JSON is the output of `zdg calculate --json`, and what the database stores."""

from datetime import date
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, JsonValue

AssumptionKind = Literal[
    "fence",
    "status",
    "population",
    "background",
    "dust",
    "house",
    "binding",
    "limit",
    "groups",
    "fixed_wind",
    "stratification",
    "wind",
    "hours",
    "settling",
    "cleaning",
    "modes",
    "salvo",
    "floors",
    "buildings",
    "hollow",
]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True)


class Plume(Part):
    """One source, substance and F, after cleaning. Its g/s is the most that it emits at one time, without salvos."""

    source: str
    substance: str
    settling: float
    g_s: float
    t_year: float
    cm_mg_m3: float
    xm_m: float
    um_m_s: float
    regime: Literal["hot", "hot-weak", "cold", "cold-weak"]
    neighbour: bool
    influence_m: float | None  # None for a substance without a limit


class Contribution(Part):
    source: str
    share: float
    neighbour: bool


class Place(Part):
    """One criterion at one place, under the wind that is worst there."""

    x: float
    y: float
    own_share: float
    neighbours_share: float
    total_share: float
    wind_from_deg: float
    wind_m_s: float
    contributors: tuple[Contribution, ...]  # the largest first
    running: dict[str, tuple[str, ...]] = {}  # by the set's name: the modes that run in this worst case

    @property
    def background_share(self) -> float:
        """As it counts here: less the plant's own part in it."""
        rest = self.total_share - self.own_share - self.neighbours_share
        return rest if rest > 1e-9 * self.total_share else 0.0


class ReceptorPlace(Place):
    """Of an outline, its worst place; where the 500 m line crosses it, the worst place inside that line."""

    name: str
    binding: bool
    beyond_line: Place | None = None  # a higher place of the same outline, outside the line


class CriterionResult(Part):
    code: str
    limit: float
    complies: bool
    boundary: Place
    receptors: tuple[ReceptorPlace, ...]
    excess_beyond_line: Place | None = None

    @property
    def members(self) -> list[str]:
        return self.code.split("+")

    @property
    def worst(self) -> Place:
        """The highest of the places where the limit must hold."""
        binding: list[Place] = [self.boundary, *(receptor for receptor in self.receptors if receptor.binding)]
        return max(binding, key=lambda place: place.total_share)


class Norm(Part):
    source: str
    substance: str
    g_s: float
    t_year: float
    factor: float  # of the emission as entered
    cleaning_percent: float  # of all that the source's units generate, as entered
    needed_cleaning_percent: float | None  # likewise, to meet a cut norm


class Total(Part):
    """One substance of the whole plant. Its g/s is the most that the plant emits at one time."""

    substance: str
    g_s: float
    t_year: float


class Salvo(Part):
    """One release of a rare, short event. It counts in neither the verdict nor a norm's g/s."""

    source: str
    unit: int | None
    substance: str
    g_s: float  # the mean over 20 minutes
    share: float | None  # its own, at its highest where the limit must hold; None for a substance without a limit
    neighbour: bool = False


class Stage(Part):
    """The plant between two deadlines of its measures, before any cut. It is no norm."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    first_day: date | None = Field(alias="from")  # None at the start of a timeline
    until: date | None  # the deadline itself; None for the last stage
    measures: tuple[int, ...]  # the indices of those that are done
    complies: bool
    highest_share: float | None  # None where no substance has a limit
    emissions: tuple[Total, ...]
    highest_code: str | None = None  # the substance or group with that share


class Obstacle(Part):
    """A criterion that fails however far the plant is allowed to cut, so that its substances get no norm."""

    code: str
    cause: Literal["background", "caps"]  # background and neighbours alone, or the sources' largest cuts
    place: Place


class Way(Part):
    """What one way of cutting gives."""

    norms: tuple[Norm, ...]
    obstacles: tuple[Obstacle, ...]


class Grid(Part):
    x_min: float
    y_min: float
    step_m: float
    columns: int
    rows: int


class Assumption(Part):
    """One entry under its cautious reading, with the criterion that this decides, or else raises highest."""

    kind: AssumptionKind
    place: str
    entered: JsonValue
    cautious: JsonValue
    code: str | None  # None where no substance has a limit
    entered_share: float | None
    share: float | None
    decisive: bool
    together_with: str | None = None  # the first place of those that were tried together, and have one share


class Highest(Part):
    code: str
    x: float
    y: float
    share: float


class Trials(Part):
    """What the audit has calculated. The decisive assumptions come first."""

    year: int
    assumptions: tuple[Assumption, ...]
    highest_outside_fence: Highest | None


class Result(Part):
    version: str
    complies: bool | None  # None where nothing is dispersed: an inventory report has no verdict
    plumes: tuple[Plume, ...]
    criteria: tuple[CriterionResult, ...]
    norms: tuple[Norm, ...]
    grid: Grid
    # At the norms. Empty in a result that was stored before this field existed.
    totals: tuple[Total, ...] = ()
    salvos: tuple[Salvo, ...] = ()
    # With chosen measures, all else describes the plant after them.
    before_measures: tuple[CriterionResult, ...] = ()
    # From the norms' first day. `_schedule.with_stages` takes them from the timeline, which has every deadline.
    stages: tuple[Stage, ...] = ()
    timeline: tuple[Stage, ...] = ()
    # For a plant that complies: the factor by which each substance alone could grow.
    growth: dict[str, float | None] = {}
    # For one that does not:
    obstacles: tuple[Obstacle, ...] = ()
    after_cut: tuple[CriterionResult, ...] = ()
    ways: dict[str, Way] = {}
    kept_g_s_over_mpc: dict[str, float] = {}
    trials: Trials | None = None

    @property
    def refused_codes(self) -> set[str]:
        return {code for obstacle in self.obstacles for code in obstacle.code.split("+")}

    @property
    def cuts(self) -> list[Norm]:
        return [norm for norm in self.norms if norm.factor < 1]
