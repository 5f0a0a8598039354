"""One criterion at one receptor as a list of terms: each node of each of its plumes."""

from typing import NamedTuple

import numpy as np

from dispersion.engine.arrays import Floats, Integers, Singles
from dispersion.engine.compiling import loop
from dispersion.engine.lanes import LANES
from dispersion.engine.ond86.plant import Emitters, Mixture

EAST, NORTH, WEIGHT, XM, UM, SETTLING, HEIGHT = range(VALUES := 7)


class Terms(NamedTuple):
    """Part 2m is the plant's share of the criterion's member m, and 2m + 1 its neighbours'."""

    first: Integers  # of each part, and of the one after the last. Terms of no weight fill each up to whole vectors.
    end: Integers  # of each part, without those
    node: Integers
    values: Singles  # [value, term]
    share: Singles  # under the last wind that was tried


@loop
def gather_terms(
    emitters: Emitters, mixture: Mixture, criterion: int, nodes: Floats, start: Integers, terms: Terms
) -> None:
    members, links, values, count = mixture.members, mixture.by_channel, terms.values, 0
    for part in range(2 * (members.start[criterion + 1] - members.start[criterion])):
        channel = 2 * members.target[members.start[criterion] + part // 2] + part % 2
        # An unsigned index saves the test for a negative one.
        for link in range(np.uint64(links.start[channel]), np.uint64(links.start[channel + 1])):
            e = np.uint64(links.target[link])
            node, end = start[e], start[e + np.uint64(1)]
            while node < end:
                at, place = np.uint64(count), nodes[np.uint64(node)]
                values[EAST, at], values[NORTH, at] = place[0], place[1]
                values[WEIGHT, at], terms.node[at] = links.weight[link] * place[2], node
                values[XM, at], values[UM, at] = emitters.xm_m[e], emitters.um_m_s[e]
                values[SETTLING, at], values[HEIGHT, at] = emitters.settling[e], emitters.height_m[e]
                node, count = node + 1, count + 1
        terms.end[part] = count
        while count % LANES:
            values[WEIGHT, count], count = 0.0, count + 1
        terms.first[part + 1] = count
