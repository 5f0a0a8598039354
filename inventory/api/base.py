"""What every part of the API shares: reading JSON, reporting bad input, and finding the user's project."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler
from rest_framework.viewsets import GenericViewSet

from inventory import services
from inventory.findings import BadInput, Conflict
from inventory.models import Project
from inventory.storage import Stored, load
from inventory.values import parse_text

ID = r"[0-9]{1,15}"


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


def handle_exception(problem: Exception, context: Any) -> Response | None:
    if isinstance(problem, BadInput):
        found = {"detail": str(problem.findings[0]), "findings": [asdict(finding) for finding in problem.findings]}
        return Response(found, 409 if isinstance(problem, Conflict) else 400)
    return exception_handler(problem, context)


class Api(GenericViewSet[Any]):
    """Its rows are narrowed to the user's, as on the pages."""

    model: Any
    lookup_value_regex = ID

    @property
    def user(self) -> Any:
        return self.request.user

    def get_queryset(self) -> Any:
        return self.model.objects.for_user(self.user).order_by("pk")

    def given(self, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        read = serializer(data=self.request.data)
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
            if self.request.headers.get("If-Match", "").strip('"') not in ("", "*", stored.document.whole_hash):
                raise Conflict.of("changed", _("The project has changed since you opened it. Read it again."))
            yield stored

    def index(self, ids: list[int], name: str = "pk") -> int:
        if int(self.kwargs[name]) not in ids:
            raise Http404
        return ids.index(int(self.kwargs[name]))
