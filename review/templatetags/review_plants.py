"""The parts of a submission's overview that concern its plant."""

from django import template
from django.http import HttpRequest

from accounts.access import user_of
from accounts.models import Kind
from inventory.glossary import CHOICES
from review import flow
from review.models import PENDING, Plant, ReviewJob, Submission
from review.plants import holders, identity, permits, terms

register = template.Library()


@register.inclusion_tag("review/plant_panel.html")
def plant_panel(request: HttpRequest, submission: Submission) -> dict[str, object]:
    user, plant = user_of(request), submission.standing.plant
    is_open = submission.standing.state in PENDING and user.kind in (Kind.NATIONAL, submission.region)
    is_moved = submission.region != submission.document.site.region
    context: dict[str, object] = {
        "submission": submission,
        "plant": plant if Plant.objects.for_user(user).filter(pk=plant.pk).exists() else None,
        "true_region": CHOICES["region"][submission.region] if is_moved else "",
        "is_open": is_open,
        "has_twins": user.is_reviewer and identity.possibly_same(plant),
    }
    if not is_open:
        return context
    job = ReviewJob.objects.for_user(user).filter(submission=submission, kind="combined").last()
    others = Submission.objects.for_user(user).filter(standing__plant=plant).exclude(pk=submission.pk)
    return context | {
        "names_seller": holders._seller_remark(plant, submission.document),
        "may_assign": flow.has_the_turn(user, submission),
        "has_history": others.exists(),
        "other_projects": others.exclude(project=submission.project_id).select_related("standing", "applicant"),
        "lookalikes": identity.lookalikes(submission, user),
        "job": job,
        "failing": ", ".join(c["code"] for c in job.outcome.get("criteria", ()) if not c["complies"]) if job else "",
    }


@register.inclusion_tag("review/terms.html")
def approval_terms(submission: Submission, chosen: str | None = None) -> dict[str, object]:
    """`chosen` is the first day of a refused approval. If that is no longer offered, no other takes its place."""
    return {
        "chosen": chosen,
        "obstacles": list(permits.obstacles(submission)),
        "terms": terms.terms_for(submission),
        "fingerprint": terms.fingerprint(submission.standing.plant),
    }
