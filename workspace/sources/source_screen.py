"""One screen for a source: its outlet, its units, their calculators and filters, and what it emits."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import user_of
from inventory import services
from inventory._modes import modes_of_units, most_at_once
from inventory._stack_gas import stack_concentrations
from inventory.catalogue import substance_name, with_catalogue
from inventory.checks import check
from inventory.document import Document, Source
from inventory.duplicates import duplicate_of
from inventory.emissions import Emission
from inventory.factor_sets.choosing import equipment_in_sets, outdated_copies, with_chosen_processes
from inventory.findings import Finding, errors_in
from inventory.geography.entry import Entry
from inventory.methods.equipment import _search_words, equipment_by_activity
from inventory.methods.registry import estimate
from inventory.models import Factor
from inventory.store._seen import Seen
from inventory.store.storage import Stored, load
from inventory.store.stored_catalogue import catalogue_groups, catalogue_substances
from reports._stack_table import stack_table
from reports.blocks import Table
from reports.worksheet.calculator import working_blocks
from workspace.common._seen import as_shown
from workspace.common.editing import edit, index_of, posted, project_for, project_page, substance_choices, url_of
from workspace.common.places import describe, steps_of
from workspace.doubts.doubts import about_source
from workspace.forms.base import PartForm
from workspace.forms.source_remarks import attach_amounts, attach_findings
from workspace.forms.whole_source import SourceEditor, UnitEditor
from workspace.site.positions import entry_for
from workspace.sources._wake import about_wake

LISTED_AROUND = 60


@require_safe
@project_page
def first_source(request: HttpRequest, stored: Stored) -> HttpResponse:
    return redirect(_address_of(stored, 0))


def _address_of(stored: Stored, index: int) -> str:
    is_stored = index < len(stored.source_ids)
    return (
        url_of(stored, "source-screen", stored.source_ids[index]) if is_stored else url_of(stored, "new-source-screen")
    )


@project_page
def source_screen(request: HttpRequest, stored: Stored, source_id: int | None = None) -> HttpResponse:
    index = None if source_id is None else index_of(stored.source_ids, source_id)
    entry = entry_for(request, stored)
    editor = _editor(request, stored, index, entry)
    context = _remarked(stored, editor, index)

    def save() -> str:
        saved_id = services.save_whole_source(stored, index, editor.source, [unit.key for unit in editor.kept])
        saved = load(stored.project)
        at = saved.source_ids.index(saved_id)
        if "duplicate" in request.POST:
            copy = duplicate_of(saved.document, saved.document.sources[at])
            messages.info(
                request, _("This is the copy, source %(number)s. Enter its position.") % {"number": copy.number}
            )
            return url_of(saved, "source-screen", services.save_source(saved, None, copy))
        return (
            url_of(saved, "substances")
            if "go_on" in request.POST
            else _address_of(saved, at + ("next" in request.POST))
        )

    offered = equipment_in_sets(stored.project.organisation) if user_of(request).may_edit else []
    equipment = [*offered, *equipment_by_activity()]
    context |= {"source_id": source_id, "listed": _listed(stored, index), "equipment": equipment}
    context["search_words"] = _search_words()
    return edit(
        request,
        stored,
        "reports/source_screen.html",
        editor.counting_forms,
        None if index is None else stored.document.sources[index],
        save,
        entry=entry,
        choices=substance_choices(stored),
        **context,
    )


@require_POST
def try_source(request: HttpRequest, project_id: int, source_id: int | None = None) -> HttpResponse:
    """Saves nothing."""
    stored = as_shown(request, load(project_for(request, project_id)), source_id)
    index = None if source_id is None else index_of(stored.source_ids, source_id)
    entry = entry_for(request, stored)
    context = _remarked(stored, _editor(request, stored, index, entry), index)
    is_deleted = source_id is not None and isinstance(stored, Seen) and stored.has_lost(source_id)
    return render(request, "reports/source_editor.html", context | {"notes": entry.notes, "is_deleted": is_deleted})


@require_POST
@project_page
def delete_source(request: HttpRequest, stored: Stored, source_id: int) -> HttpResponse:
    index = index_of(stored.source_ids, source_id)
    services.delete_source(stored, index)
    messages.success(request, _("The source has been deleted."))
    return redirect(_address_of(load(stored.project), max(index - 1, 0)))


def _editor(request: HttpRequest, stored: Stored, index: int | None, entry: Entry) -> SourceEditor:
    document, factors = stored.document, list(Factor.objects.for_user(request.user))
    data = with_chosen_processes(posted(request), user_of(request).membership.organisation)
    if index is None:
        blank = Source(number=services.free_source_number(document))
        return SourceEditor(data, document, blank, [], entry, factors)
    return SourceEditor(data, document, document.sources[index], stored.unit_ids[index], entry, factors)


def _remarked(stored: Stored, editor: SourceEditor, index: int | None) -> dict[str, Any]:
    sources = stored.document.sources
    at = len(sources) if index is None else index
    draft = stored.document.changed(sources=(*sources[:at], editor.source, *sources[at + 1 :]))
    draft = with_catalogue(draft, catalogue_substances(), catalogue_groups())
    checked = check(draft)
    findings = [finding for finding in checked if steps_of(finding.place)[:2] == ["sources", at]]
    findings += about_source(stored, draft, at, is_sound=not errors_in(checked))
    findings += about_wake(draft, at, checked)
    findings += outdated_copies(editor.source, f"sources[{at}]", stored.project.organisation)
    is_untouched = index is None and not editor.form.is_bound
    loose = attach_findings(editor, [] if is_untouched else findings, at)
    attach_amounts(editor, draft)
    for form, _counts in editor._all_forms():
        if isinstance(form, PartForm):
            form._fit_to(stored.document)
    names = {code: f"{substance_name(known)} ({code})" for code, known in draft.substance_by_code.items()}
    gaps = [f.place for f in errors_in(findings)]
    lacks = list(dict.fromkeys(describe(draft, place.partition(".inputs")[0]) for place in gaps))
    if not any(unit.releases or unit.calculator for unit in editor.source.units):
        lacks.append(_("%(source)s has no calculator and no release") % {"source": editor.source.number})
    return {
        "editor": editor,
        "units": [(unit, _working_of(unit, names)) for unit in editor.units],
        "loose": [(describe(draft, f.place) if f in findings else "", f) for f in loose],
        "lacks": lacks,
        "limits": editor._limits,
        **_totals(editor, draft),
        "in_stack": None if gaps else _in_stack(draft, editor.source, checked),
    }


def _in_stack(draft: Document, source: Source, findings: list[Finding]) -> Table | None:
    """Of a source in which the checks found no error. They stop early in a project that is too large."""
    for finding in errors_in(findings):
        if finding.code == "too_many" or (finding.place.endswith("_month_c") and source.temperature_c is None):
            return None
    found = stack_concentrations(draft.changed(sources=(source,)))
    return stack_table(draft, found, is_narrow=True) if found else None


def _working_of(unit: UnitEditor, names: dict[str, str]) -> list[Any]:
    for row in (*unit.filters, *unit.rows):
        row.title = names.get(row.release.substance, row.release.substance) if row.release else ""
    calculator = unit.unit.calculator
    if not (calculator and unit.calculator) or unit.obstacles or unit.calculator.errors:
        return []
    return list(working_blocks(estimate(calculator, unit.unit), names))


def _totals(editor: SourceEditor, draft: Document) -> dict[str, Any]:
    rows = [row for unit in editor.kept for row in (*unit.filters, *unit.rows) if row.release]
    modes = (mode for _source, _unit, mode in modes_of_units(draft.changed(sources=(editor.source,))))
    named: dict[str, list[Emission]] = defaultdict(list)
    for unit, mode in zip(editor.kept, modes, strict=True):
        for row in (*unit.filters, *unit.rows):
            if row.release and row.emitted:
                named[row.title].append(replace(row.emitted, mode=mode))
    return {
        "totals": [(title, [most_at_once(own), sum(e.t_year for e in own)]) for title, own in sorted(named.items())],
        "is_partial": any(unit.obstacles for unit in editor.kept) or not all(row.emitted for row in rows),
        "is_uneven": any(e.mode or e.is_short or e.is_salvo for own in named.values() for e in own),
    }


def _listed(stored: Stored, index: int | None) -> list[tuple[int, Source, str]]:
    """The sources round the chosen one, each with the worst that the checks say of it."""
    states: dict[object, str] = {}
    for finding in stored.findings:  # Errors come first.
        if (steps := steps_of(finding.place))[:1] == ["sources"] and len(steps) > 1:
            states.setdefault(steps[1], finding.severity)
    at = len(stored.source_ids) if index is None else index
    return [
        (key, source, states.get(i, "done" if any(unit.releases for unit in source.units) else "open"))
        for i, (key, source) in enumerate(zip(stored.source_ids, stored.document.sources, strict=True))
        if abs(i - at) <= LISTED_AROUND
    ]
