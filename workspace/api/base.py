"""What every part of the API shares: reading JSON, reporting bad input, and finding the user's project."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from difflib import get_close_matches
from typing import Any, ClassVar
from urllib.parse import quote

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import exception_handler
from rest_framework.viewsets import GenericViewSet

from inventory import services
from inventory.findings import BadInput, Conflict, Finding, error, refusal
from inventory.models import Project
from inventory.store.storage import Stored, load
from inventory.values import parse_text, quoted

ID = r"[0-9]{1,15}"
# How like a known name an unknown one must be to count as a slip of the keys.
LIKENESS = 0.75
MOST_NAMES_READ = 20


class FindingSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    severity = serializers.ChoiceField(["error", "warning"])
    place = serializers.CharField()
    message = serializers.CharField()


class TextField(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        try:
            return parse_text(super().to_internal_value(data))
        except ValueError as problem:
            raise serializers.ValidationError(str(problem)) from None


def error_body(findings: Sequence[Finding]) -> dict[str, object]:
    return {"detail": str(findings[0]), "findings": [asdict(finding) for finding in findings]}


def _findings_in(detail: object, place: str = "") -> Iterator[Finding]:
    """REST framework nests its messages by field."""
    if isinstance(detail, dict):
        for name, inner in detail.items():
            step = "" if name in ("detail", "non_field_errors") else str(name)
            yield from _findings_in(inner, ".".join(filter(None, [place, step])))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _findings_in(inner, place)
    else:
        yield error(getattr(detail, "code", None) or "invalid", place, str(detail))


def handle_exception(problem: Exception, context: Any) -> Response | None:
    if isinstance(problem, BadInput):
        return Response(error_body(problem.findings), 409 if isinstance(problem, Conflict) else 400)
    if (response := exception_handler(problem, context)) is not None:
        by_field = response.data if isinstance(response.data, dict) else {}
        response.data = by_field | error_body(list(_findings_in(response.data)))
    return response


class Api(GenericViewSet[Any]):
    """Returns only the records that the user may see, as the pages do."""

    model: Any
    lookup_value_regex = ID
    filters: ClassVar[Collection[str]] = ()
    ignored: tuple[str, ...] = ()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.check_names(request.query_params, [*self.filters, "page", "format"])

    def check_names(self, given: Collection[str], known: Collection[str]) -> None:
        """A mistyped name is refused, since its value would be lost. Any other unknown one is named in a header."""
        absent = [name for name in known if name not in given]
        for name in [name for name in given if name not in known][:MOST_NAMES_READ]:
            if meant := get_close_matches(name[:50].lower(), absent, 1, LIKENESS):
                message = _("ZDG does not know this name here. Did you mean “%(meant)s”?")
                raise refusal("unknown_field", message, quoted(name), meant=meant[0])
            self.ignored += (quote(name[:50], errors="replace"),)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        if self.ignored:
            response["Warning"] = f'299 - "Ignored: {", ".join(self.ignored)}"'
        return super().finalize_response(request, response, *args, **kwargs)

    @property
    def user(self) -> Any:
        return self.request.user

    def get_queryset(self) -> Any:
        return self.model.objects.for_user(self.user).order_by("pk")

    def given(self, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        read = serializer(data=self.request.data)
        if isinstance(self.request.data, Mapping):
            self.check_names(self.request.data, read.fields.keys())
        read.is_valid(raise_exception=True)
        return dict(read.validated_data)

    def require_editor(self) -> None:
        if not self.user.may_edit:
            raise PermissionDenied(_("Your role lets you read projects, but not change them."))

    def project(self) -> Project:
        return get_object_or_404(
            Project.objects.for_user(self.user), pk=self.kwargs.get("project_id") or self.kwargs["pk"]
        )

    def stored(self) -> Stored:
        return load(self.project())

    @contextmanager
    def changing(self) -> Iterator[Stored]:
        """With an If-Match header, only while the project's hash is still that one."""
        with services.changing(self.project(), self.user) as stored:
            self._require_match(stored)
            yield stored

    def _require_match(self, stored: Stored) -> None:
        if self.request.headers.get("If-Match", "").strip('"') not in ("", "*", stored.document.whole_hash):
            message = _("The project has changed since you opened it. Open it again to see the changes.")
            raise Conflict.of("changed", message)

    def index(self, ids: list[int], name: str = "pk") -> int:
        if int(self.kwargs[name]) not in ids:
            raise Http404
        return ids.index(int(self.kwargs[name]))
