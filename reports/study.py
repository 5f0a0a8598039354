"""A document with its results, and its amounts as they are printed.

Each release is rounded once. Every total is a sum of those figures, so the annexes add up as printed.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.result import CriterionResult, Result
from inventory._filing_kinds import as_filed
from inventory._modes import Mode, most_at_once, running_at_most
from inventory.catalogue import substance_name
from inventory.document import DESCRIPTIVE_PARTS, PICTURES, Document
from inventory.emissions import Emission, emissions_of
from inventory.formatting import DASH, amount, round_amount
from inventory.measures.applying import after_measures

# Rounding to three digits adds at most this much to an emission.
LARGEST_ROUNDING = 1.005
MAPPED_FROM = 0.05


@dataclass(frozen=True)
class Amount:
    g_s: Decimal
    t_year: Decimal


def _rate_in_words(amounts: Amount) -> str:
    """Tonnes without a rate are those of salvos, which have no g/s."""
    return DASH if amounts.t_year and not amounts.g_s else amount(amounts.g_s)


def _outlet(emission: Emission) -> tuple[str, str]:
    return emission.source.number, emission.substance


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
    return Document(**parts, **pictures, buildings=document.buildings, files=files, first_year=0)


@dataclass(frozen=True)
class Study:
    """It takes the project as entered. Its `document` is then the plant that the result describes: after measures."""

    document: Document
    result: Result
    fields: Floats | None = None
    is_stale: bool = False
    # Set only where measures or unused parts make a difference. A field, so that `replace` carries it along.
    with_measures: Document | None = None

    def __post_init__(self) -> None:
        if (described := after_measures(as_filed(self.document))) is not self.document:
            object.__setattr__(self, "with_measures", self.document)
            object.__setattr__(self, "document", described)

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
            grouped[_outlet(emission)].append(emission)
        return dict(grouped)

    @cached_property
    def _modes_of_sources(self) -> dict[str, set[Mode | None]]:
        """None stands for the units that always run."""
        modes = defaultdict(set)
        for emission in self.emissions:
            modes[emission.source.number].add(emission.mode)
        return dict(modes)

    @cached_property
    def emitted(self) -> dict[tuple[str, str], Amount]:
        """Annex 5's amounts."""
        return {
            key: Amount(
                round_amount(most_at_once(emissions)),
                sum((round_amount(emission.t_year) for emission in emissions), Decimal()),
            )
            for key, emissions in self.by_outlet.items()
        }

    @cached_property
    def norms(self) -> dict[tuple[str, str], Amount]:
        """Annex 9's amounts."""
        amounts = {}
        for norm in self.result.norms:
            key = norm.source, norm.substance
            t_year = round_amount(norm.t_year, down=True) if norm.factor < 1 else self.emitted[key].t_year
            amounts[key] = Amount(self._rounded_norm(key, norm.g_s), t_year)
        return amounts

    @cached_property
    def _factors(self) -> dict[tuple[str, str], float]:
        return {(norm.source, norm.substance): norm.factor for norm in self.result.norms}

    @cached_property
    def _tight_codes(self) -> set[str]:
        criteria = self.result.after_cut or self.result.criteria
        return {code for c in criteria if c.worst.total_share * LARGEST_ROUNDING > c.limit for code in c.members}

    def _rounded_norm(self, key: tuple[str, str], g_s: float) -> Decimal:
        """Where rounding up could carry a criterion over its limit, it is rounded down."""
        return round_amount(g_s, down=self._factors[key] < 1 or key[1] in self._tight_codes)

    @cached_property
    def plant_norms(self) -> dict[str, Amount]:
        """Annex 10's amounts. The g/s is the most at one time."""
        return self._totals(self.norms, self._factors, self._rounded_norm)

    @cached_property
    def _plant_emitted(self) -> dict[str, Amount]:
        """The same before any cut."""
        return self._totals(self.emitted, dict.fromkeys(self.emitted, 1.0), lambda _key, g_s: round_amount(g_s))

    def _totals(
        self,
        amounts: Mapping[tuple[str, str], Amount],
        factors: Mapping[tuple[str, str], float],
        rounded: Callable[[tuple[str, str], float], Decimal],
    ) -> dict[str, Amount]:
        """Each source adds what it emits in the plant's highest combination, rounded as its own row is."""
        totals = {}
        for code, emissions in self.by_substance.items():
            counted = [emission for emission in emissions if _outlet(emission) in amounts]
            running: dict[tuple[str, str], float] = defaultdict(float)
            for emission in running_at_most(counted, lambda each: each.g_s * factors[_outlet(each)]):
                running[_outlet(emission)] += emission.g_s
            if counted:
                totals[code] = Amount(
                    sum((rounded(key, g_s * factors[key]) for key, g_s in running.items()), Decimal()),
                    sum((amounts[key].t_year for key in set(map(_outlet, counted))), Decimal()),
                )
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
