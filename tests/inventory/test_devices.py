import pytest

from inventory.catalogue import bundled_substances
from inventory.devices import kinds_of
from inventory.document import Substance
from inventory.names import codes_named, other_code_named
from inventory.phases import is_gas, is_particle


@pytest.mark.parametrize(
    ("names", "kinds"),
    [
        (["Cyclone", "ციკლონი ЦН-15", "Батарейный циклон", "ЦН-15, 2 шт", "ᲪᲘᲙᲚᲝᲜᲘ", "Multicyclone"], {"cyclone"}),
        (["Baghouse", "სახელოებიანი ფილტრი", "Электрофильтр", "ESP"], {"filter"}),
        (["Venturi scrubber", "Wet cyclone", "სველი მტვერდამჭერი", "Мокрый циклон"], {"scrubber"}),
        (["Carbon filter", "ნახშირის ფილტრი", "Угольный фильтр", "Biofilter", "SCR"], {"gas cleaner"}),
        (["Cyclone + bag filter", "ციკლონი და ფილტრი", "циклон, рукавный фильтр"], {"cyclone", "filter"}),
        (["Cyclone and XK-7"], {"cyclone", "unknown"}),
        (["", "XK-7"], {"unknown"}),
    ],
)
def test_devices_are_known_in_three_languages(names, kinds):
    assert {name: kinds_of(name) for name in names} == dict.fromkeys(names, kinds)


def test_particles_are_told_from_gases_whether_or_not_they_are_coarse():
    listed = bundled_substances()
    particles, gases = ["0008", "0143", "0328", "0703", "2904", "2908"], ["0183", "0301", "0337", "2754"]
    assert [code for code in [*particles, *gases, "0322"] if is_particle(listed[code])] == particles
    assert [code for code in [*particles, *gases, "0322"] if is_gas(listed[code])] == gases


def test_an_unlisted_substance_goes_by_its_name_its_class_or_its_coarseness():
    assert is_gas(Substance(code="9001", name="Диоксид азота"))
    assert is_particle(Substance(code="2999"))
    assert is_particle(Substance(code="9002", coarse_dust=True))
    assert not is_gas(Substance(code="9003"))
    assert not is_particle(Substance(code="9003"))


@pytest.mark.parametrize("name", ["აზოტის დიოქსიდი, NO2", "NITROGEN DIOXIDE (NO₂)", "NO₂", "азота  диоксид"])
def test_a_name_is_known_as_people_write_it(name):
    assert codes_named(name) == {"0301"}


def test_no_listed_substance_bears_the_name_of_another():
    assert [code for code, substance in bundled_substances().items() if other_code_named(substance)] == []
