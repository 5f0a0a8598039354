"""The audit as it is shown: the doubts with their answers, and the verdict that they leave."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from dispersion.audit import wording
from dispersion.audit.doubt import Doubt, doubt, is_answer
from dispersion.audit.rules import implausible_entries
from dispersion.result import Assumption, Highest, Result
from inventory.document import Document
from inventory.paths import steps_of

Verdict = Literal["complies", "complies_with_doubts", "exceeds", "not_dispersed"]
# The field beside which an assumption is asked about, where its place is no field.
_FIELDS = {"binding": ".kind", "limit": ".mpc_once_mg_m3", "hours": ".hours_per_year", "modes": ".at_once"}


@dataclass(frozen=True)
class Audit:
    """A result from before there was an audit `is_tried` for no assumption."""

    verdict: Verdict
    doubts: Sequence[Doubt]
    assumptions: Sequence[Assumption]
    highest_outside_fence: Highest | None
    is_tried: bool

    @property
    def unanswered(self) -> list[Doubt]:
        return [found for found in self.doubts if not found.answer]

    def as_data(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "complies": None if self.verdict == "not_dispersed" else self.verdict != "exceeds",
            "doubts": [{"key": found.key} | asdict(found) for found in self.doubts],
            "assumptions": [assumption.model_dump(mode="json") for assumption in self.assumptions],
            "highest_outside_fence": self.highest_outside_fence and self.highest_outside_fence.model_dump(),
        }


def verdict_of(complies: bool | None, doubt_count: int) -> Verdict:
    """An answer does not take a doubt away: it is the reviewer who weighs it."""
    if complies is None:
        return "not_dispersed"
    if not complies:
        return "exceeds"
    return "complies_with_doubts" if doubt_count else "complies"


def audit_of(document: Document, result: Result) -> Audit:
    """In the active language. It calculates nothing: the trials come with the result."""
    trials, doubts = result.trials, doubts_of(document, result)
    return Audit(
        verdict=verdict_of(result.complies, len(doubts)),
        doubts=doubts,
        assumptions=trials.assumptions if trials else (),
        highest_outside_fence=trials.highest_outside_fence if trials else None,
        is_tried=trials is not None,
    )


def doubts_of(document: Document, result: Result | None = None) -> list[Doubt]:
    """The decisive ones first. An entry that is both implausible and decisive is one doubt."""
    implausible, decisive = implausible_entries(document, result), []
    for assumption, others in _decisive(result):
        effect = wording.effect(assumption, document.site.limit, len(others))
        if same := next((found for found in implausible if found.place == assumption.place), None):
            implausible.remove(same)
            decisive.append(replace(same, message=f"{same.message} {effect}"))
        else:
            decisive.append(_asked(document, assumption, others, f"{wording.question(assumption)} {effect}"))
    return _answered(document, [*decisive, *implausible])


def _decisive(result: Result | None) -> Iterator[tuple[Assumption, list[Assumption]]]:
    """Each with the others that are decisive only together with it."""
    assumptions = [a for a in result.trials.assumptions if a.decisive] if result and result.trials else []
    for assumption in assumptions:
        if assumption.together_with in (None, assumption.place):
            joined = (other for other in assumptions if other.together_with == assumption.place)
            yield assumption, [other for other in joined if other is not assumption]


def _asked(document: Document, assumption: Assumption, others: list[Assumption], message: str) -> Doubt:
    value: object = [found.entered for found in (assumption, *others)] if others else assumption.entered
    if assumption.kind in ("binding", "floors"):
        receptor = document.receptors[int(steps_of(assumption.place)[1])]
        value = [value, receptor.x, receptor.y, receptor.outline]
    if assumption.kind in ("modes", "buildings"):
        value = [value, assumption.cautious]
    field = assumption.place + _FIELDS.get(assumption.kind, "")
    return doubt(document, f"assumed_{assumption.kind}", assumption.place, value, message, field)


def _answered(document: Document, doubts: list[Doubt]) -> list[Doubt]:
    held = {
        (answer.code, answer.subject, answer.value): answer.text
        for answer in document.answers
        if is_answer(answer.text)
    }
    last = {(answer.code, answer.subject): answer.text for answer in document.answers}
    answered = []
    for found in doubts:
        text = held.get((found.code, found.subject, found.value), "")
        lapsed = "" if text else last.get((found.code, found.subject), "")
        answered.append(replace(found, answer=text, lapsed_answer=lapsed))
    return answered
