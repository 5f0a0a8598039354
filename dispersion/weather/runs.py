"""From a checked document and its weather to the Gaussian model's results."""

import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from math import atan2, degrees
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _

from dispersion.engine.arrays import Floats, Integers
from dispersion.engine.gaussian.model import HOUR, STATISTICS, Model, screening_hours
from dispersion.engine.gaussian.plume import NO_LID_M, wind_at_m_s
from dispersion.grid import cells_of, grid_of
from dispersion.result import Grid, Part
from dispersion.stages import StageProgress, unwatched
from dispersion.weather import _wakes, outlines
from dispersion.weather._standards import Assessment, Standard, Year
from dispersion.weather._turns import TakingTurns
from dispersion.weather.series import Series, read_series
from inventory._modes import Mode
from inventory.checks import gaussian
from inventory.document import Condition, Document, Source
from inventory.emissions import emissions_of, own_codes
from inventory.files import content_of
from inventory.findings import refusal
from inventory.measures.applying import after_measures
from inventory.shapes import ground_of

SCREENING_AIR_K = _wakes.SCREENING_AIR_K
# Hours times sources times places: about an hour of one core.
MOST_WORK = 200_000_000_000
# Goes up when a stored series may be read otherwise than before.
READER_VERSION = 2


class AtReceptor(Part):
    """All but the highest hour need a series."""

    name: str
    max_1h_ug_m3: float
    max_24h_ug_m3: float | None = None
    mean_ug_m3: float | None = None
    percentile_ug_m3: float | None = None
    days_over: int | None = None
    # Those in which it lies too close behind a stack in a wake. The values omit that stack, so they may be too low.
    hours_without_value: int = 0
    # Where the receptor is a top floor: each statistic at its own worst height, from the ground up to that floor.
    worst_floor: "AtReceptor | None" = None


class OfSubstance(Part):
    code: str
    receptors: tuple[AtReceptor, ...]
    worst: Condition  # the weather of the highest value anywhere


class Outcome(Part):
    """The output of `zdg plume --json`."""

    advisory: bool = True
    weather: str
    hours: dict[str, int]
    substances: tuple[OfSubstance, ...]
    grid: Grid | None
    # Each hour and place has the worst combination of modes, so the means are high.
    takes_worst_modes: bool = False
    # Only with a series.
    years: tuple[Year, ...] = ()
    standards: tuple[Standard, ...] = ()
    wakes: tuple[_wakes.InWake, ...] = ()
    cavities: tuple[_wakes.CavityEstimate, ...] = ()


@dataclass(frozen=True)
class Run:
    outcome: Outcome
    fields: Floats  # [statistic, substance, row, column]
    reader_version: int = READER_VERSION
    standard_fields: Floats = field(default_factory=lambda: np.empty((0, 0, 0)))  # [standard, row, column]
    hours_without_value: Integers | None = None  # [substance, row, column]; not stored

    @property
    def is_of_older_reader(self) -> bool:
        return self.outcome.weather == "series" and self.reader_version < READER_VERSION

    def as_bytes(self) -> bytes:
        outcome, fields = self.outcome.model_dump_json(), self.fields.astype(np.float32)
        content, standards, version = io.BytesIO(), self.standard_fields.astype(np.float32), self.reader_version
        np.savez(content, outcome=outcome, fields=fields, reader_version=version, standards=standards)
        return content.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> "Run":
        stored = np.load(io.BytesIO(content))
        outcome = Outcome.model_validate_json(str(stored["outcome"]))
        standards = stored.get("standards", np.empty((0, 0, 0))).astype(float)
        return cls(outcome, stored["fields"].astype(float), int(stored.get("reader_version", 0)), standards)


def working_hours(source: Source) -> list[float]:
    """The part of each hour of the day. From 22 to 6 runs through midnight."""
    start, end = source.daily_hours or (0, 24)
    spans = [(start, end)] if start < end else [(start, 24), (0, end)]
    return [sum(max(min(high, hour + 1) - max(low, hour), 0.0) for low, high in spans) for hour in range(24)]


def model_of(document: Document, codes: list[str], is_screening: bool = False) -> Model:
    """The neighbours' sources are in it, and no salvo. A mode's substances that decay alike share a plume."""
    settings, rates = document.gaussian, dict[tuple[str, float, Mode | None], list[float]]()
    for emission in emissions_of(document):
        if emission.substance in codes:
            decay = 0.693 / settings.half_life_s.get(emission.substance, np.inf)
            of_plume = rates.setdefault((emission.source.number, decay, emission.mode), [0.0] * len(codes))
            of_plume[codes.index(emission.substance)] += 0.0 if emission.is_salvo else emission.g_s
    sources, emitters = {source.number: source for source in document.sources}, []
    for (number, decay, _mode), g_s in rates.items():
        source = sources[number]
        bare, ground_m = _wakes.bare_emitter(source, document.climate), source.ground_m or 0.0
        emitters.append(replace(bare, g_s=g_s, ground_m=ground_m, decay_per_s=decay, working=working_hours(source)))
    anemometer = 10.0 if is_screening else settings.anemometer_m
    is_gradual, modes = settings.gradual_rise and not is_screening, [mode for _number, _decay, mode in rates]
    is_urban, buildings = settings.land_use == "urban", _wakes.modelled_buildings(document)
    return TakingTurns(emitters, anemometer, is_urban, is_gradual, is_screening, modes, buildings=buildings)


def _with_yearly_rates(model: Model, assessment: Assessment) -> Model:
    document = assessment.with_yearly_rates([sum(working_hours(source)) for source in assessment.document.sources])
    return replace(model_of(document, assessment.columns), anemometer_m=model.anemometer_m)


def hour_of(condition: Condition) -> Any:
    lid = NO_LID_M if condition.mixing_height_m is None else condition.mixing_height_m
    air_k = (condition.temperature_c or 0.0) + 273.15
    return np.array(
        [(condition.wind_from_deg, condition.wind_m_s, air_k, lid, "ABCDEF".index(condition.stability), -1, 0)], HOUR
    )


def _condition_of(hour: Any) -> Condition:
    return Condition(
        wind_from_deg=round(float(hour["from_deg"]), 2),
        wind_m_s=float(hour["speed_m_s"]),
        temperature_c=round(float(hour["air_k"]) - 273.15, 2),
        stability="ABCDEF"[hour["stability"]],
        mixing_height_m=float(hour["lid_m"]) if hour["lid_m"] < NO_LID_M else None,
    )


def _at_set_height(condition: Condition, model: Model, document: Document) -> Condition:
    """A condition's wind is at the settings' anemometer, and a series may have its own."""
    set_m, stability = document.gaussian.anemometer_m, "ABCDEF".index(condition.stability)
    speed = wind_at_m_s(condition.wind_m_s or 0.0, model.anemometer_m, set_m, stability, model.is_urban)
    return condition if model.is_screening else condition.model_copy(update={"wind_m_s": speed})


def stored_series(document: Document, answers: Mapping[str, str] | None = None) -> Series:
    """The given answers win over the stored ones."""
    settings = document.gaussian
    content = content_of(document, settings.series.file)
    return read_series(settings.series.name, content, document, {**settings.series_answers, **(answers or {})})


def _grid(document: Document) -> Grid:
    """The project's own, or every second line of the default one."""
    grid = grid_of(document)
    coarse = {"step_m": 2 * grid.step_m, "columns": grid.columns // 2 + 1, "rows": grid.rows // 2 + 1}
    return grid if document.grid.step_m else grid.model_copy(update=coarse)


def _directions(model: Model, places: Floats) -> list[float]:
    """Every degree, and straight from the strongest sources to the first receptors, where a narrow plume peaks."""
    centres = [e.shape.centroid for e in sorted(model.emitters, key=lambda emitter: -sum(emitter.g_s))[:10]]
    return [
        *map(float, range(360)),
        *{degrees(atan2(c.x - x, c.y - y)) % 360 for c in centres for x, y, *_rest in places[:20]},
    ]


def run(
    document: Document, series: Series | None = None, has_grid: bool = True, progress: StageProgress = unwatched
) -> Run:
    """With a series given, over that; otherwise in the weather that the document chooses."""
    document = after_measures(document)
    settings, codes = document.gaussian, own_codes(document)
    gaussian.require_runnable(document, needs_weather=series is None)
    weather = "series" if series else settings.weather
    model, grid = model_of(document, codes, weather == "matrix"), _grid(document) if has_grid else None
    places = np.vstack([np.empty((0, 4)), *map(outlines.places_of, document.receptors)])
    surveys = {i: outlines.survey_places(model, r) for i, r in enumerate(document.receptors) if r.outline}
    cells = cells_of(grid) if grid else np.empty((0, 2))
    if weather == "series":
        hours = (series := series or stored_series(document)).modelled_hours
        model = replace(model, anemometer_m=series.anemometer_m or model.anemometer_m)
    else:
        hours = (
            hour_of(settings.condition)
            if weather == "condition"
            else screening_hours(model, _directions(model, places), SCREENING_AIR_K)
        )
    places = np.vstack([places, np.column_stack([cells, np.zeros(len(cells)), np.full(len(cells), np.nan)])])
    if len(hours) * len(model.emitters) * (len(places) + sum(map(len, surveys.values()))) > MOST_WORK:
        raise refusal(
            "too_much_work",
            _("With this many hours, sources and grid cells, the calculation would take too long. Use a coarser grid."),
            "grid",
        )
    limits = np.array([settings.daily_limit_ug_m3.get(code, np.inf) for code in codes])
    progress("hours", 0)
    assessment = Assessment(document, series, codes) if series else None
    with_yearly = _with_yearly_rates(model, assessment) if assessment else model

    def calculate(points: Floats, report: Callable[[float], None]) -> tuple[Floats, Floats]:
        """The statistics, and the values that are held against the standards."""
        if assessment:
            return assessment.with_statistics(with_yearly, points, limits, report)
        return model.statistics(hours, points, settings.percentile, limits, report), np.empty((2, 0, len(points)))

    def in_outline(receptor: int, points: Floats) -> Floats:
        statistics, values = calculate(points, lambda _done: progress("hours", 1))
        of_standards[..., receptor] = np.maximum(of_standards[..., receptor], values.max(axis=2))
        return statistics

    found, of_standards = calculate(places, lambda done: progress("hours", done))
    for i, survey in surveys.items():
        at = partial(in_outline, i)
        found[:, :, i] = outlines.highest_in_outline(model, hours, document.receptors[i], at(survey), at)
    on_floors = {}
    for i, receptor in enumerate(document.receptors):
        if below := outlines._highest_below(model, hours, receptor, partial(in_outline, i)):
            on_floors[i] = np.max([found[:, :, i], *below], axis=0)
    grounds = [*map(ground_of, document.receptors), *np.asarray(shapely.points(cells))]
    gaps = _wakes.hours_without_value(model, hours, grounds)

    def at_receptor(i: int, k: int, statistics: Floats, worst_floor: AtReceptor | None = None) -> AtReceptor:
        names = STATISTICS[: 5 if limits[k] < np.inf else 4] if series else STATISTICS[:1]
        values = dict(zip(names, statistics[:, k].tolist(), strict=False))
        name = document.receptors[i].name
        return AtReceptor(name=name, hours_without_value=gaps[k, i], worst_floor=worst_floor, **values)

    substances = []
    for k, code in enumerate(codes):
        receptors = (
            at_receptor(i, k, found[:, :, i], at_receptor(i, k, on_floors[i]) if i in on_floors else None)
            for i in range(len(document.receptors))
        )
        worst = hours[int(found[-1, k, found[0, k].argmax()]) if len(places) else 0]
        condition = _at_set_height(_condition_of(worst), model, document)
        substances.append(OfSubstance(code=code, receptors=tuple(receptors), worst=condition))
    used, calm, missing = (len(series.hours), series.calm, series.missing) if series else (len(hours), 0, 0)
    counts = {"used": used, "calm": calm, "missing": missing}
    has_modes = any(emission.mode for emission in emissions_of(document))
    shape = (len(STATISTICS) - 1, len(codes), grid.rows if grid else 0, grid.columns if grid else 0)
    outcome = Outcome(
        weather=weather, hours=counts, substances=tuple(substances), grid=grid, takes_worst_modes=has_modes
    )
    if assessment:
        standards = assessment.at_receptors(with_yearly, of_standards)
        outcome = outcome.model_copy(update={"years": assessment.years, "standards": standards})
    return Run(
        outcome.model_copy(update=_wakes.wakes_and_cavities(document, model, hours)),
        found[:-1, :, len(document.receptors) :].reshape(shape),
        standard_fields=of_standards[0, :, len(document.receptors) :].reshape(len(outcome.standards), *shape[2:]),
        hours_without_value=gaps[:, len(document.receptors) :].reshape(shape[1:]),
    )


def section(document: Document, code: str, condition: Condition, is_screening: bool) -> tuple[Floats, Floats, Floats]:
    """Distances, heights and µg/m³ in the upright plane that runs downwind through the strongest source.

    NaN is where the model has no value.
    """
    model, grid = model_of(after_measures(document), [code], is_screening), grid_of(document)
    strongest = max(model.emitters, key=lambda emitter: emitter.g_s[0])
    length, turn = (
        max(grid.step_m * max(grid.rows, grid.columns) / 2, 30 * strongest.height_m, 300),
        np.radians(condition.wind_from_deg or 0),
    )
    along, up = np.linspace(-0.05, 1, 160) * length, np.linspace(0, max(length / 8, 5 * strongest.height_m), 80)
    distance, height = (axis.ravel() for axis in np.meshgrid(along, up))
    centre = strongest.shape.centroid
    places = np.column_stack(
        [centre.x - distance * np.sin(turn), centre.y - distance * np.cos(turn), height, np.full(len(height), np.nan)]
    )
    values = model.hourly(hour_of(condition), places).reshape(len(up), len(along))
    values[model._without_value(hour_of(condition), places).reshape(values.shape)] = np.nan
    if condition.stability < "E" and condition.mixing_height_m and not is_screening:
        values[up > condition.mixing_height_m] = 0  # Above the lid the sum holds only mirror images.
    return along, up, values


def modelled(document: Document) -> list[float]:
    """The model's value for each measurement, in its own weather."""
    models = {
        code: model_of(document, [code]) for code in {found.substance for found in document.gaussian.measurements}
    }
    return [
        float(
            models[m.substance].hourly(hour_of(m), np.array([[m.x, m.y, m.height_m or 0.0, np.nan]], dtype=float))[
                0, 0, 0
            ]
        )
        for m in document.gaussian.measurements
    ]
