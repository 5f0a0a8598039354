"""What every page of a project shares: finding it for the user, and saving its forms without losing anything."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.contrib import messages
from django.db import transaction
from django.forms import BaseForm, BaseFormSet, BoundField
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from accounts._late_locks import held_to_write, is_unlocked, start_writing
from accounts.access import user_of
from accounts.repeats import mark_as_edit
from inventory import services
from inventory.catalogue import names_of
from inventory.differences import Difference, differences
from inventory.findings import BadInput, Finding
from inventory.geography.entry import Entry
from inventory.models import Project
from inventory.store import storage
from inventory.store._seen import LeftDeleted, Seen, Unresolved
from inventory.store.storage import Stored
from inventory.store.stored_catalogue import catalogue_substances
from inventory.text_files import file_name
from workspace.common import _seen
from workspace.common._asked import beside_fields
from workspace.common._clashes import choices_in, questions_of
from workspace.common._saved import places_of_saved_errors
from workspace.common.places import Located, locate
from workspace.forms.base import PartForm, Rows

MOST_ERRORS_TOLD = 10
MEDIA_TYPES = {
    "json": "application/json",
    "geojson": "application/geo+json",
    "kml": "application/vnd.google-earth.kml+xml",
    "ics": "text/calendar; charset=utf-8",
    "pdf": "application/pdf",
    "png": "image/png",
    "jpg": "image/jpeg",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    **dict.fromkeys(("doc", "odt", "rtf", "xml", "xls", "xlsb", "xlsm", "ods"), "application/octet-stream"),
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

Rest = ParamSpec("Rest")
ProjectView = Callable[Concatenate[HttpRequest, Stored, Rest], HttpResponseBase]
Forms = dict[str, BaseForm | BaseFormSet[Any]]
# A released name. ZDG adds nothing to it; what another program adds is shown.
LATER_FINDINGS: list[Callable[[Stored], list[Finding]]] = []


def project_for(request: HttpRequest, project_id: int) -> Project:
    project, user = get_object_or_404(Project.objects.for_user(request.user), pk=project_id), user_of(request)
    user.is_guest = project.organisation_id != user.membership.organisation_id
    return project


@contextmanager
def _changing(request: HttpRequest, project: Project) -> Iterator[Stored]:
    user = user_of(request)
    if is_unlocked(request):
        services._require_editor(project, user)
        stored = storage.load(project)
        with held_to_write(request, lambda: services._changing_as_read(stored, user)):
            yield stored
    else:
        with services.changing(project, user) as stored:
            yield stored


def project_page(view: ProjectView[Rest]) -> Callable[..., HttpResponseBase]:
    """Hands the view its project. Anything but reading needs an editor, and holds the project's lock.

    A form that `edit` has shown gets the project as it was then, and what the view saves is merged into the present.
    """

    @wraps(view)
    def with_project(
        request: HttpRequest, project_id: int, *args: Rest.args, **kwargs: Rest.kwargs
    ) -> HttpResponseBase:
        project = project_for(request, project_id)
        if request.method in ("GET", "HEAD"):
            return view(request, storage.load(project), *args, **kwargs)
        with _changing(request, project) as stored:
            if _seen.is_from_this_page(request):
                ids: dict[str, Any] = {name: kwargs.get(name) for name in ("source_id", "unit_id")}
                stored = _seen.as_shown(request, stored, **ids)
            return view(request, stored, *args, **kwargs)

    return with_project


def _needs_dispersion(view: ProjectView[Rest]) -> ProjectView[Rest]:
    """For a page that only some kinds have. A bookmark or an open tab may still lead to it."""

    @wraps(view)
    def guarded(request: HttpRequest, stored: Stored, /, *args: Rest.args, **kwargs: Rest.kwargs) -> HttpResponseBase:
        if stored.has_dispersion:
            return view(request, stored, *args, **kwargs)
        messages.info(request, _("An inventory report does not have that page, because no dispersion is calculated."))
        return redirect(url_of(stored, "project"))

    return guarded


def index_of(ids: list[int], wanted: int) -> int:
    if wanted not in ids:
        raise Http404
    return ids.index(wanted)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def body_of(request: HttpRequest) -> bytes:
    """A multipart body has been read as a form by now, and is gone."""
    return b"" if request.content_type == "multipart/form-data" else request.body


@contextmanager
def telling(request: HttpRequest) -> Iterator[None]:
    """The block is done whole, or undone and the user told why."""
    start_writing(request)
    with _telling_unlocked(request), transaction.atomic():
        yield


@contextmanager
def _telling_unlocked(request: HttpRequest) -> Iterator[None]:
    """The same for a block that only reads."""
    try:
        yield
    except BadInput as problem:
        messages.error(request, " ".join(map(str, problem.findings[:MOST_ERRORS_TOLD])))


def download(content: bytes | str, title: str, ending: str) -> HttpResponse:
    disposition = content_disposition_header(True, file_name(title, ending)) or ""
    return HttpResponse(content, headers={"Content-Type": MEDIA_TYPES[ending], "Content-Disposition": disposition})


def url_of(stored: Stored, page: str, *ids: int | str) -> str:
    return reverse(page, args=[stored.project.pk, *ids])


def stay_or_go_on(request: HttpRequest, stored: Stored, next_page: str) -> str:
    return url_of(stored, *next_page.split()) if "go_on" in request.POST else request.path


def substance_choices(stored: Stored) -> list[tuple[str, str]]:
    known = catalogue_substances() | stored.document.substance_by_code
    return [(code, " · ".join(names_of(substance))) for code, substance in sorted(known.items())]


def edit(
    request: HttpRequest,
    stored: Stored,
    template: str,
    forms: Forms,
    original: object,
    save: Callable[[], str],
    *readers: Callable[[], object],
    **context: Any,
) -> HttpResponse:
    """Show the forms, or `save` them and go to the address that it returns.

    Changes made since the page was opened are kept, and the user is asked only about a clash. `original` is what the
    forms edit, as stored, or None if they add something.
    An `entry` in the context is what reads their positions, and `lacks` names what they leave incomplete.
    In a view that locks late, the `readers` of files run before the lock is taken, and keep what they read for `save`.
    """
    entry: Entry | None = context.get("entry")
    present = _as_it_is_now(stored)
    seen = _seen.sent_fields(request) or _seen.hidden_fields(request, stored, original)
    if request.method == "POST":
        if not all([form.is_valid() for form in forms.values()]):  # noqa: C419 - every form must find its errors
            messages.error(request, _("Nothing has been saved yet. Correct the marked fields."))
        elif not (isinstance(stored, Seen) or _seen.is_original_as_seen(request, original)):
            message = _(
                "Nothing has been saved yet, because someone changed this data after you opened the page. Your "
                "entries are kept below. Open the page in another tab to compare, or save again to replace their "
                "change."
            )
            messages.error(request, message)
            # Only a page that has shown the warning may replace the other change.
            seen = _seen.hidden_fields(request, stored, original)
            start_writing(request)
            context["differences"] = _tried(stored, save)
        else:
            try:
                with _telling_unlocked(request):
                    for read in readers:
                        read()
                    with telling(request):
                        return redirect(_save(request, stored, original, save, entry, context.get("lacks")))
            except LeftDeleted as deleted:
                messages.info(request, _("It stays deleted, so your entries were not saved."))
                return redirect(url_of(stored, deleted.args[0]))
            except Unresolved:
                message = _(
                    "Nothing has been saved yet, because someone changed this data after you opened the page. "
                    "Choose what to keep, and save again. Your other entries and their other changes will be kept."
                )
                messages.error(request, message)
    if isinstance(stored, Seen) and (token := _seen.sent_token(request)):
        context["clashes"] = questions_of(stored, token.change_id)
    for form in forms.values():
        if isinstance(form, PartForm | Rows):
            form._fit_to(present.document)
    context |= seen | {"stored": present, "findings": _attach_findings(request, stored, forms)}
    if entry:
        context |= {"display": entry.display, "notes": entry.notes}
    return render(request, template, forms | context)


def _as_it_is_now(stored: Stored) -> Stored:
    return stored.present if isinstance(stored, Seen) else stored


def _save(
    request: HttpRequest,
    stored: Stored,
    original: object,
    save: Callable[[], str],
    entry: Entry | None,
    lacks: Sequence[str] | None,
) -> str:
    if original is not None:
        mark_as_edit(request)
    if isinstance(stored, Seen):
        address = _save_merging(request, stored, save, entry)
    else:
        address = save()
        if entry:
            services.save_origin(stored, entry.locator.origin)
    _tell_saved(request, stored, lacks, entry.remarks if entry else ())
    return address


def _save_merging(request: HttpRequest, seen: Seen, save: Callable[[], str], entry: Entry | None) -> str:
    draft = seen.draft
    draft.choices = choices_in(request)
    draft.origin = (lambda: entry.locator.origin) if entry else None
    _seen.recall_last_save(request, seen)
    address = save()
    _seen.remember_save(request, seen)
    if entry and seen.present.document.enterprise.utm != seen.document.enterprise.utm:
        draft.remarks.append(_("The origin was changed after you opened the page. Check the positions on the map."))
    if draft.remarks:
        messages.warning(request, " ".join(draft.remarks))
    return address


def _tried(stored: Stored, save: Callable[[], str]) -> list[Difference]:
    """What saving would change. Nothing is saved."""
    found: list[Difference] = []
    with suppress(BadInput), transaction.atomic():
        save()
        found = differences(stored.document, storage.load(Project.objects.get(pk=stored.project.pk)).document)
        transaction.set_rollback(True)
    stored.project.refresh_from_db()
    return found


def _tell_saved(request: HttpRequest, stored: Stored, lacks: Sequence[str] | None, remarks: Sequence[str]) -> None:
    if wrong := lacks or places_of_saved_errors(_as_it_is_now(stored), request.path):
        message = _("Saved, but incomplete: %(places)s.") if lacks else _("Saved, but with errors: %(places)s.")
        places = "; ".join(wrong[:MOST_ERRORS_TOLD]) + ("…" if len(wrong) > MOST_ERRORS_TOLD else "")
        messages.warning(request, " ".join([message % {"places": places}, *remarks]))
    else:
        messages.success(request, " ".join([_("Saved."), *remarks]))


def _attach_findings(request: HttpRequest, stored: Stored, forms: Forms) -> list[Located]:
    """Put this page's findings under their fields, and return those that have none."""
    if request.method == "POST":
        return []
    fields: dict[str, Any] = {field.auto_id: field for field in _fields(forms)}
    unattached = []
    later = [finding for source in (beside_fields, *LATER_FINDINGS) for finding in source(stored)]
    for located in (locate(stored, finding) for finding in (*stored.findings, *later)):
        path, _hash, anchor = located.form_url.partition("#")
        if path == request.path and anchor in fields:
            fields[anchor].findings = [*getattr(fields[anchor], "findings", ()), located.finding]
        elif path == request.path:
            unattached.append(located)
    return unattached


def _fields(forms: Forms) -> Iterator[BoundField]:
    for form in forms.values():
        for one in form.forms if isinstance(form, BaseFormSet) else [form]:
            yield from one
