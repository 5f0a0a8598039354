"""The locks of a review. A project's is always taken before a plant's, so that two steps never wait for each other."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from zlib import crc32

from django.db import connection, transaction
from django.db.models import Q

from inventory.models import Project
from review.models import Holding, Plant, Standing, Submission


def lock_plants(*keys: int) -> list[Plant]:
    """As they stand once they are locked, in the order asked for."""
    locked = {plant.pk: plant for plant in Plant.objects.select_for_update().filter(pk__in=keys).order_by("pk")}
    return [locked[key] for key in keys]


def lock_code(identification_code: str) -> None:
    """Two first submissions of one plant have no row to lock yet. SQLite has only one writer at a time anyway."""
    if identification_code and connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [crc32(identification_code.encode())])


def _lock_plants_with_codes(codes: Collection[str]) -> None:
    """All that a list of permits can match. Two lists take their locks in one order."""
    for code in sorted(codes):
        lock_code(code)
    known = [code for code in codes if code]
    held = Holding.objects.filter(identification_code__in=known).values("plant")
    plants = Plant.objects.filter(Q(identification_code__in=known) | Q(pk__in=held))
    list(plants.select_for_update().order_by("pk").values_list("pk"))


@contextmanager
def locked_submission(
    submission: Submission, every_project: bool = False, other_plant: Plant | None = None
) -> Iterator[Submission]:
    """As it stands, with its project and its plant held. A transfer needs every project of that plant."""
    plant_key = Standing.objects.filter(pk=submission.pk).values_list("plant", flat=True)
    of_plant = Submission.objects.filter(standing__plant__in=plant_key).values("project")
    projects = Project.objects.filter(Q(pk__in=of_plant) if every_project else Q(pk=submission.project_id))
    with transaction.atomic():
        list(projects.select_for_update().order_by("pk").values_list("pk"))
        held = None
        # It may be assigned to another plant while this waits.
        while held != (wanted := plant_key.get()):
            held = lock_plants(wanted, other_plant.pk if other_plant else wanted)[0].pk
        yield Submission.objects.select_related("standing__plant", "project").get(pk=submission.pk)
