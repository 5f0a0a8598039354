"""Turning the UTM or degrees that a project holds into its own metres."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts._late_locks import locks_late
from inventory import services
from inventory.differences import differences
from inventory.geography.origin import converted
from inventory.importing.reading import Notes
from inventory.store.storage import Stored
from workspace.common.editing import project_page, telling, url_of
from workspace.site.positions import answers_in


@locks_late
@project_page
def convert(request: HttpRequest, stored: Stored) -> HttpResponse:
    notes = Notes(answers_in(request))
    document = converted(stored.document, notes)
    if "commit" in request.POST and not notes.obstacles:
        with telling(request):
            services.replace_document(stored, document)
            messages.success(request, _("The coordinates have been converted to local metres."))
            return redirect(url_of(stored, "map"))
    context = {"stored": stored, "notes": notes, "differences": differences(stored.document, document)}
    return render(request, "inventory/convert.html", context)
