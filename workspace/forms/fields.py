"""Form fields that read values as people type them, and show stored ones so that they read back unchanged."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext as _

from inventory._typed_numbers import without_unit
from inventory.document import CODE_LENGTH, NAME_LENGTH, TEXT_LENGTH, Pair
from inventory.formatting import exact
from inventory.glossary import CHOICES
from inventory.values import parse_code, parse_number, parse_section, parse_whole_number, quoted
from workspace.forms._readings import HoldsNumbers


class Codec(NamedTuple):
    parse: Callable[[str], Any]
    show: Callable[[Any], str]
    empty: Any = None


class TypedField(forms.Field):
    """Text in the browser, a value in Python. What was typed is shown again as it was."""

    codec: Codec

    def __init__(self, required: bool = False, **options: Any) -> None:
        super().__init__(required=required, **options)

    def to_python(self, value: Any) -> Any:
        try:
            return self.codec.parse(value) if value and value.strip() else self.codec.empty
        except ValueError as problem:
            raise forms.ValidationError(str(problem)) from None

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else self.codec.show(value)


class _MeasuredField(HoldsNumbers, TypedField):
    """Its numbers may be followed by the unit that its label names."""

    def to_python(self, value: Any) -> Any:
        try:
            bare = value and without_unit(value, self._unit)
        except ValueError as problem:
            raise forms.ValidationError(str(problem)) from None
        return super().to_python(bare)


class _NumbersAsText(HoldsNumbers, forms.CharField):
    """A calculator's input, which its method reads."""


class NumberField(_MeasuredField):
    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
    codec = Codec(parse_number, exact)


class WholeField(NumberField):
    codec = Codec(parse_whole_number, str)
    _has_decimals = False


class OrdinateField(HoldsNumbers, TypedField):
    """A stored number, and whatever is typed in its place, for the form to read together with its neighbour."""

    widget = forms.TextInput({"autocomplete": "off"})
    codec = Codec(str.strip, exact, "")


def _words(text: str) -> list[str]:
    """A comma may be a decimal mark, so it separates values only before a space."""
    separator = r"[;\t]" if re.search(r"[;\t]", text.strip()) else r"\s+"
    return [word.strip().removesuffix(",") for word in re.split(separator, text) if word.strip()]


def _parse_numbers(text: str) -> tuple[float, ...]:
    return tuple(map(parse_number, _words(text)))


def _show_numbers(numbers: tuple[float, ...]) -> str:
    return "; ".join(map(exact, numbers))


class NumbersField(_MeasuredField):
    codec = Codec(_parse_numbers, _show_numbers, ())


def show_section(sides: Pair) -> str:
    return " × ".join(map(exact, sides))


class SectionField(_MeasuredField):
    codec = Codec(parse_section, show_section)


def _parse_rings(text: str) -> tuple[tuple[Pair, ...], ...]:
    """One corner a line. An empty line starts the next ring."""
    rings: list[list[Pair]] = [[]]
    for number, line in enumerate(text.splitlines(), start=1):
        if not line.strip():
            rings.append([])
            continue
        try:
            x, y = _parse_numbers(line.strip().strip("()[],"))
        except ValueError:
            message = _(
                "Line %(line)s must have two numbers, but it is “%(value)s”. Write one corner on each line, with "
                "X and Y like this: 12,5; -40."
            )
            raise ValueError(message % {"line": number, "value": quoted(line)}) from None
        rings[-1].append((x, y))
    return tuple(tuple(ring) for ring in rings if ring)


def _show_rings(rings: tuple[tuple[Pair, ...], ...]) -> str:
    return "\n\n".join(map(_show_corners, rings))


def _parse_corners(text: str) -> tuple[Pair, ...]:
    return tuple(corner for ring in _parse_rings(text) for corner in ring)


def _show_corners(corners: tuple[Pair, ...]) -> str:
    return "\n".join(map(_show_numbers, corners))


class RingsField(_MeasuredField):
    widget = forms.Textarea({"rows": 5, "spellcheck": "false"})
    codec = Codec(_parse_rings, _show_rings, ())


class CornersField(RingsField):
    codec = Codec(_parse_corners, _show_corners, ())


def _parse_codes(text: str) -> tuple[str, ...]:
    return tuple(parse_code(code) for code in re.split(r"[+,;\s]+", text) if code)


class CodesField(TypedField):
    codec = Codec(_parse_codes, " + ".join, ())


def code_field(required: bool = False, **options: Any) -> forms.CharField:
    """Offers the page's list of substances, by code or by name."""
    widget = forms.TextInput({"list": "substances", "autocomplete": "off"})
    return forms.CharField(required=required, max_length=CODE_LENGTH, widget=widget, **options)


def name_field(required: bool = False, max_length: int = NAME_LENGTH, **options: Any) -> forms.CharField:
    return forms.CharField(required=required, max_length=max_length, **options)


def text_field(rows: int = 2, **options: Any) -> forms.CharField:
    return forms.CharField(required=False, max_length=TEXT_LENGTH, widget=forms.Textarea({"rows": rows}), **options)


def flag_field(**options: Any) -> forms.BooleanField:
    return forms.BooleanField(required=False, **options)


def choice_field(name: str, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(choices=list(CHOICES[name].items()), **options)
