"""A document with its results, and its amounts as they are printed.

Each release is rounded once. Every total is a sum of those figures, so the annexes add up as printed.
"""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.result import CriterionResult, Result
from inventory.catalogue import substance_name
from inventory.document import DESCRIPTIVE_PARTS, PICTURES, Document
from inventory.emissions import Emission, emissions_of
from inventory.formatting import round_amount
from inventory.measures.applying import after_measures

# Rounding to three digits adds at most this much to an emission.
LARGEST_ROUNDING = 1.005
MAPPED_FROM = 0.05


@dataclass(frozen=True)
class Amount:
    g_s: Decimal
    t_year: Decimal


def criterion_name(document: Document, code: str) -> str:
    return " + ".join(substance_name(document.substance_by_code[member]) for member in code.split("+"))


def criterion_title(document: Document, code: str) -> str:
    return f"{criterion_name(document, code)} ({code})"


def without_texts(document: Document) -> Document:
    """All that a figure may show. What it is not given cannot change it, so it is kept when only a text changes."""
    parts = {name: getattr(document, name) for name in Document.model_fields if name not in DESCRIPTIVE_PARTS}
    pictures = {name: getattr(document, name) for name in PICTURES}
    files = {
        digest: document.files[digest] for digest in (p.file for p in pictures.values()) if digest in document.files
    }
    return Document(**parts, **pictures, files=files, first_year=0)


@dataclass(frozen=True)
class Study:
    """It takes the project as entered. Its `document` is then the plant that the result describes: after measures."""

    document: Document
    result: Result
    fields: Floats | None = None
    is_stale: bool = False
    # Set only where measures make a difference. A field, so that `replace` carries it along.
    with_measures: Document | None = None

    def __post_init__(self) -> None:
        if self.document.measures:
            object.__setattr__(self, "with_measures", self.document)
            object.__setattr__(self, "document", after_measures(self.document))

    @property
    def entered(self) -> Document:
        return self.with_measures or self.document

    @cached_property
    def emissions(self) -> list[Emission]:
        """The plant's own."""
        return [emission for emission in emissions_of(self.document) if not emission.source.neighbour]

    @cached_property
    def by_substance(self) -> dict[str, list[Emission]]:
        grouped = defaultdict(list)
        for emission in self.emissions:
            grouped[emission.substance].append(emission)
        return dict(sorted(grouped.items()))

    @cached_property
    def by_outlet(self) -> dict[tuple[str, str], list[Emission]]:
        """By source number and substance."""
        grouped = defaultdict(list)
        for emission in self.emissions:
            grouped[emission.source.number, emission.substance].append(emission)
        return dict(grouped)

    @cached_property
    def emitted(self) -> dict[tuple[str, str], Amount]:
        """Annex 5's amounts."""
        return {
            key: Amount(
                round_amount(sum(emission.g_s for emission in emissions)),
                sum((round_amount(emission.t_year) for emission in emissions), Decimal()),
            )
            for key, emissions in self.by_outlet.items()
        }

    @cached_property
    def norms(self) -> dict[tuple[str, str], Amount]:
        """Annex 9's amounts. Where rounding up could carry a criterion over its limit, they are rounded down."""
        criteria = self.result.after_cut or self.result.criteria
        tight = {code for c in criteria if c.worst.total_share * LARGEST_ROUNDING > c.limit for code in c.members}
        amounts = {}
        for norm in self.result.norms:
            key, is_cut = (norm.source, norm.substance), norm.factor < 1
            t_year = round_amount(norm.t_year, down=True) if is_cut else self.emitted[key].t_year
            amounts[key] = Amount(round_amount(norm.g_s, down=is_cut or norm.substance in tight), t_year)
        return amounts

    @cached_property
    def plant_norms(self) -> dict[str, Amount]:
        """Annex 10's amounts."""
        totals: dict[str, Amount] = {}
        for (_source, code), norm in sorted(self.norms.items(), key=lambda item: item[0][1]):
            before = totals.get(code, Amount(Decimal(), Decimal()))
            totals[code] = Amount(before.g_s + norm.g_s, before.t_year + norm.t_year)
        return totals

    @cached_property
    def criteria_at_norms(self) -> list[CriterionResult]:
        """Where the plant is cut. A substance for which no norm is admissible has no such state."""
        refused = self.result.refused_codes
        return [c for c in self.result.after_cut if self.result.cuts and refused.isdisjoint(c.members)]

    @cached_property
    def cut_criteria(self) -> list[CriterionResult]:
        """Those of them that the cut changes."""
        cut = {norm.substance for norm in self.result.cuts}
        return [criterion for criterion in self.criteria_at_norms if not cut.isdisjoint(criterion.members)]

    @cached_property
    def fields_at_norms(self) -> dict[str, Floats]:
        """By their codes."""
        if not self.cut_criteria:
            return {}
        from dispersion.norm_fields import fields_at_norms  # The engine is slow to load, and few pages need it.

        return fields_at_norms(self.document, self.result, [criterion.code for criterion in self.cut_criteria])

    @cached_property
    def for_maps(self) -> "Study":
        return Study(without_texts(self.document), self.result.model_copy(update={"trials": None}))

    def name_of(self, code: str) -> str:
        """A substance's name, or a group's members' names."""
        return criterion_name(self.document, code)

    def title_of(self, code: str) -> str:
        return criterion_title(self.document, code)

    @cached_property
    def mapped(self) -> list[tuple[CriterionResult, Floats]]:
        """The criteria that reach 0.05 of their limit anywhere, with their fields."""
        assert self.fields is not None
        return [
            (criterion, field)
            for criterion, field in zip(self.result.criteria, self.fields, strict=True)
            if max(float(np.max(field)), criterion.worst.total_share) >= MAPPED_FROM * criterion.limit
        ]
