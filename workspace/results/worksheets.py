"""A source's worksheet and its least height, from the project as it stands."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from inventory.findings import errors_in
from inventory.store.storage import Stored
from workspace.common.editing import _needs_dispersion, index_of, project_page
from workspace.common.places import locate


@require_safe
@project_page
@_needs_dispersion
def worksheet(request: HttpRequest, stored: Stored, source_id: int) -> HttpResponse:
    from reports.worksheet.sheet import worksheet

    source = stored.document.sources[index_of(stored.source_ids, source_id)]
    errors = [locate(stored, finding) for finding in errors_in(stored.findings)]
    blocks = [] if errors else worksheet(stored.document, source)
    context = {"stored": stored, "source": source, "source_id": source_id, "errors": errors, "blocks": blocks}
    return render(request, "reports/worksheet.html", context)


@require_safe
@project_page
@_needs_dispersion
def height(request: HttpRequest, stored: Stored, source_id: int) -> HttpResponse:
    from dispersion.height import least_heights
    from reports.chapters._screening import screening_or_reason
    from reports.worksheet.height import height_blocks

    source = stored.document.sources[index_of(stored.source_ids, source_id)]
    blocks = [] if errors_in(stored.findings) else height_blocks(source, least_heights(stored.document, source))
    if blocks:
        blocks += screening_or_reason(stored.document, source)
    return render(request, "reports/height.html", {"blocks": blocks})
