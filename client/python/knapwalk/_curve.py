"""The value curve."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _wire as wire
from ._problem import ENDLESS, Problem
from ._solution import brief
from ._wire import Floats


@dataclass(frozen=True, eq=False)
class Curve:
    """The optimum as a function of the budget, at some budgets."""

    budgets: Floats
    objectives: Floats
    """The optimum at each budget; NaN below min_budget."""
    prices: Floats
    """The slope just above each budget; NaN likewise."""
    min_budget: float

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws on matplotlib's axes, new ones by default, and returns them.

        The style, such as label or color, goes to Axes.plot.
        """
        if ax is None:
            _, ax = importlib.import_module("matplotlib.pyplot").subplots()
        order = np.argsort(self.budgets, kind="stable")
        style.setdefault("marker", "o" if len(order) <= 50 else "")
        ax.plot(self.budgets[order], self.objectives[order], **style)
        ax.set(xlabel="budget", ylabel="value")
        return ax

    def __repr__(self) -> str:
        return (
            f"Curve(budgets={brief(self.budgets)},"
            f" objectives={brief(self.objectives)})"
        )


def read_curve(m: Any, p: Problem) -> Curve:
    if m.cause:
        raise p.infeasible(m)
    objectives = wire.unpack_floats(m.objectives)
    if p.unlimited is not None and (abs(objectives) > ENDLESS).any():
        raise ValueError(
            "upper_bounds: with infinite ones the value has no end;"
            " limit the count, or give budgets"
        )
    return Curve(
        budgets=wire.unpack_floats(m.budgets),
        objectives=objectives,
        prices=wire.unpack_floats(m.prices),
        min_budget=m.min_budget,
    )
