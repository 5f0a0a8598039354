"""Annex 8's shares beside those that ZDG calculates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from django.utils.translation import gettext as _

from dispersion.engine.ond86.search import SURVEY, Search
from dispersion.result import Result
from dispersion.scene import Scene
from inventory.document import Document
from inventory.shapes import nearest_settlement, site_shape
from review.outside.claim import Claim
from review.outside.printed import Entry
from review.outside.sheets import Figure

# Other programs try fewer winds.
MARGIN = 0.15
LEAST_MARGIN = 0.02
# How much lower a fence, or the corners of an area, could make a share.
UNSEEN_SHAPES = 0.35
PLACES_ON_RING = 180


@dataclass(frozen=True)
class Span:
    low: float
    high: float


def share_claims(
    entries: Sequence[Entry], document: Document, result: Result | None, lacking: str, lacks_shapes: bool
) -> Iterator[Claim]:
    """Without a result, `lacking` says why there is none."""
    spans: dict[str, dict[str, Span]] = {"settlement": {}, "line": {}}
    if result:
        spans["line"] = {c.code: Span(c.boundary.total_share, c.boundary.total_share) for c in result.criteria}
        spans["settlement"] = _at_settlement(document, result)
    for entry in entries:
        for key, column in entry.columns.items():
            figure, span = entry.figures[key], spans[key].get(entry.code)
            if figure and span:
                agrees, note = _judged(figure, span, entry, lacks_shapes)
            else:
                agrees, note = None, lacking or _why_none(entry, key, figure, spans)
            if figure or span:
                yield Claim(
                    annex=8,
                    code=entry.code or entry.name,
                    column=column,
                    claimed=figure and figure.value,
                    computed=span and span.low,
                    computed_high=span.high if span and span.high > span.low else None,
                    agrees=agrees,
                    where=entry.where,
                    basis=_("On the 500 m line") if key == "line" else _("At the nearest settlement"),
                    note=note,
                )
    named = {entry.code for entry in entries}
    for code, span in spans["line"].items() if entries else ():
        if code not in named:
            yield Claim(
                annex=8,
                code=code,
                column=entries[0].columns["line"],
                claimed=None,
                computed=span.low,
                agrees=None,
                where=entries[0].where,
                basis=_("On the 500 m line"),
                note=_("Annex 5 has this substance, but no row of this annex was recognised as it."),
            )


def _why_none(entry: Entry, key: str, figure: Figure | None, spans: dict[str, dict[str, Span]]) -> str:
    if not figure:
        return _("The dossier prints no figure here that can be read.")
    if not entry.code:
        return _("It is not known which substance this row means.")
    if key == "settlement" and entry.code in spans["line"]:
        return _("The distance to the nearest settlement is lacking.")
    return _("Annex 5 has no emission of it, or it has no limit.")


def _judged(figure: Figure, span: Span, entry: Entry, lacks_shapes: bool) -> tuple[bool | None, str]:
    most, least = figure.value + figure.rounding, figure.value - figure.rounding
    if least > span.high + max(MARGIN * span.high, LEAST_MARGIN):
        return None, _("It is higher. A background or neighbours that the dossier does not print could explain that.")
    if most >= span.low - max(MARGIN * span.low, LEAST_MARGIN):
        return True, ""
    if lacks_shapes and most >= span.low * (1 - UNSEEN_SHAPES):
        return None, _("It is lower. The fence, or the corners of areas, could explain that.")
    if _is_partly_summed(entry):
        return None, _("It is lower. The dossier divides this group's sum, and its divisor is lacking.")
    return False, ""


def _is_partly_summed(entry: Entry) -> bool:
    words = ("არასრულ", "incomplete", "partial", "неполн")
    return "+" in entry.code and any(word in entry.name.casefold() for word in words)


def _at_settlement(document: Document, result: Result) -> dict[str, Span]:
    """Where only its distance is known, from the lowest to the highest total at that distance."""
    if nearest := nearest_settlement(document):
        totals = {criterion.code: criterion.receptors[nearest[0]].total_share for criterion in result.criteria}
        return {code: Span(total, total) for code, total in totals.items()}
    distance_m = document.enterprise.settlement_distance_m
    if distance_m is None or not result.criteria:
        return {}
    scene, ring = Scene(document), site_shape(document).buffer(max(distance_m, 1.0)).exterior
    turns = np.arange(PLACES_ON_RING) / PLACES_ON_RING
    places = shapely.get_coordinates(shapely.line_interpolate_point(ring, turns, normalized=True))
    found = Search(scene.plant.sources, scene.winds, SURVEY).worst(scene.plant, places).total
    return {code: Span(float(found[:, i].min()), float(found[:, i].max())) for i, code in enumerate(scene.criteria)}
