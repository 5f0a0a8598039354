"""The resolution's hand approximations, as shares of a point source's Cm. For worksheets, never a verdict."""

from math import sqrt

from dispersion.engine.ond86.plume import axial_factor


def worst_axial_factor(distance_ratio: float, settling: float) -> float:
    """The most that any wind speed brings to x = ratio·Xm: S′1, formulas 6.47-6.53."""
    t = distance_ratio
    if t <= 1 or t > 80:
        return axial_factor(t, settling, 10.0)
    if t <= 8:
        return 1.1 / (0.1 * t**2 + 1)
    if t <= 24:
        return 2.55 / (0.13 * t**2 + 9)
    return t / (4.75 * t**2 - 140 * t + 1435) if settling <= 1.5 else 2.26 / (0.1 * t**2 + 7.41 * t - 160)


def worst_speed_ratio(distance_ratio: float) -> float:
    """That wind speed over Um: f1, formulas 6.55-6.58. Copies differ on 6.56's exponent; this is the printed one."""
    t = distance_ratio
    if t <= 1 or t >= 80:
        return 1.0
    return (0.75 + 0.25 * t) / ((t / 9) ** 2 + 1) if t <= 8 else 0.25


def lengthwise_peak_factor(length_ratio: float) -> float:
    """A line's peak with the wind along it, for L = ratio·X′m: S3, formula 7.4."""
    return (1 + 0.45 * length_ratio) / (1 + 0.45 * length_ratio + 0.1 * length_ratio**2)


def lengthwise_distance_factor(length_ratio: float) -> float:
    """That peak's distance past the line's end, in X′m: S4, formula 7.5."""
    return 1 / (1 + 0.6 * length_ratio)


def axial_integral(distance_ratio: float, settling: float, height_m: float) -> float:
    """S5 of formula 7.7: the integral of S1 from the source to x = ratio·X′m."""
    from scipy.integrate import quad

    if distance_ratio <= 0:
        return 0.0
    joints = [t for t in (1, 8) if t < distance_ratio]
    return float(quad(axial_factor, 0, distance_ratio, (settling, height_m), points=joints or None)[0])


def crosswise_ratio(distance_m: float, length_m: float, wind_m_s: float) -> float:
    """a at the distance X′m, formulas 7.13 and 7.14; g at any other, formulas 7.22 and 7.23."""
    return distance_m / (length_m * sqrt(wind_m_s)) if wind_m_s <= 5 else 0.45 * distance_m / length_m


def crosswise_peak_factor(a: float) -> float:
    """A line's peak with the wind across it: ε1, formulas 7.10-7.12."""
    if a <= 0.225:
        return 0.923 * a
    return 1.13 * a**2 / (a + 0.3) ** 2 if a <= 2.32 else a**2 / (a**2 + 0.7)


def crosswise_distance_factor(a: float) -> float:
    """That peak's distance in X′m: ε2, formulas 7.16-7.18."""
    return 3.0 if a <= 0.25 else 1.5 / sqrt(a) if a <= 2.25 else 1.0


def crosswise_spread_factor(g: float) -> float:
    """S6, formula 7.21."""
    return 1.0 if g > 6.74 else 0.57 * g * (1 - (1 + 0.44 / g + 0.58 / g**2 + 0.49 / g**4) ** -4)


def crosswise_share(downwind_m: float, crosswind_m: float, length_m: float, wind_m_s: float) -> float:
    """What multiplies r·S1 with the wind across a line: formula 7.20, which on the axis is 7.19."""
    share = 0.0
    for reach_m in (length_m + 2 * crosswind_m, length_m - 2 * crosswind_m):
        if reach_m:
            share += (
                reach_m / (2 * length_m) * crosswise_spread_factor(crosswise_ratio(downwind_m, abs(reach_m), wind_m_s))
            )
    return share
