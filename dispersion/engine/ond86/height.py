"""The least height of one source: article 9."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import cbrt, sqrt

from dispersion.engine.ond86.source import LOWEST_HEIGHT_M, Stack, rise_factor

MOST_STEPS = 12
PRECISION_M = 1.0  # article 9, paragraph 3


def least_height_m(stack: Stack, is_enough: Callable[[float], bool]) -> float:
    """The height from which every greater one is enough. Some great height must be.

    Cm falls with height within a regime but may jump up between two, so each stretch is tried, from the top.
    """
    joints = sorted({LOWEST_HEIGHT_M, *(joint for joint in _joints_m(stack) if joint > LOWEST_HEIGHT_M)})
    high = 2 * joints[-1]
    while not is_enough(high):
        high *= 2
    for joint in reversed(joints):
        low = joint * (1 + 1e-9)
        if not is_enough(low):
            while high - low > 1e-8 * high:
                middle = (low + high) / 2
                low, high = (low, middle) if is_enough(middle) else (middle, high)
            return high
        high = low
    return LOWEST_HEIGHT_M


def _joints_m(stack: Stack) -> list[float]:
    """The heights at which V′m or Vm is 0.5 or 2, and f is 100."""
    joints = [stack.jet_speed * stack.height_m / speed for speed in (0.5, 2)]
    if stack.is_heated:
        joints += [stack.height_m * (stack.buoyant_speed / speed) ** 3 for speed in (0.5, 2)]
        joints.append(_lowest_hot_m(stack))
    return joints


def _lowest_hot_m(stack: Stack) -> float:
    return stack.velocity_m_s * sqrt(10 * stack.diameter_m / stack.overheat_c)


@dataclass(frozen=True)
class Step:
    """One approximation, and the m and n at its height that lead to the next."""

    formula: str
    height_m: float
    m: float | None
    n: float


def approximations(stack: Stack, load: float) -> list[Step]:
    """Formulas 9.1-9.5, with load = A·M·F·η/(MPC − Cf). They need a flow, and may not settle between regimes."""
    if not stack.flow_m3_s or not load:
        return []
    height = (load * stack.diameter_m / (8 * stack.flow_m3_s)) ** 0.75
    is_hot = stack.is_heated and height > _lowest_hot_m(stack)
    steps = [_step("9.1", stack, height, is_hot=False)]
    if not is_hot:
        steps += _refined(stack, steps[0], is_hot=False)
        is_hot = stack.is_heated and steps[-1].height_m > _lowest_hot_m(stack)
    if is_hot:
        steps.append(_step("9.3", stack, sqrt(load / cbrt(stack.flow_m3_s * stack.overheat_c)), is_hot=True))
        steps += _refined(stack, steps[-1], is_hot=True)
    return steps


def _step(formula: str, stack: Stack, height_m: float, is_hot: bool) -> Step:
    raised = replace(stack, entered_height_m=height_m)
    if is_hot:
        return Step(formula, height_m, raised.m, rise_factor(raised.buoyant_speed))
    return Step(formula, height_m, None, rise_factor(raised.jet_speed))


def _refined(stack: Stack, step: Step, is_hot: bool) -> list[Step]:
    steps: list[Step] = []
    before = 1.0
    while len(steps) < MOST_STEPS and (factor := (step.m or 1.0) * step.n) != before:
        height = step.height_m * (factor / before) ** (0.5 if is_hot else 0.75)
        has_settled = abs(height - step.height_m) < PRECISION_M
        step, before = _step(("9.5" if steps else "9.4") if is_hot else "9.2", stack, height, is_hot), factor
        steps.append(step)
        if has_settled:
            break
    return steps
