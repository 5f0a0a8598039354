"""A plume in a building's wake, by ISC3's two schemes: Huber and Snyder's, and Schulman and Scire's.

L is the lesser of the building's height and its width across the wind. Distances run from the stack.
"""

from math import pi, sin, sqrt
from typing import NamedTuple

from dispersion.engine.compiling import formula
from dispersion.engine.gaussian._buildings import CLEAR_ABOVE
from dispersion.engine.gaussian.plume import Rise

CLEAR, HUBER_SNYDER, SCHULMAN_SCIRE = range(3)
# In lengths L. Nearer than the first the model has no value, and from the second the plain curves take over.
NEAR, FAR = 3.0, 10.0
ENTRAINMENT = 0.6
_RURAL_P = (0.004781486, 0.006474168, 0.009684292, 0.014649868, 0.019584802, 0.029481132)
_RURAL_R = (1.1235955, 1.1086475, 1.0905125, 1.0881393, 1.0857763, 1.0881393)


class Wake(NamedTuple):
    scheme: int
    length_m: float  # L
    width_m: float  # w, or 0 where the plume is too high for the wake to widen it
    decay: float  # the part of the wake's depth that a plume above the roof takes


class Dilution(NamedTuple):
    """Of a plume that starts inside the wake: r³ + square·r² + linear·r grows with the distance."""

    square: float
    linear: float
    jet_until_m: float


@formula
def jet_rise_m(rise: Rise, downwind_m: float) -> float:
    """The rise by momentum alone."""
    x = min(downwind_m, rise.momentum_until_m)
    cubed = rise.momentum * (sin(rise.frequency * x) if rise.frequency > 0 else x)
    return min(float(cubed ** (1 / 3)), rise.momentum_m)


@formula
def wake_of(stack_m: float, rise: Rise, building_m: float, width_m: float) -> Wake:
    """The test height is the jet's at two building heights downwind, without buoyancy or downwash at the tip."""
    length, test_m = min(building_m, width_m), stack_m + jet_rise_m(rise, 2 * building_m)
    is_low = stack_m <= building_m + 0.5 * length
    if length <= 0 or test_m > building_m + (2.0 if is_low else CLEAR_ABOVE) * length:
        return Wake(CLEAR, 0.0, 0.0, 0.0)
    width = width_m if building_m <= width_m <= 5 * building_m else length
    width = width if test_m <= 1.2 * building_m else 0.0
    if is_low:
        return Wake(SCHULMAN_SCIRE, length, width, min(1.0, 1 - (test_m - building_m) / (2 * length)))
    return Wake(HUBER_SNYDER, length, width, 1.0)


@formula
def near_sigmas_m(wake: Wake, downwind_m: float, sigma_y_m: float, sigma_z_m: float) -> tuple[float, float]:
    """σy and σz from 3L to 10L, given the plain ones."""
    grown = 0.067 * (downwind_m - NEAR * wake.length_m)
    sigma_y = max(sigma_y_m, 0.35 * wake.width_m + grown) if wake.width_m > 0 else sigma_y_m
    return sigma_y, max(sigma_z_m, wake.decay * (0.7 * wake.length_m + grown))


@formula
def far_sigmas_m(wake: Wake) -> tuple[float, float]:
    """σy and σz at 10L, which give the virtual distances. Each is 0 where the wake adds nothing to it."""
    sigma_y = 0.35 * wake.width_m + 0.5 * wake.length_m if wake.width_m > 0 else 0.0
    sigma_z = 1.2 * wake.decay * wake.length_m
    return sigma_y, sigma_z if sigma_z > 0.01 else 0.0


@formula
def rural_virtual_y_m(sigma_y_m: float, stability: int) -> float:
    """EPA's fit, which is not quite the curve's inverse."""
    return float(1000 * (_RURAL_P[stability] * sigma_y_m) ** _RURAL_R[stability])


@formula
def dilution_of(
    wake: Wake, sigma_y_m: float, sigma_z_m: float, diameter_m: float, exit_m_s: float, wind_m_s: float
) -> Dilution:
    """From the wake's sigmas at 3L."""
    radius, e = sqrt(2.0) * sigma_z_m, ENTRAINMENT
    line = sqrt(2 * pi) * max(0.0, sigma_y_m - sigma_z_m) if wake.width_m > 0 else 0.0
    until = 4 * diameter_m * (exit_m_s + 3 * wind_m_s) ** 2 / (exit_m_s * wind_m_s) if exit_m_s > 0 else 0.0
    return Dilution(3 * (line / pi + radius) / e, 3 * radius * (2 * line / pi + radius) / (e * e), until)


@formula
def diluted_rise_m(rise: Rise, dilution: Dilution, downwind_m: float) -> float:
    """Schulman and Scire's rise, which takes the place of Briggs's."""
    x, e = min(downwind_m, rise.final_at_m), ENTRAINMENT
    flux = (rise.buoyant / 1.6) ** 3  # Fb / u³
    buoyant = 1.5 * min(flux * x * x, (rise.buoyant_m / 1.6) ** 3) / (e * e)
    momentum = rise.momentum * min(x, dilution.jet_until_m)
    if rise.frequency > 0:
        buoyant = min(buoyant, 6 * flux / (e * rise.frequency) ** 2)
        momentum = min(momentum * rise.frequency, rise.momentum * sin(rise.frequency * min(x, rise.momentum_until_m)))
    return _root(dilution.square, dilution.linear, max(buoyant, momentum))


@formula
def _root(square: float, linear: float, value: float) -> float:
    """Of r³ + square·r² + linear·r = value. Newton's steps fall towards it from the root without r³."""
    r = 2 * value / (linear + sqrt(linear * linear + 4 * square * value))
    for _ in range(60):
        step = (((r + square) * r + linear) * r - value) / ((3 * r + 2 * square) * r + linear)
        r -= step
        if step <= 1e-4 * r:
            break
    return r
