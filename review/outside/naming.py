"""Which substance or summation group a row of annex 8, 9 or 10 speaks of. These annexes print no codes."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from inventory.catalogue import substance_rows
from inventory.document import Substance
from inventory.names import codes_named
from inventory.values import parse_code
from review.outside.sheets import squeezed

# Other programs give a group a code of its own, from 6000.
_CODE = r"(?<![\w.,%-])(?!6\d{3}\b)\d{3,4}(?![\w%]|[.,]\d|-\d)"
_GROUP = re.compile(r"ჯამური\s*ზემოქმედ|ჯგუფ|group|суммаци|групп|\b6\d{3}\b", re.IGNORECASE)


@dataclass(frozen=True)
class Namer:
    substances: Mapping[str, Substance]  # the dossier's own

    def code_of(self, text: str) -> str:
        """A group's is its members joined by +. It is empty where the text names nothing that is known."""
        codes = {parse_code(found) for found in re.findall(_CODE, text)}
        if codes and codes <= self.substances.keys() and (len(codes) > 1 or not _GROUP.search(text)):
            return "+".join(sorted(codes))
        if not _GROUP.search(text) and (code := self._named(text)):
            return code
        members = self._members(text)
        return "+".join(sorted(members)) if len(members) > 1 else ""

    def _members(self, text: str) -> set[str]:
        listed = re.split(r"\+|[;,]\s|\s(?:და|and|и)\s", text.rpartition(":")[2].strip(" ()"))
        members = {self._named(name) for name in listed}
        return set() if "" in members else members

    def _named(self, text: str) -> str:
        for spelling in (text, re.sub(r"\([^()]*\)", "", text), re.sub(r",[^,]*$", "", text)):
            wanted = squeezed(spelling)
            own = {code for code, substance in self.substances.items() if wanted and squeezed(substance.name) == wanted}
            if len(own) == 1:
                return min(own)
        listed = codes_named(text)
        listed = listed & self.substances.keys() or listed or self._fitting(text)
        return min(listed) if len(listed) == 1 else ""

    def _fitting(self, text: str) -> set[str]:
        """The dossier's substances whose full names hold all these words, as “inorganic dust” or “hydrocarbons”."""
        words, rows = _words(text), substance_rows()
        fitting = set()
        for code, substance in self.substances.items():
            listed = (rows[code][key] for key in ("name_ka", "name_en", "name_ru") if code in rows)
            if words and any(words <= _words(name) for name in (substance.name, *listed)):
                fitting.add(code)
        return fitting


def _words(name: str) -> set[str]:
    """Without the endings of the plural."""
    words = re.findall(r"\w+", unicodedata.normalize("NFKC", name).casefold())
    return {re.sub(r"(?<=\w{3})((ებ)?ი|s|ы)$", "", word) for word in words}
