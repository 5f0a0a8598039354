"""Paper permits from a spreadsheet: a row for each permit and substance."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from zlib import crc32

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inventory._filing_kinds import FILING_KINDS
from inventory.document import Substance, Utm
from inventory.findings import BadInput, warning
from inventory.geography.origin import origin_at
from inventory.geography.positions import read_position
from inventory.glossary import CHOICES, LABELS
from inventory.importing import units
from inventory.importing.assembly import read_tables
from inventory.importing.grid import too_many
from inventory.importing.reading import Line, Notes, lines_of
from inventory.importing.substance_columns import code_in_cell
from inventory.importing.tables import Vocabulary, by_patterns
from inventory.project_file import validated
from inventory.values import parse_date, quoted
from review.paper._regions import regions_named
from review.paper.permit import PaperPermit
from review.plants._names import name_key, number_key

MOST_PERMITS = 500
FIELDS = {
    "name": LABELS["enterprise"],
    "identification_code": LABELS["identification_code"],
    "actual_address": LABELS["actual_address"],
    "region": LABELS["region"],
    "position": gettext_lazy("Where the plant is"),
    "number": gettext_lazy("Permit's number"),
    "valid_from": gettext_lazy("First day"),
    "valid_until": gettext_lazy("Last day"),
    "code": LABELS["substance"],
    "g_s": gettext_lazy("g/s"),
    "t_year": gettext_lazy("t/year"),
    "kind": gettext_lazy("Kind of document"),
}
_PATTERNS = {
    "kind": r"(kind|type) of document|document (kind|type)|^kind$|დოკუმენტის (სახ|ტიპ)|(вид|тип) документ",
    "g_s": r"\b(k?g|к?г|კ?გ)/(s|sec|с|сек|წმ|h|ч|სთ)\b",
    "t_year": r"\b(t|kg|т|кг|ტ|კგ)/(y|yr|year|г|год|წ\w*)\b",
    "identification_code": r"identification|საიდენტიფიკაციო|ს/კ|идентификац",
    "actual_address": r"address|მისამართ|адрес",
    "region": r"region|რეგიონ|регион",
    "position": r"position|where|სად |coordinates|gps|utm|მდებარეობ|კოორდინატ|координат",
    "valid_from": r"\bfrom\b|first day|start|issued|დან\b|პირველი დღე|შესვლ|დაწყ|დასაწყის|გაცემ|\b[сc]\b|начал|выдач",
    "valid_until": r"until|\bto\b|last day|expir|\bend|მდე\b|ბოლო დღე|დასრულ|ვადა|\b(до|по)\b|окончан",
    "number": r"number|\bno\b|ნომერ|номер",
    "code": r"code|substance|კოდ|ნივთიერ|код|веществ",
    "name": r"enterprise|name|საწარმო|დასახელ|предприяти|наименован",
}
# One field out of each group. A list of inventory reports has no last days.
_NEEDED = [["name"], ["number"], ["valid_from"], ["valid_until", "kind"], ["code"], ["g_s"], ["t_year"]]
WORDS = Vocabulary(
    FIELDS,
    by_patterns(_PATTERNS),
    lambda fields, _is_lenient: "permits" if all(fields & set(group) for group in _NEEDED) else "",
    quantities={"g_s": units.MASS_RATE, "t_year": units.YEARLY_MASS},
    needs=[_NEEDED],
)
_KINDS = {"inventory": ("invent", "ინვენტარ", "инвентар"), "norms": ("norm", "ნორმ", "ზდგ", "норм", "пдв")}
_NO_TERM = ("no expiry", "no term", "უვადო", "бессроч")
_OF_A_PERMIT = tuple(name for name in FIELDS if name not in ("code", "g_s", "t_year"))


@dataclass
class _Draft:
    line: Line
    values: dict[str, Any]
    norms: dict[str, tuple[float, float]] = field(default_factory=dict)


def read_permits(name: str, content: bytes, substances: Mapping[str, Substance], notes: Notes) -> list[PaperPermit]:
    """A row that leaves the permit's own columns empty continues the permit above it."""
    drafts: dict[tuple[object, ...], _Draft] = {}
    for table in (table for table in read_tables([(name, content)], WORDS, notes) if table.kind):
        for x in (x for x, path in enumerate(table.headings) if path and not table.fields[x]):
            notes.add(warning("unread_column", table.column_place(x), _("Not read from this kind of table.")))
        draft = None
        for line in (line for line in lines_of(table, notes, FIELDS) if line.values):
            if line.values.keys() & set(_OF_A_PERMIT) or draft is None:
                draft = _draft_of(line, drafts)
            _add_norm(line, draft, substances)
            if len(drafts) > MOST_PERMITS:
                raise too_many(_("permits"), MOST_PERMITS)
    return [permit for draft in drafts.values() if (permit := _permit(draft))]


def _draft_of(line: Line, drafts: dict[tuple[object, ...], _Draft]) -> _Draft:
    values = {name: line.words(name) for name in ("name", "identification_code", "actual_address", "number")}
    values["identification_code"] = "".join(values["identification_code"].split())
    values |= {"valid_from": line.read("valid_from", parse_date), "valid_until": line.read("valid_until", _last_day)}
    values["kind"] = line.read("kind", _kind)
    values["region"] = line.read("region", lambda text: _region(text, line))
    values["position"] = line.read("position", lambda text: origin_at(read_position(text), line.notes))
    draft = drafts.setdefault((name_key(values["name"]), number_key(values["number"])), _Draft(line, values))
    for name, value in values.items():
        if value and draft.values[name] != value and name not in ("name", "number"):
            line.fail(
                name, _("This value differs from the value for the same permit at %(place)s."), place=draft.line.place()
            )
    return draft


def _last_day(text: str) -> date | None:
    return None if text.strip().casefold().startswith(_NO_TERM) else parse_date(text)


def _kind(text: str) -> str:
    named = [key for key, words in _KINDS.items() if any(word in text.casefold() for word in words)]
    if len(named) != 1:
        message = _("“%(value)s” is not a kind of document. Write “norms” or “inventory”.")
        raise ValueError(message % {"value": quoted(text)})
    return named[0]


def _region(text: str, line: Line) -> str:
    named = regions_named(text)
    if len(named) == 1:
        return named.pop()
    key = f"region.{crc32(text.casefold().encode())}"
    question = _("Which region is “%(value)s” in?") % {"value": quoted(text)}
    return line.notes.ask(
        key, line.place("region"), question, {key: str(name) for key, name in CHOICES["region"].items()}
    )


def _add_norm(line: Line, draft: _Draft, substances: Mapping[str, Substance]) -> None:
    code = line.read("code", lambda text: code_in_cell(text, substances))
    g_s, t_year = line.number("g_s"), line.number("t_year")
    for name in ("code", "g_s", "t_year"):
        if name not in line.values:
            line.fail(name, _("This value is required."))
    if code in draft.norms:
        line.fail("code", _("Substance %(code)s is listed twice."), code=code)
    elif code and g_s is not None and t_year is not None:
        draft.norms[code] = (g_s, t_year)


def _permit(draft: _Draft) -> PaperPermit | None:
    line, values = draft.line, draft.values
    kind = values["kind"] or "norms"
    days = ("valid_from", "valid_until") if FILING_KINDS[kind].valid_months else ("valid_from",)
    missing = [name for name in days if name not in line.values]
    for name in missing:
        line.fail(name, _("This value is required."))
    if missing or not values["valid_from"]:
        return None
    enterprise = {name: values[name] for name in ("name", "identification_code", "actual_address")}
    data = {name: values[name] for name in ("number", "valid_from", "valid_until")} | {
        "place": line.place()[-500:],
        "enterprise": enterprise | {"utm": values["position"] or Utm()},
        "site": {"region": values["region"]},
        "norms": draft.norms,
        "kind": kind,
    }
    try:
        permit = validated(PaperPermit, data)
    except BadInput as problem:
        line.fail("", str(problem.findings[0]))
        return None
    for fault in permit.faults():
        line.fail("", fault)
    return permit
