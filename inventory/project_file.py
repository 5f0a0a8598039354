"""Reading and writing the project file."""

import json
import re
from collections import Counter
from typing import Any, TypeVar

from django.utils.translation import gettext as _
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from inventory.document import Document, Part, Source
from inventory.files import project_in_pdf, verified
from inventory.findings import BadInput, Finding, error, refusal
from inventory.methods.registry import with_calculators
from inventory.text_files import decode
from inventory.values import quoted

AnyPart = TypeVar("AnyPart", bound=Part)

FORMAT = "zdg-project/1"
MOST_JSON_VALUES = 1_500_000
MOST_JSON_OBJECTS = 200_000
MOST_FINDINGS = 1000
_GEOMETRY_TYPES = ("Point", "LineString", "Polygon")


def read_project(content: bytes) -> Document:
    """The document in a project file, or BadInput naming each place and cause."""
    return document_from(parse_json(decode(project_in_pdf(content) if content.startswith(b"%PDF") else content)))


def document_from(data: Any) -> Document:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        found = quoted(data.get("format", "")) if isinstance(data, dict) else ""
        message = _(
            "This is not a project file for this version of ZDG. Its format is “%(found)s”, but “%(expected)s” is "
            "expected."
        )
        raise BadInput([error("wrong_format", "format", message, found=found, expected=FORMAT)])
    return with_calculators(verified(validated(Document, data)))


def validated(part: type[AnyPart], data: Any) -> AnyPart:
    """A part of the document from its data, or BadInput with places that start at that part."""
    try:
        return part.model_validate(data)
    except ValidationError as problem:
        raise BadInput([_finding(details) for details in problem.errors()[:MOST_FINDINGS]]) from None


def write_project(document: Document) -> str:
    text = json.dumps(project_data(document), ensure_ascii=False, indent=1)
    # A pair of coordinates reads better on one line. No string can match, since its line breaks are escaped.
    return re.sub(r"\[\n\s*([-\d.e+]+),\n\s*([-\d.e+]+)\n\s*\]", r"[\1, \2]", text) + "\n"


def project_data(document: Document) -> dict[str, Any]:
    """A later field is left out where its absence means the same, so that an older file is written as it was read."""
    unused: dict[str, Any] = _at_default(document, "kind") | {
        "site": _at_default(document.site, "dust_background"),
        "gaussian": _at_default(document.gaussian, "no2_percent"),
        "dossier": _at_default(document.dossier, "stack_table"),
        "sources": dict(enumerate(map(_unused_in_source, document.sources))),
    }
    data: dict[str, Any] = _without_blanks(document.model_dump(mode="json", exclude=unused))
    return data


def _unused_in_source(source: Source) -> dict[str, Any]:
    units = {i: _at_default(unit, "seconds_per_20_min") for i, unit in enumerate(source.units)}
    return _at_default(source, "moisture_percent") | {"units": units}


def _at_default(part: Part, name: str) -> dict[str, Any]:
    return {name: True} if getattr(part, name) == type(part).model_fields[name].default else {}


def part_data(part: Part) -> Any:
    return _without_blanks(part.model_dump(mode="json"))


def _without_blanks(value: Any) -> Any:
    if isinstance(value, list):
        return [_without_blanks(item) for item in value]
    if isinstance(value, dict):
        items = ((name, _without_blanks(item)) for name, item in value.items())
        # An empty list of groups means none, where no list means the catalogue's.
        kept_when_empty = ("groups", "coordinates", "sources")
        return {n: item for n, item in items if item not in (None, "", {}) and (item != [] or n in kept_when_empty)}
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def parse_json(text: str) -> Any:
    # Counted before parsing, since millions of empty brackets would take gigabytes.
    for signs, most in (("{[,", MOST_JSON_VALUES), ("{", MOST_JSON_OBJECTS)):
        if sum(map(text.count, signs)) > most:
            raise refusal(
                "too_many",
                _("The file contains more than %(count)s values, which is the limit. Use a smaller file."),
                count=most,
            )
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_or_infinite)
    except json.JSONDecodeError as problem:
        place = _("line %(line)s, column %(column)s") % {"line": problem.lineno, "column": problem.colno}
        if re.search(r"\d,\d$", text[: problem.pos + 1]):
            message = _('A number with a decimal comma needs quotes in JSON, like "0,085".')
            raise BadInput([error("not_json", place, message)]) from None
        raise BadInput([error("not_json", place, _("This is not valid JSON: %(cause)s."), cause=problem.msg)]) from None
    except RecursionError:
        raise BadInput(
            [error("not_json", "", _("The file's brackets are nested too deeply, so ZDG cannot read the file."))]
        ) from None


def _whole_or_infinite(digits: str) -> int | float:
    """Python refuses very long integers outright; as infinity they are reported with their place."""
    return int(digits) if len(digits) < 300 else float("inf")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # A lone surrogate in a name could not be shown in any message.
    data = {name.encode(errors="replace").decode(): value for name, value in pairs}
    if len(data) < len(pairs):
        name = Counter(name for name, _value in pairs).most_common(1)[0][0]
        values = "; ".join(quoted(value) for key, value in pairs[:100] if key == name)
        message = _("This field appears more than once in the same object, with the values %(values)s. Keep only one.")
        raise BadInput([error("repeated_field", quoted(name), message, values=values)])
    return data


def _finding(details: ErrorDetails) -> Finding:
    context = details.get("ctx", {})
    path = [step for step in details["loc"] if step not in (*_GEOMETRY_TYPES, "[key]", "float", "constrained-str")]
    found = quoted(details["input"])
    code = "wrong_type"
    match details["type"]:
        case "unknown_field":
            code, path = "unknown_field", [*path, context["name"]]
            suggested = context["suggested"]
            one, many = (
                _("Unknown field. Did you mean “%(names)s”?"),
                _("Unknown field. The valid fields here are: %(names)s."),
            )
            message = (one if len(suggested) == 1 else many) % {"names": ", ".join(suggested)}
        case "value_error":
            message = str(context["error"])
        case "literal_error" | "union_tag_invalid" | "union_tag_not_found":
            choices = re.findall(r"'(.*?)'", context.get("expected", "")) or _GEOMETRY_TYPES
            message = _("“%(value)s” is not one of: %(choices)s.")
            message %= {"value": quoted(context.get("tag", details["input"])), "choices": ", ".join(choices)}
        case "string_too_long":
            message = _("The text is longer than %(length)s characters, which is the limit. Shorten the text.") % {
                "length": context["max_length"]
            }
        case "too_long" | "missing" if path[-1] != "coordinates" or details["type"] == "too_long":
            message = _("Exactly two numbers are expected here, but “%(value)s” was found.") % {"value": found}
        case "missing":
            message = _("This value is required.")
        case "repeated_code":
            message = _("The same code appears twice, once without its leading zero. Keep only one.")
        case "bool_parsing" | "bool_type":
            message = _("true or false is expected here, but “%(value)s” was found.") % {"value": found}
        case "string_type":
            message = _("Text is expected here, but “%(value)s” was found.") % {"value": found}
        case "tuple_type":
            message = _("A list in [ ] is expected here, but “%(value)s” was found.") % {"value": found}
        case _:
            message = _("An object in { } is expected here, but “%(value)s” was found.") % {"value": found}
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{quoted(step)}" for step in path).removeprefix(".")
    return error(code, place, message)
