"""One PDF out of a proof's files, the figures, and a large dossier's page numbers and bookmarks."""

import io
from collections.abc import Iterable, Mapping
from hashlib import sha256
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, IndirectObject, NameObject

from reports.pdf.proofs import Proof, Spot

PT_IN_PX = 72 / 96


class Binding:
    def __init__(self, proof: Proof) -> None:
        first, *others = proof.files
        self._anchors = proof.anchors
        self._writer = PdfWriter(clone_from=io.BytesIO(first), keep_initial_header=True)
        for file in others:
            for page in PdfReader(io.BytesIO(file)).pages:
                self._writer.add_page(page)
        self._pages = list(self._writer.pages)
        self._pictures: dict[bytes, IndirectObject] = {}

    def place_figures(self, figures: Mapping[str, bytes]) -> None:
        """Each is a PDF of one page, and goes into the gap with its anchor."""
        for anchor, content in figures.items():
            drawn, gap = PdfReader(io.BytesIO(content)).pages[0], self._anchors[anchor]
            self._share_pictures(drawn)
            page = self._pages[gap.page]
            self._lay_over(page, drawn, f"/Figure-{anchor}", _fitting(drawn, gap, page))

    def number_pages(self, numbers: bytes) -> None:
        """`numbers` has the last pages once more, empty but for their numbers."""
        sheets = list(PdfReader(io.BytesIO(numbers)).pages)
        for index, sheet in enumerate(sheets, start=len(self._pages) - len(sheets)):
            self._lay_over(self._pages[index], sheet, f"/Number-{index}", "1 0 0 1 0 0")

    def set_bookmarks(self, contents: Iterable[tuple[str, int, str]]) -> None:
        self._writer.root_object.pop("/Outlines", None)
        latest: dict[int, Any] = {}
        for anchor, level, title in contents:
            page, parent = self._anchors[anchor].page, latest.get(level - 1)
            latest[level] = self._writer.add_outline_item(title=title, page_number=page, parent=parent)

    def finished(self) -> bytes:
        self._writer.write(content := io.BytesIO())
        return content.getvalue()

    def _share_pictures(self, drawn: PageObject) -> None:
        """The plan under the maps is stored once."""
        objects = _x_objects(drawn)
        for name in list(objects):
            if (found := objects[name])["/Subtype"] == "/Image":
                digest = sha256(found.get_data() + repr(found["/ColorSpace"]).encode()).digest()
                if digest not in self._pictures:
                    self._pictures[digest] = found.clone(self._writer).indirect_reference
                objects[name] = self._pictures[digest]

    def _lay_over(self, page: PageObject, drawn: PageObject, name: str, matrix: str) -> None:
        source: Any = drawn
        form = source["/Contents"].clone(self._writer)
        form[NameObject("/Type")], form[NameObject("/Subtype")] = NameObject("/XObject"), NameObject("/Form")
        form[NameObject("/BBox")] = drawn.mediabox
        form[NameObject("/Resources")] = source.raw_get("/Resources").clone(self._writer)
        _x_objects(page)[NameObject(name)] = form.indirect_reference
        own = page.raw_get("/Contents")
        streams = [self._stream("q\n"), *(own if isinstance(own, ArrayObject) else [own])]
        page[NameObject("/Contents")] = ArrayObject([*streams, self._stream(f"\nQ\nq\n{matrix} cm\n{name} Do\nQ\n")])

    def _stream(self, operators: str) -> IndirectObject:
        stream = DecodedStreamObject()
        stream.set_data(operators.encode())
        return self._writer._add_object(stream)  # pypdf has no public name for this.


def _x_objects(page: Any) -> Any:
    return page["/Resources"]["/XObject"]


def _fitting(drawn: PageObject, gap: Spot, page: PageObject) -> str:
    """At its own size, on the gap's foot, where the caption is. One that is too large is reduced."""
    width, height = float(drawn.mediabox.width), float(drawn.mediabox.height)
    room_across, room_up = (gap.right - gap.left) * PT_IN_PX, (gap.bottom - gap.top) * PT_IN_PX
    scale = min(room_across / width, room_up / height, 1.0)
    left = gap.left * PT_IN_PX + (room_across - scale * width) / 2
    bottom = float(page.mediabox.height) - gap.bottom * PT_IN_PX
    return f"{scale:.4f} 0 0 {scale:.4f} {left:.3f} {bottom:.3f}"
