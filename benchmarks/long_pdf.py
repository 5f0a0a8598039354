"""Checking a dossier of 200 pages, of which 20 are annexes, beside checking those 20 alone."""

import io
import random
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from pypdf import PdfReader, PdfWriter

from benchmarks.measuring import ratio
from dispersion.audit.readings import Catalogue
from inventory.catalogue import bundled_substances
from review.outside.checking import check_dossier
from review.outside.rebuilding import read_dossier
from tests.outside_dossiers import LIMITS, as_html, as_pdf, typed, typeset, unchecked_tables

Done = TypeVar("Done")

SOURCES = 215
# Rows as high as Word makes them. Denser annexes take longer to read, which would lower the ratio.
ROWS = "<style>td { height: 24pt }</style>"
PAGES, ANNEX_PAGES = 200, 20
# Model-written, with the words that the annexes' headings have too.
PROSE = (
    "გაფრქვევის წყაროდან ატმოსფერულ ჰაერში მავნე ნივთიერებათა რაოდენობა, გ/წმ და ტ/წელი, გაანგარიშებულია მეთოდიკით. "
    "მასალის გადმოყრის სიმაღლე და ქარის სიჩქარე მოცემულია ცხრილში, ხოლო კონცენტრაცია შედარებულია ზდკ-სთან. "
)
RESULTS = ["№", "კოორდ X (მ)", "კოორდ Y (მ)", "სიმაღლე (მ)", "კონცენტრაცია (ზდკ-ს წილი)", "ქარის მიმართ.", "ფონი"]
AMOUNTS = ["კოდი", "დასახელება", "მაქსიმალური ერთჯერადი ემისია, გ/წმ", "წლიური ემისია, ტ/წელ"]


def other_page(number: int) -> str:
    """In turn: text, a calculation with its tables, and a program's printout."""
    dice = random.Random(number)
    if number % 3 == 0:
        return f"<p>{PROSE * 4}</p>" * 5
    if number % 3 == 1:
        rows = [[code, name, typed(dice.random()), typed(dice.random())] for code, (name, *_) in LIMITS.items()]
        return as_html({number: [AMOUNTS, *rows]}, PROSE * 4) * 2
    return as_html({number: [RESULTS, *([typed(dice.uniform(0, 400)) for _x in RESULTS] for _y in range(30))]})


def joined(*pages: object) -> bytes:
    writer = PdfWriter()
    for page in pages:
        writer.add_page(page)  # type: ignore[arg-type]
    writer.write(content := io.BytesIO())
    return content.getvalue()


def timed(work: Callable[[bytes], Done], pdf: bytes) -> tuple[float, Done]:
    start = time.process_time()
    done = work(pdf)
    return time.process_time() - start, done


def dossiers() -> tuple[bytes, bytes]:
    page = 'size: A4 landscape; @top-center { content: "შპს „გამოგონილი“ — ზდგ ნორმების პროექტი"; font: 8pt F }'
    page += " @bottom-center { content: none }"
    tables = unchecked_tables(count=SOURCES)
    parts = [{n: tables[n] for n in numbers} for numbers in ((1, 2, 3), (5,), (8, 10))]
    first, second, third = (PdfReader(io.BytesIO(typeset(ROWS + as_html(part), page))).pages for part in parts)
    count = len(first) + len(second) + len(third)
    html = "".join(f"<div style='break-after: page'>{other_page(n)}</div>" for n in range(PAGES - count))
    others = PdfReader(io.BytesIO(typeset(html, page))).pages
    short = joined(*first, *second, *third)
    long = joined(*others[:5], *first, *others[5:80], *second, *others[80:90], *third, *others[90:])
    return long, short


def run() -> None:
    long, short = dossiers()
    assert [len(PdfReader(io.BytesIO(pdf)).pages) for pdf in (long, short)] == [PAGES, ANNEX_PAGES]
    read = partial(read_dossier, catalogue=bundled_substances(), answers={})
    check = partial(check_dossier, catalogue=Catalogue(), answers={})
    check(as_pdf(unchecked_tables()))  # It loads the libraries and the compiled engine.
    (long_s, of_long), (short_s, of_short) = timed(check, long), timed(check, short)
    assert of_long.result
    assert of_long.document == of_short.document
    assert [claim.computed for claim in of_long.claims] == [claim.computed for claim in of_short.claims]
    ratio("checking 200 pages / their 20 pages of annexes", long_s, short_s)
    ratio("the reading alone", timed(read, long)[0], timed(read, short)[0])
