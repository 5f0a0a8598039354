"""Asking for a dossier, waiting for it and giving it up."""

import re
from unittest.mock import Mock

import pytest
from django.urls import reverse

from dispersion import jobs
from emissions_app import serve
from reports.models import Edition
from tests.pages import fields, submit, words


@pytest.fixture
def project(editor, project_of, queue):
    project = project_of("boiler-house")
    editor.post(reverse("calculate", args=[project.pk]))
    queue.work()
    return project


def ask(editor, project, language="ka"):
    return editor.post(
        reverse("make-dossier", args=[project.pk]), {"language": language, "ending": "xlsx"}, follow=True
    )


def test_the_chosen_language_stays_chosen(editor, project):
    assert [fields(ask(editor, project, code))["language"] for code in ("en", "ka", "en")] == ["en", "ka", "en"]


def test_a_dossier_of_stale_results_says_to_calculate_first(editor, project, queue):
    submit(editor, reverse("site", args=[project.pk]), climate__relief="1,5")
    ask(editor, project)
    queue.work()
    page = reverse("dossier", args=[project.pk])
    assert "Calculate it, then make the dossier again" in words(editor.get(page))
    editor.post(reverse("calculate", args=[project.pk]))
    queue.work()
    assert "Calculate it, then" not in words(editor.get(page))


def test_a_cancelled_dossier_stops_and_can_be_asked_for_again(editor, project, queue, monkeypatch):
    cancel = re.search(r'action="([\w/]+/cancel/)"', ask(editor, project).text)[1]
    went_on = []

    def cancelled_meanwhile(_study, _ending, progress):
        editor.post(cancel)
        progress("pages", 0)
        went_on.append(True)

    with monkeypatch.context() as patch:
        patch.setattr("reports.tasks.write_dossier", cancelled_meanwhile)
        queue.work()
    assert not went_on
    assert not Edition.objects.exists()
    assert editor.post(cancel).status_code == 302  # A second click.
    cancel = re.search(r'action="([\w/]+/cancel/)"', ask(editor, project).text)[1]
    queue.work()
    assert "Download" in words(editor.post(cancel, follow=True))  # Too late: the file stays.


@pytest.mark.parametrize(("broker", "is_lost"), [("sqla+sqlite:///queue", True), ("redis://queue", False)])
def test_a_restart_fails_the_jobs_that_no_other_worker_can_have(
    editor, project, settings, monkeypatch, broker, is_lost
):
    ask(editor, project)
    assert jobs._claim()
    settings.CELERY_BROKER_URL = broker
    for name in ("django", "call_command", "connections"):
        monkeypatch.setattr(serve, name, Mock())
    serve._prepare(demo=False)
    assert ("The worker stopped" in words(editor.get(reverse("dossier", args=[project.pk])))) == is_lost
