"""The figures are minimised one after another, most important first, so that none is traded for a later one."""

from functools import cached_property

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, highest_levels, to_lots, to_packs
from clspo_solver.methods.one_level.netted.objectives import (
    GOALS,
    Goal,
    figure,
    keep_service,
    shortage_cost,
    with_objective,
)
from clspo_solver.methods.one_level.netted.steady import with_change_costs
from clspo_solver.model.evaluation import ties
from clspo_solver.model.problem import Array, Problem
from clspo_solver.model.result import OPTIMAL_GAP, checked_bound
from clspo_solver.runtime.run import Run

Limits = tuple[tuple[Model, float], ...]
SERVICE: tuple[Goal, ...] = ("late", "shortfall")
INFORMING_SHARE = 0.5
TINY_CELLS = 64
"""Up to this many item-periods a plan is solved to the last cent and pack, ties included."""


def ties_are_likely(problem: Problem) -> bool:
    """Where stock or overtime costs nothing extra, many schedules cost the same."""
    free_overtime = (problem.overtime_limit > 0) & (problem.overtime_cost == problem.regular_cost)
    return bool(free_overtime.any() or not problem.holding_cost.all())


class Stage:
    """One figure to minimise, among the schedules that are no worse on those before it."""

    def __init__(self, run: Run, goal: Goal, rules: Model, limits: Limits = ()) -> None:
        self.run = run
        self.goal = goal
        self.rules = rules
        self._service_kept = self._earlier_service()
        self.limits = limits
        self.bound = 0.0
        self.is_settled = False
        """HiGHS has searched it to the end."""
        self.unavoidable = 0.0
        """What each item would suffer even with the plant to itself."""
        if goal in SERVICE:
            if self.value > 0:
                self.unavoidable = float(shortage_cost(self.model, highest_levels(rules)).sum())
            self.raise_bound(self.unavoidable)

    @cached_property
    def model(self) -> Model:
        """With the limits, this holds every schedule that is no worse on the earlier figures: its bounds are proofs."""
        return with_objective(self.run.problem, self.rules, self.goal)

    @cached_property
    def search_model(self) -> Model:
        """Needs no limits, since it lets no cell be later or shorter than it is now."""
        if not self.limits:
            return self.steadied(self.model)
        cells = self.model.cells.copy()
        cells["floor"] = self.renew_floors()
        return self.steadied(self.model._replace(cells=cells))

    def has_new_floors(self) -> bool:
        """Whether an earlier figure has improved by the way, so that a search on the old floors would be in vain."""
        return bool(self.limits) and not all(map(ties, self._earlier_service(), self._service_kept))

    def renew_floors(self) -> Array:
        """The floors that keep each cell's service as it is in the best schedule."""
        self._service_kept = self._earlier_service()
        levels = self.best_packs.cumsum(1)
        kept = self.rules
        for goal in SERVICE[: GOALS.index(self.goal)]:
            kept = keep_service(self.run.problem, kept, goal, levels)
        return np.asarray(kept.cells["floor"])

    def _earlier_service(self) -> list[float]:
        return [figure(self.run.best, goal) for goal in SERVICE[: GOALS.index(self.goal)]]

    def steadied(self, model: Model) -> Model:
        return with_change_costs(self.run, model) if self.run.surcharge and self.goal == "cost" else model

    @property
    def value(self) -> float:
        return figure(self.run.best, self.goal)

    @property
    def best_packs(self) -> Array:
        return to_packs(self.run.problem, self.rules, self.run.best.lots)

    def offer(self, packs: Array) -> bool:
        return self.run.offer(to_lots(self.run.problem, self.rules, packs))

    def raise_bound(self, bound: float) -> None:
        """A bound above the figure of the best schedule is wrong, and is not taken."""
        if not np.isfinite(bound) or checked_bound(bound, self.value) is None:
            return
        self.bound = max(self.bound, bound)
        self.publish_bound()

    def publish_bound(self) -> None:
        if self.goal == "late":
            self.run.late_bound = self.bound
        elif self.goal == "cost" and self._bound_informs():
            self.run.lower_bound = self.bound

    def _bound_informs(self) -> bool:
        """To be told that a late plan costs at most several times the least possible helps nobody."""
        if self.limits:
            return self.bound >= INFORMING_SHARE * self.value
        return bool(self.bound or not self.value)

    def is_done(self) -> bool:
        if checked_bound(self.bound, self.value) is None:
            # A schedule found since has shown the bound to be wrong.
            self.bound = 0.0
            self.is_settled = False
        if self.goal == "cost" and self.run.surcharge:
            return self.is_settled
        gap = OPTIMAL_GAP * 0.999 if self.goal == "cost" and self.rules.cells.size > TINY_CELLS else 1e-7
        return self.is_settled or self.value - self.bound <= gap * self.value

    def then(self, goal: Goal) -> "Stage":
        """The next stage, which must not lose what this one has reached."""
        problem = self.run.problem
        rules = self.rules
        limits = self.limits
        if self.goal in SERVICE and (self.value <= self.unavoidable or ties(self.value, self.unavoidable)):
            # Every cell is as good as it can be, so a floor says all that a limit would.
            rules = keep_service(problem, rules, self.goal, highest_levels(rules))
        else:
            limits = (*limits, (self.model, self.value))
        return Stage(self.run, goal, rules, limits)
