"""Calculations."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispersion import services
from dispersion._schedule import with_stages
from dispersion.jobs import Status
from dispersion.models import Calculation
from inventory._stack_gas import stack_concentrations
from inventory.findings import Conflict
from inventory.measures.applying import after_measures
from workspace.api.base import Api


class JobSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    status = serializers.ChoiceField(Status.values, source="state.status")
    percent = serializers.IntegerField(source="state.percent")
    failure = serializers.CharField(source="state.failure")
    created_at = serializers.DateTimeField()


class OfProject(mixins.ListModelMixin, mixins.RetrieveModelMixin, Api):
    """A project's jobs of one kind."""

    serializer_class: Any = JobSerializer

    def get_queryset(self) -> Any:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows
        return rows.filter(self.model._of_project(self.project()))

    def finished(self) -> Any:
        job = self.get_object()
        if job.state.status != Status.DONE:
            raise Conflict.of("not_done", _("This job has not finished."))
        return job


class Calculations(OfProject):
    model = Calculation

    @extend_schema(request=None, responses={202: JobSerializer})
    def create(self, request: Request, project_id: str) -> Response:
        with self.changing() as stored:
            calculation = services.start_calculation(stored)
        return Response(JobSerializer(calculation).data, 202)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, project_id: str, pk: str) -> Response:
        with self.changing():
            services.cancel_calculation(self.get_object())
        return Response(JobSerializer(self.get_object()).data)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def result(self, request: Request, project_id: str, pk: str) -> Response:
        """As `zdg calculate --json` prints it, with `stale` added."""
        calculation, document = self.finished(), self.stored().document
        result = with_stages(calculation.document.changed(first_year=document.first_year), calculation.result)
        in_stacks = [one.as_data() for one in stack_concentrations(after_measures(calculation.document))]
        return Response(
            result.model_dump(mode="json", exclude={"trials", "timeline"})
            | {"stack_concentrations": in_stacks, "stale": not calculation.is_fresh_for(document)}
        )

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def fields(self, request: Request, project_id: str, pk: str) -> Response:
        """The total share of the MPC for each substance or summation group, by [row][column]."""
        calculation = self.finished()
        return Response(
            {c.code: field.tolist() for c, field in zip(calculation.result.criteria, calculation.fields, strict=True)}
        )
