"""SCREEN3's estimate for the eddy just behind a building: one hour, and never added to the plume's value."""

from collections.abc import Callable
from math import exp
from typing import NamedTuple

from dispersion.engine.gaussian._buildings import Building
from dispersion.engine.gaussian._wake import jet_rise_m
from dispersion.engine.gaussian.model import Emitter
from dispersion.engine.gaussian.plume import rise_of

NEUTRAL = 3
FASTEST_M_S = 20.0


class Cavity(NamedTuple):
    along_wind_m: float
    height_m: float
    length_m: float
    critical_wind_m_s: float | None  # at the stack's top; None where the plume escapes
    ug_m3_per_g_s: float


def cavities(stack: Emitter, building: Building, air_k: float, anemometer_m: float) -> tuple[Cavity, Cavity]:
    """With the shorter side along the wind, and then with the longer."""

    def plume_m(wind_m_s: float) -> float:
        rise = rise_of(stack.height_m, stack.diameter_m, stack.exit_m_s, stack.gas_k, air_k, wind_m_s, NEUTRAL)
        return rise.base_m + jet_rise_m(rise, 2 * building.height_m)

    def cavity(along_m: float, across_m: float) -> Cavity:
        height, length = _size_m(building.height_m, along_m, across_m)
        wind = _critical_wind_m_s(plume_m, height, (max(10.0, stack.height_m) / anemometer_m) ** 0.2)
        value = 1e6 / (1.5 * building.height_m * across_m * min(10.0, max(1.0, wind / 2))) if wind else 0.0
        return Cavity(along_m, height, length, wind, value)

    shorter, longer = building.sides_m
    return cavity(shorter, longer), cavity(longer, shorter)


def _size_m(building_m: float, along_m: float, across_m: float) -> tuple[float, float]:
    """The cavity's height, and its length behind the building: Hosker's equations."""
    k = along_m / building_m
    height = building_m if k > 5 else building_m * (1 + 1.6 * exp(-1.3 * k))
    f, n = (3.7 * k ** (-1 / 3) - 2, 0.305 * k ** (-1 / 3) - 0.15) if k < 2 else (1.75, 0.25)
    return height, f * across_m / (1 + n * across_m / building_m)


def _critical_wind_m_s(plume_m: Callable[[float], float], cavity_m: float, slowest_m_s: float) -> float | None:
    """The wind that brings the plume down into the cavity. The bisection stops as early as SCREEN3's does."""
    low, high = slowest_m_s, FASTEST_M_S * slowest_m_s
    if plume_m(low) < cavity_m:
        return low
    if plume_m(high) > cavity_m:
        return None
    last = high
    while True:
        wind = (low + high) / 2
        if abs(wind - last) < 0.1 and abs(plume_m(wind) - plume_m(last)) < 0.01 * plume_m(wind):
            return (wind + last) / 2
        low, high = (wind, high) if plume_m(wind) > cavity_m else (low, wind)
        last = wind
