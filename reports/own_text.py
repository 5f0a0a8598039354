"""The consultant's text as blocks: bold, italic, lists, subheadings, tables and pictures, in Markdown's signs."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from inventory.document import Document
from inventory.files import as_jpeg, content_of, open_picture, page_picture
from reports.blocks import Block, Heading, Paragraph, Picture, Run, Table
from reports.own_tables import texts_and_tables
from reports.signs import with_known_signs

if TYPE_CHECKING:
    from markdown_it.token import Token

# About 200 dots an inch on an A4 page.
LONGEST_SIDE = 2000
KEY_LENGTH = 8


def jpeg_of(document: Document, digest: str, page: int | None = None, longest_side: int = LONGEST_SIDE) -> bytes:
    content = content_of(document, digest)
    return as_jpeg(open_picture(content, longest_side) if page is None else page_picture(content, page, longest_side))


def own_text(document: Document, written: str) -> list[Block]:
    blocks: list[Block] = []
    for part in texts_and_tables(with_known_signs(written)):
        blocks += [part] if isinstance(part, Table) else _prose(document, part)
    return blocks


def _prose(document: Document, written: str) -> list[Block]:
    if not written:
        return []
    from markdown_it import MarkdownIt

    reader = MarkdownIt("zero").enable(["emphasis", "list", "heading", "image", "newline", "escape"])
    # The star in 2*3*4 multiplies.
    tokens = reader.parse(re.sub(r"(?<=[\w)])\*(?=[\w(])", r"\\*", written))
    blocks: list[Block] = []
    item: Token | None = None
    for before, token in zip([None, *tokens], tokens, strict=False):
        if token.type == "list_item_open":
            item = token
        elif token.type == "inline":
            runs = list(_runs(token.children or [], document))
            words = "".join(run.text for run in runs)
            if before and before.type == "heading_open":
                blocks.append(Heading(words, 3))
            elif words.strip():
                number = f"{item.info}{item.markup}" if item and item.info else ""
                blocks.append(Paragraph(words, "item" if item and not number else "body", number, runs))
            item = None
            for child in token.children or ():
                if digest := _picture_of(child, document):
                    blocks.append(Picture(child.content, partial(jpeg_of, document, digest)))
    return blocks


def _picture_of(token: "Token", document: Document) -> str:
    """Only the project's own pictures can be named."""
    named = (
        picture.file for picture in document.dossier.pictures if picture.file[:KEY_LENGTH] == token.attrs.get("src")
    )
    return next(named, "") if token.type == "image" else ""


def _runs(tokens: list["Token"], document: Document) -> Iterator[Run]:
    depth = {"strong": 0, "em": 0}
    for token in tokens:
        if token.tag in depth:
            depth[token.tag] += token.nesting
        elif token.type == "image":
            yield Run("" if _picture_of(token, document) else f"![{token.content}]({token.attrs['src']})")
        else:
            yield Run("\n" if token.type.endswith("break") else token.content, depth["strong"] > 0, depth["em"] > 0)


def own_texts(document: Document) -> dict[str, str]:
    """By their fields' names."""
    return {name: written for name, written in document.dossier if name.endswith("_text")}


def unplaced_pictures(document: Document) -> list[Block]:
    text, written = document.dossier, "".join(own_texts(document).values())
    unplaced = (picture for picture in text.pictures if f"]({picture.file[:KEY_LENGTH]})" not in written)
    return [Picture(picture.name, partial(jpeg_of, document, picture.file)) for picture in unplaced]
