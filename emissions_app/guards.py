"""What stands round every request: its size, the content security policy, its line in the log, and its failure."""

import base64
import hashlib
import logging
import re
import sys
import time
from collections.abc import Callable
from urllib.parse import urlsplit

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _
from django.views.defaults import server_error

from emissions_app import health
from inventory.store._disk import is_disk_full
from inventory.text_files import LARGEST_PROJECT_BYTES
from workspace.site.ground import tile_source

LARGEST_REQUEST_BYTES = 2 * LARGEST_PROJECT_BYTES
PLAIN = "text/plain; charset=utf-8"
# The grid library sets onselectstart="return false" on its fill handle. No other inline script may run.
_GRID_HANDLER = base64.b64encode(hashlib.sha256(b"return false").digest()).decode()
logger = logging.getLogger(__name__)


def _policy(response: HttpResponseBase) -> str:
    if response.get("Content-Type", "").startswith("image/svg"):
        return "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
    source = tile_source()
    tiles = urlsplit(re.sub(r"\{s\}", "*", source["address"] if source else ""))
    pictures = f"'self' data: {tiles.scheme}://{tiles.netloc}" if tiles.netloc else "'self' data:"
    closed = "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    handlers = f"script-src-attr 'unsafe-hashes' 'sha256-{_GRID_HANDLER}'"
    return f"default-src 'self'; {handlers}; img-src {pictures}; {closed}"


def guarded(respond: Callable[[HttpRequest], HttpResponseBase]) -> Callable[[HttpRequest], HttpResponseBase]:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        start, size = time.monotonic(), str(request.META.get("CONTENT_LENGTH", ""))
        if size.isdecimal() and int(size[:18]) > LARGEST_REQUEST_BYTES:
            message = _("The file is larger than %(size)s MB, which is the limit. Use a smaller file.") % {
                "size": LARGEST_REQUEST_BYTES // 2**20
            }
            return HttpResponse(message, PLAIN, 413)
        response = respond(request)
        response["Content-Security-Policy"] = _policy(response)
        if request.path != "/health/":
            # The route's name, since an address may hold an invitation's secret.
            route = request.resolver_match.view_name if request.resolver_match else ""
            user = getattr(request, "_cached_user", None)
            facts = {"method": request.method, "route": route, "status": response.status_code, "user": user and user.pk}
            logger.info("request", extra={"facts": facts | {"ms": round(1000 * (time.monotonic() - start))}})
        return response

    return middleware


def failed(request: HttpRequest) -> HttpResponse:
    """A request can fail after its transaction has committed, so no answer here says that nothing was changed."""
    if is_disk_full(sys.exception()):
        health._note_full_disk()
        message = _(
            "The server's disk is full. Tell the administrator. If you were saving something, check whether it was "
            "saved before you try again."
        )
        return HttpResponse(message, PLAIN, 503)
    if isinstance(sys.exception(), OperationalError | InterfaceError):
        message = _(
            "ZDG cannot reach the database at the moment. Wait a minute. If you were saving something, check "
            "whether it was saved before you try again."
        )
        return HttpResponse(message, PLAIN, 503, headers={"Retry-After": "30"})
    return server_error(request)


def forwarded_address(request: HttpRequest) -> str:
    """The last entry is the one that the installation's own proxy added."""
    return str(request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip() or request.META["REMOTE_ADDR"])
