"""Which pages of a long PDF are read closely. Finding a page's tables takes some thirty times as long as its text."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from inventory.files import _Glance
from inventory.importing._gaps import Gap
from inventory.importing.files.pdf._flow import CAPTION, CONTINUED, MOST_LINES_WITHIN
from inventory.importing.files.pdf._furniture import without_margin_boxes
from inventory.importing.files.pdf._old_fonts import spellings
from inventory.importing.files.pdf.joining import Whole, _rules
from inventory.importing.files.pdf.lettering import Line
from inventory.importing.files.pdf.pages import Piece, _Page
from inventory.importing.grid import Grid

LINES_OF_A_MARGIN = 3
LETTERS_OF_A_HEADING = 600
LEAST_SEGMENTS = 4


class Sought(NamedTuple):
    # From a page's text, and whether the page has ruled lines.
    may_begin_on: Callable[[str, bool], bool]
    # If the chosen pages do not give it, all are read.
    is_among: Callable[[list[Grid]], bool]


def chosen_pages(glances: Sequence[_Glance], sought: Sought, read: Callable[[int], _Page]) -> set[int]:
    """Those where a table that is sought may begin, and those that it comes from or runs on to. They count from 1."""
    starts = set(_starts(glances, sought))
    chosen = {number - 1 for number in starts if number > 1 and _may_go_back(read(number))}
    running: list[Piece] = []
    for number in range(1, len(glances) + 1):
        if number in starts or running:
            chosen.add(number)
            running = _running_on(read(number), None if number in starts else running)
    return chosen


def _starts(glances: Sequence[_Glance], sought: Sought) -> Iterator[int]:
    def may_begin(text: str, is_ruled: bool) -> bool:
        return any(sought.may_begin_on(spelling, is_ruled) for spelling in spellings(text))

    texts = _without_running_lines([glance.text for glance in glances])
    ruled = [glance.segments >= LEAST_SEGMENTS for glance in glances]
    alone = list(map(may_begin, texts, ruled))
    for i, text in enumerate(texts):
        # The end of a page may cut a heading in two. Its first part stands after the page's last sentence.
        end = re.split(r"\w{4}\.\s*$", text[-LETTERS_OF_A_HEADING:], flags=re.MULTILINE)[-1]
        may_be_cut = i + 1 < len(texts) and ruled[i] and ruled[i + 1] and not alone[i + 1]
        if alone[i] or (may_be_cut and may_begin(end + texts[i + 1][:LETTERS_OF_A_HEADING], True)):
            yield i + 1


def _without_running_lines(texts: Sequence[str]) -> list[str]:
    """A running header has the words of the dossier's title, which are also an annex's."""
    pages = [text.splitlines() for text in texts]
    ends = [{*lines[:LINES_OF_A_MARGIN], *lines[-LINES_OF_A_MARGIN:]} for lines in pages]
    seen = Counter(pattern for lines in ends for pattern in {re.sub(r"\d", "", line) for line in lines})
    running = [{line for line in lines if seen[re.sub(r"\d", "", line)] > len(pages) / 2} for lines in ends]
    return ["\n".join(line for line in lines if line not in gone) for lines, gone in zip(pages, running, strict=True)]


def _may_go_back(page: _Page) -> bool:
    """Whether its first table's caption or first rows may be on the page before."""
    parts = without_margin_boxes(page)
    first = next((i for i, part in enumerate(parts) if isinstance(part, Piece)), 0)
    texts = [part.text for part in parts[:first] if isinstance(part, Line) and not CONTINUED.search(part.text)]
    return len(texts) <= LINES_OF_A_MARGIN and not any(map(CAPTION.match, texts))


def _running_on(page: _Page, from_above: list[Piece] | None) -> list[Piece]:
    """The pieces that may go on after this page. `from_above` are the last page's, unless a table begins here."""
    parts = [part for part in (without_margin_boxes(page) if from_above else page.parts) if not isinstance(part, Gap)]
    pieces = [part for part in parts if isinstance(part, Piece)]
    lines_below = next((i for i, part in enumerate(reversed(parts)) if isinstance(part, Piece)), len(parts))
    if lines_below > MOST_LINES_WITHIN + LINES_OF_A_MARGIN:
        return []
    if from_above is None:
        return pieces[-2:]  # The last may be a footer's box.
    if not pieces:  # A scan or an empty page.
        return from_above
    is_continued = any(_may_continue(pieces[0], above) for above in from_above)
    return pieces if is_continued and len(pieces) == 1 else []


def _may_continue(piece: Piece, above: Piece) -> bool:
    """With mirrored margins, every second page's rules stand elsewhere."""
    return Whole(above.rows, []).goes_on_in(piece.rows) or len(_rules(above.rows)) == len(_rules(piece.rows))
