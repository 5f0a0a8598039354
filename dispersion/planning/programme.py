"""The integer programme: which measures to choose, given the places and winds found so far.

Its variables are, in order: each measure (0 or 1), each option, each substance that the measures can wholly stop, and
the highest total. The options need not be declared whole: once the measures are, one option of each bundle is left.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from dispersion.engine.arrays import Floats
from dispersion.planning.options import Bound, Options

INFEASIBLE, OUT_OF_TIME = 2, 1
Chosen = frozenset[int]


@dataclass(frozen=True)
class Demand:
    """What a set must meet. Without an `objective`, a weight for each measure, the highest total is made least."""

    objective: Floats | None
    level: float = inf
    barred: Collection[int] = ()
    caps: Sequence[tuple[Floats, float]] = ()  # a weight for each measure, and the most that they may add up to
    rejected: Collection[Chosen] = ()


@dataclass
class Programme:
    options: Options
    # Of the groups' members.
    stoppable: Sequence[str]
    _rows: list[Floats] = field(default_factory=list)
    _constants: list[float] = field(default_factory=list)

    @cached_property
    def _measures(self) -> int:
        return len(self.options.document.measures)

    @cached_property
    def _first_stop(self) -> int:
        return self._measures + len(self.options.listed)

    @cached_property
    def _size(self) -> int:
        return self._first_stop + len(self.stoppable) + 1

    def add(self, bound: Bound) -> None:
        greatest = bound.constant + bound.weights.sum()
        lapses = [-greatest if code in bound.members else 0.0 for code in self.stoppable]
        self._rows.append(np.concatenate([np.zeros(self._measures), bound.weights, lapses, [-1.0]]))
        self._constants.append(bound.constant)

    def solve(self, demand: Demand, seconds: float) -> tuple[Chosen, float] | None:
        """The best set, and a total that its highest is not under; None if there is no set. Raises TimeoutError."""
        upper = np.ones(self._size)
        upper[list(demand.barred)] = 0
        upper[-1] = demand.level
        objective = np.eye(1, self._size, self._size - 1)[0] if demand.objective is None else demand.objective
        solved = milp(
            self._padded(objective),
            constraints=self._constraints(demand),
            integrality=self._padded(np.ones(self._measures)),
            bounds=Bounds(0, upper),
            options={"mip_rel_gap": 0, "time_limit": seconds},
        )
        if solved.status == INFEASIBLE:
            return None
        if solved.status == OUT_OF_TIME:
            raise TimeoutError
        if not solved.success:
            raise ArithmeticError(f"The plan could not be solved: {solved.message}")
        return frozenset(np.flatnonzero(solved.x[: self._measures] > 0.5).tolist()), float(solved.x[-1])

    def _padded(self, weights: Floats) -> Floats:
        return np.pad(weights, (0, self._size - len(weights)))

    def _constraints(self, demand: Demand) -> list[LinearConstraint]:
        constraints = [self._structure]
        if self._rows:
            constraints.append(LinearConstraint(np.array(self._rows), ub=-np.array(self._constants)))
        constraints += [LinearConstraint(self._padded(weights), ub=most) for weights, most in demand.caps]
        for chosen in demand.rejected:
            signs = np.where(np.isin(np.arange(self._measures), list(chosen)), 1.0, -1.0)
            constraints.append(LinearConstraint(self._padded(signs), ub=len(chosen) - 1))
        return constraints

    @cached_property
    def _structure(self) -> LinearConstraint:
        """A bundle is in one option; that takes exactly the chosen measures; nothing emits a stopped substance."""
        rows: dict[tuple[str, int, int], dict[int, float]] = defaultdict(dict)
        for column, option in enumerate(self.options.listed, start=self._measures):
            rows["bundle", option.bundle, 0][column] = 1
            for measure in option.taken:
                rows["measure", option.bundle, measure] |= {column: 1, measure: -1}
        for stop, code in enumerate(self.stoppable, start=self._first_stop):
            for i in np.flatnonzero(self.options.emitting(code)).tolist():
                rows["stop", self.options.listed[i].bundle, stop] |= {self._measures + i: 1, stop: 1}
        matrix = sparse.dok_array((len(rows), self._size))
        for i, row in enumerate(rows.values()):
            for column, weight in row.items():
                matrix[i, column] = weight
        ranges = {"bundle": (1, 1), "measure": (0, 0), "stop": (0, 1)}
        low, high = np.array([ranges[kind] for kind, _bundle, _column in rows]).T
        return LinearConstraint(sparse.csr_array(matrix), low, high)
