"""Projects, their parts and their files."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from inventory import services
from inventory._profile import with_profile
from inventory.document import Document, Source
from inventory.findings import refusal
from inventory.methods.acceptance import of_sources, waiting_data
from inventory.models import Project
from inventory.project_file import document_from, part_data, project_data, read_project, validated, write_project
from inventory.store.storage import load
from inventory.store.uploads import with_files
from inventory.text_files import LARGEST_PROJECT_BYTES
from inventory.values import quoted
from workspace.api.base import Api, FindingSerializer, TextField
from workspace.common.editing import download
from workspace.sources._import_api import ImportedSerializer, ImportSerializer, import_into


class ProjectSerializer(serializers.ModelSerializer[Project]):
    name = serializers.CharField(source="enterprise.name")

    class Meta:
        model = Project
        fields = ["id", "name", "kind", "first_year", "organisation", "operator", "renews", "created_at", "changed_at"]


class FileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()


class AcceptanceSerializer(serializers.Serializer[Any]):
    sources = serializers.ListField(
        child=TextField(max_length=20), required=False, allow_empty=False, help_text="Source numbers. Default: all."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """A misspelt field must not accept the whole project's."""
        if unknown := self.initial_data.keys() - self.fields.keys():
            message = _("Unknown field. The valid fields here are: %(names)s.")
            raise refusal("unknown_field", message, quoted(min(unknown)), names="sources")
        return attrs


class Projects(mixins.ListModelMixin, mixins.RetrieveModelMixin, Api):
    model, serializer_class = Project, ProjectSerializer

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related("enterprise")

    def _created(self, document: Document) -> Response:
        return Response(
            ProjectSerializer(services.create_project(self.user.membership.organisation, document)).data, 201
        )

    @extend_schema(request=Document, responses={201: ProjectSerializer})
    def create(self, request: Request) -> Response:
        """The body is a project file. A draft may be incomplete.

        Unless it names its preparer, the organisation's profile fills the fields of `dossier` that it leaves empty.
        """
        self.require_editor()
        return self._created(with_profile(document_from(request.data), self.user.membership.organisation))

    @extend_schema(request=FileSerializer, responses={201: ProjectSerializer})
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Request) -> Response:
        """Create a project from an uploaded project file, or from a dossier's PDF."""
        self.require_editor()
        return self._created(read_project(self.given(FileSerializer)["file"].read(2 * LARGEST_PROJECT_BYTES + 1)))

    @extend_schema(request=ImportSerializer, responses=ImportedSerializer, operation_id="projects_import_into")
    @action(detail=True, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    def import_into(self, request: Request, pk: str) -> Response:
        """Import tables or map files into the project. Only the fields that the files have are changed.

        While a question has no answer, the response is 400 and lists the possible answers.
        """
        stored = self.stored()
        services._require_editor(stored.project, self.user)
        self._require_match(stored)
        return Response(import_into(stored, self.user, self.given(ImportSerializer)))

    def destroy(self, request: Request, pk: str) -> Response:
        with self.changing() as stored:
            services.delete_project(stored)
        return Response(status=204)

    @extend_schema(request=Document, responses=Document)
    @action(detail=True, methods=["get", "patch"])
    def document(self, request: Request, pk: str) -> Response:
        """The project without its files' content. PATCH replaces each top-level part that it is given, whole.

        Send the ETag back as If-Match. If someone has changed the project in the meantime, the response is 409.
        """
        if request.method == "PATCH":
            with self.changing() as stored:
                if not isinstance(request.data, dict):
                    raise refusal(
                        "wrong_type", _("An object in { } is expected here, but “%(value)s” was found."), value="…"
                    )
                now = project_data(with_files(stored.project, stored.document))
                files = (
                    now.get("files", {}) | given if isinstance(given := request.data.get("files", {}), dict) else given
                )
                services.replace_document(stored, document_from(now | request.data | {"files": files}))
        document = self.stored().document
        return Response(project_data(document), headers={"ETag": f'"{document.whole_hash}"'})

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The whole project file."""
        stored = self.stored()
        return download(
            write_project(with_files(stored.project, stored.document)), stored.document.enterprise.name, "json"
        )

    @extend_schema(responses=FindingSerializer(many=True))
    @action(detail=True, pagination_class=None)
    def findings(self, request: Request, pk: str) -> Response:
        return Response([asdict(finding) for finding in self.stored().findings])

    @extend_schema(request=AcceptanceSerializer, responses={200: {"type": "array", "items": {"type": "object"}}})
    @action(detail=True, methods=["get", "post"], pagination_class=None)
    def corrections(self, request: Request, pk: str) -> Response:
        """The units whose calculators have been corrected, with the current figures, the new ones and the reason.

        POST accepts the corrections and returns the accepted ones.
        """
        if request.method != "POST":
            stored = self.stored()
            return Response(waiting_data(stored.document, stored.corrections))
        with self.changing() as stored:
            chosen = of_sources(
                stored.document, stored.corrections, self.given(AcceptanceSerializer).get("sources", ())
            )
            services.accept_corrections(stored, list(chosen))
            return Response(waiting_data(stored.document, chosen))

    @extend_schema(request=None, responses={201: ProjectSerializer})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        with self.changing() as stored:
            return Response(ProjectSerializer(services.copy_project(stored, stored.project.organisation)).data, 201)


class SourceRowSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    unit_ids = serializers.ListField(child=serializers.IntegerField())
    part = serializers.JSONField(help_text="The source, as in the project file.")


class Sources(Api):
    """One source with its units, releases and cleaning."""

    model, serializer_class = Project, SourceRowSerializer

    def _rows(self) -> Sequence[dict[str, Any]]:
        stored = self.stored()
        listed = zip(stored.source_ids, stored.unit_ids, stored.document.sources, strict=True)
        return [{"id": key, "unit_ids": units, "part": part_data(source)} for key, units, source in listed]

    def list(self, request: Request, project_id: str) -> Response:
        return self.get_paginated_response(self.paginate_queryset(self._rows()))

    @extend_schema(request=Source, responses={201: SourceRowSerializer})
    def create(self, request: Request, project_id: str) -> Response:
        with self.changing() as stored:
            services.save_source(stored, None, validated(Source, request.data))
            return Response(self._rows()[-1], 201)

    def retrieve(self, request: Request, project_id: str, pk: str) -> Response:
        rows = self._rows()
        return Response(rows[self.index([row["id"] for row in rows])])

    @extend_schema(request=Source)
    def update(self, request: Request, project_id: str, pk: str) -> Response:
        with self.changing() as stored:
            index, source = self.index(stored.source_ids), validated(Source, request.data)
            services.save_source(stored, index, source)
            stored = load(stored.project)
            services.replace_sources(
                stored, (*stored.document.sources[:index], source, *stored.document.sources[index + 1 :])
            )
            return Response(self._rows()[index])

    def destroy(self, request: Request, project_id: str, pk: str) -> Response:
        with self.changing() as stored:
            services.delete_source(stored, self.index(stored.source_ids))
        return Response(status=204)
