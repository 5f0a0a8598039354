"""The page of the sets of equipment that takes turns. A set's units follow it when it is renamed or deleted."""

from collections import Counter
from collections.abc import Mapping

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from inventory import services
from inventory._modes import sets_of
from inventory.document import Document, ModeSet, Unit
from inventory.models import Project
from inventory.store.storage import Stored, load
from workspace.common.editing import edit, posted, project_page
from workspace.forms.base import PartForm, Rows, rows_of
from workspace.forms.fields import WholeField, name_field

# Each set's present name by its former one. A deleted set's is empty.
Renames = Mapping[str, str]


class ModeSetForm(PartForm[ModeSet]):
    name = name_field(required=True)
    at_once = WholeField()
    reason = name_field()


@project_page
def mode_sets(request: HttpRequest, stored: Stored) -> HttpResponse:
    document = stored.document
    rows = rows_of(ModeSetForm, posted(request), "mode_sets", document.mode_sets, ModeSet())
    asks_to_confirm = False
    if rows.is_valid():
        _refuse_repeated_names(rows)
        asks_to_confirm = "confirmed" not in request.POST and _refuse_deletions(rows, document)

    def save() -> str:
        renames = _renames(rows)
        services.replace_document(stored, _with_units_following(document, renames).changed(mode_sets=rows.parts))
        _rename_in_colleagues_units(stored.project, renames)
        for name in sorted(_used_names(document).keys() & renames.keys()):
            if not renames[name]:
                messages.warning(request, _("The generating units of “%(name)s” now always run.") % {"name": name})
        return request.path

    members = [found for found in sets_of(document) if found.modes]
    context = {"sets": rows, "members": members, "asks_to_confirm": asks_to_confirm}
    return edit(request, stored, "inventory/mode_sets.html", {"rows": rows}, document.mode_sets, save, **context)


def _refuse_repeated_names(rows: Rows) -> None:
    """Saving would join the two sets' units, and nobody could part them again."""
    names = [part.name for part in rows.parts]
    for i, form in enumerate(rows.kept):
        if names[i] in names[:i]:
            form.add_error("name", _("Another set of modes also has the name “%(name)s”.") % {"name": names[i]})


def _refuse_deletions(rows: Rows, document: Document) -> bool:
    """Whether any deleted set has units. Django passes over a deleted row's errors, so the list gets them."""
    used = _used_names(document)
    deleted = [name for name, new in _renames(rows).items() if not new and name in used]
    for name in deleted:
        message = _("The set “%(name)s” has generating units: %(count)s. Confirm below that you want to delete it.")
        rows.non_form_errors().append(message % {"name": name, "count": used[name]})
    return bool(deleted)


def _used_names(document: Document) -> Counter[str]:
    return Counter(unit.mode_set for source in document.sources for unit in source.units if unit.mode_set)


def _renames(rows: Rows) -> dict[str, str]:
    """Of two stored sets with one name, the units stay with the first that is kept."""
    names = {form.value.name: "" for form in rows.initial_forms}
    names |= {form.value.name: form.part.name for form in reversed(rows.kept)}
    return {old: new for old, new in names.items() if old and old != new}


def _following(unit: Unit, renames: Renames) -> Unit:
    if unit.mode_set not in renames:
        return unit
    name = renames[unit.mode_set]
    return unit.model_copy(update={"mode_set": name, "mode": unit.mode if name else ""})


def _with_units_following(document: Document, renames: Renames) -> Document:
    sources = (
        source.model_copy(update={"units": tuple(_following(unit, renames) for unit in source.units)})
        for source in document.sources
    )
    return document.changed(sources=tuple(sources))


def _rename_in_colleagues_units(project: Project, renames: Renames) -> None:
    """Those that were put into a renamed set while this page was open."""
    if not any(renames.values()):
        return
    saved = load(Project.objects.get(pk=project.pk))
    names = {each.name for each in saved.document.mode_sets}
    left = {old: new for old, new in renames.items() if old not in names and new in names}
    for i, source in enumerate(saved.document.sources):
        for j, unit in enumerate(source.units):
            if unit.mode_set in left:
                services.save_unit(saved, i, j, _following(unit, left))
