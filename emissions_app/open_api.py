"""The two routes of the API that need no token: its schema, and getting a token."""

from functools import cache
from threading import Lock
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from drf_spectacular.generators import SchemaGenerator
from rest_framework.authtoken.views import ObtainAuthToken
from rest_framework.exceptions import Throttled, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

# The generator loads its extensions on first use, which two threads cannot do at once.
_BUILDING = Lock()


@cache
def _schema(language: str) -> Any:
    with translation.override(language):
        return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


class KeptSchema(SchemaGenerator):
    """Built once a process and language."""

    def get_schema(self, request: Any = None, public: bool = False) -> Any:
        language = (translation.get_language() or "")[:2]
        with _BUILDING:
            return _schema(language if language in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE)


class TokenView(ObtainAuthToken):
    def post(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Gives the token of the user with this name and password."""
        try:
            return super().post(request, *args, **kwargs)
        except ValidationError:
            # The lock-out marks this request, and not Django's own, which its middleware looks at.
            if getattr(request, "axes_locked_out", False):
                raise Throttled(detail=_("Too many failed sign-ins. Try again in 15 minutes.")) from None
            raise
