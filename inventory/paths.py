"""A place in the document, like sources[3].flow_m3_s, as steps and as a person would name it."""

import re

from django.utils.translation import gettext

from inventory.differences import name_of
from inventory.document import Calculator, Document, Measure
from inventory.glossary import LABELS, item_title
from inventory.methods.naming import BY_INPUT, input_label


def steps_of(place: str) -> list[str | int]:
    return [int(index) if index else name for index, name in re.findall(r"\[(\d+)\]|([^.\[\]]+)", place)]


def describe(document: Document, place: str) -> str:
    """Like "Source გ-1 › Unit 2 › 0301 › Before cleaning, g/s"."""
    words: list[str] = []
    value: object = document
    method = ""
    steps = steps_of(place)
    for before, step in zip(["", *steps], steps, strict=False):
        if isinstance(step, int):
            value = value[step] if isinstance(value, tuple) and step < len(value) else None
            words[-1:] = [item_title(str(before), name_of(value) or f"#{step + 1}")]
        elif method and before in BY_INPUT:
            words[-1] = input_label(step, method)
        elif isinstance(value, Measure) and step == "origin":
            words.append(gettext("Where the figure comes from"))
        elif before == "calculator" and step == "method":
            words.append(gettext("Method"))
        else:
            value = getattr(value, step, None)
            method = value.method if isinstance(value, Calculator) else method
            words.append(str(LABELS.get(step, step)))
    return " › ".join(words)
