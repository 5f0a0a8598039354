"""Where the annexes disagree in a way that a faulty reading could cause, the reading is suspected first."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

from inventory.importing.headings import AMOUNTS
from review.outside._proof.ledger import MOST_LEADS, Ledger, Posting, adds_up, exceeds
from review.outside._proof.suspicion import Case, Kind, Suspicion
from review.outside.claim import Lead, Spot
from review.outside.sums import Sum, _agree

# A neighbour's sources are looked for among this many at the end of annex 5.
MOST_UNCOUNTED = 30
_MAY_HOLD_TEXT = ("scan", "missing", "picture")


def cases_in(ledger: Ledger) -> Iterator[Case]:
    """Those that name a cause come before those that only see its effect."""
    for rule in (_gaps, _missing_sources, _repeats, _captions, _uncounted, _page_breaks, _lone_sums, _lost_text):
        yield from rule(ledger)


def _suspicion(kind: Kind, annex: int, sources: Sequence[str], spots: Sequence[Spot], **facts: Any) -> Suspicion:
    lead = Lead(sources=tuple(dict.fromkeys(sources)), spots=tuple(dict.fromkeys(spots))[: 2 * MOST_LEADS])
    return Suspicion(kind=kind, annex=annex, lead=lead, **facts)


def _codes(ledger: Ledger) -> list[str]:
    return list(dict.fromkeys(code for code, _quantity in ledger.totals))


def _pages(ledger: Ledger, annex: int) -> set[int]:
    return {page for posting in ledger.postings.get(annex, ()) if (page := posting.spot.page)}


def _is_short(ledger: Ledger, code: str, quantity: str) -> bool:
    """Whether every total is more than annex 5's sum. If annex 9 runs over pages, it may lack the same rows."""
    is_9_whole = quantity == "g_s" or len(_pages(ledger, 9)) < 2  # The tonnes will show it, if it is not.
    found = ledger.witnesses(code, quantity, (7, 9, 10) if is_9_whole else (7, 10))
    return bool(found) and all(exceeds(total, ledger.totals[code, quantity][5]) for total in found.values())


def _gaps(ledger: Ledger) -> Iterator[Case]:
    """Pages and rows that the reader knows it has not read. Totals that agree show that they hid nothing."""
    spots: dict[tuple[int, Any], list[Spot]] = defaultdict(list)
    for omission in ledger.dossier._account:
        if omission.may_hide_rows and omission.annex in (4, 5, 6, 9):
            spots[omission.annex, omission.reason].append(omission.spot)
    is_unproved = any(
        any(_is_short(ledger, code, quantity) for quantity in AMOUNTS) or not ledger.witnesses(code, "t_year")
        for code in _codes(ledger)
    )
    for (annex, reason), own in spots.items():
        suspicion = _suspicion("gap", annex, (), own, reason=reason)
        if annex != 5:  # Rows after a gap may fall to the wrong unit or substance, so a sum may also be too high.
            yield Case(suspicion, (annex,), (annex,))
        elif is_unproved:
            yield Case(suspicion, (5,), shares=None, is_always_told=True)


def _missing_sources(ledger: Ledger) -> Iterator[Case]:
    """A source, or one substance of it, is in one annex and not in another."""
    rows: dict[tuple[str, str], dict[int, Posting]] = defaultdict(dict)
    for annex, postings in ledger.postings.items():
        for posting in postings:
            rows[posting.source, posting.code].setdefault(annex, posting)
    sources = {annex: {posting.source for posting in postings} for annex, postings in ledger.postings.items()}
    groups: dict[tuple[int, tuple[int, ...], bool], list[Posting]] = defaultdict(list)
    for (source, code), found in rows.items():
        if any(term.value for posting in found.values() for term in posting.emitted.values()):
            for annex in ledger.postings.keys() - found.keys():
                if not _is_named_otherwise(ledger, code, annex, found):
                    groups[annex, tuple(found), source not in sources[annex]].append(found[min(found)])
    for (annex, others, is_whole), postings in sorted(groups.items(), key=lambda group: group[0][0] != 5):
        codes = sorted({posting.code for posting in postings})
        first = {posting.source: posting.spot for posting in reversed(postings)}
        names = [posting.source for posting in postings]
        facts = {"others": others, "codes": () if is_whole else tuple(codes)}
        suspicion = _suspicion("source", annex, names, [first[name] for name in names], **facts)
        # With a norm of its own and a second annex to list it, it is no neighbour's and no misplaced row.
        surplus = () if 9 in others and len(others) > 1 else others
        shares = _shaken(ledger, annex, surplus, codes)
        is_asked = any(annex in cell.short and cell.codes is None for cell in ledger.dossier._unread)
        is_told = (is_whole or annex == 5) and not is_asked
        yield Case(suspicion, (annex,), surplus, codes, shares=shares, is_always_told=is_told)
        if 9 in (annex, *surplus) and len(_pages(ledger, 9)) > 1:
            yield Case(suspicion, (9,), (9,))  # After a lost page, its rows fall to the substance above.


def _shaken(ledger: Ledger, short: int, surplus: Sequence[int], codes: Sequence[str]) -> Sequence[str] | None:
    """A source more or less also moves the 500 m line, which is drawn round the sources."""
    return None if 5 in (short, *surplus) and not all(map(ledger.is_vouched_for, codes)) else ()


def _is_named_otherwise(ledger: Ledger, code: str, annex: int, listing: Sequence[int] | dict[int, Any]) -> bool:
    """Annex 9 may join several sources in one row. Its sums are then still those of annex 5."""
    return (annex == 9 or list(listing) == [9]) and ledger.is_vouched_for(code, (9,))


def _repeats(ledger: Ledger) -> Iterator[Case]:
    for annex, postings in ledger.postings.items():
        first: dict[tuple[object, ...], Posting] = {}
        pairs = [(first.setdefault((p.source, p.code, p.unit), p), p) for p in postings]
        if twice := [p for pair in pairs if pair[0].spot.page != pair[1].spot.page for p in pair]:
            suspicion = _suspicion("twice", annex, [p.source for p in twice], [p.spot for p in twice[:2]])
            shares = _shaken(ledger, 0, (annex,), [p.code for p in twice])
            yield Case(suspicion, (annex,), (annex,), shares=shares)
    for annex, entries in ((7, ledger.dossier.balance), (10, ledger.dossier.plant_norms)):
        for code in dict.fromkeys(entry.code for entry in entries if entry.code):
            rows = [entry for entry in entries if entry.code == code]
            if any(row.figures != rows[0].figures for row in rows):  # Each may be a part of the total.
                suspicion = _suspicion("twice", annex, (), [row.spot for row in rows], codes=(code,))
                yield Case(suspicion, (), (4, 5, 6, 9), (code,))


def _captions(ledger: Ledger) -> Iterator[Case]:
    """Without annex 9, nothing but a caption said that they are a neighbour's."""
    theirs = [source for source in ledger.dossier._sources if source.is_neighbour and not source.is_marked]
    if theirs and 9 not in ledger.postings:
        numbers, document = [source.number for source in theirs], ledger.dossier.document
        codes = {r.substance for source, _unit, r in document.releases() if source.neighbour}
        if any(_is_short(ledger, code, "t_year") for code in codes):
            yield Case(_suspicion("caption", 5, numbers, [theirs[0].spot]), (4, 5, 6), (), codes)


def _uncounted(ledger: Ledger) -> Iterator[Case]:
    """Annex 5 may end with a neighbour's sources under words that ZDG does not know, or under none."""
    postings = ledger.postings[5]
    sources = list(dict.fromkeys(posting.source for posting in postings))
    for count in range(1, min(len(sources), MOST_UNCOUNTED)) if 9 not in ledger.postings else ():
        last = [posting for posting in postings if posting.source in sources[-count:]]
        codes = {posting.code for posting in last}
        if any(map(ledger.is_vouched_for, codes)) and count == 1:
            return
        rest = [posting for posting in postings if posting.code in codes and posting.source not in sources[-count:]]
        pairs = [
            (sums.get(code, Sum()), total)
            for quantity, sums in ((quantity, ledger.sums_of(rest, quantity)) for quantity in AMOUNTS)
            for code in codes
            for total in ledger.witnesses(code, quantity).values()
        ]
        if pairs and all(_agree(*pair) for pair in pairs):
            yield Case(_suspicion("uncounted", 5, sources[-count:], [last[0].spot]), (), (4, 5, 6), codes, shares=codes)
            return


def _page_breaks(ledger: Ledger) -> Iterator[Case]:
    """A page that was dropped from a PDF without page numbers leaves no trace but sums that are too low."""
    codes = _codes(ledger)
    # A row that is missing takes away both g/s and t/year. One changed cell changes only one of them.
    short = [
        code
        for code in codes
        if _is_short(ledger, code, "t_year")
        and all(exceeds(norm, ledger.totals[code, "g_s"][5]) for norm in ledger.witnesses(code, "g_s", (10,)).values())
    ]
    has_totals = any(ledger.witnesses(code, "t_year", (7, 10)) for code in codes) or 9 in ledger.postings
    spots = _open_ends(ledger, len(short) > 1)
    if spots and (short or not has_totals):
        has_gap = any(omission.annex == 5 and omission.may_hide_rows for omission in ledger.dossier._account)
        is_told = bool(short) and not has_gap  # A gap has its own question, which names the page.
        yield Case(_suspicion("page break", 5, (), spots), (4, 5, 6, 9), shares=None, is_always_told=is_told)


def _open_ends(ledger: Ledger, is_any_break: bool) -> list[Spot]:
    """The rows of annex 5 beside which a page could be missing. Between printed page numbers, the reader sees that."""
    postings = [posting for posting in ledger.postings[5] if posting.spot.page]
    if not postings:
        return []
    # Each with the page that begins after the break.
    breaks = [(postings[0].spot, postings[0].spot.page or 0)] if _ordinal(postings[0]) != 1 else []
    for above, below in pairwise(postings):
        if above.spot.page != below.spot.page and (is_any_break or _ordinal(below) - _ordinal(above) not in (0, 1)):
            breaks.append((above.spot, below.spot.page or 0))
    breaks += [(postings[-1].spot, (postings[-1].spot.page or 0) + 1)] * ledger.dossier._ends_its_page
    return [spot for spot, page in breaks if not {page - 1, page} <= ledger.dossier.notes._numbered_pages]


def _ordinal(posting: Posting) -> float:
    number = re.fullmatch(r"\D*(\d{1,6})", posting.source)
    return int(number[1]) if number else float("nan")


def _lone_sums(ledger: Ledger) -> Iterator[Case]:
    """The other annexes agree among themselves, and only the plant that ZDG rebuilt differs."""
    dossier = ledger.dossier
    if dossier.document.kind != "norms":  # An inventory report has only one form of totals.
        return
    for (code, quantity), totals in ledger.totals.items():
        others = ledger.witnesses(code, quantity)
        if not others or any(_agree(totals[5], total) for total in others.values()) or _is_read_twice(ledger, code):
            continue
        if 4 in totals and all(_agree(totals[4], total) for total in others.values()):
            others = {4: totals[4]} | others
        if len(others) > 1 and all(_agree(*pair) for pair in combinations(others.values(), 2)):
            lead = ledger.lead_to(code, quantity, 5, 9) or ledger.lead_to(code, quantity, 5, 4)
            figures = (totals[5].value, others[max(others)].value)
            suspicion = _of_sum(ledger, 5, code, quantity, tuple(others), figures, lead)
            yield Case(suspicion, (5,), (5,), (code,), quantity, (code,) if quantity == "g_s" else ())
    for entry in filter(adds_up, dossier.balance):
        totals = ledger.totals.get((entry.code, "t_year"), {})
        others = {annex: total for annex, total in totals.items() if annex != 4 and _agree(total, totals[7])}
        if 4 in ledger.postings and len(others) > 1 and (5 in others or not _is_read_twice(ledger, entry.code)):
            lead = ledger.lead_to(entry.code, "t_year", 4, 5)
            suspicion = _of_sum(ledger, 4, entry.code, "t_year", tuple(others), (), lead)
            yield Case(suspicion, (4, 6), (4, 6), (entry.code,), "t_year")


def _is_read_twice(ledger: Ledger, code: str) -> bool:
    """Annexes 4 and 5 are read apart. Where they agree against the others, their reading is not the cause."""
    totals = ledger.totals.get((code, "t_year"), {})
    others = ledger.witnesses(code, "t_year").values()
    return 4 in totals and _agree(totals[4], totals[5]) and not any(_agree(totals[4], total) for total in others)


def _of_sum(
    ledger: Ledger,
    annex: int,
    code: str,
    quantity: str,
    others: tuple[int, ...],
    figures: tuple[float, ...],
    lead: Lead | None,
) -> Suspicion:
    """Where no source stands out, it leads to the substance's first rows."""
    rows = [posting.spots[quantity] for posting in ledger.postings[annex] if posting.code == code]
    lead = lead or Lead(spots=tuple(rows[:MOST_LEADS]))
    facts = {"others": tuple(sorted(others)), "codes": (code,), "figures": tuple(float(f"{f:.12g}") for f in figures)}
    return Suspicion.model_validate(facts | {"kind": "sum", "annex": annex, "lead": lead, "quantity": quantity})


def _lost_text(ledger: Ledger) -> Iterator[Case]:
    """A page that was not read may state what would excuse a figure: a reduction, operating modes or a limit."""
    dossier = ledger.dossier
    lost = [found for found in dossier._account if found.reason in _MAY_HOLD_TEXT and found.spot.page]
    if not lost:
        return

    def suspicion(annex: int, code: str) -> Suspicion:
        spots = [found.spot for found in lost if found.reason == lost[0].reason]
        return _suspicion("text", annex, (), spots, reason=lost[0].reason, codes=(code,))

    end = max((entry.spot.page or 0 for entry in dossier.plant_norms), default=0)
    is_inside = any(min(_pages(ledger, 5), default=0) < (found.spot.page or 0) <= end for found in lost)
    for code in _codes(ledger):
        lower = [q for q in AMOUNTS if 10 in (t := ledger.totals.get((code, q), {})) and exceeds(t[5], t[10])]
        totals = ledger.totals.get((code, "t_year"), {})
        is_cut_by_source = 9 in totals and exceeds(totals[5], totals[9])
        may_lack_annex_9 = any(found.annex == 9 for found in lost) or (9 not in totals and is_inside)
        if len(lower) == 2 and (is_cut_by_source or may_lack_annex_9):
            yield Case(suspicion(10, code), (), (5,), (code,))
    listed = {entry.code for entry in dossier.limits}
    if not listed or any(found.annex == 3 for found in lost):
        for code in (code for code in _codes(ledger) if code not in listed):
            yield Case(suspicion(3, code), shares=(code,))
