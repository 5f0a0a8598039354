"""A form that is sent again: by a double click, after Back, or because its answer was lost."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from hashlib import file_digest
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from accounts._late_locks import held_to_write, is_unlocked, run_unlocked, start_writing
from accounts.models import Receipt
from accounts.receipts import _stored_receipt, keyed_digest, locked_receipt
from accounts.sent_forms import form_token, hold, with_answer

# A page that is loaded again after Back has new values in these, though it is the same form.
_RENEWED_FIELDS = ("csrfmiddlewaretoken", "seen_state")


def mark_as_edit(request: HttpRequest, mirrors_stored: bool = False) -> None:
    """The form changes something that exists. Sent again with other content, it is saved without a question."""
    if receipt := getattr(request, "receipt", None):
        receipt.is_edit, receipt.mirrors_stored = True, mirrors_stored


def earlier_receipt(request: HttpRequest) -> Receipt | None:
    """Of the last time that this very form was saved, before its user came back to it."""
    receipt: Receipt | None = getattr(request, "receipt", None)
    return receipt if receipt and receipt.outcome else None


def _form_digest(request: HttpRequest) -> str:
    fields = sorted(field for field in request.POST.lists() if field[0] not in _RENEWED_FIELDS)
    files = []
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            files.append((name, upload.name, file_digest(upload, "sha256").hexdigest()))
            upload.seek(0)
    return keyed_digest(fields, files)


def _has_succeeded(request: HttpRequest, response: HttpResponseBase) -> bool:
    """A form that is saved leads on to another page, and with no error to tell."""
    if not isinstance(response, HttpResponseRedirect):
        return False
    told: Any = messages.get_messages(request)
    has_error = any(message.level >= messages.ERROR for message in told)
    told.used = False
    return not has_error


class _SentBefore(Exception):
    """Its argument is the answer to the repeat."""


def _require_new(request: HttpRequest, receipt: Receipt, digest: str) -> None:
    if receipt.digest == digest:
        messages.info(request, _("You had already sent this form, so ZDG did not repeat the action."))
        raise _SentBefore(with_answer(request, HttpResponseRedirect(receipt.outcome["address"]), "done"))
    if receipt.outcome and not receipt.is_edit:
        raise _SentBefore(hold(request, "repeat"))


def _respond_once(request: HttpRequest, respond: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    names, digest = (request.get_full_path(), form_token(request)), _form_digest(request)

    @contextmanager
    def receipt_lock() -> Iterator[None]:
        with transaction.atomic():
            receipt = locked_receipt(request, *names)
            _require_new(request, receipt, digest)
            request.receipt = receipt  # type: ignore[attr-defined]
            yield

    try:
        if is_unlocked(request) and (stored := _stored_receipt(request, *names)):
            _require_new(request, stored, digest)
        with held_to_write(request, receipt_lock):
            response = respond()
            if not _has_succeeded(request, response):
                return response
            start_writing(request)
            receipt = request.receipt  # type: ignore[attr-defined]
            receipt.digest, receipt.outcome, receipt.at = digest, {"address": response["Location"]}, timezone.now()
            receipt.save()
            return with_answer(request, response, "done")
    except _SentBefore as repeat:
        answer: HttpResponseBase = repeat.args[0]
        return answer


class FormsOnce(MiddlewareMixin):
    """Covers every form that carries a token. It calls the view itself, so it must be the last middleware."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., HttpResponseBase], args: Any, kwargs: Any
    ) -> HttpResponseBase | None:
        is_api = getattr(view, "csrf_exempt", False)
        if is_api or request.method != "POST" or not request.user.is_authenticated:
            return None
        respond = partial(view, request, *args, **kwargs)
        if form_token(request):
            respond = partial(_respond_once, request, respond)
        if getattr(view, "locks_late", False):
            return run_unlocked(request, respond)
        return respond() if form_token(request) else None
