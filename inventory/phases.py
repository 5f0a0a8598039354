"""Whether a substance is made of particles, which a dust collector catches, or is a gas, which it does not.

The built-in list's `phase` column is model-labelled. A mist, and a substance of which nothing is known, is neither.
"""

import re

from inventory.catalogue import substance_rows
from inventory.document import Substance
from inventory.names import other_code_named

# The classes of the coded list that hold metals' compounds and dusts.
_SOLID_CLASSES = re.compile(r"(01|02|29|37)\d\d")


def _listed_phase(substance: Substance) -> str:
    rows = substance_rows()
    code = substance.code if substance.code in rows else other_code_named(substance)
    return rows[code]["phase"] if code else ""


def is_particle(substance: Substance) -> bool:
    if phase := _listed_phase(substance):
        return phase == "particle"
    return substance.coarse_dust or bool(_SOLID_CLASSES.fullmatch(substance.code))


def is_gas(substance: Substance) -> bool:
    return _listed_phase(substance) == "gas"
