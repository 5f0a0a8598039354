"""Fills the database of the load benchmark. It runs inside that deployment."""

import json
from datetime import timedelta

from django.db import connection, transaction
from django.test import Client
from django.utils import timezone

from accounts.models import Membership, Organisation, User
from inventory.models import Project
from inventory.services import create_project
from review.models import Permit, Standing, Submission
from tests import plants

CONSULTANCIES, REVIEWERS = 25, 5


def _session(name: str, organisation: Organisation) -> str:
    user, is_new = User.objects.get_or_create(username=name)
    if is_new:
        Membership.objects.create(user=user, organisation=organisation, role="editor")
    client = Client()
    client.force_login(user)
    return client.cookies["sessionid"].value


def fill(count: int) -> None:
    """Up to so many approved asphalt plants. Prints each person's session, and a project of theirs."""
    document, today = plants.checked(plants.example("asphalt-plant")), timezone.localdate()
    firms = [Organisation.objects.get_or_create(name=f"Invented {i}")[0] for i in range(CONSULTANCIES)]
    with transaction.atomic():
        for i in range(Project.objects.count(), count):
            project = create_project(firms[i % CONSULTANCIES], document)
            facts = {
                "version": 1,
                "due_on": today,
                "region": "georgia",
                "is_confirmed": True,
                "enterprise": f"Plant {i}",
            }
            submission = Submission.objects.create(project=project, applicant=project.organisation, **facts)
            dates = {"approved_on": today, "valid_until": today + timedelta(i % 1800)}
            Standing.objects.create(submission=submission, state="approved", holder=f"Plant {i}", **dates)
            Permit.objects.bulk_create(
                Permit(submission=submission, code=s.code, g_s=1, t_year=1) for s in document.substances
            )
    connection.cursor().execute("ANALYZE")
    authority = Organisation.objects.get_or_create(name="Invented authority", kind="national")[0]
    people = [(_session(f"editor{i}", firm), firm.projects.earliest("pk").pk) for i, firm in enumerate(firms)]
    print(json.dumps(people + [(_session(f"reviewer{i}", authority), None) for i in range(REVIEWERS)]))
