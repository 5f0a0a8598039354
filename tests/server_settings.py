"""For the tests' real servers and workers."""

import os
import threading
import time

from celery.signals import task_prerun, worker_init

from emissions_app.settings import *  # noqa: F403
from emissions_app.settings import DATA_DIR, MIDDLEWARE
from tests.titles import titles_as_pdf

# The real hasher spends half a second on each sign-in, and test_upgrade.py tries it.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
MIDDLEWARE.insert(2, "tests.server_settings.marking_requests")


def marking_requests(get_response):
    """See `Server.wait_for_requests`."""

    def middleware(request):
        mark = DATA_DIR / f"request-{threading.get_ident()}"
        mark.touch()
        try:
            return get_response(request)
        finally:
            mark.unlink()

    return middleware


def wait_while_there_is(sign):
    while (DATA_DIR / sign).exists():
        time.sleep(0.05)


@task_prerun.connect
def wait_while_jobs_are_held(**_about):
    """See `Server.jobs_held`."""
    wait_while_there_is("jobs-held")


@worker_init.connect
def let_running_jobs_be_paused(**_about):
    """See `Deployment.paused`."""
    from dispersion import jobs

    reporter = jobs._reporter

    def pausing_reporter(running):
        kind, report = running.model.__name__, reporter(running)
        organisation = running.values_list("asked_by__name", flat=True).first()

        def report_and_pause(stage, done):
            report(stage, done)
            wait_while_there_is(f"paused {kind} {organisation}")

        return report_and_pause

    jobs._reporter = pausing_reporter


@worker_init.connect
def typeset_only_what_is_read(**_about):
    """See the `real_pdfs` fixture."""
    if "ZDG_TEST_TITLES_ONLY" not in os.environ:
        return
    from reports import pdf

    write_pdf = pdf.write_pdf

    def write(dossier, progress):
        return (write_pdf if (DATA_DIR / "real-pdfs").exists() else titles_as_pdf)(dossier, progress)

    pdf.write_pdf = write


@worker_init.connect
def choose_the_weight_of_a_part(**_about):
    if weight := os.environ.get("ZDG_TEST_PART_WEIGHT"):
        from reports.pdf import writer

        writer.PART_WEIGHT = int(weight)
