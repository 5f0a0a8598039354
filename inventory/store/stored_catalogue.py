"""The installation's catalogues, which start as the bundled ones."""

from functools import lru_cache

from django.apps.registry import Apps
from django.db import transaction

from inventory.catalogue import bundled_groups, bundled_stations, bundled_substances
from inventory.document import Group, Substance
from inventory.models import CatalogueGroup, CatalogueSubstance, ClimateStation
from inventory.store.storage import columns, read_rows


def catalogue_substances() -> dict[str, Substance]:
    rows = read_rows(CatalogueSubstance.objects.all(), Substance)
    return {row["code"]: _substance(**row) for row in rows}


@lru_cache(maxsize=5000)
def _substance(**row: object) -> Substance:
    """Most pages read the whole catalogue. Its rows seldom change, and checking them takes longer than the query."""
    return Substance.model_validate(row)


def catalogue_groups() -> list[Group]:
    return [Group(**row) for row in read_rows(CatalogueGroup.objects.all(), Group)]


def load_official_list(name: str, content: bytes, origin: str) -> int:
    """Returns how many substances it holds. Projects keep their own copies, so none of them changes."""
    return _store_official_list(_read_official_list(name, content, origin))


def _read_official_list(name: str, content: bytes, origin: str) -> list[Substance]:
    from inventory.importing.substances import read_limits

    return read_limits(name, content, catalogue_substances(), origin)


@transaction.atomic
def _store_official_list(listed: list[Substance]) -> int:
    CatalogueSubstance.objects.filter(code__in=[substance.code for substance in listed]).delete()
    CatalogueSubstance.objects.bulk_create(CatalogueSubstance(**columns(CatalogueSubstance, s)) for s in listed)
    return len(listed)


def fill_empty_catalogues(apps: Apps | None = None, **_details: object) -> None:
    """Runs after `migrate` and `flush`. `apps` describes the tables as they are, which may be none at all."""
    if apps is not None and not apps.all_models["inventory"]:
        return
    with transaction.atomic():
        if not CatalogueSubstance.objects.exists():
            substances = (columns(CatalogueSubstance, substance) for substance in bundled_substances().values())
            CatalogueSubstance.objects.bulk_create(CatalogueSubstance(**values) for values in substances)
            groups = (columns(CatalogueGroup, group) for group in bundled_groups())
            CatalogueGroup.objects.bulk_create(CatalogueGroup(**values) for values in groups)
        if not ClimateStation.objects.exists():
            ClimateStation.objects.bulk_create(
                ClimateStation(name=climate.station, town_en=town, doubt=doubt, climate=climate.model_dump(mode="json"))
                for climate, town, doubt in bundled_stations()
            )
