"""A project's rows. Fields are named as in the document, which `storage` builds from them.

A draft may be incomplete or contradict itself, so nothing here is required or unique: that is for the checks to say.
"""

from django.db import models
from django.utils import timezone

from accounts.models import Organisation, Owned, User
from inventory._filing_kinds import FILING_KINDS, FilingKind
from inventory.document import CODE_LENGTH, NAME_LENGTH


def _name() -> "models.CharField[str, str]":
    return models.CharField(max_length=NAME_LENGTH, blank=True)


def _code() -> "models.CharField[str, str]":
    return models.CharField(max_length=CODE_LENGTH, blank=True)


def _number() -> "models.FloatField[float | None, float | None]":
    return models.FloatField(null=True, blank=True)


class Project(Owned):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="projects")
    # The plant's operator, whose members may read the project and confirm its data.
    operator = models.ForeignKey(Organisation, models.SET_NULL, null=True, blank=True, related_name="+")
    # The member of the organisation who answers for this client's deadlines.
    responsible = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    renews = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="renewals")
    created_at = models.DateTimeField(auto_now_add=True)
    changed_at = models.DateTimeField(auto_now=True)
    # Tells a copy from its original in the application. It is no part of the document, and so of no dossier.
    variant = _name()
    kind = models.CharField(max_length=CODE_LENGTH, default="norms")
    note = _name()
    first_year = models.IntegerField()
    site = models.JSONField()
    climate = models.JSONField()
    grid = models.JSONField()
    fixed_wind = models.JSONField()
    norms = models.JSONField()
    gaussian = models.JSONField()
    dossier = models.JSONField()
    plan = models.JSONField(default=dict)
    situation = models.JSONField(default=dict)
    mode_sets = models.JSONField(default=list)
    measures = models.JSONField(default=list)
    answers = models.JSONField(default=list)
    checked_limits = models.JSONField(default=list)
    # The document's hashes, for lists that cannot load it. They hold only while `hashed_at` equals `changed_at`.
    input_hash = models.CharField(max_length=64, blank=True)
    whole_hash = models.CharField(max_length=64, blank=True)
    hashed_at = models.DateTimeField(null=True, blank=True)

    @classmethod
    def readable_by(cls, organisation: Organisation) -> models.Q:
        return models.Q(organisation=organisation) | models.Q(operator=organisation)

    @property
    def last_year(self) -> int:
        return self.first_year + 4

    @property
    def filing_kind(self) -> FilingKind:
        return FILING_KINDS[self.kind]


class Enterprise(Owned):
    """Annex 1. Each project has its own, so that a renewal does not rewrite the project before it."""

    organisation_path = "project__organisation"

    project = models.OneToOneField(Project, models.CASCADE)
    name = _name()
    actual_address = _name()
    legal_address = _name()
    identification_code = _name()
    utm = models.JSONField()
    head_name = _name()
    phone = _name()
    email = _name()
    settlement_distance_m = _number()
    activity = models.TextField(blank=True)
    products = models.TextField(blank=True)
    capacity = models.TextField(blank=True)
    raw_materials = models.TextField(blank=True)
    fuel = models.TextField(blank=True)
    days_per_year = _number()
    hours_per_day = _number()


class Listed(Owned):
    """One item of a list in the document."""

    organisation_path = "project__organisation"

    position = models.IntegerField()

    class Meta:
        abstract = True
        ordering = ["position", "pk"]


class SubstanceFields(models.Model):
    code = _code()
    name = _name()
    name_en = _name()
    mpc_once_mg_m3 = _number()
    mpc_daily_mg_m3 = _number()
    obuv_mg_m3 = _number()
    hazard_class = models.IntegerField(null=True, blank=True)
    coarse_dust = models.BooleanField(default=False)
    origin = _name()

    class Meta:
        abstract = True


class Substance(Listed, SubstanceFields):
    """The project's own copy, so that a later catalogue never changes it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="substances")


class Group(Listed):
    project = models.ForeignKey(Project, models.CASCADE, related_name="groups")
    members = models.JSONField()
    divisor = models.FloatField()


class Receptor(Listed):
    project = models.ForeignKey(Project, models.CASCADE, related_name="receptors")
    name = _name()
    kind = _code()
    x = _number()
    y = _number()
    height_m = _number()
    ground_m = _number()
    outline = models.JSONField(default=list)


class Building(Listed):
    project = models.ForeignKey(Project, models.CASCADE, related_name="buildings")
    name = _name()
    height_m = _number()
    outline = models.JSONField(default=list)


class Source(Listed):
    project = models.ForeignKey(Project, models.CASCADE, related_name="sources")
    number = _code()
    name = _name()
    count = models.IntegerField()
    geometry = models.JSONField(null=True, blank=True)
    width_m = _number()
    height_m = _number()
    diameter_m = _number()
    mouth_m = models.JSONField(null=True, blank=True)
    velocity_m_s = _number()
    flow_m3_s = _number()
    temperature_c = _number()
    neighbour = models.BooleanField()
    max_cut_percent = models.FloatField()
    ground_m = _number()
    daily_hours = models.JSONField(null=True, blank=True)
    moisture_percent = models.FloatField(default=0.0)
    oxygen_percent = _number()
    reference_oxygen_percent = _number()
    stack_limits = models.JSONField(default=list)
    assumed = models.JSONField(default=dict)


class Unit(Listed):
    organisation_path = "source__project__organisation"

    source = models.ForeignKey(Source, models.CASCADE, related_name="units")
    number = models.IntegerField(null=True, blank=True)
    name = _name()
    workshop = _name()
    product = _name()
    count = models.IntegerField()
    hours_per_day = _number()
    hours_per_year = _number()
    mode_set = _name()
    mode = _name()
    seconds_per_20_min = models.FloatField(default=1200.0)
    salvos_per_year = models.IntegerField(null=True, blank=True)
    salvo_reason = _name()
    calculator = models.JSONField(null=True, blank=True)
    assumed = models.JSONField(default=dict)


class Release(Listed):
    organisation_path = "unit__source__project__organisation"

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="releases")
    substance = _code()
    g_s = _number()
    t_year = _number()
    settling = _number()
    basis = models.TextField(blank=True)
    calculated = models.BooleanField(default=False)
    part_of = _code()


class Cleaning(Owned):
    organisation_path = "release__unit__source__project__organisation"

    release = models.OneToOneField(Release, models.CASCADE)
    device = _name()
    count = models.IntegerField()
    design_percent = _number()
    actual_percent = _number()
    utilised_percent = models.FloatField()
    required_uptime_percent = _number()
    actual_uptime_percent = _number()


class OfProject(Owned):
    organisation_path = "project__organisation"

    project = models.ForeignKey(Project, models.CASCADE, related_name="%(class)ss")
    user = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True
        ordering = ["-pk"]


class Upload(OfProject):
    """A file that the document names, or that waits to be imported. Its content never changes."""

    digest = models.CharField(max_length=64)
    name = _name()
    size = models.IntegerField()
    file = models.FileField()


class Change(OfProject):
    """What one save changed."""

    differences = models.JSONField()
    count = models.IntegerField()


class Snapshot(Owned):
    """The project just before a change, compressed. An old change may have none."""

    organisation_path = "change__project__organisation"

    change = models.OneToOneField(Change, models.CASCADE, primary_key=True)
    content = models.BinaryField()
    size = models.IntegerField()
    digests = models.JSONField()  # of the uploads that it names


class Removal(OfProject):
    """A deleted source or unit, whole, so that it can be restored."""

    kind = _code()
    row_id = models.BigIntegerField()
    part = models.JSONField()


class Confirmation(OfProject):
    """The operator's word that the data, as they stood, are true."""

    document_hash = models.CharField(max_length=64)


class Factor(Owned):
    """An emission factor from an organisation's own library. A calculator copies it."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="factors")
    name = _name()
    substance = _code()
    kg_per_unit = models.FloatField()
    activity_unit = _name()
    citation = _name()
    rating = _code()

    class Meta:
        ordering = ["name", "substance"]


class FactorSet(Owned):
    """Factors imported from one spreadsheet. A calculator copies a process of it, and never refers back."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="factor_sets")
    name = _name()
    imported_at = models.DateTimeField(auto_now=True)
    is_published = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "name"], name="one_factor_set_a_name")]

    @classmethod
    def readable_by(cls, organisation: Organisation) -> models.Q:
        return models.Q(organisation=organisation) | models.Q(is_published=True)

    @property
    def title(self) -> str:
        return f"{self.name} ({self.organisation.name})"


class SetProcess(models.Model):
    factor_set = models.ForeignKey(FactorSet, models.CASCADE, related_name="processes")
    name = _name()
    rows = models.JSONField()  # as the file had them
    inputs = models.JSONField()  # as the calculator takes them
    digest = models.CharField(max_length=64, db_index=True)

    class Meta:
        ordering = ["pk"]


class CatalogueSubstance(SubstanceFields):
    """What a project copies when it first names a code. An empty origin means the bundled list."""

    class Meta:
        ordering = ["code"]
        constraints = [models.UniqueConstraint(fields=["code"], name="one_catalogue_entry_a_code")]


class CatalogueGroup(models.Model):
    members = models.JSONField()
    divisor = models.FloatField()

    class Meta:
        ordering = ["pk"]


class ClimateStation(models.Model):
    name = _name()
    town_en = _name()
    climate = models.JSONField()
    doubt = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
