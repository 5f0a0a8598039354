"""The concentration around a point source under any wind, as a share of its Cm: C = Cm·r·S1·S2.

Branches choose a numerator and a denominator and divide once, since a vector loop pays for every branch. Powers are
written as products, which stay fast in single precision.
"""

from dispersion.engine.compiling import formula


@formula
def speed_factor(speed_ratio: float) -> float:
    """Share of Cm reached at the wind speed u = ratio·Um: r, formulas 6.30 and 6.31."""
    k = speed_ratio
    if k <= 1:
        top, bottom = k * (0.67 + k * (1.67 - 1.34 * k)), 1.0
    else:
        top, bottom = 3 * k, k * (2 * k - 1) + 2
    return top / bottom


@formula
def distance_factor(speed_ratio: float) -> float:
    """How much farther than Xm the peak lies at the wind speed u = ratio·Um: p, formulas 6.33-6.35."""
    k = speed_ratio
    if k <= 0.25:
        return 3.0
    if k <= 1:
        square = (1 - k) * (1 - k)
        return 8.43 * square * square * (1 - k) + 1
    return 0.32 * k + 0.68


@formula
def axial_factor(distance_ratio: float, settling: float, height_m: float) -> float:
    """Share of the peak found on the axis at x = ratio·p·Xm: S1, formulas 6.37-6.41."""
    t = distance_ratio
    if t <= 1:
        low_source = 0.125 * max(10 - height_m, 0.0)
        top, bottom = low_source + (1 - low_source) * t * t * (6 + t * (3 * t - 8)), 1.0
    elif t <= 8:
        top, bottom = 1.13, 0.13 * t * t + 1
    elif settling <= 1.5:
        top, bottom = t, t * (3.58 * t - 35.2) + 120
    else:
        top, bottom = 1.0, t * (0.1 * t + 2.47) - 17.8
    return top / bottom


@formula
def crosswind_factor(downwind_m: float, crosswind_m: float, wind_m_s: float) -> float:
    """Share of the axial concentration found beside the plume's axis: S2, formulas 6.43-6.45."""
    slope = crosswind_m / downwind_m
    t = min(wind_m_s, 5.0) * slope * slope
    spread = 1 + t * (5 + t * (12.8 + t * (17 + 45.1 * t)))
    return 1 / (spread * spread)


@formula
def footprint(
    downwind_m: float, crosswind_m: float, wind_m_s: float, per_peak_m: float, settling: float, height_m: float
) -> float:
    """S1·S2, and nothing upwind. `per_peak_m` is 1/(p·Xm)."""
    if downwind_m <= 0:
        return 0.0
    along = axial_factor(downwind_m * per_peak_m, settling, height_m)
    return along * crosswind_factor(downwind_m, crosswind_m, wind_m_s)


@formula
def share_of_peak(
    downwind_m: float, crosswind_m: float, wind_m_s: float, xm_m: float, um_m_s: float, settling: float, height_m: float
) -> float:
    """C/Cm = r·S1·S2, formulas 6.29, 6.32, 6.36 and 6.42."""
    ratio = wind_m_s / um_m_s
    per_peak_m = 1 / (distance_factor(ratio) * xm_m)
    return speed_factor(ratio) * footprint(downwind_m, crosswind_m, wind_m_s, per_peak_m, settling, height_m)


def influence_radius_m(peak_share: float, xm_m: float, settling: float) -> float:
    """The larger of 10·Xm and the distance beyond which C ≤ 0.05 MPC: article 6, paragraph 11."""

    def too_high(distance_ratio: float) -> bool:
        return peak_share * axial_factor(distance_ratio, settling, 10.0) > 0.05

    near = far = 10.0
    while too_high(far):
        near, far = far, 2 * far
    while far - near > 1e-6 * far:
        middle = (near + far) / 2
        near, far = (middle, far) if too_high(middle) else (near, middle)
    return far * xm_m
