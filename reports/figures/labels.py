"""Places for labels, so that none covers another or a marker. All sizes are in points on the figure."""

from dataclasses import dataclass, field
from math import cos, pi, sin

import numpy as np

from dispersion.engine.arrays import Floats

Box = tuple[float, float, float, float]  # left, bottom, right, top
_TURNS = [pi * eighth / 4 for eighth in (1, 3, 7, 5, 0, 4, 2, 6)] + [pi * odd / 8 for odd in range(1, 16, 2)]


@dataclass
class Room:
    frame: Box
    taken: Floats = field(default_factory=lambda: np.empty((0, 4)))

    def take(self, box: Box) -> None:
        self.taken = np.vstack([self.taken, box])

    def is_free(self, box: Box) -> bool:
        left, bottom, right, top = box
        if left < self.frame[0] or bottom < self.frame[1] or right > self.frame[2] or top > self.frame[3]:
            return False
        others = self.taken.T
        return not ((others[0] < right) & (others[2] > left) & (others[1] < top) & (others[3] > bottom)).any()

    def find(
        self, x: float, y: float, width: float, height: float, gaps: tuple[float, ...]
    ) -> tuple[Box, float] | None:
        """Take the nearest free box beside the point. Returns it with its gap."""
        for gap in gaps:
            for turn in _TURNS:
                east, north = cos(turn), sin(turn)
                side = max(abs(east), abs(north))
                left, bottom = (
                    x + gap * east + (east / side - 1) * width / 2,
                    y + gap * north + (north / side - 1) * height / 2,
                )
                if self.is_free(box := (left, bottom, left + width, bottom + height)):
                    self.take(box)
                    return box, gap
        return None
