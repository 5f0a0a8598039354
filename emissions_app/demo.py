"""Invented organisations, with the example plants and one sign-in for each role."""

from django.db import transaction
from django.utils.crypto import salted_hmac

from accounts.models import Kind, Membership, Organisation, Role, User
from inventory.catalogue import example_file
from inventory.example_names import _INVENTORY_EXAMPLES, EXAMPLES
from inventory.project_file import read_project
from inventory.services import create_project

ORGANISATIONS = {
    Kind.CONSULTANCY: "სანიმუშო კონსულტანტი (გამოგონილი) / Example consultancy (invented)",
    Kind.OPERATOR: "სანიმუშო ოპერატორი (გამოგონილი) / Example operator (invented)",
    Kind.NATIONAL: "სანიმუშო სააგენტო (გამოგონილი) / Example authority (invented)",
    Kind.ADJARA: "აჭარის სანიმუშო სამსახური (გამოგონილი) / Example service of Adjara (invented)",
    Kind.ABKHAZIA: "აფხაზეთის სანიმუშო სამსახური (გამოგონილი) / Example service of Abkhazia (invented)",
}
USERS = {
    **{role: (Kind.CONSULTANCY, role) for role in Role.values},
    "operator": (Kind.OPERATOR, Role.ADMINISTRATOR),
    "reviewer": (Kind.NATIONAL, Role.ADMINISTRATOR),
    "adjara": (Kind.ADJARA, Role.ADMINISTRATOR),
    "abkhazia": (Kind.ABKHAZIA, Role.ADMINISTRATOR),
}
_OPERATOR_CODE = "000000000"


@transaction.atomic
def add_demo() -> list[tuple[str, str]]:
    """Adds what is missing and changes nothing that exists. Returns the sign-ins that work."""
    organisations = {}
    for kind, name in ORGANISATIONS.items():
        organisations[kind], is_new = Organisation.objects.get_or_create(name=name, kind=kind)
        for example in reversed((*EXAMPLES, *_INVENTORY_EXAMPLES)) if is_new and kind == Kind.CONSULTANCY else ():
            create_project(organisations[kind], read_project(example_file(example)))
    operator = organisations[Kind.OPERATOR]
    if not (operator.identification_code or Organisation.objects.filter(identification_code=_OPERATOR_CODE).exists()):
        Organisation.objects.filter(pk=operator.pk).update(identification_code=_OPERATOR_CODE)
    # The same at every start, and different in every installation.
    password = salted_hmac("demo", "password").hexdigest()[:12]
    sign_ins = []
    for name, (kind, role) in USERS.items():
        user = User.objects.filter(username=name).first()
        if is_new := user is None:
            user = User.objects.create_user(name, f"{name}@example.org", password)
            Membership.objects.create(user=user, organisation=organisations[kind], role=role)
        if is_new or (user and user.check_password(password)):
            sign_ins.append((name, password))
    return sign_ins
