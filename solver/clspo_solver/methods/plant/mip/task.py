"""What one program is to decide, and what it is to minimise."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from clspo_solver.methods.steady import ChangeCosts
from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.evaluation import Evaluation, ties
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.model.problem import Problem
from clspo_solver.runtime.run import Run

TINY_CELLS = 64


class Goal(IntEnum):
    """The figures and the ties, in the order in which they rank a schedule."""

    OVERLOAD = 0
    LATE = 1
    SHORTFALL = 2
    COST = 3
    WASTE = 4
    OVERTIME = 5
    STOCK = 6


class Steadiness(NamedTuple):
    """In a steady solve, what it counts for to change each lot of the start schedule."""

    anchor: Array
    change_cost: Array

    @classmethod
    def of(cls, run: Run) -> "Steadiness | None":
        surcharge = run.surcharge
        return cls(surcharge.steady_lots, surcharge.by_cell) if isinstance(surcharge, ChangeCosts) else None

    def is_kept(self, lots: Array) -> Mask:
        return np.asarray(abs(lots - self.anchor) <= LOT_TOLERANCE)


def value_of(schedule: Evaluation, goal: Goal, steadiness: Steadiness | None = None) -> float:
    match goal:
        case Goal.OVERLOAD:
            # Elsewhere the pinned lots alone decide the overload.
            return float(schedule.overload[schedule.problem.sequenced].sum())
        case Goal.COST if steadiness:
            changed = ~steadiness.is_kept(schedule.schedule.lots)
            return schedule.figures.cost + float(steadiness.change_cost[changed].sum())
        case Goal.WASTE:
            return float(schedule.expired.sum())
        case Goal.OVERTIME:
            return float(schedule.overtime.sum())
        case Goal.STOCK:
            return float(np.maximum(schedule.stock, 0).sum())
    return schedule.figures[goal]


class Scope(NamedTuple):
    """What may change. All else stays as it is in the base schedule."""

    setups: Mask
    """By way and period: whether there is a lot."""
    amounts: Mask
    """By way and period: how large the lot is."""
    orders: Mask
    """By line and period: the order of the lots."""
    is_whole: bool = False

    @classmethod
    def whole(cls, problem: Problem) -> "Scope":
        cells = np.ones(problem.firm.shape, bool)
        return cls(cells, cells, np.ones(problem.regular_hours.shape, bool), is_whole=True)

    @classmethod
    def around(cls, problem: Problem, setups: Mask, amounts: Mask) -> "Scope":
        """The order is free wherever a setup is, and with carry-over in the periods on either side."""
        steps = problem.sequenced_steps
        orders = np.zeros(problem.regular_hours.shape, bool)
        np.logical_or.at(orders, steps.resource, (setups & problem.choosable)[steps.way])
        carried = orders & problem.carry_over[:, None]
        orders[:, 1:] |= carried[:, :-1]
        orders[:, :-1] |= carried[:, 1:]
        return cls(setups, amounts | setups, orders)


class Watch(NamedTuple):
    """Where the program states that nothing is made only to use up components. Few plans need that anywhere."""

    items: Mask
    no_bridges: Mask
    """By way and period: where a needless lot is not excused as one that shortens a changeover."""

    @classmethod
    def nothing(cls, problem: Problem) -> "Watch":
        return cls(np.zeros(problem.items, bool), np.zeros(problem.firm.shape, bool))


@dataclass(frozen=True, eq=False)
class Task:
    base: Evaluation
    """A legal schedule. On the goals before this task's own, no answer may be worse."""
    goal: Goal
    scope: Scope
    steadiness: Steadiness | None = None

    @property
    def problem(self) -> Problem:
        return self.base.problem

    def value_of(self, schedule: Evaluation, goal: Goal | None = None) -> float:
        return value_of(schedule, self.goal if goal is None else goal, self.steadiness)

    def allowance(self, goal: Goal) -> float:
        """The most that a schedule worth finding has of this figure."""
        return self.value_of(self.base, goal) if goal <= self.goal else np.inf

    def prefers(self, one: Evaluation, other: Evaluation) -> bool:
        """Whether one ranks before the other, by the goals up to this task's."""
        for goal in list(Goal)[: self.goal + 1]:
            mine, theirs = self.value_of(one, goal), self.value_of(other, goal)
            if not ties(mine, theirs):
                return mine < theirs
        return False


def is_tiny(problem: Problem) -> bool:
    """Such a plan is solved to the last cent and pack, ties included."""
    return problem.firm.size <= TINY_CELLS
