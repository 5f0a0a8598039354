"""A large dossier as sections. Each begins a page, so that they can be typeset side by side."""

import gc
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from reports.blocks import Chapter, Dossier, Paragraph, Table
from reports.pdf.pieces import Piece, as_html, first_part, pieces_of, weight_of
from reports.pdf.proofs import Proof, joined, proof_of
from reports.pdf.typesetting import collector_paused, lay_out_pages

# A group of rows with no text longer than this fits a page, and is never split between two.
LONGEST_SAFE_TEXT = 200
MOST_PAGES_SET_AGAIN = 6
LETTERS_IN_WEIGHT = 30
# The page's margin of 20 mm and less than a line, so that nothing stands above what starts here.
TOP_OF_PAGE_PX = 23.5 * 96 / 25.4


@dataclass(frozen=True)
class Section:
    """The dossier's other chapters are empty, and only keep the numbers of these."""

    dossier: Dossier
    first_chapter: int
    part_weight: int

    @property
    def chapters(self) -> list[Chapter]:
        return list(self.dossier.chapters[self.first_chapter :])

    @property
    def weight(self) -> int:
        return sum(map(chapter_weight, self.chapters))


def chapter_weight(chapter: Chapter) -> int:
    """What it takes of time. Breaking a paragraph into lines costs little memory, but time."""
    letters = sum(len(block.text) for block in chapter.blocks if isinstance(block, Paragraph))
    return sum(map(weight_of, [None, *chapter.blocks])) + letters // LETTERS_IN_WEIGHT


def section_of(dossier: Dossier, first_chapter: int, chapters: list[Chapter], part_weight: int) -> Section:
    opening, *others = chapters
    listed = [*[Chapter("")] * first_chapter, replace(opening, starts_page=True), *others]
    return Section(replace(dossier, chapters=listed), first_chapter, part_weight)


def sections_of(dossier: Dossier, first_chapter: int, part_weight: int) -> list[Section]:
    """A chapter that is longer than a part begins a page too."""
    chapters = list(dossier.chapters)
    starts = [
        i
        for i, chapter in enumerate(chapters[first_chapter:], start=first_chapter)
        if i == first_chapter
        or chapter.starts_page
        or chapter.is_landscape
        or chapters[i - 1].is_landscape
        or chapter_weight(chapter) > part_weight
    ]
    ends = pairwise([*starts, len(chapters)])
    return [section_of(dossier, start, chapters[start:end], part_weight) for start, end in ends]


def typeset_section(section: Section, progress: Callable[[float], None] = lambda _done: None) -> Proof:
    """Part by part, so that memory does not grow with its rows. Its pages have no numbers yet."""
    dossier = section.dossier
    rest = pieces_of(dossier, range(section.first_chapter, len(dossier.chapters)))
    whole, proofs = sum(piece.weight for piece in rest), []
    while rest:
        progress(1 - sum(piece.weight for piece in rest) / whole)
        part = first_part(rest, section.part_weight)
        with collector_paused():
            laid = lay_out_pages(*as_html(dossier, part, leaves_gaps=True), is_numbered=False)
            kept, rest = _whole_pages(laid.pages, part, rest)
            proofs.append(proof_of(dossier, laid.copy(kept)))
            del laid, kept
            gc.collect(0)  # All that the part made is of the youngest generation.
    return joined(proofs)


def _whole_pages(pages: list[Any], part: list[Piece], pieces: list[Piece]) -> tuple[list[Any], list[Piece]]:
    """A part's last page is left to the next part, which fills it. Returns the pages kept and the pieces left."""
    last, after = part[-1], pieces[len(part) :]
    if last.is_cut and isinstance(last.block, Table):
        first = min((int(anchor[1:]) for anchor in pages[-1].anchors if anchor.startswith("g")), default=0)
        if first and all(len(cell.text) <= LONGEST_SAFE_TEXT for row in last.block.groups[first - 1] for cell in row):
            return pages[:-1], [pieces[len(part) - 1].split(first)[1], *after]
        return pages, [pieces[len(part) - 1].split(len(last.block.groups))[1], *after]
    for count in range(len(pages) - 1, max(len(pages) - MOST_PAGES_SET_AGAIN, 0), -1) if after else ():
        on_top = {anchor for anchor, (_x, y, *_corner) in pages[count].anchors.items() if y < TOP_OF_PAGE_PX}
        if start := next((i for i, piece in enumerate(part) if piece.anchor in on_top), 0):
            return pages[:count], pieces[start:]
    return pages, after
