"""Gives every stored submission its plant, and every approved plant its holders. No decision and no file changes.

Two permits that were in force together for one plant stay so: the later gets a plant of its own, and the two are marked
as possibly one. It uses none of the application's code, which later releases change.
"""

import json
from collections import defaultdict
from datetime import timedelta
from itertools import pairwise

from django.core.files.storage import default_storage
from django.db import migrations
from django.utils import timezone

SAME_PLANT_M = 500
ARROW = " → "


def particulars(submission):
    """The code and the address as they were filed, or, if that file is lost, as the project has them now."""
    try:
        with default_storage.open(submission.document_file.name) as file:
            enterprise = json.load(file)["enterprise"]
    except (OSError, ValueError):
        enterprise = vars(submission.project.enterprise)
    return "".join(enterprise["identification_code"].split()), enterprise["actual_address"]


def is_near(plant, submission):
    """None if either has no place."""
    from pyproj import Geod

    if plant.latitude is None or submission.latitude is None:
        return None
    distance_m = Geod(ellps="WGS84").inv(plant.longitude, plant.latitude, submission.longitude, submission.latitude)[2]
    return distance_m <= SAME_PLANT_M


def period_of(standing):
    """Its first day in force, and the first day after."""
    if not (standing.approved_on and standing.valid_until):
        return None
    after = standing.valid_until + timedelta(days=1)
    return standing.approved_on, min(after, standing.ends_on or after)


def overlap(one, other):
    return bool(one and other) and max(one[0], other[0]) < min(one[1], other[1])


class Register:
    """Takes the submissions in the order in which they were filed."""

    def __init__(self, apps):
        self.apps = apps
        self.by_project, self.by_code = defaultdict(list), defaultdict(list)
        self.periods = defaultdict(list)
        self.awaiting_code = set()  # sold plants whose buyer has not filed yet

    def candidates(self, submission, code):
        earlier, project = [], submission.project
        while project:
            earlier += self.by_project[project.pk][::-1]
            project = project.renews
        own = [plant for plant in earlier if self.could_be(plant, submission, code)]
        matches = [plant for plant in self.by_code[code] if code and is_near(plant, submission)]
        return list(dict.fromkeys([*(plant for plant in own if self.periods[plant]), *matches, *own]))

    def could_be(self, plant, submission, code):
        fits_code = not (code and plant.identification_code) or plant in self.by_code[code]
        return is_near(plant, submission) is not False and (fits_code or plant in self.awaiting_code)

    def add(self, standing):
        submission, period = standing.submission, period_of(standing)
        code, address = particulars(submission)
        found = self.candidates(submission, code)
        taken = [plant for plant in found if any(overlap(period, other) for other in self.periods[plant])]
        plant = next((plant for plant in found if plant not in taken), None) or self.apps.get_model("review", "Plant")()
        if period or plant.pk is None or not self.periods[plant]:
            plant.name, plant.holder, plant.region = submission.enterprise, standing.holder, submission.region
            plant.identification_code, plant.address = code or plant.identification_code, address or plant.address
            if submission.latitude is not None:
                plant.longitude, plant.latitude = submission.longitude, submission.latitude
            plant.save()
        for twin in taken:
            first, second = sorted((plant.pk, twin.pk))
            self.apps.get_model("review", "PlantPair").objects.get_or_create(first_id=first, second_id=second)
        if code and plant not in self.by_code[code]:
            self.by_code[code].append(plant)
            self.awaiting_code.discard(plant)
        if submission.events.filter(action="transfer").exists():
            self.awaiting_code.add(plant)
        self.by_project[submission.project_id].append(plant)
        self.periods[plant] += [period] if period else []
        standing.plant = plant


def note_end(standing):
    if standing.state in ("annulled", "replaced"):
        event = standing.submission.events.filter(action__in=("annul", "replace")).order_by("pk").last()
        standing.ends_on = timezone.localdate(event.created_at) if event else standing.approved_on


def note_confirmation(apps, submission):
    """Where the confirmation is still stored: a change of operator deleted it."""
    confirmations = apps.get_model("inventory", "Confirmation").objects.filter(
        project=submission.project_id, document_hash=submission.whole_hash, created_at__lte=submission.created_at
    )
    if submission.is_confirmed and (found := confirmations.first()):
        submission.confirmed_by_id, submission.confirmed_at = found.user_id, found.created_at
        submission.save(update_fields=["confirmed_by", "confirmed_at"])


def buyers_of(standing):
    """Each transfer with its new owner. The log has "seller → buyer. notice", and a name may hold a full stop."""
    events = list(standing.submission.events.filter(action="transfer").order_by("pk"))
    names = [later.text.partition(ARROW)[0] for _event, later in pairwise(events)]
    return list(zip(events, [*names, standing.holder]))


def add_holders(plant):
    approved = list(plant.standings.filter(approved_on__isnull=False).order_by("approved_on", "pk"))
    if not approved:
        return
    holding = plant.holdings.create(since=approved[0].approved_on)
    for standing in approved:
        submission, project = standing.submission, standing.submission.project
        code = particulars(submission)[0]
        if not plant.sold_at:
            holding.name = submission.enterprise
        if code and not plant.holdings.filter(identification_code=code).exists():
            holding.identification_code = code
        holding.save()
        sales = buyers_of(standing)
        if sales and not plant.sold_at and submission.applicant.kind == "operator":
            holding.operator_id = submission.applicant_id
            holding.save()
        for event, name in sales:
            holding = plant.holdings.create(name=name, since=timezone.localdate(event.created_at))
            plant.sold_at = event.created_at
        if sales:
            # A transfer gave the buyer an operator's project, and made it the operator of a consultant's.
            has_moved = project.organisation_id != submission.applicant_id
            plant.operator_id = holding.operator_id = project.organisation_id if has_moved else project.operator_id
            holding.save()
    plant.holder = holding.name
    plant.save()


def give_plants(apps, _editor):
    register = Register(apps)
    for standing in apps.get_model("review", "Standing").objects.select_related("submission__project").order_by("pk"):
        note_end(standing)
        register.add(standing)
        standing.save(update_fields=["plant", "ends_on"])
        note_confirmation(apps, standing.submission)
    for plant in apps.get_model("review", "Plant").objects.order_by("pk"):
        add_holders(plant)


class Migration(migrations.Migration):
    dependencies = [("review", "0002_plants"), ("inventory", "0002_workbench")]

    operations = [migrations.RunPython(give_plants, migrations.RunPython.noop)]
