"""The annexes as ZDG read them. Here a reviewer corrects a cell or marks a neighbour's source, and checks again."""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts._late_locks import locks_late
from accounts.access import require_editor
from inventory.importing.tables import letter
from review.models import DossierCheck
from review.outside import services
from review.outside._proof.corrections import LONGEST_TEXT
from review.outside._proof.originals import Excerpt, ReadRow, excerpt_of
from review.outside._proof.suspicion import CONFIRMED, table_name
from review.outside.checking import Checked
from review.views._originals import originals_at, shown_table
from review.views.checks import _check_for
from workspace.common.editing import telling

ROWS_ON_PAGE = 200


@locks_late
def reading(request: HttpRequest, check_id: int) -> HttpResponse:
    check = _check_for(request, check_id)
    checked = services.checked_in(check.checked_file.name)
    if request.method == "POST":
        user, changes = require_editor(request), dict(_changes(request.POST, check, checked))
        with telling(request):
            if changes:
                services._correct_reading(check, user, changes)
            else:
                messages.info(request, _("You changed nothing, so the dossier was not checked again."))
        return redirect("check", check.pk)
    if not (checked and checked.tables):
        return redirect("check", check.pk)
    entered = {found.spot.address: found.entered for found in checked.corrections if found.kind == "cell"}
    context = {"check": check, "longest_text": LONGEST_TEXT}
    if key := request.GET.get("row"):
        if not (excerpt := excerpt_of(checked.tables, key)):
            raise Http404
        context["original"] = originals_at(checked, check.file.name, [[excerpt.row.spot]])[0][0]
        return render(request, "review/reading_row.html", context | {"cells": list(_fields(excerpt, entered))})
    return render(request, "review/reading.html", context | _annex(request, checked, entered))


def _annex(request: HttpRequest, checked: Checked, entered: dict[str, str]) -> dict[str, Any]:
    tables = {str(table.annex): table for table in checked.tables}
    table = tables.get(request.GET.get("annex", "5")) or checked.tables[0]
    page = Paginator(table.rows, ROWS_ON_PAGE).get_page(request.GET.get("page"))
    return {
        "annexes": [
            (other.annex, table_name(other.annex, checked.document.kind != "norms")) for other in tables.values()
        ],
        "annex": table.annex,
        "page": page,
        "table": shown_table(table.model_copy(update={"rows": tuple(page)}), list(entered), entered),
        "has_sources": any(row.is_neighbour is not None for row in page),
    }


def _fields(excerpt: Excerpt, entered: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """Each cell's address, label and text."""
    for cell in shown_table(excerpt.table.model_copy(update={"rows": (excerpt.row,)}), (), entered)["rows"][0][1]:
        column = cell.address.partition(".")[2]
        x = [*map(letter, range(excerpt.table.width))].index(column)
        words = [text for row in excerpt.table.head if (text := _text_over(row, x)) and not text.isdecimal()]
        yield cell.address, f"{column}. {' › '.join(words[-2:])}" if words else column, cell.text


def _text_over(row: ReadRow, x: int) -> str:
    first = next((left for left, (_rows, columns) in row.merged.items() if left <= x < left + columns), x)
    return " ".join("".join(row.cells[first : first + 1]).replace("^", "").split())


def _changes(sent: QueryDict, check: DossierCheck, checked: Checked | None) -> Iterator[tuple[str, str | None]]:
    """Answers by their keys. None takes an answer back."""
    if undone := sent.get("undo"):
        yield from ((key, None) for key in check.answers if undone in (key, "all"))
        return
    if not checked:
        return
    confirmed = sent.getlist("confirmed")
    yield from (
        (found.key, CONFIRMED) for found in checked.suspicions if found.kind != "cell" and found.key in confirmed
    )
    # A field says what its page showed, so that an older page does not undo what someone else has corrected since.
    posted_rows = {name.partition(":")[2].partition(".")[0] for name in sent if name.startswith("seen:")}
    for table in checked.tables:
        for row in (row for row in table.rows if row.spot.key in posted_rows):
            yield from _changed_cells(sent, row, table.width)
            yield from _changed_owner(sent, row, checked)


def _changed_cells(sent: QueryDict, row: ReadRow, width: int) -> Iterator[tuple[str, str | None]]:
    for x in range(width):
        address = f"{row.spot.key}.{letter(x)}"
        seen, typed = (_tidied(sent.get(f"{name}:{address}", "")) for name in ("seen", "cell"))
        if f"cell:{address}" in sent and typed != seen:
            yield address, None if typed == _tidied("".join(row.cells[x : x + 1])) else typed


def _changed_owner(sent: QueryDict, row: ReadRow, checked: Checked) -> Iterator[tuple[str, str | None]]:
    key = row.spot.key
    owner = "neighbour" if f"neighbour:{key}" in sent else "own"
    if row.is_neighbour is not None and sent.get(f"seen:{key}", owner) != owner:
        is_marked = any(found.spot.address == key and found.kind != owner for found in checked.corrections)
        yield key, None if is_marked else owner


def _tidied(text: str) -> str:
    return "\n".join(line.strip() for line in text.replace("\0", "").strip().splitlines())[:LONGEST_TEXT]
