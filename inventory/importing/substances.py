"""An official list of limits, from a spreadsheet."""

import re

from django.utils.translation import gettext as _

from inventory.checks.substances import limit_values
from inventory.document import Substance
from inventory.findings import BadInput
from inventory.glossary import LABELS
from inventory.importing.assembly import read_tables
from inventory.importing.reading import Notes, lines_of
from inventory.importing.tables import Vocabulary, by_patterns
from inventory.project_file import validated
from inventory.values import parse_code, parse_flag, parse_whole_number

_PATTERNS = {
    "ignored": r"origin|\bcas\b|name ru|agrees|other value",
    "obuv_mg_m3": r"obuv|обув|საორიენტაციო|სუზდ",
    "mpc_once_mg_m3": r"once|one.time|ერთჯერად|разов|\bм\.? ?р\b",
    "mpc_daily_mg_m3": r"daily|დღე|сут|\bс\.? ?с\b",
    "hazard_class": r"class|კლას|класс",
    "coarse_dust": r"coarse|მსხვილ|крупн",
    "code": r"code|კოდ|код",
    "name_en": r"name en|english|ინგლისურ",
    "name": r"name|substance|დასახელ|ნივთიერ|наимен|веществ",
}
LIMITS = ("mpc_once_mg_m3", "mpc_daily_mg_m3", "obuv_mg_m3")
WORDS = Vocabulary(
    {name: LABELS[name] for name in _PATTERNS if name in LABELS},
    by_patterns(_PATTERNS),
    lambda fields, _is_lenient: "limits" if "code" in fields and fields & set(LIMITS) else "",
)
_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4"}


def read_limits(name: str, content: bytes, known: dict[str, Substance], origin: str) -> list[Substance]:
    """The list's limits replace a known substance's. What the list does not say of it is kept."""
    notes, found = Notes({}), dict[str, Substance]()
    for table in read_tables([(name, content)], WORDS, notes):
        for line in lines_of(table, notes, WORDS.fields) if table.kind else ():
            if not (code := line.read("code", parse_code)) or (len(line.values) == 1 and not re.search(r"\d", code)):
                continue
            said = {
                "name": line.words("name"),
                "name_en": line.words("name_en"),
                "coarse_dust": line.read("coarse_dust", parse_flag),
            }
            said["hazard_class"] = line.read("hazard_class", lambda text: parse_whole_number(_ROMAN.get(text, text)))
            data = dict(known.get(code, Substance())) | {k: v for k, v in said.items() if v not in (None, "")}
            if code in found:
                line.fail("code", _("Substance %(code)s is listed twice."), code=code)
            try:
                found[code] = validated(
                    Substance, data | {k: line.number(k) for k in LIMITS} | {"code": code, "origin": origin}
                )
                problems = list(limit_values("", found[code]))
            except BadInput as problem:
                problems = list(problem.findings)
            for finding in problems:
                line.fail(finding.place, finding.message)
    notes.require_clear()
    return list(found.values())
