"""A town as the engine takes it: one plant with no background."""

from collections import defaultdict

import numpy as np
import shapely

from dispersion.engine.arrays import Integers
from dispersion.engine.ond86._modes import ALWAYS, Modes
from dispersion.engine.ond86.plant import Criterion, Emitter, Plant, Sources
from review.town._town import Town

# One emitter's Cm over the limit, by criterion and mode.
_Shares = dict[tuple[int, int], float]


def as_one_plant(town: Town) -> tuple[Plant, Integers]:
    """With the member of each plume. Each member's sets of modes stay its own. The town must emit something.

    Without a background a group is a plain sum. So each criterion is given to the engine as one substance, and a stack
    that emits several members of a group is one plume of it.
    """
    weights = _weights(town)
    found: list[tuple[Emitter, int, _Shares]] = []
    set_of, at_once = list[int](), list[int]()
    for index, member in enumerate(town.members):
        shares: dict[int, _Shares] = defaultdict(lambda: defaultdict(float))
        for emitter, code, cm, mode in member.plumes:
            for criterion, weight in weights[code] if cm else ():
                shares[emitter][criterion, mode if mode == ALWAYS else len(set_of) + mode] += cm * weight
        for emitter, its_shares in shares.items():
            wkb, *form = member.emitters[emitter]
            found.append((Emitter(shapely.from_wkb(wkb), *form), index, its_shares))
        set_of += [len(at_once) + each for each in member.set_of_mode]
        at_once += member.at_once
    # The search reads a criterion's emitters one after another, and is a fifth faster where they lie together.
    found.sort(key=lambda each: (each[0].settling, sorted(each[2])))
    plumes = [(i, index, *key) for i, (_emitter, index, its_shares) in enumerate(found) for key in its_shares]
    emitters, members, criteria, modes = np.array(plumes, dtype=np.int64).T.copy()
    plant = Plant(
        sources=Sources([emitter for emitter, _index, _shares in found]),
        emitter=emitters,
        substance=criteria,
        peak_share=np.array([share for _emitter, _index, its_shares in found for share in its_shares.values()]),
        is_neighbour=np.zeros(len(plumes), dtype=bool),
        background=np.zeros(len(town.codes)),
        in_background=False,
        criteria=[Criterion((i,)) for i in range(len(town.codes))],
        modes=Modes(modes, np.array(set_of), np.array(at_once)) if set_of else None,
    )
    return plant, members


def _weights(town: Town) -> dict[str, list[tuple[int, float]]]:
    """For each substance, the criteria that it enters, and the share that 1 mg/m³ of it brings to each."""
    weights = defaultdict(list)
    criteria = [*(((code,), 1.0) for code in town.limits), *((group.members, group.divisor) for group in town.groups)]
    for criterion, (codes, divisor) in enumerate(criteria):
        for code in codes:
            weights[code].append((criterion, 1 / (town.limits[code] * divisor)))
    return weights
