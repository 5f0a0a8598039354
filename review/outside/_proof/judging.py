"""From claims and suspicions to findings: what depends on a doubtful reading is not confirmed, and one cell is one."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from review.outside._forms import _PART_OF, _balance_entries
from review.outside._proof.cells import unread_in_entries
from review.outside._proof.crosscheck import cases_in
from review.outside._proof.ledger import Ledger
from review.outside._proof.suspicion import CONFIRMED, Case
from review.outside.claim import _SHARE_MARGIN, Basis, Claim
from review.outside.rebuilding import Dossier

# What an inventory report's check uses, besides the cell that it checks: cells of the same row, or another form.
_TERMS: dict[Basis, tuple[str, ...]] = {
    "columns 4 and 6": ("uncleaned", "cleaned"),
    "columns 3 and 7": ("generated", "caught"),
    "column 7 of 3": ("generated", "caught"),
    "form 1": ("form 1",),
    "forms 1 and 3": ("form 1", "form 3"),
    "concentrations": ("form 3",),
}


def judged(dossier: Dossier, claims: Sequence[Claim]) -> tuple[list[Claim], list[Case]]:
    """The claims, and the cases that the check tells of. One suspicion may have several."""
    ledger = Ledger(dossier)
    entries = {3: dossier.limits, 7: dossier.balance, 8: dossier.shares, 9: dossier.source_norms}
    entries |= {10: dossier.plant_norms} if dossier.document.kind == "norms" else {7: _balance_entries(dossier)}
    cases = list(_told(dossier, [*dossier._unread, *unread_in_entries(entries), *cases_in(ledger)], claims))
    still_open = [case for case in cases if not case.suspicion.is_confirmed]
    claims = [_with_doubt(claim, still_open) for claim in claims]
    claims = [_with_lead(claim, ledger) if claim.agrees is False else claim for claim in claims]
    return _one_for_each_cause(claims, [case for case in cases if case.suspicion.is_confirmed]), cases


def _told(dossier: Dossier, cases: Sequence[Case], claims: Sequence[Claim]) -> Iterator[Case]:
    unexplained = [claim for claim in claims if claim.agrees is False]
    for case in cases:
        rest = [claim for claim in unexplained if not case.covers(claim)]
        if case.is_always_told or len(rest) < len(unexplained):
            unexplained = rest
            found = case.suspicion.model_copy(update={"is_form": dossier.document.kind != "norms"})
            is_confirmed = found.kind != "cell" and dossier.notes.answers.get(found.key) == CONFIRMED
            facts = {"is_confirmed": is_confirmed, "affects_verdict": case.shares != () and not is_confirmed}
            facts["affects_norms"] = found.kind == "cell" and _hides_a_norm(dossier, case)
            yield replace(case, suspicion=found.model_copy(update=facts))


def _hides_a_norm(dossier: Dossier, case: Case) -> bool:
    """Annex 5's sums stand in for a norm that annex 10 does not give."""
    printed = {entry.code for entry in dossier.plant_norms if all(entry.figures.values())}
    is_summed = not printed or not set(case.codes or dossier.emitted) <= printed
    return 10 in case.short or (5 in case.short and is_summed)


def _with_doubt(claim: Claim, cases: Sequence[Case]) -> Claim:
    guesses = (None, "terms", "figure", "emission", "calculation", "background", "shapes", "own share")
    is_explained = claim.lacking not in guesses
    if is_explained or not (case := next((case for case in cases if case.covers(claim)), None)):
        return claim
    return claim.model_copy(update={"agrees": None, "lacking": "reading", "lead": case.suspicion.lead})


def _with_lead(claim: Claim, ledger: Ledger) -> Claim:
    """A total that differs from its rows may be right itself, where one of the rows differs between two annexes."""
    quantity = "g_s" if claim.quantity == "g_s" else "t_year"
    if claim.basis in ("annex 5", "annex 9", "form 2"):
        lead = ledger.lead_to(claim.code, quantity, 5, 9) or ledger.lead_to(claim.code, quantity, 5, 4)
    elif claim.basis in ("annex 4", "annexes 4 and 6", "form 1", "forms 1 and 3"):
        lead = ledger.lead_to(claim.code, quantity, 4, 5)
    else:
        return claim
    return claim.model_copy(update={"lead": lead})


def _one_for_each_cause(claims: Sequence[Claim], confirmed: Sequence[Case]) -> list[Claim]:
    """The cell that explains the most false claims is taken first. Its first claim keeps the others in `also`."""
    false = {i: claim for i, claim in enumerate(claims) if claim.agrees is False}
    causes = {i: _causes(claim, list(false.values()), confirmed) for i, claim in false.items()}
    kept = {i: claim for i, claim in enumerate(claims) if i not in false}
    while causes:
        counts = Counter(cause for own in causes.values() for cause in own)
        checked = {own[0] for own in causes.values()}
        best = max(counts, key=lambda cause: (counts[cause], cause in checked))
        group = [i for i, own in causes.items() if best in own]
        first, *rest = sorted(group, key=lambda i: (causes[i][0] != best, claims[i].basis in ("line", "settlement")))
        kept[first] = claims[first].model_copy(update={"also": tuple(claims[i] for i in rest)})
        causes = {i: own for i, own in causes.items() if i not in group}
    return [kept[i] for i in sorted(kept)]


def _causes(claim: Claim, false: Sequence[Claim], confirmed: Sequence[Case]) -> list[Hashable]:
    """What could be wrong to make it false. Its own cell comes first."""
    terms = [claim.quantity, *_TERMS.get(claim.basis, ())]
    terms += [_PART_OF[claim.quantity]] if claim.basis == "whole" else []
    causes: list[Hashable] = [(claim.code, term, None if term.startswith("form") else claim.spot.key) for term in terms]
    is_share = claim.basis in ("line", "settlement")
    for case in confirmed:
        found = case.suspicion
        # A share that is too low follows from a cell only if that cell raises the emission.
        is_raised = found.kind == "sum" and found.figures[:1] > found.figures[1:]
        if found.kind in ("sum", "source", "uncounted") and case.covers(claim) and (is_raised or not is_share):
            causes.append(found.key)
    for limit in (other for other in false if is_share and other.basis == "list" and other.code == claim.code):
        with_listed_limit = (claim.computed or 0) * (limit.claimed or 0) / (limit.computed or 1)
        if (claim.claimed or 0) >= (1 - _SHARE_MARGIN) * with_listed_limit:
            causes.append((limit.code, limit.quantity, limit.spot.key))
    return causes
