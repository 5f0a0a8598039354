"""The page of an organisation's profile. Every member reads it, and an administrator changes it."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts._late_locks import locks_late
from accounts.access import require_administrator, user_of
from accounts.models import Profile
from accounts.repeats import mark_as_edit
from inventory._profile import profile_of, save_profile, texts_of
from inventory.document import Document, Signatory
from inventory.files import as_jpeg, open_picture
from inventory.store import uploads
from workspace.common.editing import posted, telling
from workspace.forms._profile import ProfileFilesForm, ProfileTextForm
from workspace.forms.base import rows_of
from workspace.forms.project import SignatoryForm

LONGEST_SIDE_SHOWN = 400
LONGEST_TEXT_SHOWN = 500


def _own_profile(request: HttpRequest) -> Profile:
    if not user_of(request).role:
        raise Http404
    return profile_of(user_of(request).membership.organisation_id)


@locks_late
def profile(request: HttpRequest) -> HttpResponse:
    stored, data = _own_profile(request), posted(request)
    texts = texts_of(stored)
    form = ProfileTextForm(data, value=Document(format="zdg-project/1", dossier=texts))
    signatories = rows_of(SignatoryForm, data, "signatories", texts.signatories, Signatory())
    files = ProfileFilesForm(data, request.FILES or None)
    revision = request.POST.get("revision", stored.revision)
    if request.method == "POST":
        user = require_administrator(request)
        if all([form.is_valid(), signatories.is_valid(), files.is_valid()]):
            texts = form.part.dossier.model_copy(update={"signatories": signatories.parts})
            with telling(request):
                save_profile(user, files.cleaned_data["revision"], texts, files.file("logo"), files.file("word_file"))
                mark_as_edit(request)
                _report_saved(request, files)
                return redirect("profile")
            revision = stored.revision  # Only a page that has told of another's change may replace that change.
        else:
            messages.error(request, _("Nothing has been saved yet. Correct the marked fields."))
        files.ask_for_files_again()
    context = {"profile": stored, "form": form, "signatories": signatories, "files": files, "revision": revision}
    return render(request, "inventory/profile.html", context)


def _report_saved(request: HttpRequest, files: ProfileFilesForm) -> None:
    sentences = [_("Saved."), *files.remarks]
    if files.printed_text:
        message = _("Every Word edition will have this header and footer text. Check that it names no client: %(text)s")
        sentences.append(message % {"text": Truncator(files.printed_text).chars(LONGEST_TEXT_SHOWN)})
    messages.add_message(request, messages.WARNING if files.remarks else messages.SUCCESS, " ".join(sentences))


@require_safe
def logo(request: HttpRequest) -> HttpResponse:
    """Drawn anew, so that nothing but pixels reaches the browser."""
    if not (file := _own_profile(request).logo):
        raise Http404
    return HttpResponse(as_jpeg(open_picture(uploads.read(file.name), LONGEST_SIDE_SHOWN)), content_type="image/jpeg")
