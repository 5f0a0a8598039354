"""One fence from a map file's parcels, lines or points."""

from collections import Counter
from collections.abc import Sequence

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from inventory.document import Pair
from inventory.findings import error, warning
from inventory.formatting import fixed
from inventory.geography import _candidates
from inventory.geography._candidates import (
    Candidate,
    around,
    candidates_among,
    enclosed,
    is_nearly_closed,
    without_contents,
)
from inventory.geography.map_files.features import Feature
from inventory.geography.placing import Placed, counted, outline_of, sound_shapes
from inventory.importing.reading import Notes, _Outline

TOUCHING_M = _candidates.TOUCHING_M  # A released name.
SMALLEST_FENCE_M2 = 1.0
MOST_PARCELS_OFFERED = 30


def encloses(features: Sequence[Feature]) -> bool:
    return any(feature.shape == "area" for feature in features) or bool(enclosed(_lines(features)))


def _nearly_encloses(features: Sequence[Feature]) -> bool:
    return encloses(features) or any(map(is_nearly_closed, _lines(features)))


def _lines(features: Sequence[Feature]) -> list[BaseGeometry]:
    paths = ([(position.first, position.second) for position in feature.rings[0]] for feature in features)
    return [shapely.LineString(path) for path in paths if len(set(path)) > 1]


def could_enclose(features: Sequence[Feature]) -> bool:
    return sum(len(feature.rings[0]) for feature in features) > 2


def fence_from(shapes: Sequence[Placed], where: str, notes: Notes) -> tuple[Pair, ...] | None:
    """None where the notes say why not."""
    found = _candidates_in(shapes, where, notes)
    if notes.obstacles:
        return None
    if not found:
        notes.add(error("no_outline", where, _("The file contains no outline. A fence needs at least three corners.")))
        return None
    offered = without_contents(found)
    if inside := len(found) - len(offered):
        notes.add(warning("left_out", where, _("Outlines inside the plant's land left out: %(count)s."), count=inside))
    chosen = offered if len(offered) == 1 and not offered[0].is_open else _chosen(offered, where, notes)
    _tell_joined([parcel for candidate in chosen for parcel in candidate.parcels], where, notes)
    if len(offered) == 1 and offered[0].mark:
        message = _("The only outline is called “%(name)s”. Check that it is the plant's fence.")
        notes.add(warning("doubtful_file", where, message, name=offered[0].name))
    areas = [candidate.shape for candidate in chosen]
    return outline_of(areas[0] if len(areas) == 1 else around(areas)) if areas else None


def _tell_joined(parcels: Sequence[Placed], where: str, notes: Notes) -> None:
    """With their names, since a village's bare name does not show ZDG that it is one."""
    if len(parcels) > 1:
        names = counted(Counter(parcel.feature.name for parcel in parcels if parcel.feature.name))
        place = " › ".join(filter(None, [where, names]))
        message = _("%(count)s outlines are joined into one fence.")
        notes.add(warning("parcels_joined", place, message, count=len(parcels)))


def _candidates_in(shapes: Sequence[Placed], where: str, notes: Notes) -> list[Candidate]:
    """The areas and what the lines enclose. Without any, one line or the points, if the user agrees."""
    areas = [placed for placed in shapes if isinstance(placed.shape, shapely.Polygon)]
    lines = [placed for placed in shapes if isinstance(placed.shape, shapely.LineString)]
    if not areas and len(lines) < 2:
        areas, lines = _closed(lines or shapes, bool(lines), where, notes), []
    elif areas and (others := len(shapes) - len(areas)):
        message = _("Points and open lines are left out, unless they make an outline: %(count)s.")
        notes.add(warning("left_out", where, message, count=others))
    found = candidates_among(list(sound_shapes(areas, notes)), lines)
    return [candidate for candidate in found if candidate.shape.area >= SMALLEST_FENCE_M2]


def _closed(shapes: Sequence[Placed], is_line: bool, where: str, notes: Notes) -> list[Placed]:
    corners = shapely.get_coordinates([placed.shape for placed in shapes])
    if len(set(map(tuple, corners))) < 3:
        return []
    if is_line:
        gap = fixed(shapely.Point(corners[0]).distance(shapely.Point(corners[-1])), 1)
        question = _("The line is not closed: its ends are %(gap)s m apart. Is this line the fence?") % {"gap": gap}
    else:
        question = _("The file contains only points. Are they the corners of the fence, in this order?")
    if not notes.answer("close", where, question, {"yes": _("Yes, close it")}):
        return []
    closed: BaseGeometry = shapely.Polygon(corners)
    if is_line and not closed.is_valid:
        loops = sorted(enclosed([closed.boundary]), key=lambda area: area.area)
        # A walk round the fence may run a little past its start.
        if loops and loops[-1].area > 0.95 * sum(loop.area for loop in loops):
            closed = loops[-1]
    return [Placed(closed, shapes[0].feature, shapes[0].file)]


def _chosen(candidates: list[Candidate], where: str, notes: Notes) -> list[Candidate]:
    numbered = {str(number): each for number, each in enumerate(candidates[:MOST_PARCELS_OFFERED], start=1)}
    options = {number: f"{number}: {candidate}" for number, candidate in numbered.items()}
    if len(candidates) > 1:
        options["all"] = _("One fence around all parcels, including the land between them")
    question = _("Outlines that could be the fence: %(count)s. Which one is the plant's fence?")
    answer = notes.answer("parcel", where, question % {"count": len(candidates)}, options)
    for number, candidate in numbered.items():
        notes._outlines.append(_Outline("parcel", number, f"{number}: {candidate.area}", outline_of(candidate.shape)))
    return candidates if answer == "all" else [numbered[answer]] if answer else []


def _show_layers(shapes: Sequence[Placed], key: str, notes: Notes) -> None:
    """Puts each layer's outlines on the map, and their areas in the question about the layer."""
    options = notes.questions[key].options
    for layer in options.keys() & {placed.feature.layer or "-" for placed in shapes}:
        own = [placed for placed in shapes if (placed.feature.layer or "-") == layer]
        found = _candidates_in(own, "", Notes({"close": "yes"}))[:MOST_PARCELS_OFFERED]
        notes._outlines += [_Outline(key, layer, f"{layer}: {each.area}", outline_of(each.shape)) for each in found]
        if found:
            options[layer] += f": {', '.join(each.area for each in found[:3])}" + ", …" * (len(found) > 3)
