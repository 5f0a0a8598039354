"""Annex 8's shares beside those that ZDG calculates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from dispersion.result import Place, Result
from inventory.document import Document
from inventory.shapes import nearest_settlement
from review.outside.claim import _SHARE_MARGIN, Basis, Claim, Lacking
from review.outside.printed import Entry
from review.outside.settlement import Ring
from review.outside.sheets import Figure

MARGIN = _SHARE_MARGIN
LEAST_MARGIN = 0.02
# How much lower a fence, or the corners of an area, could make a share.
UNSEEN_SHAPES = 0.35


@dataclass(frozen=True)
class Span:
    low: float
    high: float
    own: float | None = None  # the least that the plant's own share can be

    @classmethod
    def _at(cls, place: Place) -> Self:
        return cls(place.total_share, place.total_share, place.own_share)


def share_claims(
    entries: Sequence[Entry], document: Document, result: Result | None, ring: Ring | None, lacks_shapes: bool
) -> Iterator[Claim]:
    on_line = {criterion.code: Span._at(criterion.boundary) for criterion in result.criteria} if result else {}
    spans: dict[Basis, dict[str, Span]] = {"settlement": _at_settlement(document, result, ring) if result else {}}
    spans["line"] = on_line
    for entry in entries:
        for key in (key for key in spans if key in entry.columns):
            figure, span = entry.figures[key], spans[key].get(entry.code)
            if figure and span:
                agrees, lacking = _judged(figure, span, entry, lacks_shapes)
                if not (agrees or lacking or key in entry._totals or span.own is None):
                    # The form's own heading is “the share from the facility”, so a dossier may mean just that.
                    is_own = any(_judged(figure, replace(span, low=span.own), entry, lacks_shapes))
                    lacking = "own share" if is_own else None
                claim = entry.claim(8, key, key, figure.value, span.low, agrees, lacking)
                yield claim.model_copy(update={"computed_high": span.high if span.high > span.low else None})
            elif figure:
                lacking = _why_no_share(entry, on_line) if result else "calculation"
                yield entry.claim(8, key, key, figure.value, None, False, lacking)
            elif span:
                yield entry.claim(8, key, key, None, span.low, False, "figure")
    named = {entry.code for entry in entries}
    for code, span in on_line.items() if entries else ():
        if code not in named:
            yield replace(entries[0], code=code).claim(8, "line", "line", None, span.low, False, "row")


def _why_no_share(entry: Entry, on_line: dict[str, Span]) -> Lacking:
    if not entry.code:
        return "substance"
    return "distance" if entry.code in on_line else "emission"


def _judged(figure: Figure, span: Span, entry: Entry, lacks_shapes: bool) -> tuple[bool, Lacking | None]:
    most, least = figure.value + figure.rounding, figure.value - figure.rounding
    if least > span.high + max(MARGIN * span.high, LEAST_MARGIN):
        return False, "background"
    if most >= span.low - max(MARGIN * span.low, LEAST_MARGIN):
        return True, None
    if lacks_shapes and most >= span.low * (1 - UNSEEN_SHAPES):
        return False, "shapes"
    return False, "divisor" if _is_partly_summed(entry) else None


def _is_partly_summed(entry: Entry) -> bool:
    words = ("არასრულ", "incomplete", "partial", "неполн")
    return "+" in entry.code and any(word in entry.name.casefold() for word in words)


def _at_settlement(document: Document, result: Result, ring: Ring | None) -> dict[str, Span]:
    """Where only its distance is known, from the lowest to the highest total at that distance."""
    if nearest := nearest_settlement(document):
        return {criterion.code: Span._at(criterion.receptors[nearest[0]]) for criterion in result.criteria}
    if not ring:
        return {}
    own = {code: float(found.min()) for code, found in ring._own.items()}
    return {code: Span(float(found.min()), float(found.max()), own.get(code)) for code, found in ring.totals.items()}
