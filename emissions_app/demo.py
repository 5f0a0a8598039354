"""An invented consultancy with the example plants and one sign-in for each role."""

from django.db import transaction
from django.utils.crypto import salted_hmac

from accounts.models import Membership, Organisation, Role, User
from emissions_app.cli import EXAMPLES
from inventory.catalogue import example_file
from inventory.project_file import read_project
from inventory.services import create_project

ORGANISATION = "სანიმუშო კონსულტანტი (გამოგონილი) / Example consultancy (invented)"


@transaction.atomic
def add_demo() -> list[tuple[str, str]]:
    """Adds what is missing and changes nothing that exists. Returns the sign-ins that work."""
    organisation, is_new = Organisation.objects.get_or_create(name=ORGANISATION)
    if is_new:
        for name in reversed(EXAMPLES):
            create_project(organisation, read_project(example_file(name)))
    # The same at every start, and different in every installation.
    password = salted_hmac("demo", "password").hexdigest()[:12]
    sign_ins = []
    for role in Role.values:
        user = User.objects.filter(username=role).first()
        if user is None:
            user = User.objects.create_user(role, password=password)
            Membership.objects.create(user=user, organisation=organisation, role=role)
        if user.check_password(password):
            sign_ins.append((role, password))
    return sign_ins
