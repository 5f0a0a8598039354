"""The buildings that can be used. A faulty one blocks no norm, so a checked document may hold some."""

from inventory.checks.gaussian import _building
from inventory.checks.geometry import _outline
from inventory.document import Building, Document

# The legal method's concentrations are those of the lowest 2 m. A receptor above that is a top floor.
GROUND_LAYER_M = 2.0


def drawn_buildings(document: Document) -> list[Building]:
    """Those that a map can show."""
    return [building for building in document.buildings if not any(_outline("", building.outline))]


def sound_buildings(document: Document) -> list[Building]:
    """Those that have a height too."""
    return [building for building in document.buildings if not any(_building("", building))]
