"""What a schedule costs and how it ranks: the only definition of the four figures."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from clspo_solver.model.problem import Array, Mask, Problem

LOT_TOLERANCE = 1e-6


class Figures(NamedTuple):
    """Each counts only when those before it tie."""

    overload: float
    late: float
    shortfall: float
    cost: float


class Costs(NamedTuple):
    making: float
    holding: float
    setups: float
    lateness: float
    dips: float
    regular_hours: float
    overtime: float


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A schedule with all that follows from it. Arrays are by item or resource, and period."""

    lots: Array
    stock: Array
    backlog: Array
    dip: Array
    load: Array
    overtime: Array
    """All hours past the regular ones, overload included."""
    overload: Array
    costs: Costs
    figures: Figures

    @cached_property
    def rank(self) -> tuple[float, ...]:
        """The four figures, then what breaks a tie in cost: less overtime, then less stock."""
        return (*self.figures, float(self.overtime.sum()), float(np.maximum(self.stock, 0).sum()))

    def beats(self, other: "Evaluation") -> bool:
        for mine, theirs in zip(self.rank, other.rank, strict=True):
            if not ties(mine, theirs):
                return mine < theirs
        return False


def ties(one: float, other: float) -> bool:
    """Equal but for rounding. Zero ties with nothing else, since noise is already taken out cell by cell."""
    return abs(one - other) <= 1e-8 * max(abs(one), abs(other))


def hours_over(load: Array, limit: Array) -> Array:
    return _beyond_noise(load - limit, 1e-6 + 1e-9 * limit)


def _beyond_noise(amount: Array, noise: Array) -> Array:
    return np.where(amount >= noise, amount, 0.0)


def evaluate(problem: Problem, lots: Array) -> Evaluation:
    """Work out stock, hours, costs and the four figures of any table of lots, legal or not."""
    stock, load, noise = problem.stock(lots), problem.load(lots), problem.noise[:, None]
    backlog = _beyond_noise(-stock, noise)
    dip = _beyond_noise(problem.safety_stock - stock, noise) * (problem.safety_stock > 0)
    overtime = np.maximum(load - problem.regular_hours, 0)
    overload = hours_over(load, problem.hours_limit)
    item_backlog, item_dip = backlog.sum(1), dip.sum(1)
    costs = Costs(
        making=float((problem.unit_cost * lots).sum()),
        holding=float((problem.holding_cost * np.maximum(stock, 0)).sum()),
        setups=float((problem.setup_cost * (lots > 0)).sum()),
        lateness=float(np.nan_to_num(problem.late_cost) @ item_backlog),
        dips=float(np.nan_to_num(problem.shortfall_cost) @ item_dip),
        regular_hours=float((problem.regular_cost * (load - overtime)).sum()),
        overtime=float((problem.overtime_cost * overtime).sum()),
    )
    figures = Figures(
        overload=float(overload.sum()),
        late=float(problem.weight @ np.where(np.isnan(problem.late_cost), item_backlog, backlog[:, -1])),
        shortfall=float(problem.weight @ (item_dip * np.isnan(problem.shortfall_cost))),
        cost=sum(costs),
    )
    return Evaluation(lots, stock, backlog, dip, load, overtime, overload, costs, figures)


def broken_lots(problem: Problem, lots: Array) -> Mask:
    """The cells that change a firm lot, or break a lot limit or the multiple."""
    packs = lots / np.where(problem.lot_multiple > 0, problem.lot_multiple, np.inf)[:, None]
    against_rules = (
        (lots < problem.min_lot[:, None] - LOT_TOLERANCE)
        | (lots > problem.max_lot[:, None] + LOT_TOLERANCE)
        | (abs(packs - packs.round()) > LOT_TOLERANCE)
    )
    chosen_badly = ~(lots >= 0) | ((lots > 0) & against_rules)
    return np.where(problem.free, chosen_badly, abs(lots - problem.firm_lots) > LOT_TOLERANCE)


def is_legal(problem: Problem, schedule: Evaluation) -> bool:
    """Whether every lot obeys its rules, and only firm lots pass the hours."""
    return not hours_over(schedule.load, problem.room).any() and not broken_lots(problem, schedule.lots).any()
