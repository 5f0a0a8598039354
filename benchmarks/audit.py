"""What the audit adds to the calculation of the verdict and the norms, leaving the maps aside."""

from functools import partial

from benchmarks.measuring import large_works, ratio, seconds
from dispersion.audit.running import with_trials
from dispersion.calculation import calculate
from tests import plants


def run() -> None:
    for name, data, repeats in (
        ("asphalt-plant", plants.example("asphalt-plant"), 20),
        ("large-works", large_works(), 3),
    ):
        document = plants.checked(data)
        result = calculate(document)
        calculation_s = seconds(partial(calculate, document), repeats)
        audit_s = seconds(partial(with_trials, document, result), repeats)
        ratio(f"{name}: with the audit / without", calculation_s + audit_s, calculation_s)
