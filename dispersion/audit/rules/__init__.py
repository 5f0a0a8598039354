"""Entries that are possible but hard to believe. Each rule needs a document without errors."""

from dispersion.audit.doubt import Doubt
from dispersion.audit.rules import site, sources, substances
from dispersion.audit.rules.norms import RESULT_RULES
from dispersion.result import Result
from inventory.document import Document

RULES = (*site.RULES, *sources.RULES, *substances.RULES)


def implausible_entries(document: Document, result: Result | None = None) -> list[Doubt]:
    found = [doubt for rule in RULES for doubt in rule.test(document)]
    if result:
        found += [doubt for rule in RESULT_RULES for doubt in rule.test(document, result)]
    return found
