"""Origins and units that depend on what was chosen, and so cannot be declared."""

from dataclasses import replace

from inventory.labels import Label
from inventory.methods.working import Working


def show_origin(work: Working, name: str, origin: Label) -> None:
    if work.get(name) is not None:
        work.used[name] = replace(work.used[name], origin=str(origin))


def show_unit(work: Working, name: str, unit: Label) -> None:
    if work.get(name) is not None:
        work.used[name] = replace(work.used[name], unit=str(unit))
