"""Importing tables: the upload, the preview with its questions, and the commit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts._late_locks import locks_late
from inventory import services
from inventory.differences import differences
from inventory.document import Document
from inventory.findings import BadInput
from inventory.formatting import fixed
from inventory.geography.importing import ROLES, import_files
from inventory.geography.map_files import ENDINGS
from inventory.geography.preview import _with_choices
from inventory.importing._forms import FORM_OF_ANNEX, words_for
from inventory.importing._patching.losses import losses_among
from inventory.importing._patching.receptors import NAMESAKES
from inventory.importing._patching.sources import is_replacing
from inventory.importing.accounting import account_in_words
from inventory.importing.assembly import Import
from inventory.importing.grid import text_of
from inventory.importing.headings import FIELDS_READ
from inventory.importing.reading import Notes
from inventory.importing.tables import Table, letter
from inventory.importing.template import blank_workbook
from inventory.models import Upload
from inventory.shapes import site_shape
from inventory.store import conversions
from inventory.store._patches import merged_patch
from inventory.store._seen import Unresolved
from inventory.store.storage import Stored
from inventory.store.stored_catalogue import catalogue_substances
from inventory.store.uploads import add_upload, read
from inventory.text_files import LARGEST_FILE_BYTES, require_size
from workspace.common._seen import hidden_fields
from workspace.common.editing import _as_it_is_now, download, project_page, telling, url_of
from workspace.forms.files import TABLES
from workspace.site.ground import ground_setup
from workspace.site.positions import answers_in

MOST_FILES = 10
SAMPLE_ROWS = 4


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    return download(blank_workbook(of_forms=request.GET.get("kind") == "inventory"), "zdg", "xlsx")


def keep_uploads(request: HttpRequest, stored: Stored) -> str:
    """Stores the posted files. Returns the query that names them."""
    keys = []
    for file in request.FILES.getlist("files")[:MOST_FILES]:
        require_size(content := file.read(LARGEST_FILE_BYTES + 1))
        upload = add_upload(stored.project, content, file.name or "")
        conversions.queue_if_old(upload, content)
        keys.append(upload.pk)
    return "&".join(f"file={key}" for key in keys)


def kept_uploads(request: HttpRequest, stored: Stored) -> list[tuple[str, bytes]]:
    return [(row.name, read(row.file.name)) for row in _named_uploads(request, stored)]


def _named_uploads(request: HttpRequest, stored: Stored) -> list[Upload]:
    keys = [key for key in request.GET.getlist("file")[:MOST_FILES] if key.isdecimal() and len(key) < 15]
    return list(stored.project.uploads.filter(pk__in=keys).order_by("pk"))


def understood(
    tables: Sequence[Table], notes: Notes, fields: Mapping[str, Any], read: Mapping[str, set[str]] | None = None
) -> dict[str, Any]:
    """What the preview shows of any import. `read` has, by the kind of table, the only fields that are stored."""
    shown = []
    for table in tables:
        rows = [table.grid.rows[y] for y in table.rows[:SAMPLE_ROWS]]
        stored = (read or {}).get(table.kind, fields)
        names = [name if name in stored else "" for name in table.offered or table.fields]
        columns = [
            (letter(x), " › ".join(path[-2:]), name, [text_of(row[x])[:40] if x < len(row) else "" for row in rows])
            for x, (path, name) in enumerate(zip(table.headings, names, strict=True))
        ]
        shown.append((table, columns, notes.answers.get(table.key) == "skip"))
    taken = {key.removesuffix(".unseen") for key, answer in notes.answers.items() if key.endswith(".unseen") and answer}
    account = account_in_words(notes).items()
    return {"tables": shown, "notes": notes, "fields": fields.items(), "account": account, "with_unseen_rows": taken}


@locks_late
@project_page
def upload(request: HttpRequest, stored: Stored) -> HttpResponse:
    if request.FILES:
        with telling(request):
            role = f"&as={request.POST['as']}" if request.POST.get("as") in ROLES else ""
            return redirect(f"{url_of(stored, 'import-preview')}?{keep_uploads(request, stored)}{role}")
    context = {"stored": stored, "accepted": f"{TABLES},{ENDINGS},.pdf,.doc,.rtf", "roles": ROLES.items()}
    return render(request, "inventory/import_tables.html", context)


@locks_late
@project_page
def preview(request: HttpRequest, stored: Stored) -> HttpResponse:
    files = []
    try:
        files = [(row.name, conversions.readable_content(row)) for row in _named_uploads(request, stored)]
    except conversions.Waiting:
        return _waiting(request, stored)
    except BadInput as problem:
        if not _is_polling(request):
            messages.error(request, str(problem))
    if _is_polling(request):
        return HttpResponse(headers={"HX-Refresh": "true"})
    if not files:
        return redirect(url_of(stored, "import-tables"))
    asked = request.POST.get("as", request.GET.get("as", ""))
    role = asked if asked in ROLES else ""
    answers = {NAMESAKES: "ask"} | answers_in(request)
    if answers.get("read_as", role) != role:  # A column that meant nothing in the last reading may mean something now.
        answers = {key: answer for key, answer in answers.items() if answer}
    present = _as_it_is_now(stored)
    base = stored if "commit" in request.POST else present
    found = import_files(files, base.document, catalogue_substances(), answers, role)
    if "commit" in request.POST and not found.notes.obstacles and _commit(request, base, found.document):
        messages.success(request, _("The files have been imported.") if role else _("The tables have been imported."))
        is_for_map = role not in ("", "sources")
        return redirect(url_of(stored, "map") if is_for_map else url_of(stored, "sheet", "sources"))
    if base.document != present.document:
        found = import_files(files, present.document, catalogue_substances(), answers, role)
    context = _preview_of(present, found) | hidden_fields(request, present, None)
    return render(request, "inventory/import_preview.html", context | {"role": role, "roles": ROLES.items()})


def _commit(request: HttpRequest, shown: Stored, patched: Document) -> bool:
    """Only what the preview has shown is stored. What others have changed since then stays."""
    with suppress(Unresolved):
        if request.POST.get("shown") == patched.whole_hash:
            version = merged_patch(shown, patched)
            with telling(request):
                services._write_version(_as_it_is_now(shown), version)
                return True
            return False
    message = _(
        "The data to import has changed, because your answers or the project have changed. Check the preview again."
    )
    messages.warning(request, message)
    return False


def _preview_of(stored: Stored, found: Import) -> dict[str, Any]:
    before, after = stored.document, found.document
    changes, shapes = differences(before, after), _with_choices(before, after, found.notes)
    old, new = ({source.number: source for source in document.sources} for document in (before, after))
    return understood(found.tables, found.notes, words_for(before).fields, FIELDS_READ) | {
        "stored": stored,
        "shown": after.whole_hash,
        "fence": _fence_in_words(before, after),
        "map": shapes and ground_setup(stored, after) | {"shapes": shapes},
        "has_choices": bool(found.notes._outlines),
        "differences": changes,
        "losses": losses_among(changes, before),
        "is_replacing": is_replacing(found.notes),
        "added": [number for number in new if number not in old],
        "changed": [number for number in new if number in old and new[number] != old[number]],
        "receptors": len(set(after.receptors) - set(before.receptors)),
        "buildings": len(set(after.buildings) - set(before.buildings)),
        "form_numbers": () if stored.has_dispersion else FORM_OF_ANNEX.items(),
    }


def _is_polling(request: HttpRequest) -> bool:
    return request.headers.get("HX-Trigger") == "converting"


def _waiting(request: HttpRequest, stored: Stored) -> HttpResponse:
    if _is_polling(request):
        return HttpResponse(status=204)
    return render(request, "inventory/import_waiting.html", {"stored": stored})


def _fence_in_words(before: Document, after: Document) -> str:
    if after.site.outline == before.site.outline:
        return ""
    values = {"count": len(after.site.outline), "area": fixed(site_shape(after).area, 0)}
    words = _("The fence has %(count)s corners and encloses %(area)s m².") % values
    return f"{words} {_('It replaces the current fence.')}" if before.site.outline else words
