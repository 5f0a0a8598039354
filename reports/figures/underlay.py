"""The uploaded plan, turned and cut to a map's frame."""

from functools import lru_cache

import numpy as np
from PIL import Image

from inventory.files import open_picture, picture_size

PIXELS_ACROSS = 1250


@lru_cache(maxsize=1)  # Every isoline map of a dossier has the same frame.
def plan_on_ground(
    content: bytes, matrix: tuple[float, ...], ground: tuple[float, float, float, float], mode: str = "L"
) -> Image.Image:
    """`ground` is west, east, south and north. Grey, or with the mode "RGB" in colour."""
    a, b, c, d, e, f = matrix
    west, east, south, north = ground
    step_m, size = (east - west) / PIXELS_ACROSS, picture_size(content)
    pixel_m = max(np.hypot(a, b), np.hypot(c, d))
    picture = open_picture(content, max(round(max(size) * min(pixel_m / step_m, 1)), 2)).convert(mode)
    to_ground = np.array([[step_m, 0, west], [0, -step_m, north], [0, 0, 1]])
    shrunk = np.diag([picture.width / size[0], picture.height / size[1], 1])
    to_pixel = shrunk @ np.linalg.inv(np.array([[a, c, e], [b, d, f], [0, 0, 1]])) @ to_ground
    shape = (PIXELS_ACROSS, round((north - south) / step_m))
    return picture.transform(
        shape, Image.Transform.AFFINE, to_pixel[:2].ravel().tolist(), Image.Resampling.BILINEAR, fillcolor="white"
    )
