"""What has been corrected in the methods since a project may have stored its figures.

A calculator goes on with the formulas of its own edition until its owner accepts the later ones. So a change to a
method's results is a new correction here, in a new edition, and the method keeps both ways: see `Working.follows`.
"""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from inventory.document import Calculator
from inventory.labels import Label

FIRST_EDITION = 1
EDITION = 2


@dataclass(frozen=True)
class Correction:
    name: str
    edition: int
    reason: Label = field(compare=False)


FRACTIONS = Correction(
    "fractions", 2, _("PM10 and metals pass the same device as their dust, and cannot exceed that dust.")
)
EROSION_PEAK = Correction(
    "erosion-peak", 2, _("Wind erosion's g/s is that of a dry, windy hour, not the mean of the year.")
)
SCREENS = Correction("screens", 2, _("A screen has reductions of its own, not a crusher's."))
COUNTED_ONCE = Correction(
    "counted-once",
    2,
    _("Of alternative reductions only the strongest counts, and a factor that includes one takes no second."),
)
TANKERS = Correction("tankers", 2, _("Submerged loading is a reduction for tankers, not for a depot's tank."))
FINE_PARTICLES = Correction(
    "fine-particles", 2, _("Diesel exhaust and the soot of gas and oil are fine aerosol, with F = 1 (article 6.1).")
)
CORRECTIONS = (FRACTIONS, EROSION_PEAK, SCREENS, COUNTED_ONCE, TANKERS, FINE_PARTICLES)


def edition_of(calculator: Calculator) -> int:
    """The first edition left no number. A calculator that was never worked has no figures to keep."""
    if calculator.edition is not None:
        return calculator.edition
    return FIRST_EDITION if calculator.worked_for else EDITION


def made_since(edition: int) -> frozenset[Correction]:
    return frozenset(correction for correction in CORRECTIONS if correction.edition > edition)
