"""Recalculating a dossier, and holding each of its claims against that."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from dispersion._results import emissions_result
from dispersion.audit.doubt import Doubt, doubt
from dispersion.audit.readings import Catalogue
from dispersion.audit.report import Audit, audit_of, verdict_of
from dispersion.audit.running import with_trials
from dispersion.audit.wording import effect
from dispersion.result import Part, Result
from dispersion.stages import StageProgress, unwatched
from inventory._filing_kinds import kind_of
from inventory.checks import check
from inventory.document import Document
from inventory.emissions import applying_groups
from inventory.findings import Finding, error, errors_in
from inventory.formatting import plain
from review.outside._forms import form_claims
from review.outside._proof.corrections import Correction
from review.outside._proof.judging import judged
from review.outside._proof.originals import ReadTable
from review.outside._proof.suspicion import Case, Suspicion
from review.outside.claim import Claim
from review.outside.rebuilding import Dossier, read_dossier
from review.outside.sums import sum_claims
from review.outside.supplying import Absent, absent_from, calculable, with_supplied

_OF_THE_READING = "doubtful_reading"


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
    suspicions: tuple[Suspicion, ...] = ()
    corrections: tuple[Correction, ...] = ()
    tables: tuple[ReadTable, ...] = ()  # the annexes as they were read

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
    """BadInput for a file that cannot be read, or has open questions about more than single cells."""
    dossier = read_dossier(content, catalogue.substances, answers, lambda done: progress("reading", done))
    dossier.notes.require_clear()
    return check_read(dossier, catalogue, supplied, progress)


def check_read(dossier: Dossier, catalogue: Catalogue, supplied: Document | None, progress: StageProgress) -> Checked:
    known = with_supplied(dossier.document, supplied) if supplied else dossier.document
    if not kind_of(known).has_dispersion:
        return _checked_inventory(dossier, calculable(known).changed(site=known.site))

    from review.outside.recalculating import recalculated
    from review.outside.settlement import house_in_excess, ring_of
    from review.outside.shares import share_claims

    document, result, ring = calculable(known), None, None
    if not (errors := errors_in(check(document))):
        progress("control", 0)
        result, ring = recalculated(document, dossier), ring_of(document)
    named = {group.code for group in document.groups or ()}
    usual = {group.code for group in applying_groups(document.changed(groups=tuple(catalogue.groups)))}
    absent = absent_from(known, usual <= named)
    claims = sum_claims(dossier, catalogue.substances)
    claims += share_claims(dossier.shares, document, result, ring, bool({"fence", "corners"} & set(absent)))
    if ring and (house := house_in_excess(document, ring, dossier.shares)):
        document = document.changed(receptors=(*document.receptors, house))
        result = recalculated(document, dossier)
    claims, cases = judged(_without_supplied_entries(dossier, known), claims)
    if result and _fails_on_a_guess(result, cases):
        message = _("ZDG gives no verdict until you correct the cells that it could not read.")
        result, errors = None, [error("unread_cells", "", message)]
    result = result and with_trials(document, result, catalogue, progress)
    return Checked(
        document=document,
        result=result,
        claims=tuple(sorted(claims, key=lambda claim: claim.annex)),
        absent=tuple(absent),
        annexes=_annexes_found(dossier),
        findings=(*errors, *dossier.notes.findings),
        left_out=tuple(dossier.notes.left_out),
        norms=dossier.norms,
        **_reading_of(dossier, cases),
    )


def _without_supplied_entries(dossier: Dossier, known: Document) -> Dossier:
    """A value that the reviewer supplies answers the question about its cell."""
    entries = dossier._unread_entries.items()
    unread = [case for path, case in entries if attrgetter(path)(known) == attrgetter(path)(dossier.document)]
    return replace(dossier, _unread=[*unread, *dossier._unread])


def _fails_on_a_guess(result: Result, cases: Sequence[Case]) -> bool:
    """Whether each limit that is exceeded depends on a cell that could not be read."""
    unread = [case for case in cases if case.suspicion.kind == "cell"]
    failing = [criterion.code for criterion in result.criteria if not criterion.complies]
    return bool(failing) and all(any(case.shakes(code) for case in unread) for code in failing)


def _reading_of(dossier: Dossier, cases: Sequence[Case]) -> dict[str, Any]:
    suspicions = {case.suspicion.key or case.suspicion.fault: case.suspicion for case in reversed(cases)}
    return {
        "suspicions": tuple(reversed(suspicions.values())),
        "corrections": tuple(dossier._corrections),
        "tables": tuple(dossier._originals),
    }


def _checked_inventory(dossier: Dossier, document: Document) -> Checked:
    """Nothing is dispersed, so nothing has to be assumed."""
    errors, forms = errors_in(check(document)), [*(dossier.amounts[kind] for kind in "456"), dossier._form_4]
    claims, cases = judged(dossier, form_claims(dossier))
    return Checked(
        document=document,
        result=None if errors else emissions_result(document),
        claims=tuple(claims),
        absent=(),
        annexes=tuple(number for number, rows in enumerate(forms, start=1) if rows),
        findings=(*errors, *dossier.notes.findings),
        left_out=tuple(dossier.notes.left_out),
        norms=dossier.norms,
        **_reading_of(dossier, cases),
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
    # These would doubt the reading, and not the dossier, unless they decide the verdict.
    is_unread = {"no_settlement": "houses" in checked.absent, "small_population": not checked.document.site.population}
    doubts = [found for found in audit.doubts if not is_unread.get(found.code) or found.place in decisive]
    if is_unread["small_population"]:
        doubts = [_unknown_population(found, audit, checked.document) for found in doubts]
    if "houses" in checked.absent and (distance_m := checked.document.enterprise.settlement_distance_m) is not None:
        others = [found for found in doubts if found.code != "no_settlement"]
        is_open = len(others) < len(doubts) or checked.document.receptors
        doubts = [_unknown_side(checked.document, audit, distance_m), *others] if is_open else others
    if any(suspicion.affects_verdict for suspicion in checked.suspicions):
        message = _("The result depends on rows that ZDG may have read incorrectly. See the questions on the reading.")
        doubts = [doubt(checked.document, _OF_THE_READING, "sources", None, message), *doubts]
    return replace(audit, doubts=doubts, verdict=verdict_of(checked.result.complies, len(doubts)))


def _unknown_population(found: Doubt, audit: Audit, document: Document) -> Doubt:
    if found.code != "small_population":
        return found
    sentences = [_("ZDG read no population in the dossier, so it takes any background that is not printed as zero.")]
    sentences += [effect(each, document.site.limit) for each in audit.assumptions if each.place == found.place]
    return replace(found, message=" ".join(sentences))


def _unknown_side(document: Document, audit: Audit, distance_m: float) -> Doubt:
    sentences = [_("The nearest settlement is %(distance)s m away, but its direction from the plant is not known.")]
    sentences[0] %= {"distance": plain(distance_m)}
    sentences += [effect(found, document.site.limit) for found in audit.assumptions if found.kind == "house"]
    return doubt(document, "no_settlement", "receptors", distance_m, " ".join(sentences))


def checked_as_data(checked: Checked) -> dict[str, Any]:
    audit = audit_of_checked(checked)
    uncalculated: dict[str, Any] = {"doubts": [], "assumptions": []}
    uncalculated |= dict.fromkeys(("verdict", "complies", "highest_outside_fence"))
    data = checked.model_dump(mode="json", include={"absent", "annexes", "findings", "left_out"})
    data["kind"] = checked.document.kind
    data["claims"] = [claim.as_data() for claim in checked.claims]
    data["reading"] = [suspicion.as_data() for suspicion in checked.suspicions]
    data["corrections"] = [correction.as_data() for correction in checked.corrections]
    return (audit.as_data() if audit else uncalculated) | data | {"sources": len(checked.document.own_sources)}
