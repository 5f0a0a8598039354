"""From a peak of the sketch to the top of it, one exact wind at a time, with the plumes side by side in vectors."""

from math import cos, exp, sin
from typing import Any

import numpy as np

from dispersion.engine.compiling import loop, single
from dispersion.engine.ond86.climb import Pattern
from dispersion.engine.ond86.criterion import added_share
from dispersion.engine.ond86.crowd.terms import EAST, HEIGHT, NORTH, SETTLING, UM, WEIGHT, XM, Terms
from dispersion.engine.ond86.plant import Mixture
from dispersion.engine.ond86.plume import share_of_peak

_share_of_peak = single(share_of_peak)

MOST_STEPS = 40


@loop
def total_under(mixture: Mixture, criterion: int, terms: Terms, direction: float, speed: float) -> tuple[float, Any]:
    """What the sources add under one wind, and the most that one term brings. Fills the terms' shares."""
    members, values, total, own, strongest = mixture.members, terms.values, 0.0, 0.0, np.int32(0)
    east, north, wind = sin(np.float32(direction)), cos(np.float32(direction)), np.float32(speed)
    for part in range(2 * (members.start[criterion + 1] - members.start[criterion])):
        found: Any = np.float32(0)
        for i in range(np.uint64(terms.first[part]), np.uint64(terms.first[part + 1])):
            downwind = values[EAST, i] * east + values[NORTH, i] * north
            crosswind = values[EAST, i] * north - values[NORTH, i] * east
            form = (values[XM, i], values[UM, i], values[SETTLING, i], values[HEIGHT, i])
            terms.share[i] = share = values[WEIGHT, i] * _share_of_peak(downwind, crosswind, wind, *form)
            # Floats that are not negative sort like their bits, and a maximum of integers can use vector instructions.
            found, strongest = found + share, np.int32(max(strongest, np.float32(share).view(np.int32)))
        if part % 2:
            member = members.start[criterion] + part // 2
            background = mixture.background[members.target[member]]
            total += members.weight[member] * added_share(own, found, background, mixture.in_background)
        own = found
    return total, np.int32(strongest).view(np.float32)


@loop
def walk(
    mixture: Mixture,
    criterion: int,
    terms: Terms,
    pattern: Pattern,
    best: float,
    direction: float,
    speed: float,
) -> tuple[float, float, float]:
    """Uphill from a wind whose total is `best`: by speed, and then by direction."""
    for is_turning in range(2):
        step, came, before, after = pattern.turn if is_turning else pattern.stride, 0, 0.0, 0.0
        for _ in range(MOST_STEPS):
            for side in range(-1, 2, 2):
                if side != -came:
                    turned, changed = _moved(pattern, is_turning, direction, speed, side * step)
                    is_same = not is_turning and changed == speed
                    total = best if is_same else total_under(mixture, criterion, terms, turned, changed)[0]
                    before, after = (total, after) if side < 0 else (before, total)
            came = 0 if max(before, after) <= best else 1 if after > before else -1
            if came:
                direction, speed = _moved(pattern, is_turning, direction, speed, came * step)
                best, before, after = max(before, after), best, best
                continue
            # A top at a kink in speed can hide half the larger drop. In direction it is smooth, like a parabola.
            drops = 2 * best - before - after
            hidden = (after - before) ** 2 / (2 * drops + 1e-30) if is_turning else 0.5 * (best - min(before, after))
            if hidden <= pattern.tolerance * best:
                break
            step /= 2.5
    return best, direction, speed


@loop
def _moved(pattern: Pattern, is_turning: int, direction: float, speed: float, step: float) -> tuple[float, float]:
    if is_turning:
        return direction + step, speed
    return direction, min(max(speed * exp(step), pattern.slowest_m_s), pattern.fastest_m_s)
