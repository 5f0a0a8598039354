"""ISC3 for rural stacks as a plain NumPy loop, written from the equations and sharing no code with the engine."""

import numpy as np

POWERS = (0.07, 0.07, 0.10, 0.15, 0.35, 0.55)
ANGLES = ((24.1667, 2.5334), (18.333, 1.8096), (12.5, 1.0857), (8.333, 0.72382), (6.25, 0.54287), (4.1667, 0.36191))
# Each row: up to so many km, a, b.
DEPTHS = [
    np.array(text.split(), dtype=float).reshape(-1, 3).T
    for text in (
        "0.10 122.8 0.94470 0.15 158.08 1.05420 0.20 170.22 1.09320 0.25 179.52 1.12620 0.30 217.41 1.26440 0.40 "
        "258.89 1.40940 0.50 346.75 1.72830 inf 453.85 2.11660",
        "0.20 90.673 0.93198 0.40 98.483 0.98332 inf 109.3 1.09710",
        "inf 61.141 0.91465",
        "0.30 34.459 0.86974 1 32.093 0.81066 3 32.093 0.64403 10 33.504 0.60486 30 36.650 0.56589 inf 44.053 0.51179",
        "0.10 24.260 0.83660 0.30 23.331 0.81956 1 21.628 0.75660 2 21.628 0.63077 4 22.534 0.57154 10 24.703 0.50527 "
        "20 26.970 0.46713 40 35.420 0.37615 inf 47.618 0.29592",
        "0.20 15.209 0.81558 0.70 14.457 0.78407 1 13.953 0.68465 2 13.953 0.63227 3 14.823 0.54503 7 16.187 0.46490 "
        "15 17.836 0.41507 30 22.651 0.32681 60 27.074 0.27436 inf 34.219 0.21716",
    )
]


def sigmas(x, k):
    km, (limits, a, b) = x / 1000, DEPTHS[k]
    row = np.searchsorted(limits, km)
    return 465.11628 * km * np.tan(0.017453293 * (ANGLES[k][0] - ANGLES[k][1] * np.log(km))), a[row] * km ** b[row]


def rises(x, d, v, gas, air, u, k):
    """The final rise, and the gradual one at each distance."""
    gas = max(gas, air)
    fb, fm, j = 9.80616 * v * d**2 * (gas - air) / 4 / gas, v**2 * d**2 * air / 4 / gas, 1 / 3 + u / v
    if k < 4:
        crossover = 0.0297 * gas * np.cbrt(v / d**2) if fb < 55 else 0.00575 * gas * np.cbrt(v**2 / d)
        hot, cold = (21.425 * fb**0.75 if fb < 55 else 38.71 * fb**0.6) / u, 3 * d * v / u
        xm = 4 * d * (v + 3 * u) ** 2 / v / u
        xb = 119 * fb**0.4 if fb >= 55 else 49 * fb**0.625 if fb else xm
        jet = np.cbrt(3 * fm * np.minimum(x, xm) / (j * u) ** 2)
    else:
        s = 9.80616 * (0.02, 0.035)[k - 4] / air
        crossover, xb, xm = 0.019582 * air * v * s**0.5, 2.0715 * u / s**0.5, np.pi / 2 * u / s**0.5
        hot = min(2.6 * np.cbrt(fb / u / s), 4 * fb**0.25 / s**0.375)
        cold = min(1.5 * np.cbrt(fm / u / s**0.5), 3 * d * v / u)
        jet = np.cbrt(3 * fm * np.sin(s**0.5 * np.minimum(x, xm) / u) / (j**2 * u * s**0.5))
    final = hot if gas - air >= crossover else cold
    early = np.maximum(1.6 * np.cbrt(fb * np.minimum(x, xb).clip(1) ** 2) / u, np.minimum(jet, 3 * d * v / u))
    return final, np.where(x >= max(xb, xm), final, np.minimum(final, early))


def concentration(stack, hour, east, north, is_gradual=False):
    """µg/m³ on the ground. A stack is x, y, height, diameter, exit speed, kelvins and g/s."""
    (x0, y0, h, d, v, gas, g_s), (from_deg, speed, air, lid, k) = stack, hour
    sin, cos = np.sin(np.radians(from_deg)), np.cos(np.radians(from_deg))
    x, y = -((east - x0) * sin + (north - y0) * cos), (east - x0) * cos - (north - y0) * sin
    reached = (np.abs(y) <= 1.191754 * x) & (np.hypot(x, y) > 0.99)
    x, u = np.where(reached, x, 1.0), max(speed * (max(h, 10) / 10) ** POWERS[k], 1)
    final, gradual = rises(x, d, v, gas, air, u, k) if d else (0, 0 * x)
    height = max(0, h + 2 * d * min(v / u - 1.5, 0)) + (gradual if is_gradual else final)
    sy, sz = (np.hypot(sigma, gradual / 3.5) for sigma in sigmas(x, k))
    sz = np.minimum(sz, 5000)
    vertical = 2 * np.exp(-0.5 * (height / sz) ** 2)
    if k < 4 and lid < 10_000:
        is_mixed = sz >= 1.6 * lid
        for n in range(1, 101):
            added = sum(2 * np.exp(-0.5 * ((2 * n * lid + sign * height) / sz) ** 2) for sign in (-1, 1))
            vertical += added
            if not (added[~is_mixed] > 1e-8).any():
                break
        vertical = np.where(is_mixed, np.sqrt(2 * np.pi) * sz / lid, vertical) * (np.maximum(height, h) <= lid)
    return reached * 1e6 * g_s * vertical * np.exp(-0.5 * (y / sy) ** 2) / (2 * np.pi * u * sy * sz)


def invented(stacks, hours, seed=0):
    dice = np.random.default_rng(seed)
    made = dice.uniform((-200, -200, 5, 0.2, 2, 280, 0.5), (200, 200, 60, 2.5, 20, 480, 10), (stacks, 7))
    weather = dice.uniform((0, 0.5, 268, 150), (360, 10, 308, 2000), (hours, 4))
    return made.tolist(), [(*row, int(k)) for row, k in zip(weather.tolist(), dice.integers(0, 6, hours), strict=True)]
