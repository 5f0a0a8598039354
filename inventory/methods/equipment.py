"""Finding a method by what the equipment is."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django.utils.translation import override

from inventory.labels import Label
from inventory.methods.declaration import ACTIVITIES, Choice, Method
from inventory.methods.registry import METHODS

# The choices whose options are kinds of equipment.
NAMING_CHOICES = ("operation", "plant", "appliance", "machine", "process")
_POND = _("settling tank, aeration tank, pond, oil trap, sludge bed")
_ROAD = _("trucks, lorries, cars, traffic")
_BARE_GROUND = _("spoil heap, dump, bare ground")
EXAMPLES: dict[str, Label] = {
    "factor": _("cement silo, concrete mixer, mill, kiln, furnace, or anything else whose factor you can cite"),
    "stack-measurement": _("any stack or vent with a laboratory's report"),
    "wastewater-transect": _POND,
    "wastewater-surface": _POND,
    "unpaved-road-npi": _ROAD,
    "unpaved-road-ap42": _ROAD,
    "paved-road": _ROAD,
    "haul-trucks": _ROAD,
    "material-drop": _("conveyor, stacker, loader, tipping"),
    "wind-erosion": _BARE_GROUND,
    "wind-erosion-default": _BARE_GROUND,
    "stone-processing": _("crusher, screen, conveyor"),
    "gas-boiler": _("boiler house, heater, burner"),
    "bulk-handling": _("hopper, bunker, conveyor, unloading or loading of sand, gravel or cement"),
    "bulk-storage": _("stockpile, yard, store of sand, gravel or coal"),
    "tank-depot": _("petrol, diesel, fuel oil, reservoir"),
    "painting": _("spray booth, varnish, solvent"),
    "vent": _("cement silo, concrete mixer, cement or flour mill, aspiration"),
    "livestock": _("chickens, poultry house, piggery, cowshed"),
    "drinks": _("wine cellar, brandy, chacha, beer"),
    "landfill": _("rubbish dump, municipal waste, methane"),
}
# By the first word of an appliance's key.
APPLIANCE_EXAMPLES: dict[str, Label] = {
    "gas": _("boiler house, heater, burner"),
    "oil": _("boiler house on mazut or diesel"),
    "coal": _("boiler house, heater, burner"),
    "wood": _("boiler house, heater, burner"),
}
_GENERATOR = _("generator, standby power")


@dataclass(frozen=True)
class Equipment:
    method: Method
    title: Label
    detail: Label
    preset: str = ""  # like "operation=screening"

    @property
    def words(self) -> str:
        """In every language, for the search."""
        texts = []
        for language in ("ka", "en"):
            with override(language):
                texts += [str(self.title), str(self.detail)]
        return " ".join(texts)


def equipment_by_activity() -> list[tuple[Label, list[Equipment]]]:
    return [
        (title, [one for method in METHODS.values() if method.activity == key for one in _equipment_of(method)])
        for key, title in ACTIVITIES.items()
    ]


def _equipment_of(method: Method) -> Iterator[Equipment]:
    yield Equipment(method, method.title, EXAMPLES.get(method.name, ""))
    if method.name == "stone-processing":
        yield Equipment(method, _("Belt conveyor, each transfer point"), method.title, "operation=transfer-dry")
    for declared in method.inputs:
        if isinstance(declared, Choice) and declared.name in NAMING_CHOICES:
            for value, title in declared.options.items():
                detail = _appliance_examples(value) if declared.name == "appliance" else method.title
                yield Equipment(method, title, detail, f"{declared.name}={value}")


def _appliance_examples(key: str) -> Label:
    return _GENERATOR if key.endswith("engine") else APPLIANCE_EXAMPLES[key.partition("-")[0]]
