"""One point source at its dangerous wind speed: Cm, Xm and Um of article 6."""

from dataclasses import dataclass
from functools import cached_property
from math import cbrt, pi, sqrt
from typing import Literal

Regime = Literal["hot", "hot-weak", "cold", "cold-weak"]

LOWEST_HEIGHT_M = 2.0
LEAST_HEAT_C = 0.5


def rectangular_diameter(length_m: float, width_m: float) -> float:
    """Effective diameter of a rectangular mouth, m: formula 6.60."""
    return 2 * length_m * width_m / (length_m + width_m)


def lantern_diameter(length_m: float, velocity_m_s: float, flow_m3_s: float) -> float:
    """Effective diameter of a roof lantern, m: formula 7.3."""
    return 2 * length_m * flow_m3_s / (length_m**2 * velocity_m_s + flow_m3_s)


def exit_factor(f: float) -> float:
    """m, formula 6.3."""
    return 1 / (0.67 + 0.1 * sqrt(f) + 0.34 * cbrt(f))


def rise_factor(speed_m_s: float) -> float:
    """n from Vm or V′m, formulas 6.5-6.7."""
    if speed_m_s >= 2:
        return 1.0
    if speed_m_s >= 0.5:
        return 0.532 * speed_m_s**2 - 2.13 * speed_m_s + 3.13
    return 4.4 * speed_m_s


@dataclass(frozen=True)
class Stack:
    """A round outlet. A fugitive source has neither diameter nor velocity."""

    entered_height_m: float
    diameter_m: float
    velocity_m_s: float
    overheat_c: float

    @property
    def height_m(self) -> float:
        """H as calculated."""
        return max(self.entered_height_m, LOWEST_HEIGHT_M)

    @cached_property
    def flow_m3_s(self) -> float:
        """V, formulas 6.2 and 6.61."""
        return pi * self.diameter_m**2 / 4 * self.velocity_m_s

    @property
    def is_heated(self) -> bool:
        """Whether f and Vm exist at all."""
        return self.overheat_c >= LEAST_HEAT_C and self.flow_m3_s > 0

    @property
    def f(self) -> float:
        """Momentum against buoyancy, formula 6.8."""
        return 1000 * self.velocity_m_s**2 * self.diameter_m / (self.height_m**2 * self.overheat_c)

    @property
    def buoyant_speed(self) -> float:
        """Vm, formula 6.9."""
        return 0.65 * cbrt(self.flow_m3_s * self.overheat_c / self.height_m)

    @property
    def jet_speed(self) -> float:
        """V′m, formula 6.10."""
        return 1.3 * self.velocity_m_s * self.diameter_m / self.height_m

    @property
    def fe(self) -> float:
        """Formula 6.11."""
        return 800 * self.jet_speed**3

    @property
    def is_hot(self) -> bool:
        return self.is_heated and self.f < 100

    @cached_property
    def governing_speed(self) -> float:
        """Vm for a hot source, V′m for a cold one."""
        return self.buoyant_speed if self.is_hot else self.jet_speed

    @cached_property
    def regime(self) -> Regime:
        if self.is_hot:
            return "hot" if self.governing_speed >= 0.5 else "hot-weak"
        return "cold" if self.governing_speed >= 0.5 else "cold-weak"

    @cached_property
    def m(self) -> float:
        return exit_factor(min(self.f, self.fe))

    @cached_property
    def n(self) -> float:
        return rise_factor(self.governing_speed)

    @cached_property
    def d(self) -> float:
        """Xm of a gas in source heights, formulas 6.17-6.22."""
        speed = self.governing_speed
        if not self.is_hot:
            return 5.7 if speed <= 0.5 else 11.4 * speed if speed <= 2 else 16 * sqrt(speed)
        if speed <= 0.5:
            return 2.48 * (1 + 0.28 * cbrt(self.fe))
        return (4.95 * speed if speed <= 2 else 7 * sqrt(speed)) * (1 + 0.28 * cbrt(self.f))

    @cached_property
    def dangerous_wind_m_s(self) -> float:
        """Um, formulas 6.23-6.28."""
        speed = self.governing_speed
        if speed <= 2:
            return max(speed, 0.5)
        return speed * (1 + 0.12 * sqrt(self.f)) if self.is_hot else 2.2 * speed

    def peak_distance_m(self, settling: float) -> float:
        """Xm, formula 6.16."""
        return (5 - settling) / 4 * self.d * self.height_m

    def peak_mg_m3(self, emission_g_s: float, settling: float, stratification: float, relief: float) -> float:
        """Cm, formulas 6.1 and 6.12-6.15."""
        load = stratification * emission_g_s * settling * relief
        height = self.height_m
        match self.regime:
            case "hot":
                return load * self.m * self.n / (height**2 * cbrt(self.flow_m3_s * self.overheat_c))
            case "hot-weak":
                return load * 2.86 * self.m / cbrt(height**7)
            case "cold":
                return load * self.n * self.diameter_m / (8 * self.flow_m3_s * cbrt(height**4))
            case "cold-weak":
                return load * 0.9 / cbrt(height**7)
