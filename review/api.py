"""Submissions, the steps of their review, and the register."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Kind, Organisation
from inventory._filing_kinds import FILING_KINDS
from inventory.findings import BadInput, Conflict, error
from inventory.models import Project
from review import flow, services
from review._disclosure import disclosed_study, sees_whole
from review.audits import submission_audit
from review.forms import _receipt_in
from review.letters.grounds import grounds_of
from review.models import PENDING, Comment, Decision, Event, Permit, Plant, ReviewJob, State, Submission
from review.outside.checking import checked_as_data
from review.outside.services import checked_of
from review.plants import identity
from review.plants.register import RegisterForm
from review.plants.terms import Term, terms_for
from review.views.submission import JOB_KINDS, frozen_file
from review.views.working import letter_file
from workspace.api.base import ID, Api, TextField
from workspace.api.parsing import JsonParser
from workspace.api.projects import ProjectSerializer
from workspace.results.api import JobSerializer

LARGEST_ID = 2**62


class PermitSerializer(serializers.ModelSerializer[Permit]):
    class Meta:
        model = Permit
        fields = ["code", "g_s", "t_year"]


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    state = serializers.ChoiceField(State.values, source="standing.present")
    plant = serializers.IntegerField(source="standing.plant_id")
    holder = serializers.CharField(source="standing.present_holder")
    valid_from = serializers.DateField(source="standing.first_day", allow_null=True)
    last_day = serializers.DateField(
        source="standing.last_day", allow_null=True, help_text="Before valid_until, if the norms are ended early."
    )
    approved_on = serializers.DateField(source="standing.approved_on", allow_null=True)
    valid_until = serializers.DateField(
        source="standing.valid_until", allow_null=True, help_text="Always null for an inventory report."
    )
    kind = serializers.CharField(help_text=" or ".join(FILING_KINDS))
    is_fast = serializers.BooleanField(source="has_receipt", help_text="Whether it was filed for the fast procedure.")
    sha256 = serializers.SerializerMethodField()
    permits = PermitSerializer(many=True)

    class Meta:
        model = Submission
        fields = [
            *("id", "project", "version", "enterprise", "region", "created_at", "due_on", "is_confirmed"),
            *("engine_version", "state", "holder", "approved_on", "valid_until", "sha256", "permits"),
            *("plant", "valid_from", "last_day", "kind", "is_fast"),
        ]

    def get_sha256(self, submission: Submission) -> dict[str, str]:
        return {pdf.kind: pdf.sha256 for pdf in submission.pdfs.all()}


class EventSerializer(serializers.ModelSerializer[Event]):
    user = serializers.CharField(allow_null=True)

    class Meta:
        model = Event
        fields = ["action", "user", "organisation_name", "text", "created_at"]


class DecisionSerializer(serializers.ModelSerializer[Decision]):
    action = serializers.CharField(source="event.action")
    created_at = serializers.DateTimeField(source="event.created_at")

    class Meta:
        model = Decision
        fields = ["id", "number", "action", "created_at", "reasons"]


class CommentSerializer(serializers.Serializer[Comment]):
    id = serializers.IntegerField(read_only=True)
    user = serializers.CharField(read_only=True)
    created_at = serializers.DateTimeField(read_only=True)
    text = TextField(max_length=10_000)
    pin = TextField(default="", allow_blank=True, help_text='Like "source:გ-1", "annex:5" or "form:2".')
    reply_to = serializers.IntegerField(
        source="reply_to_id", default=None, allow_null=True, min_value=1, max_value=LARGEST_ID
    )


class OperatorSerializer(serializers.Serializer[Any]):
    operator = serializers.IntegerField(default=None, allow_null=True, min_value=1, max_value=LARGEST_ID)

    def validate_operator(self, key: int | None) -> Organisation | None:
        return get_object_or_404(Organisation, pk=key, kind=Kind.OPERATOR) if key else None


class ShareSerializer(OperatorSerializer):
    operator = serializers.IntegerField(
        allow_null=True, min_value=1, max_value=LARGEST_ID, help_text="Null removes the operator."
    )


class StepSerializer(OperatorSerializer):
    text = TextField(default="", allow_blank=True, max_length=50_000, help_text="The reasons, comments or notice.")
    grounds = serializers.ListField(child=TextField(), default=list, help_text="Audit keys to cite in the letter.")
    conditions = TextField(default="", allow_blank=True, max_length=50_000, help_text="The letter's conditions.")
    number = TextField(default="", allow_blank=True, max_length=100, help_text="Your own letter number, if any.")
    owner = TextField(default="", allow_blank=True, max_length=500, help_text="The new owner, for a transfer.")
    owner_code = serializers.RegexField(
        r"^([0-9]{9}|[0-9]{11})$", default="", allow_blank=True, help_text="The new owner's identification code."
    )
    with_later = serializers.BooleanField(default=False, help_text="For an annulment: also annul the later norms.")
    valid_from = serializers.DateField(
        default=None, allow_null=True, help_text="For an approval: a term's start date. Default: the first term."
    )


class TermSerializer(serializers.Serializer[Term]):
    valid_from = serializers.DateField()
    valid_until = serializers.DateField(allow_null=True)
    ends = serializers.SerializerMethodField(help_text="The submissions whose norms end when this term starts.")

    def get_ends(self, term: Term) -> list[int]:
        return [standing.pk for standing in term.ends]


class AssignmentSerializer(serializers.Serializer[Plant]):
    plant = serializers.IntegerField(
        allow_null=True, min_value=1, max_value=LARGEST_ID, help_text="Null registers a separate plant."
    )


class ConfirmationSerializer(serializers.Serializer[Any]):
    hash = TextField(help_text="The ETag of the document that was read.")


class ReviewJobKindSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(JOB_KINDS)


class ReviewJobSerializer(JobSerializer, ReviewJobKindSerializer):
    outcome = serializers.JSONField()


class _ReceiptSerializer(serializers.Serializer[Any]):
    receipt = serializers.FileField(required=False, help_text="Of the fee for the fast procedure: PDF, PNG or JPEG.")


class ProjectReview(Api):
    model = Project

    @extend_schema(request={"multipart/form-data": _ReceiptSerializer}, responses={201: SubmissionSerializer})
    @action(detail=True, methods=["post"], parser_classes=[JsonParser, MultiPartParser])
    def submit(self, request: Request, pk: str) -> Response:
        """Returns 409 unless the project has no errors, up-to-date results and permissible norms.

        An inventory report needs no calculation first. To ask for its fast procedure, send the fee's `receipt`.
        """
        with self.changing() as stored:
            is_form = request.content_type.startswith("multipart/")
            receipt = _receipt_in(self.given(_ReceiptSerializer)) if is_form else None
            submission = services.submit(stored, self.user, receipt)
        return Response(SubmissionSerializer(submission).data, 201)

    @extend_schema(request=ShareSerializer, responses=ProjectSerializer)
    @action(detail=True, methods=["post"])
    def share(self, request: Request, pk: str) -> Response:
        with self.changing() as stored:
            services.share(stored, **self.given(ShareSerializer), user=self.user)
        return Response(ProjectSerializer(self.project()).data)

    @extend_schema(request=ConfirmationSerializer, responses={204: None})
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        services.confirm(self.project(), self.user, self.given(ConfirmationSerializer)["hash"].strip('"'))
        return Response(status=204)


def _step(name: str) -> Callable[..., Response]:
    def step(self: "Submissions", request: Request, pk: str) -> Response:
        services.act(self.get_object(), self.user, name, **self.given(StepSerializer))
        return Response(SubmissionSerializer(Submission.objects.get(pk=pk)).data)

    step.__name__ = f"step_{name.replace('-', '_')}"
    step.__doc__ = f"Open while the submission is {' or '.join(flow.ACTIONS[name].starts)}; otherwise 409."
    if name == "approve":
        step.__doc__ += " A regional service approves an inventory report itself, while that is regional."
    return extend_schema(request=StepSerializer)(
        action(detail=True, methods=["post"], url_path=name, url_name=name)(step)
    )


class Submissions(mixins.ListModelMixin, mixins.RetrieveModelMixin, Api):
    model, serializer_class = Submission, SubmissionSerializer

    step_agree, step_approve, step_return, step_reject = map(_step, ("agree", "approve", "return", "reject"))
    step_withdraw, step_annul, step_transfer = map(_step, ("withdraw", "annul", "transfer"))
    step_request_annulment = _step("request-annulment")
    step_link, step_strike_out = map(_step, ("link", "strike-out"))
    step_decline_annulment = _step("decline-annulment")

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related("standing__plant", "project").prefetch_related("permits", "pdfs")

    def _listed(self, rows: Any, serializer: Any) -> Response:
        return self.get_paginated_response(serializer(self.paginate_queryset(rows), many=True).data)

    @extend_schema(request=None, responses={201: ProjectSerializer})
    @action(detail=True, methods=["post"])
    def renew(self, request: Request, pk: str) -> Response:
        return Response(ProjectSerializer(services.renew(self.get_object(), self.user)).data, 201)

    @extend_schema(responses=TermSerializer(many=True))
    @action(detail=True, pagination_class=None)
    def terms(self, request: Request, pk: str) -> Response:
        """The terms that an approval today could grant, and the norms each would end. The usual term is first."""
        submission = self.get_object()
        if self.user.kind not in (Kind.NATIONAL, submission.region):
            raise PermissionDenied(_("Only reviewers can see other plants."))
        offered = terms_for(submission) if submission.standing.state in PENDING else []
        return Response([TermSerializer(term).data for term in offered])

    @extend_schema(request=AssignmentSerializer)
    @action(detail=True, methods=["post"])
    def plant(self, request: Request, pk: str) -> Response:
        """Before the decision, the reviewer chooses the plant that the submission is for."""
        submission = self.get_object()
        if not flow.has_the_turn(self.user, submission):
            raise PermissionDenied(_("You are not allowed to take this step."))
        key = self.given(AssignmentSerializer)["plant"]
        identity.assign_plant(
            submission, self.user, key and get_object_or_404(Plant.objects.for_user(self.user), pk=key)
        )
        return Response(SubmissionSerializer(self.get_object()).data)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """Its stages number the measures as the project file does that the same reader downloads."""
        submission = self.get_object()
        is_whole = sees_whole(self.user.membership.organisation, submission)
        result = submission.result if is_whole else disclosed_study(submission).result
        return Response(result.model_dump(mode="json", exclude={"trials", "timeline"}))

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def audit(self, request: Request, pk: str) -> Response:
        """As `zdg audit --json` prints it, with the answers as they were filed."""
        submission = self.get_object()
        if not submission.filing_kind.has_sources:
            raise Conflict.of("not_calculated", _("ZDG did not calculate this submission's figures."))
        checked = checked_of(submission)
        found = checked_as_data(checked) if checked else submission_audit(submission).as_data()
        return Response(found | {"grounds": grounds_of(submission)})

    @extend_schema(responses=DecisionSerializer(many=True))
    @action(detail=True)
    def letters(self, request: Request, pk: str) -> Response:
        return self._listed(self.get_object().decisions.select_related("event"), DecisionSerializer)

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(detail=True, url_path=f"letters/(?P<decision_id>{ID})/(?P<ending>pdf|docx)")
    def letter(self, request: Request, pk: str, decision_id: str, ending: str) -> HttpResponse:
        return letter_file(get_object_or_404(self.get_object().decisions, pk=decision_id), ending)

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(detail=True, url_path="files/(?P<kind>project|filed|approved)")
    def file(self, request: Request, pk: str, kind: str) -> HttpResponse:
        return frozen_file(self.get_object(), kind, self.user.membership.organisation)

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(detail=True, url_path="files/receipt")
    def receipt(self, request: Request, pk: str) -> HttpResponse:
        """Of the fee for the fast procedure, if it was filed with one."""
        return frozen_file(self.get_object(), "receipt")

    @extend_schema(responses=EventSerializer(many=True))
    @action(detail=True)
    def log(self, request: Request, pk: str) -> Response:
        return self._listed(self.get_object().events.select_related("user"), EventSerializer)

    @extend_schema(responses=CommentSerializer(many=True))
    @action(detail=True)
    def comments(self, request: Request, pk: str) -> Response:
        return self._listed(self.get_object().comments.select_related("user"), CommentSerializer)

    @extend_schema(request=CommentSerializer, responses={201: CommentSerializer})
    @comments.mapping.post
    def add_comment(self, request: Request, pk: str) -> Response:
        submission, given = self.get_object(), self.given(CommentSerializer)
        answered = get_object_or_404(submission.comments, pk=given["reply_to_id"]) if given["reply_to_id"] else None
        return Response(
            CommentSerializer(services.comment(submission, self.user, given["text"], given["pin"], answered)).data, 201
        )

    @extend_schema(responses=ReviewJobSerializer(many=True))
    @action(detail=True)
    def jobs(self, request: Request, pk: str) -> Response:
        return self._listed(
            ReviewJob.objects.for_user(self.user).filter(submission=self.get_object()), ReviewJobSerializer
        )

    @extend_schema(request=ReviewJobKindSerializer, responses={202: ReviewJobSerializer})
    @jobs.mapping.post
    def start_job(self, request: Request, pk: str) -> Response:
        """Recompute the results, compute the combined effect with the plants nearby, or write a missing PDF again."""
        job = services.start_check(self.get_object(), self.user, **self.given(ReviewJobKindSerializer))
        return Response(ReviewJobSerializer(job).data, 202)


@extend_schema(parameters=[OpenApiParameter(name) for name in RegisterForm.base_fields])
class Register(mixins.ListModelMixin, Api):
    model, serializer_class = Submission, SubmissionSerializer

    filters = tuple(RegisterForm.base_fields)

    def get_queryset(self) -> Any:
        # A client from before inventories expects every row to have a last day.
        form = RegisterForm(self.request.GET.dict() | {"kind": self.request.GET.get("kind") or "norms"})
        if not form.is_valid():
            raise BadInput([error("wrong_filter", name, str(found[0])) for name, found in form.errors.items()])
        return form.entries(self.user).prefetch_related("permits", "pdfs")
