"""The audit judges the plant after its chosen measures. A doubt about what a measure sets is that measure's."""

from inventory.document import Document
from inventory.measures.reach import reach_of, source_index


def places_set_by_measures(document: Document) -> dict[str, str]:
    """Each measure's place, by the places in the plant that it overwrites."""
    places = {}
    for index, measure in enumerate(document.measures):
        if measure.chosen and measure.height_m is not None:
            places[f"sources[{source_index(document, measure)}].height_m"] = f"measures[{index}].height_m"
        elif measure.chosen and measure.cleaning:
            for i, j, k in reach_of(document, measure):
                places[f"sources[{i}].units[{j}].releases[{k}].cleaning"] = f"measures[{index}].cleaning"
    return places
