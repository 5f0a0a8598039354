"""What is sent twice is done once. A request's receipt is written in the transaction that does its work."""

import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from accounts.access import user_of
from accounts.models import Receipt

# Longer than a sign-in lasts: a page may repeat its request after the next one.
KEPT_FOR = timedelta(days=30)


def keyed_digest(*parts: object) -> str:
    """Keyed, since a form may hold a password."""
    return salted_hmac("receipt", json.dumps(parts), algorithm="sha256").hexdigest()


def locked_receipt(request: HttpRequest, *names: str) -> Receipt:
    """Its outcome is None the first time. The same request, sent at the same moment, waits here for this one."""
    return Receipt.objects.select_for_update().get_or_create(user=user_of(request), key=keyed_digest(*names))[0]


def _stored_receipt(request: HttpRequest, *names: str) -> Receipt | None:
    return Receipt.objects.filter(user=user_of(request), key=keyed_digest(*names)).first()


@transaction.atomic
def do_once(request: HttpRequest, token: str, content: str, work: Callable[[], Any]) -> Any:
    """What `work` returns, which must be JSON. For the same token and content again, what it returned then."""
    receipt = locked_receipt(request, request.path, token, content)
    if receipt.outcome is None:
        receipt.outcome = work()
        receipt.save()
    return receipt.outcome
