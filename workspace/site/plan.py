"""The picture under the maps, and the fence as the map saves it."""

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late
from inventory import services
from inventory.document import Pair, Part
from inventory.files import as_jpeg, open_picture, references
from inventory.findings import BadInput, refusal
from inventory.project_file import parse_json, validated
from inventory.store.storage import Stored
from inventory.store.uploads import upload_content
from inventory.text_files import decode
from workspace.common.editing import body_of, project_page
from workspace.site.pictures import edit_picture

LONGEST_SIDE_SHOWN = 4096


@locks_late
@project_page
def plan(request: HttpRequest, stored: Stored) -> HttpResponse:
    return edit_picture(request, stored, "plan")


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
            sent = validated(Fence, parse_json(decode(body_of(request))))
            if sent.seen != site.outline:
                raise refusal(
                    "conflict",
                    _(
                        "Someone else has changed the fence. The map now shows the fence that this person saved. "
                        "Draw your fence again."
                    ),
                )
            services.save_parts(stored, site=site.model_copy(update={"outline": sent.outline}))
    except BadInput as problem:
        return JsonResponse({"refused": problem.findings[0].message})
    return JsonResponse({})
