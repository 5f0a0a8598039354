"""What the verdict rests on, and answering its doubts: on their own page, and beside their fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from dispersion.audit.doubt import Doubt
from dispersion.audit.rules import _witnesses
from dispersion.audit.rules import sources as source_rules
from dispersion.audit.stored import fresh_calculation, present_doubts, refresh_audit, save_answers
from inventory.document import Document
from inventory.findings import BadInput, Finding, errors_in, refusal, warning
from inventory.store.storage import Stored
from reports.audit import tables
from reports.study import Study
from reports.verdict import verdict_lines
from workspace.common._asked import Asked as Asked
from workspace.common._asked import as_findings as as_findings
from workspace.common._asked import beside_fields as beside_fields
from workspace.common.editing import project_page, telling
from workspace.common.marks import STATES
from workspace.common.places import locate

PREFIX = "answer-"


@dataclass(frozen=True)
class Listed:
    doubt: Doubt
    where: str
    url: str
    text: str


def listed(stored: Stored, doubts: Sequence[Doubt], typed: QueryDict) -> list[Listed]:
    """What was typed and refused stays in its box."""
    return [
        Listed(
            doubt,
            tables.place_in_words(stored.document, doubt.place),
            locate(stored, finding).form_url,
            typed.get(PREFIX + doubt.key, doubt.answer),
        )
        for doubt, finding in zip(doubts, as_findings(stored, doubts), strict=True)
    ]


def typed_answers(data: QueryDict) -> dict[str, str]:
    """A box that was left as the page showed it changes nothing, so a colleague's answer stays."""
    texts = {name.removeprefix(PREFIX): data.get(name, "") for name in data if name.startswith(PREFIX)}
    return {key: text for key, text in texts.items() if text.split() != data.get(f"shown-{key}", "").split()}


def require_seen(stored: Stored, shown: Mapping[str, str]) -> None:
    """`shown` is what the page had in each box that was then typed in."""
    for doubt in present_doubts(stored):
        if doubt.answer and doubt.answer.split() != shown.get(doubt.key, doubt.answer).split():
            message = _(
                "Someone else has answered this point in the meantime: “%(answer)s”. Save again to replace their "
                "answer with yours."
            )
            raise refusal("answered", message, answer=doubt.answer)


def unplaced_answers(doubts: Sequence[Doubt], data: QueryDict) -> list[str]:
    """Typed for doubts that have gone meanwhile."""
    keys = {doubt.key for doubt in doubts}
    return [text for key, text in typed_answers(data).items() if key not in keys and text.strip()]


@project_page
def doubts_page(request: HttpRequest, stored: Stored) -> HttpResponse:
    if request.method == "POST":
        with telling(request):
            typed = typed_answers(request.POST)
            require_seen(stored, {key: request.POST[f"shown-{key}"] for key in typed if f"shown-{key}" in request.POST})
            save_answers(stored, typed)
            messages.success(request, _("Saved."))
            return redirect("review", stored.project.pk) if "from_review" in request.POST else redirect(request.path)
    doubts, document = present_doubts(stored), stored.document
    context = {
        "stored": stored,
        "doubts": listed(stored, doubts, request.POST),
        "unplaced": unplaced_answers(doubts, request.POST),
        "has_errors": bool(errors_in(stored.findings)),
    }
    if calculation := fresh_calculation(stored):
        audit = refresh_audit(calculation, document)
        context |= {
            "state": STATES[audit.verdict],
            "verdict": verdict_lines(Study(document, calculation.result), audit),
            "assumptions": tables.assumptions(document, audit),
        }
    return render(request, "reports/doubts.html", context)


@require_POST
@project_page
def answer(request: HttpRequest, stored: Stored) -> HttpResponse:
    """One answer, from a page that stays open."""
    key = request.POST.get("key", "")
    try:
        require_seen(stored, {key: request.POST["shown"]} if "shown" in request.POST else {})
        save_answers(stored, {key: request.POST.get("text", "")})
    except BadInput as problem:
        return JsonResponse({"message": problem.findings[0].message, "code": problem.findings[0].code}, status=400)
    return JsonResponse({"message": _("Saved.")})


def _of_sources(draft: Document) -> list[Doubt]:
    first, further = (
        [doubt for rule in rules for doubt in rule.test(draft)] for rules in (source_rules.RULES, _witnesses.OF_SOURCES)
    )
    return _witnesses.with_further(first, further)


def about_source(stored: Stored, draft: Document, index: int, is_sound: bool) -> list[Finding]:
    """While a source is being typed, a new doubt is only a warning: it can be answered once the source is saved."""
    place = f"sources[{index}]."
    saved = {doubt.key: doubt for doubt in present_doubts(stored) if doubt.place.startswith(place)}
    if draft.sources == stored.document.sources:
        return as_findings(stored, saved.values())
    typed = _of_sources(draft) if is_sound else []
    findings = []
    for doubt in (doubt for doubt in typed if doubt.place.startswith(place)):
        is_saved = doubt.key in saved
        findings += (
            as_findings(stored, [saved[doubt.key]]) if is_saved else [warning(doubt.code, doubt.field, doubt.message)]
        )
    return findings
