"""The two pictures under the maps: the site plan, and the situation."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts._late_locks import locks_late, start_writing
from inventory import services
from inventory.document import Anchor, Plan
from inventory.files import picture_size
from inventory.findings import BadInput, refusal, warning
from inventory.geography.entry import Entry
from inventory.geography.locating import Unanswered
from inventory.geography.pictures import Picture, anchors_of, in_box, read_picture
from inventory.store.storage import Stored
from inventory.store.uploads import add_upload, read, upload_content
from workspace.common._waiting import keep_files
from workspace.common.editing import Forms, edit, posted, project_page, stay_or_go_on
from workspace.forms.files import PlacedPictureForm, PlanForm, SituationForm, StreetViewForm
from workspace.site.ground import street_map
from workspace.site.positions import entry_for

FORMS = {"plan": PlanForm, "situation": SituationForm}


def edit_picture(request: HttpRequest, stored: Stored, part: str) -> HttpResponse:
    """`part` is "plan" or "situation"."""
    entry, present = entry_for(request, stored), getattr(stored.document, part)
    form = FORMS[part](posted(request), value=stored.document, entry=entry)
    upload = PlacedPictureForm(posted(request), request.FILES or None)
    chosen = keep_files(request, stored, upload)

    @cache
    def new_picture() -> Picture | None:
        new = chosen.get("picture")
        companions = [read(chosen[field].file.name) for field in ("world_file", "prj") if field in chosen]
        if new or (companions and present.file):
            with _refusing_unusable():
                return read_picture(
                    read(new.file.name) if new else upload_content(stored.project, present.file), companions
                )
        if companions:
            raise refusal("missing_value", _("Choose the picture too."))
        return None

    def save() -> str:
        entered, new = getattr(form.part, part), chosen.get("picture")
        if picture := new_picture():
            with _refusing_unusable():
                placed = _stored_picture(stored, new.name if new else "", picture, entry)
            services.save_parts(stored, **{part: _with_entered(placed, entered, present, entry)})
            return request.path
        edited = Plan() if upload.cleaned_data["remove"] else entered
        if (edited.first, edited.second) != (present.first, present.second):  # Known points replace a georeference.
            edited = edited.model_copy(update={"third": Anchor()})
        services.save_parts(stored, **{part: edited})
        return stay_or_go_on(request, stored, "map")

    size = picture_size(upload_content(stored.project, present.file)) if present.file else None
    forms: Forms = {"form": form, "upload": upload}
    context = {"size": size, "part": part, "picture": present, "entry": entry}
    return edit(request, stored, "inventory/plan.html", forms, form.stored_parts, save, new_picture, **context)


@contextmanager
def _refusing_unusable() -> Iterator[None]:
    try:
        yield
    except Unanswered:
        raise refusal("question", _("Answer the questions below, and save again.")) from None
    except ValueError as problem:
        raise refusal("unusable_file", str(problem)) from None


def _with_entered(placed: Plan, entered: Plan, present: Plan, entry: Entry) -> Plan:
    """A new picture or georeference, with what the page's other fields hold. The user hears what was not stored."""
    remarks = []
    kept: dict[str, object] = {"credit": entered.credit}
    has_georeference = placed.third != Anchor()
    has_typed_points = (entered.first, entered.second) != (present.first, present.second)
    if has_typed_points and has_georeference:
        remarks.append(_("ZDG placed the picture by its georeference, and did not save your known points."))
    elif has_typed_points:
        kept |= {"first": entered.first, "second": entered.second}
        if placed.file != present.file:  # They may have been clicked on the earlier picture.
            remarks.append(_("Check that the known points are at the right places on the new picture."))
    elif not has_georeference and (present.first, present.second) != (Anchor(), Anchor()):
        remarks.append(_("ZDG removed the known points of the earlier picture. Enter two points for the new one."))
    if placed.file != present.file and entered.credit and entered.credit == present.credit:
        message = _("The picture's author or source is still “%(credit)s”. Check that this is true of the new picture.")
        remarks.append(message % {"credit": entered.credit})
    for remark in remarks:
        entry.notes.add(warning("picture_replaced", "", remark))
    return placed.model_copy(update=kept)


def _stored_picture(stored: Stored, name: str, picture: Picture, entry: Entry, credit: str = "") -> Plan:
    anchors = anchors_of(picture, entry.locator) if picture.position_at else {}
    for remark in picture.remarks:
        entry.notes.add(warning("doubtful_file", name, remark))
    digest = add_upload(stored.project, picture.content, name).digest
    return Plan.model_validate({"file": digest, "credit": credit} | anchors)


@locks_late
@project_page
def situation(request: HttpRequest, stored: Stored) -> HttpResponse:
    return edit_picture(request, stored, "situation")


@require_POST
@locks_late
@project_page
def street_view(request: HttpRequest, stored: Stored) -> HttpResponse:
    """The browser has composed the picture from the tiles that it shows. The server fetches nothing."""
    form, tiles = StreetViewForm(request.POST, request.FILES), street_map(stored.document)
    if not tiles:
        return JsonResponse({"refused": _("There is no street map for this project.")})
    if not form.is_valid():
        return JsonResponse({"refused": next(iter(form.errors.values()))[0]})
    box = in_box(*(form.cleaned_data[side] for side in ("west", "south", "east", "north")))
    picture = Picture(form.cleaned_data["picture"][1], box)
    start_writing(request)
    try:
        with transaction.atomic():
            services.save_parts(
                stored, situation=_stored_picture(stored, "", picture, Entry(stored.document), tiles["credit"])
            )
    except (BadInput, ValueError) as problem:
        return JsonResponse({"refused": str(problem)})
    return JsonResponse({})
