"""Every kind of organisation round one submitted project."""

from django.test import Client
from django.urls import reverse
from rest_framework.authtoken.models import Token

from accounts.models import Organisation
from inventory.services import create_project
from review.models import Submission
from tests import plants
from tests.conftest import member, signed_in

PEOPLE = {
    "administrator": ("consultancy", "administrator"),
    "editor": ("consultancy", "editor"),
    "reader": ("consultancy", "reader"),
    "operator": ("operator", "editor"),
    "reviewer": ("national", "administrator"),
    "observer": ("national", "reader"),
    "adjara": ("adjara", "editor"),
    "abkhazia": ("abkhazia", "editor"),
    "outsider": ("outsider", "administrator"),
}


class World(dict):
    """Each person's client, signed in and with a token."""

    def __init__(self, queue):
        self.queue, self.organisations = queue, {}
        for name, (key, role) in PEOPLE.items():
            if key not in self.organisations:
                self.organisations[key] = Organisation.objects.create(
                    name=key, kind=key.replace("outsider", "consultancy")
                )
            self[name] = client = signed_in(member(self.organisations[key], role, name))
            client.defaults["HTTP_AUTHORIZATION"] = f"Token {Token.objects.create(user=client.user).key}"
        self["anonymous"] = Client(headers={"Accept-Language": "en"})

    def project(self, data=None, region="georgia", owner="editor"):
        data = data or plants.example("boiler-house")
        data["site"]["region"] = region
        project = create_project(self[owner].user.membership.organisation, plants.draft(data))
        self.calculate(project, owner)
        return project

    def calculate(self, project, owner="editor"):
        self[owner].post(reverse("calculate", args=[project.pk]))
        self.queue.work()

    def submit(self, project, owner="editor"):
        answer = self[owner].post(f"/api/projects/{project.pk}/submit/")
        assert answer.status_code == 201, answer.text
        self.queue.work()
        return Submission.objects.get(pk=answer.json()["id"])

    def act(self, who, action, submission, **given):
        answer = self[who].post(f"/api/submissions/{submission.pk}/{action}/", given, "application/json")
        self.queue.work()
        return answer.json().get("state", answer.status_code)

    def approved(self, data=None, owner="editor"):
        submission = self.submit(self.project(data, owner=owner), owner)
        assert self.act("reviewer", "approve", submission) == "approved"
        return submission
