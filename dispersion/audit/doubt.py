"""A doubt, and what ties an answer to it."""

import hashlib
from dataclasses import dataclass

from pydantic_core import to_json

from inventory.document import NAME_LENGTH, Document
from inventory.paths import steps_of

LONGEST_PLAIN_VALUE = 80


@dataclass(frozen=True)
class Doubt:
    """`code` and `subject` say which it is, even after the rows above it were deleted. `value` is what is doubted."""

    code: str
    place: str
    message: str
    subject: str
    value: str
    field: str  # the place of the field that would mend it
    answer: str = ""
    lapsed_answer: str = ""

    @property
    def key(self) -> str:
        return _digest(to_json([self.code, self.subject, self.value]))


def doubt(document: Document, code: str, place: str, value: object, message: str, field: str = "") -> Doubt:
    return Doubt(code, place, message, subject_of(document, place), _written(value), field or place)


def is_answer(text: str) -> bool:
    """A dash or a full stop is none."""
    return any(map(str.isalpha, text))


def subject_of(document: Document, place: str) -> str:
    """The place by names, like "გ-1 › 2 › 0301"."""
    match steps_of(place):
        case ["sources", int(i), *rest]:
            source = document.sources[i]
            names = [source.number]
            if rest[:1] == ["units"]:
                unit = source.units[int(rest[1])]
                names.append(unit.name if unit.number is None else str(unit.number))
                names += [unit.releases[int(rest[3])].substance] if rest[2:3] == ["releases"] else []
        case ["measures", int(i), *_]:
            names = [document.measures[i].source, document.measures[i].name]
        case ["mode_sets", int(i), *_]:
            names = [document.mode_sets[i].name]
        case ["receptors", int(i), *_]:
            names = [document.receptors[i].name]
        case ["buildings", int(i), *_]:
            names = [document.buildings[i].name]
        case ["substances", int(i), *_]:
            names = [document.substances[i].code]
        case ["site", "background_mg_m3", code]:
            names = [str(code)]
        case _:
            names = []
    return " › ".join(names)[:NAME_LENGTH].strip()


def _written(value: object) -> str:
    """Readable in a project file where it is short. It is in ASCII, which no tidying of text changes."""
    text = to_json(value).decode()
    is_plain = text.isascii() and len(text) <= LONGEST_PLAIN_VALUE and "  " not in text
    return text if is_plain else _digest(text.encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
