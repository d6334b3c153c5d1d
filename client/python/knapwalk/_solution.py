"""A solution and its explanation, read from the schema's messages."""

from __future__ import annotations

import functools
import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _wire as wire
from ._errors import malformed
from ._problem import ENDLESS, Problem
from ._wire import Floats, Indices
from .v1 import solver_pb2 as pb

_STOPPED_BY = {
    number: name.removeprefix("STOPPED_BY_").lower()
    for name, number in pb.StoppedBy.items() if number
}


def brief(array: NDArray[Any]) -> str:
    """Formats an array for a repr, leaving out the middle of a long one."""
    if len(array) > 12:
        ends = f"{brief(array[:3])[:-1]}, ..., {brief(array[-3:])[1:]}"
        return f"{ends} ({len(array):,})"
    return "[" + ", ".join(
        f"{x:.10g}" if isinstance(x, float) else repr(x)
        for x in array.tolist()
    ) + "]"


@dataclass(frozen=True, eq=False)
class Solution:
    """A choice of items, with its evidence. Items are positions from 0.

    A price is the change in the objective for one unit more of a limit. Whole
    items have no prices: the numbers are NaN and the lists empty.
    """

    status: str
    """Is "optimal" if proven, and "feasible" if a limit ended the search."""
    objective: float
    budget_used: float
    chosen: Indices
    """The items with an amount above 0, ascending."""
    chosen_names: NDArray[Any] | None
    """Their names, if the problem has names."""
    full: Indices
    """The chosen items that are at their upper bound."""
    fractional: Indices
    """The other chosen items."""
    budget_price: float
    count_price: float
    group_prices: dict[Hashable, float]
    constraint_prices: Floats
    bound: float
    """An objective that no choice passes."""
    gap: float
    """The distance from objective to bound, as a share of the larger."""
    stopped_by: str | None
    """What ended a search early: "time", "memory", "gap" or "shutdown"."""
    explanation: Explanation | None
    next_best: list[Solution]
    _upper: Floats
    _fractional_amounts: Floats

    @functools.cached_property
    def amounts(self) -> Floats:
        """The amount of every item."""
        amounts = np.zeros(len(self._upper))
        amounts[self.full] = self._upper[self.full]
        amounts[self.fractional] = self._fractional_amounts
        return amounts

    def __repr__(self) -> str:
        names = self.chosen_names
        parts = [
            self.status,
            f"objective={self.objective:.10g}",
            f"budget_used={self.budget_used:.10g}",
            f"chosen={brief(self.chosen if names is None else names)}",
        ]
        if self.status != "optimal":
            parts.append(f"gap={self.gap:.3g}")
        if self.stopped_by:
            parts.append(f"stopped_by={self.stopped_by!r}")
        if self.next_best:
            parts.append(f"{len(self.next_best)} next best")
        return f"Solution({', '.join(parts)})"


@dataclass(frozen=True)
class PriceRange:
    """The limits for which the prices hold, and the slopes at the limit."""

    min: float
    max: float
    left_price: float
    right_price: float


@dataclass(frozen=True, eq=False)
class Explanation:
    """How far an optimum can be relied on, as one number changes."""

    reduced_costs: Floats
    """Each item's value less its weight and count at the prices."""
    min_values: Floats
    """Each item's least value for which the amounts are optimal."""
    max_values: Floats
    """Each item's greatest value for which the amounts are optimal."""
    budget: PriceRange
    count: PriceRange
    unique: bool
    tied: Indices
    """The items whose amounts differ among the optima."""
    alternatives: list[Solution]
    more_alternatives: bool


def read_solution(m: Any, p: Problem) -> Solution:
    """Raises Infeasible, or ValueError if the problem is unbounded."""
    if m.status == pb.STATUS_INFEASIBLE:
        raise p.infeasible(m)
    if m.status not in (pb.STATUS_OPTIMAL, pb.STATUS_FEASIBLE):
        raise malformed("it has no solution")
    full = wire.unpack_indices(m.full, p.size)
    fractional, amounts = wire.unpack_amounts(m.fractional, p.size)
    if p.unlimited is not None:
        for items in (full, fractional[amounts > ENDLESS]):
            if len(endless := items[p.unlimited[items]]):
                raise ValueError(
                    f"upper_bounds[{endless[0]}]: is infinite, and nothing"
                    " else limits the item's amount"
                )
    chosen = np.sort(np.concatenate([full, fractional]), kind="stable")
    group_prices = wire.unpack_floats(m.group_prices).tolist()
    explained = m.HasField("explanation")
    return Solution(
        status="optimal" if m.status == pb.STATUS_OPTIMAL else "feasible",
        objective=m.objective,
        budget_used=m.budget_used,
        chosen=chosen,
        chosen_names=None if p.names is None else p.names[chosen],
        full=full,
        fractional=fractional,
        budget_price=math.nan if p.whole else m.budget_price,
        count_price=math.nan if p.whole else m.count_price,
        group_prices=dict(zip(p.labels, group_prices)),
        constraint_prices=wire.unpack_floats(m.constraint_prices),
        bound=m.bound if m.HasField("bound") else m.objective,
        gap=m.gap,
        stopped_by=_STOPPED_BY.get(m.stopped_by),
        explanation=_explanation(m.explanation, p) if explained else None,
        next_best=[read_solution(other, p) for other in m.next_best],
        _upper=p.upper,
        _fractional_amounts=amounts,
    )


def _explanation(m: Any, p: Problem) -> Explanation:
    budget, count = (
        PriceRange(r.min, r.max, r.left_price, r.right_price)
        for r in (m.budget, m.count)
    )
    return Explanation(
        reduced_costs=wire.unpack_floats(m.reduced_costs),
        min_values=wire.unpack_floats(m.min_values),
        max_values=wire.unpack_floats(m.max_values),
        budget=budget,
        count=count,
        unique=m.unique,
        tied=wire.unpack_indices(m.tied, p.size),
        alternatives=[read_solution(other, p) for other in m.alternatives],
        more_alternatives=m.more_alternatives,
    )
