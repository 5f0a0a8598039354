"""The picture under the maps, and the fence as the map saves it."""

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST, require_safe

from inventory import services
from inventory.document import Pair, Part, Plan
from inventory.files import as_jpeg, open_picture, picture_size, references
from inventory.findings import BadInput, refusal
from inventory.forms.files import PictureForm, PlanForm
from inventory.project_file import parse_json, validated
from inventory.storage import Stored
from inventory.text_files import decode
from inventory.uploads import add_upload, upload_content
from inventory.views.editing import edit, posted, project_page, stay_or_go_on

LONGEST_SIDE_SHOWN = 4096


@project_page
def plan(request: HttpRequest, stored: Stored) -> HttpResponse:
    form, upload = PlanForm(posted(request), value=stored.document), PictureForm(posted(request), request.FILES or None)

    def save() -> str:
        changed = Plan() if upload.cleaned_data["remove"] else form.part.plan
        if picture := upload.cleaned_data["picture"]:
            services.save_parts(stored, plan=Plan(file=add_upload(stored.project, picture[1], picture[0]).digest))
            return request.path
        services.save_parts(stored, plan=changed)
        return stay_or_go_on(request, stored, "map")

    digest = stored.document.plan.file
    size = picture_size(upload_content(stored.project, digest)) if digest else None
    return edit(
        request, stored, "inventory/plan.html", {"form": form, "upload": upload}, form.stored_parts, save, size=size
    )


@require_safe
@cache_control(private=True, max_age=86400)
@project_page
def picture(request: HttpRequest, stored: Stored, digest: str) -> HttpResponse:
    """Drawn anew, so that nothing but pixels reaches the browser."""
    if (digest, "picture") not in [reference[1:] for reference in references(stored.document)]:
        raise Http404
    content = as_jpeg(open_picture(upload_content(stored.project, digest), LONGEST_SIDE_SHOWN))
    return HttpResponse(content, content_type="image/jpeg")


class Fence(Part):
    outline: tuple[Pair, ...] = ()
    seen: tuple[Pair, ...] = ()


@require_POST
@project_page
def fence(request: HttpRequest, stored: Stored) -> HttpResponse:
    site = stored.document.site
    try:
        with transaction.atomic():
            sent = validated(Fence, parse_json(decode(request.body)))
            if sent.seen != site.outline:
                raise refusal("conflict", _("Someone else has changed the fence. Theirs is shown; draw yours again."))
            services.save_parts(stored, site=site.model_copy(update={"outline": sent.outline}))
    except BadInput as problem:
        return JsonResponse({"refused": problem.findings[0].message})
    return JsonResponse({})
