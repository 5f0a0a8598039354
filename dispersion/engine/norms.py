"""The factors by which a plant's emissions must be cut for every criterion to hold."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dispersion.engine.arrays import Flags, Floats
from dispersion.engine.control import Assessment, Control, Exposure
from dispersion.engine.ond86.plant import Plant
from dispersion.engine.ond86.search import Progress

# A cut goes this much past the limit, so that the norms still comply when they are searched afresh.
MARGIN = 0.999
MOST_ROUNDS = 60
# Under this factor nothing that could be called an emission is left.
LEAST_FACTOR = 1e-12


@dataclass(frozen=True)
class Cut:
    """`factors` has one entry for each plume; those `refused` have no admissible norm, because of the `obstacles`."""

    factors: Floats
    refused: Flags
    obstacles: Sequence[Exposure]
    after: Sequence[Assessment]


def own_plumes(plant: Plant, criterion: int) -> Flags:
    return plant.plumes_of(criterion) & ~plant.is_neighbour


def find_obstacles(control: Control, plant: Plant, limit: float, failing: Sequence[int], floor: Floats) -> list[Exposure]:
    """The criteria that fail even with every plume scaled down to its floor."""
    least = plant.scaled(np.where(plant.is_neighbour, 1.0, np.maximum(floor, LEAST_FACTOR)))
    return [found.worst_binding for found in control.assess(least, failing) if found.worst_binding.total > limit]


def refused_plumes(plant: Plant, obstacles: Sequence[Exposure]) -> Flags:
    refused = np.zeros(len(plant.emitter), dtype=bool)
    for obstacle in obstacles:
        refused |= own_plumes(plant, obstacle.criterion)
    return refused


def equal_cut(
    control: Control, plant: Plant, limit: float, before: Sequence[Assessment], progress: Progress | None = None
) -> Cut:
    """Each failing criterion gets its largest common factor; a substance takes the smallest of its criteria's."""
    factors = np.ones(len(plant.emitter))
    failing = [found.worst_binding for found in before if found.worst_binding.total > limit]
    if not failing:
        return Cut(factors, refused_plumes(plant, []), [], before)
    obstacles = find_obstacles(control, plant, limit, [e.criterion for e in failing], np.zeros_like(factors))
    hopeless = {obstacle.criterion for obstacle in obstacles}
    after = before
    # The first round cuts the plant as entered. A later one happens only if the fresh search finds a higher peak.
    for _ in range(MOST_ROUNDS):
        failing = [a.worst_binding for a in after if a.worst_binding.total > limit]
        failing = [exposure for exposure in failing if exposure.criterion not in hopeless]
        if not failing:
            return Cut(factors, refused_plumes(plant, obstacles), obstacles, after)
        current, further = plant.scaled(factors), np.ones_like(factors)
        for done, exposure in enumerate(failing, start=1):
            own = own_plumes(plant, exposure.criterion)
            further[own] = np.minimum(further[own], largest_factor(control, current, limit, exposure))
            if progress:
                progress(done / len(failing))
        factors = factors * further
        after = control.assess(plant.scaled(factors))
    raise ArithmeticError("The cut did not converge.")


def largest_factor(control: Control, plant: Plant, limit: float, worst: Exposure) -> float:
    """The largest common factor on the plant's own emissions of a criterion that keeps it within the limit.

    The total is convex in the factor. So the factor that suits the worst place and wind is never too low, and
    repeating this with the new worst place and wind closes in from above.
    """
    own, factor = own_plumes(plant, worst.criterion), 1.0
    for _ in range(MOST_ROUNDS):
        factor *= MARGIN * _factor_at(plant, worst, own, limit)
        worst = control.assess(plant.scaled(np.where(own, factor, 1.0)), [worst.criterion])[0].worst_binding
        if worst.total <= limit:
            return factor
    raise ArithmeticError("The cut did not converge.")


def _factor_at(plant: Plant, exposure: Exposure, own: Flags, limit: float) -> float:
    low, high = LEAST_FACTOR, 1 / LEAST_FACTOR
    while high > low * (1 + 1e-7):
        middle = (low * high) ** 0.5
        total = plant.total(exposure.criterion, np.where(own, middle, 1.0) * exposure.shares)
        low, high = (low, middle) if total > limit else (middle, high)
    return low
