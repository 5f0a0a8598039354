"""Each criterion's highest total under some cautious readings. What they leave unchanged is not searched again."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING

import numpy as np

from dispersion.audit._left_out import hollow_factor
from dispersion.audit.readings import Reading, changed_by
from dispersion.engine.control import Control
from dispersion.result import Plume, Result
from dispersion.scene import Scene
from inventory.document import Document
from inventory.emissions import Emission
from inventory.paths import steps_of
from inventory.shapes import site_shape

if TYPE_CHECKING:
    from dispersion.audit._screening import Screening

# A house on the fence of a plant that is one point.
NEAREST_HOUSE_M = 1.0


class _InHollow(Scene):
    def _plume(self, emissions: list[Emission]) -> Plume:
        plume = super()._plume(emissions)
        return plume.model_copy(update={"xm_m": plume.xm_m * hollow_factor(self.document.climate.relief)})


@dataclass(frozen=True)
class Entered:
    """The plant as it was calculated."""

    scene: Scene
    result: Result

    @cached_property
    def totals(self) -> dict[str, float]:
        return {criterion.code: criterion.worst.total_share for criterion in self.result.criteria}

    def totals_under(self, readings: Sequence[Reading]) -> dict[str, float]:
        """By code, for the criteria that these readings touch. Those that only add a place come unmixed."""
        if readings[0].kind == "binding":
            return self._at_receptors([int(steps_of(reading.place)[1]) for reading in readings])
        if readings[0].kind == "house":
            return self._at_distance(self.scene.document.enterprise.settlement_distance_m or 0.0)
        if readings[0].kind in ("floors", "buildings", "hollow"):
            found = [self._left_out(reading) for reading in readings] if self.totals else []
            return {code: max(total, *(each[code] for each in found)) for code, total in self.totals.items()}
        return self._recalculated(changed_by(readings, self.scene.document))

    def _left_out(self, reading: Reading) -> dict[str, float]:
        if reading.kind == "floors":
            return self._on_floors(int(steps_of(reading.place)[1]))
        if reading.kind == "buildings":
            return self._screening.among_buildings()
        scene = _InHollow(self.scene.document)
        found = zip(scene.criteria, scene.binding_control.assess(scene.plant), strict=True)
        return {code: assessed.worst_binding.total for code, assessed in found}

    @cached_property
    def _screening(self) -> "Screening":
        from dispersion.audit._screening import Screening  # Most projects need no Gaussian model.

        return Screening(self.scene, self.result)

    @cached_property
    def _on_floors(self) -> Callable[[int], dict[str, float]]:
        return cache(self._screening.on_floors)

    def _at_receptors(self, indices: list[int]) -> dict[str, float]:
        return {
            criterion.code: max(
                criterion.worst.total_share,
                *((criterion.receptors[i].beyond_line or criterion.receptors[i]).total_share for i in indices),
            )
            for criterion in self.result.criteria
        }

    def _at_distance(self, distance_m: float) -> dict[str, float]:
        scene = self.scene
        if not scene.criteria:
            return {}
        ring = site_shape(scene.document).buffer(max(distance_m, NEAREST_HOUSE_M))
        control = Control(scene.plant.sources, scene.winds, ring, np.empty((0, 2)), np.empty(0, dtype=bool))
        found = zip(scene.criteria, control.assess(scene.plant), strict=True)
        return {code: max(assessed.on_line.total, self.totals[code]) for code, assessed in found}

    def _recalculated(self, document: Document) -> dict[str, float]:
        scene, before = self._scene_of(document), self._inputs
        changed = [code for code, inputs in _inputs_of(scene).items() if inputs != before.get(code)]
        if not changed:
            return {}
        plant = replace(scene.plant, criteria=[scene.criteria[code] for code in changed])
        found = zip(changed, scene.binding_control.assess(plant), strict=True)
        return {code: assessed.worst_binding.total for code, assessed in found}

    def _scene_of(self, document: Document) -> Scene:
        scene, entered = Scene(document), self.scene
        if self.totals and _plume_inputs(document) == _plume_inputs(entered.document):
            scene.share(entered, "plumes", "sources")
            if _places_and_winds(document) == _places_and_winds(entered.document):
                scene.share(entered, "binding_control")
        return scene

    @cached_property
    def _inputs(self) -> dict[str, object]:
        return _inputs_of(self.scene)


def _plume_inputs(document: Document) -> object:
    return document.sources, document.mode_sets, document.substances, document.climate.stratification


def _places_and_winds(document: Document) -> object:
    return document.site.outline, document.climate.wind_95_m_s, document.fixed_wind


def _inputs_of(scene: Scene) -> dict[str, object]:
    """All that a reading can change of what each criterion's total depends on."""
    if not scene.criteria:
        return {}
    plant = scene.plant
    plumes: list[list[Hashable]] = [[] for _code in scene.substances]
    for plume, peak in zip(scene.dispersed, plant.peak_share.tolist(), strict=True):
        plumes[scene.substances[plume.substance]].append((plume.source, plume.settling, peak))
    for emission in scene.emissions:
        if emission.mode and emission.substance in scene.substances:
            plumes[scene.substances[emission.substance]].append(emission.mode)
    members = [
        (listed, background, background > 0 and plant.in_background)
        for listed, background in zip(plumes, plant.background.tolist(), strict=True)
    ]
    return {
        code: ([members[i] for i in criterion.members], criterion.divisor, _places_and_winds(scene.document))
        for code, criterion in scene.criteria.items()
    }
