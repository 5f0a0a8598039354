"""How well modelled values agree with measured ones."""

from typing import NamedTuple

import numpy as np

from dispersion.engine.arrays import Floats


class Agreement(NamedTuple):
    ratio: float | None  # of the means, modelled over measured
    within_two: float
    fractional_bias: float | None  # positive where the model gives too little
    normalised_error: float | None


def agreement(measured: Floats, modelled: Floats) -> Agreement:
    seen, given = float(measured.mean()), float(modelled.mean())
    return Agreement(
        given / seen if seen else None,
        float(np.mean((modelled <= 2 * measured) & (measured <= 2 * modelled))),
        2 * (seen - given) / (seen + given) if seen + given else None,
        float(np.mean((measured - modelled) ** 2)) / (seen * given) if seen * given > 1e-100 else None,
    )
