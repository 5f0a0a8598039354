"""Recalculating a dossier, and holding each of its claims against that."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dispersion.audit.readings import Catalogue
from dispersion.audit.report import Audit, audit_of, verdict_of
from dispersion.audit.running import with_trials
from dispersion.result import Part, Result
from dispersion.stages import StageProgress, unwatched
from inventory.checks import check
from inventory.document import Document
from inventory.emissions import applying_groups
from inventory.findings import Finding, errors_in
from review.outside.claim import Claim
from review.outside.rebuilding import Dossier, read_dossier
from review.outside.sums import sum_claims
from review.outside.supplying import Absent, absent_from, calculable, with_supplied

# These would doubt the reading, and not the dossier, unless they decide the verdict.
_OF_WHAT_IS_ABSENT: Mapping[str, Absent] = {"no_settlement": "houses", "small_population": "background"}


class Checked(Part):
    """Without a `result` the project could not be calculated, and `findings` has the errors."""

    document: Document
    result: Result | None
    claims: tuple[Claim, ...]
    absent: tuple[Absent, ...]
    annexes: tuple[int, ...]  # those that were found
    findings: tuple[Finding, ...]
    left_out: tuple[str, ...]
    norms: dict[str, tuple[float, float]]  # g/s and t/year by code, as the dossier asks for them

    @property
    def false_claims(self) -> list[Claim]:
        return [claim for claim in self.claims if claim.agrees is False]


def check_dossier(
    content: bytes,
    catalogue: Catalogue,
    answers: Mapping[str, str],
    supplied: Document | None = None,
    progress: StageProgress = unwatched,
) -> Checked:
    """BadInput for a file that cannot be read whole, or whose questions are open."""
    dossier = read_dossier(content, catalogue.substances, answers, lambda done: progress("reading", done))
    dossier.notes.require_clear()
    return check_read(dossier, catalogue, supplied, progress)


def check_read(dossier: Dossier, catalogue: Catalogue, supplied: Document | None, progress: StageProgress) -> Checked:
    from review.outside.recalculating import recalculated
    from review.outside.shares import share_claims

    known = with_supplied(dossier.document, supplied) if supplied else dossier.document
    document, result = calculable(known), None
    if not (errors := errors_in(check(document))):
        progress("control", 0)
        result = with_trials(document, recalculated(document, dossier), catalogue, progress)
    named = {group.code for group in document.groups or ()}
    usual = {group.code for group in applying_groups(document.changed(groups=tuple(catalogue.groups)))}
    absent = absent_from(known, usual <= named)
    claims = sum_claims(dossier, catalogue.substances)
    claims += share_claims(dossier.shares, document, result, bool({"fence", "corners"} & set(absent)))
    return Checked(
        document=document,
        result=result,
        claims=tuple(sorted(claims, key=lambda claim: claim.annex)),
        absent=tuple(absent),
        annexes=_annexes_found(dossier),
        findings=(*errors, *dossier.notes.findings),
        left_out=tuple(dossier.notes.left_out),
        norms=dossier.norms,
    )


def _annexes_found(dossier: Dossier) -> tuple[int, ...]:
    document, blank = dossier.document, Document(format=dossier.document.format)
    found = [
        document.enterprise != blank.enterprise,
        document.climate != blank.climate,
        dossier.limits,
        *(dossier.amounts[kind] for kind in "456"),
        *(dossier.balance, dossier.shares, dossier.source_norms, dossier.plant_norms),
    ]
    return tuple(number for number, part in enumerate(found, start=1) if part)


def audit_of_checked(checked: Checked) -> Audit | None:
    if not checked.result:
        return None
    audit = audit_of(checked.document, checked.result)
    decisive = {assumption.place for assumption in audit.assumptions if assumption.decisive}
    doubts = [d for d in audit.doubts if _OF_WHAT_IS_ABSENT.get(d.code) not in checked.absent or d.place in decisive]
    return replace(audit, doubts=doubts, verdict=verdict_of(checked.result.complies, len(doubts)))


def checked_as_data(checked: Checked) -> dict[str, Any]:
    audit = audit_of_checked(checked)
    uncalculated: dict[str, Any] = {"doubts": [], "assumptions": []}
    uncalculated |= dict.fromkeys(("verdict", "complies", "highest_outside_fence"))
    data = checked.model_dump(mode="json", include={"absent", "annexes", "findings", "left_out"})
    data["claims"] = [claim.as_data() for claim in checked.claims]
    return (audit.as_data() if audit else uncalculated) | data | {"sources": len(checked.document.own_sources)}
