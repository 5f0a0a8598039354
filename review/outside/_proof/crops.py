"""A row of a PDF's table as a picture: among the rows around it, and under the table's heading."""

import io
from collections.abc import Sequence
from contextlib import closing
from typing import Any

from PIL import Image, ImageDraw

from inventory.files import _opened_pdf
from inventory.importing._gaps import Box
from review.outside._proof.originals import Excerpt, ReadRow

WIDTH_PX = 1400
HIGHEST_PX = 1400
MARGIN = 0.004  # of the page, so that the table's outer rules are seen
_GAP_PX = 10
_RED = (190, 30, 30)


def crops_of(content: bytes, excerpts: Sequence[Excerpt]) -> list[bytes]:
    """PNG files. Each excerpt's row must have its box."""
    with _opened_pdf(content) as pdf:
        return [_crop(pdf, excerpt) for excerpt in excerpts]


def _crop(pdf: Any, excerpt: Excerpt) -> bytes:
    row, head = excerpt.row, excerpt.table.head
    around = [other for other in excerpt.table.rows if _is_beside(other, row)]
    strips = [_strip(pdf, [other for other in head if _is_beside(other, head[0])], None)] if head else []
    strips.append(_strip(pdf, around, row.box))
    picture = Image.new("RGB", (max(s.width for s in strips), sum(s.height + _GAP_PX for s in strips)), "white")
    top = 0
    for strip in strips:
        picture.paste(strip, (0, top))
        top += strip.height + _GAP_PX
    picture.quantize(32, Image.Quantize.FASTOCTREE).save(written := io.BytesIO(), "PNG")
    return written.getvalue()


def _is_beside(one: ReadRow, other: ReadRow) -> bool:
    return bool(one.box and other.box and (one.spot.page, one.box.turn) == (other.spot.page, other.box.turn))


def _strip(pdf: Any, rows: Sequence[ReadRow], marked: Box | None) -> Image.Image:
    boxes = [row.box for row in rows if row.box]
    left, top = (max(min(box[side] for box in boxes) - MARGIN, 0) for side in (0, 1))
    right, bottom = (min(max(box[side] for box in boxes) + MARGIN, 1) for side in (2, 3))
    with closing(pdf[(rows[0].spot.page or 1) - 1]) as page:
        width, height = page.get_size()[:: -1 if boxes[0].turn % 180 else 1]
        scale = min(WIDTH_PX / ((right - left) * width), HIGHEST_PX / ((bottom - top) * height))
        cut = (left * width, (1 - bottom) * height, (1 - right) * width, top * height)
        strip: Image.Image = page.render(scale=scale, rotation=boxes[0].turn, crop=cut).to_pil().convert("RGB")
    if marked:
        above, below = ((y - top) * height * scale for y in (marked.top, marked.bottom))
        ImageDraw.Draw(strip).rectangle((0, above - 2, strip.width - 1, below + 2), outline=_RED, width=4)
    return strip
