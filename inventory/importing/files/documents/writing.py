"""What is written in a cell, whatever the format, and the value that a person reads there."""

import re
from dataclasses import dataclass, field
from itertools import groupby

from django.utils.translation import gettext as _

from inventory.importing.acadnusx import in_font
from inventory.importing.files.documents.symbols import UNKNOWN_SIGN, as_drawn
from inventory.importing.grid import Unreadable, Unseen
from inventory.values import quoted

OBJECT = "[…]"
# Text that stands this far above the start of its line reads as a power.
RAISED_FROM_PT = 2.0
_ENUMERATOR = re.compile(r"\(?(\d+(\.\d+)*|[^\W\d]|[ivxIVX]+)[.)]|\d+|[\W\ue000-\uf8ff]")
# A hyphen that does not break is a hyphen, as Word's own mark for one is.
_INVISIBLE = str.maketrans("\u2010\u2011", "--", "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff")


@dataclass(frozen=True)
class Look:
    font: str = ""
    is_raised: bool = False
    lift_pt: float = 0.0
    unseen: Unseen | None = None


@dataclass(frozen=True)
class Piece:
    text: str
    look: Look
    problem: str = ""  # why it cannot be read


@dataclass
class Paragraph:
    label: Piece | None = None  # its automatic number or bullet
    pieces: list[Piece] = field(default_factory=list)


@dataclass
class Writing:
    paragraphs: list[Paragraph] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    has_floating_picture: bool = False

    def start_paragraph(self, label: Piece | None = None) -> None:
        self.paragraphs.append(Paragraph(label))

    def break_line(self, label: Piece | None = None) -> None:
        """As a web page does: a line that is still empty is used, and not left."""
        last = self.paragraphs[-1] if self.paragraphs else None
        if last is None or any(piece.text.strip(" ") for piece in last.pieces) or (label and last.label):
            self.start_paragraph(label)
        else:
            self.paragraphs[-1] = Paragraph(label or last.label)

    def write(self, text: str, look: Look, problem: str = "") -> None:
        if not self.paragraphs:
            self.start_paragraph()
        if text := as_drawn(text.translate(_INVISIBLE), look.font):
            if UNKNOWN_SIGN in text:
                problem = _("This cell contains a symbol that ZDG cannot read. Type the symbol as ordinary text.")
            self.paragraphs[-1].pieces.append(Piece(text, look, problem))

    def add_picture(self, look: Look, is_floating: bool = False) -> None:
        """One that floats, such as a stamp, may only happen to be anchored here."""
        if not is_floating:
            self.write(OBJECT, Look(unseen=look.unseen), _picture_problem())
        elif not look.unseen:
            self.has_floating_picture = True

    def add_footnote(self, look: Look) -> None:
        if not look.unseen:
            self.remarks.append(_("This cell has a footnote, which is not read."))

    def add_text_box(self, box: "Writing", is_floating: bool) -> None:
        if is_floating and None in box.states():
            self.remarks.append(_("A text box covers this cell. Its text is read as part of the cell."))
        self.extend(box)
        self.start_paragraph()

    def extend(self, other: "Writing") -> None:
        self.paragraphs += other.paragraphs
        self.remarks += other.remarks
        self.has_floating_picture |= other.has_floating_picture

    def size(self) -> int:
        return sum(1 + sum(len(piece.text) for piece in paragraph.pieces) for paragraph in self.paragraphs)

    def states(self) -> set[Unseen | None]:
        """How its words and numbers are shown. Nobody strikes out a dash or an automatic number."""
        pieces = (piece for paragraph in self.paragraphs for piece in paragraph.pieces)
        return {piece.look.unseen for piece in pieces if piece.problem or any(map(str.isalnum, piece.text))}

    def value(self, with_unseen: bool = False) -> str | Unreadable:
        lines = [_shown(paragraph, with_unseen) for paragraph in self.paragraphs]
        text = "\n".join(map(_text, lines))
        problem = next((piece.problem for line in lines for piece in line if piece.problem), "")
        if self.has_floating_picture and not text.strip():
            return Unreadable(OBJECT, _picture_problem())
        return Unreadable(text.strip(), problem) if problem else text

    def doubt(self) -> str:
        doubts = list(self.remarks)
        pieces = [piece for paragraph in self.paragraphs for piece in _shown(paragraph, with_unseen=True)]
        if struck := _text([piece for piece in pieces if piece.look.unseen == "struck"]).strip():
            doubts.append(_("The struck-out or deleted text “%(text)s” is left out.") % {"text": quoted(struck)})
        if hidden := _text([piece for piece in pieces if piece.look.unseen == "hidden"]).strip():
            doubts.append(_("The hidden text “%(text)s” is left out.") % {"text": quoted(hidden)})
        if self.has_floating_picture:
            doubts.append(_("A picture or drawing covers this cell. ZDG does not read pictures or drawings."))
        doubts += filter(None, map(_label_doubt, self.paragraphs))
        return " ".join(dict.fromkeys(doubts))


def _picture_problem() -> str:
    return _(
        "This cell contains a picture or an embedded object, such as an old-style equation. Type the value as text."
    )


def _shown(paragraph: Paragraph, with_unseen: bool) -> list[Piece]:
    """A label that stands alone is the value. Before other text, a bare “1.” or a bullet only counts the lines."""
    pieces = [piece for piece in paragraph.pieces if with_unseen or not piece.look.unseen]
    label = paragraph.label
    if label is None or (label.look.unseen and not with_unseen):
        return pieces
    if not any(piece.text.strip() for piece in pieces):
        number = label.text.strip().removeprefix("(").rstrip(".)")
        is_emptied = any(piece.text.strip() for piece in paragraph.pieces)
        is_bullet = not label.problem and not any(map(str.isalnum, number))
        return [] if is_bullet or is_emptied else [Piece(number, label.look, label.problem)]
    return pieces if _ENUMERATOR.fullmatch(label.text.strip()) else [label, *pieces]


def _label_doubt(paragraph: Paragraph) -> str:
    """Word turns a typed “- 5” or “1. 5” into an item of a list."""
    label = paragraph.label.text.strip() if paragraph.label else ""
    is_part_of_number = _ENUMERATOR.fullmatch(label) and re.match(r"[-–—−\uf02d\d]", label)
    if is_part_of_number and _text(paragraph.pieces).strip()[:1].isdecimal():
        return _("The list marker “%(text)s” before the number is left out.") % {"text": as_drawn(label, "")}
    return ""


def _text(pieces: list[Piece]) -> str:
    """A raised run is marked, so that 10⁻⁶ is not read as 10-6, nor a note's number as a decimal."""
    if not pieces:
        return ""
    baseline_pt = next((piece.look.lift_pt for piece in pieces if piece.text.strip()), 0.0)
    words: list[tuple[str, str]] = []
    was_raised = False
    for piece in pieces:
        text = piece.text
        if text.strip():
            is_raised = piece.look.is_raised or piece.look.lift_pt - baseline_pt >= RAISED_FROM_PT
            if is_raised and not was_raised:
                text = f"^{text.lstrip()}"
            elif was_raised and not is_raised and text[0].isdecimal():
                text = f" {text}"  # It is no further digit of the power.
            was_raised = is_raised
        was_raised = was_raised and "\n" not in text
        words.append((text, piece.look.font))
    runs = groupby(words, key=lambda word: word[1])
    return "".join(in_font("".join(text for text, _font in run), font) for font, run in runs)
