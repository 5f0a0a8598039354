"""The files that a document carries: pictures, PDF attachments and weather."""

import binascii
import hashlib
import io
import logging
import threading
from base64 import b64decode, b64encode
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, Literal, NamedTuple

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from inventory.document import Document
from inventory.findings import BadInput, error, refusal
from inventory.text_files import LARGEST_PROJECT_BYTES, require_size

Kind = Literal["picture", "attachment", "weather"]

LARGEST_FILES_BYTES = 60 * 2**20
MOST_PIXELS = 80_000_000
MOST_ATTACHED_PAGES = 100
EMBEDDED_NAME = "project.json"
# Pillow's own guard only warns at first; `open_picture` refuses sooner.
Image.MAX_IMAGE_PIXELS = None
logging.getLogger("pypdf").setLevel(logging.CRITICAL)
_pdfium = threading.Lock()  # The library must not be entered by two threads.


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def encoded(content: bytes) -> str:
    return b64encode(content).decode()


def content_of(document: Document, digest: str) -> bytes:
    return b64decode(document.files[digest])


def references(document: Document) -> list[tuple[str, str, Kind]]:
    """Each file that the document names, as its place, its digest and its kind."""
    text = document.dossier
    named: list[tuple[str, str, Kind]] = [
        ("plan.file", document.plan.file, "picture"),
        ("situation.file", document.situation.file, "picture"),
        ("dossier.logo", text.logo, "picture"),
        ("gaussian.series.file", document.gaussian.series.file, "weather"),
    ]
    named += [(f"dossier.pictures[{i}].file", item.file, "picture") for i, item in enumerate(text.pictures)]
    named += [(f"dossier.attachments[{i}].file", item.file, "attachment") for i, item in enumerate(text.attachments)]
    return [reference for reference in named if reference[1]]


def verified(document: Document) -> Document:
    """A document from outside, once each file that it names is there and of its kind."""
    named = references(document)
    for (digest, kind), place in {(digest, kind): place for place, digest, kind in named}.items():
        try:
            content = b64decode(document.files.get(digest, ""), validate=True)
        except (binascii.Error, ValueError):
            content = b""
        if digest_of(content) != digest:
            raise refusal("missing_file", _("The file named here is missing or damaged."), place)
        try:
            require_kind(content, kind)
        except BadInput as problem:
            raise BadInput([error(found.code, place, found.message) for found in problem.findings]) from None
    return document.changed(files={digest: document.files[digest] for _place, digest, _kind in named})


def require_kind(content: bytes, kind: Kind) -> None:
    require_size(content)
    if kind == "attachment" and content.startswith(b"%PDF"):
        page_count(content)
    elif kind != "weather":
        open_picture(content, 100)


def open_picture(
    content: bytes, longest_side: int | None = None, formats: Sequence[str] = ("PNG", "JPEG")
) -> Image.Image:
    """Upright, on white, and no larger than asked."""
    try:
        picture: Image.Image = Image.open(io.BytesIO(content), formats=list(formats))
        if picture.width * picture.height > MOST_PIXELS:
            message = _(
                "The picture has more than %(count)s million pixels, which is the limit. Use a smaller picture."
            )
            raise refusal("picture_too_large", message, count=MOST_PIXELS // 10**6)
        if picture.mode.startswith("I"):
            picture = picture.point(lambda value: value / 256).convert("L")
        if picture.mode in ("1", "P"):
            picture = picture.convert("RGBA" if picture.mode == "P" else "L")
        picture.thumbnail((longest_side or picture.width, longest_side or picture.height))
        picture = ImageOps.exif_transpose(picture).convert("RGBA")
    except (OSError, ValueError, SyntaxError):
        raise refusal("not_a_picture", _("This is not a complete PNG or JPEG picture.")) from None
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")


def picture_size(content: bytes) -> tuple[int, int]:
    """In pixels, upright."""
    picture = Image.open(io.BytesIO(content))
    is_turned = picture.getexif().get(0x0112, 1) in (5, 6, 7, 8)
    return (picture.height, picture.width) if is_turned else picture.size


def as_jpeg(picture: Image.Image) -> bytes:
    content = io.BytesIO()
    picture.save(content, "JPEG", quality=88, subsampling=0)
    return content.getvalue()


@contextmanager
def _opened_pdf(content: bytes) -> Iterator[Any]:
    import pypdfium2

    try:
        with _pdfium, closing(pypdfium2.PdfDocument(content)) as pdf:
            yield pdf
    except pypdfium2.PdfiumError:
        raise refusal("not_a_pdf", _("This PDF is damaged, or locked by a password.")) from None


def page_count(content: bytes) -> int:
    """Of an attachment."""
    if not content.startswith(b"%PDF"):
        return 1
    with _opened_pdf(content) as pdf:
        if len(pdf) > MOST_ATTACHED_PAGES:
            raise refusal(
                "too_many",
                _("The PDF has more than %(count)s pages, which is the limit. Use a shorter PDF."),
                count=MOST_ATTACHED_PAGES,
            )
        return len([pdf.get_page_size(page) for page in range(len(pdf))])


def page_picture(content: bytes, page: int, longest_side: int) -> Image.Image:
    """An attachment's page as a picture, since a stranger's fonts and scripts would spoil an archival PDF."""
    if not content.startswith(b"%PDF"):
        return open_picture(content, longest_side)
    with _opened_pdf(content) as pdf:
        picture: Image.Image = pdf[page].render(scale=longest_side / max(pdf.get_page_size(page))).to_pil()
        return picture.convert("RGB")


class _Glance(NamedTuple):
    """What a page holds. It is quick to find, where reading the page is not."""

    text: str
    segments: int  # of drawn lines
    has_pictures: bool


def page_weights(content: bytes, most_pages: int) -> list[tuple[int, int]]:
    """How many letters and how many drawn segments each page has."""
    return [(len(glance.text), glance.segments) for glance in _glances(content, most_pages)]


def _glances(content: bytes, most_pages: int) -> list[_Glance]:
    from pypdfium2 import raw

    with _opened_pdf(content) as pdf:
        if len(pdf) > most_pages:
            message = _("The file has too many %(things)s: the limit is %(most)s.")
            raise refusal("too_many", message, things=_("pages"), most=most_pages)
        glances = []
        for page in pdf:
            with closing(page), closing(page.get_textpage()) as text:
                drawn = list(_objects_on(page))
                paths = (found for kind, found in drawn if kind == raw.FPDF_PAGEOBJ_PATH)
                has_pictures = any(kind == raw.FPDF_PAGEOBJ_IMAGE for kind, _found in drawn)
                glances.append(
                    _Glance(text.get_text_range(), sum(map(raw.FPDFPath_CountSegments, paths)), has_pictures)
                )
        return glances


def _objects_on(page: Any) -> Iterator[tuple[int, Any]]:
    """Each with its kind, also within forms. The library's own `get_objects` takes several times as long."""
    from pypdfium2 import raw

    waiting = [raw.FPDFPage_GetObject(page.raw, i) for i in range(raw.FPDFPage_CountObjects(page.raw))]
    for found in waiting:
        if (kind := raw.FPDFPageObj_GetType(found)) == raw.FPDF_PAGEOBJ_FORM:
            waiting += (raw.FPDFFormObj_GetObject(found, i) for i in range(raw.FPDFFormObj_CountObjects(found)))
        yield kind, found


def project_in_pdf(content: bytes) -> bytes:
    """The project file that a dossier carries."""
    from pypdf import PdfReader

    require_size(content, 2 * LARGEST_PROJECT_BYTES)
    try:
        return PdfReader(io.BytesIO(content)).attachments[EMBEDDED_NAME][0]
    except Exception:  # A damaged PDF can raise almost anything.
        raise refusal(
            "no_project_in_pdf", _("This PDF does not contain a project. Only a dossier made by ZDG contains one.")
        ) from None
