import gc

import pytest
from _pytest import runner
from celery import current_app
from django.test import Client
from django.utils import translation
from hypothesis import settings as hypothesis_settings
from rest_framework.authtoken.models import Token

from accounts.models import Membership, Organisation, User
from inventory.services import create_project
from reports.call_stack import on_roomy_stack
from tests import plants
from tests.titles import titles_as_pdf

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
hypothesis_settings.load_profile("seeded")

LONGEST = (
    "browser/",
    "emissions_app/test_deployment",
    "emissions_app/test_installation",
    "emissions_app/",
    "reports/",
    "dispersion/",
)
OF_PAGES_AND_DOCUMENTS = (
    *("tests/workspace/", "tests/reports/", "tests/review/outside/", "tests/monitoring/test_plant_page"),
    *(f"tests/review/test_{name}" for name in ("approved_pdf", "copies", "inventories", "letters", "private")),
)


@pytest.fixture(autouse=True)
def english():
    with translation.override("en"):
        yield


@pytest.fixture
def organisation(db):
    return Organisation.objects.create(name="Invented consultancy")


def member(organisation, role, name=None):
    name = name or role
    user = User.objects.create_user(name, f"{name}@example.org", "a long password")
    Membership.objects.create(user=user, organisation=organisation, role=role)
    return user


def signed_in(user):
    client = Client(headers={"Accept-Language": "en"})
    client.force_login(user)
    client.user = user
    return client


def with_token(client):
    client.defaults["HTTP_AUTHORIZATION"] = f"Token {Token.objects.create(user=client.user).key}"
    return client


@pytest.fixture
def editor(organisation):
    return signed_in(member(organisation, "editor"))


@pytest.fixture
def project_of(organisation):
    def create(data):
        return create_project(organisation, plants.draft(plants.example(data) if isinstance(data, str) else data))

    return create


class Queue(list):
    """The messages that a worker would get."""

    def work(self):
        current_app.loader.init_worker()  # It imports the tasks, the first time.
        while self:
            name, arguments = self.pop(0)
            current_app.tasks[name](*arguments)


@pytest.fixture
def queue(monkeypatch):
    """Tests run inside a transaction that never commits, so what waits for a commit runs at once."""
    messages = Queue()
    monkeypatch.setattr(current_app, "send_task", lambda name, arguments, **_: messages.append((name, arguments)))
    monkeypatch.setattr("django.db.transaction.on_commit", lambda action, **_: action())
    return messages


@pytest.fixture
def world(db, queue, monkeypatch):
    """Its PDFs hold only the dossier's titles."""
    from tests.world import World

    monkeypatch.setattr("reports.pdf.write_pdf", titles_as_pdf)
    return World(queue)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item, nextitem):
    """Django's calls go as deep as WeasyPrint's."""
    return on_roomy_stack(runner.pytest_runtest_protocol)(item, nextitem)


def pytest_collection_modifyitems(items):
    for item in items:
        if "db" in item.fixturenames:
            item.add_marker("database")
            if item.nodeid.startswith(OF_PAGES_AND_DOCUMENTS):
                item.add_marker("either_database")
    items.sort(key=turn_of)


def turn_of(item):
    """A long file that began last would keep one core idle. The browser's stay together, and so share their server."""
    return next((turn for turn, start in enumerate(LONGEST) if item.nodeid.startswith(f"tests/{start}")), len(LONGEST))


def pytest_collection_finish():
    """What is imported stays alive, and the garbage collector need not walk it again."""
    gc.freeze()
