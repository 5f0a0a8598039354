"""Chimney screening by the South African air pollution control guidelines."""

from math import exp, pi, sqrt

WIND_M_S = 3.75
FARTHEST_M = 60_000.0
AIR_K = 293.0
ZERO_C_K = 273.15
MOLAR_VOLUME_L = 22.41
STABLE_RISE = 0.68
# σy = a·d^p and σz = b·d^q.
SPREAD = {"neutral": (0.181, 0.921, 0.109, 0.916), "stable": (0.108, 0.936, 0.097, 0.837)}


def sigmas_m(distance_m: float, air: str) -> tuple[float, float]:
    a, p, b, q = SPREAD[air]
    return a * distance_m**p, b * distance_m**q


def greatest_mg_m3(g_s: float, height_m: float, air: str = "stable") -> tuple[float, float]:
    """The highest concentration on the ground within 60 km, and its distance."""
    _a, p, b, q = SPREAD[air]
    distance = min((height_m * sqrt(q / (p + q)) / b) ** (1 / q), FARTHEST_M)
    sigma_y, sigma_z = sigmas_m(distance, air)
    return 1000 * g_s / (pi * sigma_y * sigma_z * WIND_M_S) * exp(-0.5 * (height_m / sigma_z) ** 2), distance


def least_height_m(g_s: float, tlv_mg_m3: float) -> float:
    """At which the greatest concentration in stable air is a fiftieth of the threshold limit value."""
    low, high = 1e-3, 1e4
    while high > low * (1 + 1e-9):
        middle = sqrt(low * high)
        low, high = (middle, high) if greatest_mg_m3(g_s, middle)[0] > tlv_mg_m3 / 50 else (low, middle)
    return high


def normal_flow_m3_s(flow_m3_s: float, temperature_c: float) -> float:
    return flow_m3_s * ZERO_C_K / (ZERO_C_K + temperature_c)


def rise_m(flow_m3_s: float, temperature_c: float) -> float:
    """In stable air. The constant 5.35 is Moses and Carson's, and unconfirmed for the guideline."""
    warmer = ZERO_C_K + temperature_c - AIR_K
    heat_kcal_s = 0.24 * 1.2928 * normal_flow_m3_s(flow_m3_s, temperature_c) * warmer
    return 5.35 * STABLE_RISE * sqrt(heat_kcal_s) / WIND_M_S if warmer >= 100 else 0.0
