"""The bound as a solve uses it."""

import numpy as np

from clspo_solver.methods.plant.bound.ascent import Ascent
from clspo_solver.methods.plant.bounds import raise_cost_bound, raise_late_bound
from clspo_solver.model.arrays import Array
from clspo_solver.model.result import OPTIMAL_GAP
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run

STEPS = 400
LONGEST_STEP = 0.8
SHORTEST_STEP = 0.015
LEVELS_PER_MOVE = 100
MOVES_PER_STEP = 2000
"""What a step counts for against a budget of iterations, beside its levels."""


class PlantPrices:
    """Each call of `improve` goes on from the prices so far. The bound's kernels must be loaded."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._ascents: dict[bool, Ascent] = {}

    @property
    def hour_prices(self) -> Array:
        """By line and period: what an hour is worth at the best bound on the cost."""
        return self._ascent(counts_cost=True).best.hour

    @property
    def setup_shares(self) -> Array:
        """By way and period, from 0 to 1: how often the priced plans have a lot."""
        return self._ascent(counts_cost=True).setup_shares

    def improve(self, budget: Budget) -> None:
        """Raise the run's bounds. It ends early once the prices have settled."""
        run = self._run
        if not run.best.figures.late:
            raise_late_bound(run, 0.0)
        elif not run.service_is_proved:
            self._climb(budget.part(0.5), counts_cost=False)
        self._climb(budget, counts_cost=True)

    def _ascent(self, *, counts_cost: bool) -> Ascent:
        """It begins anew when the best schedule's service has changed, since the bound is about that."""
        best, ascent = self._run.best, self._ascents.get(counts_cost)
        figures = slice(3 if counts_cost else 1)
        if ascent is None or not np.allclose(ascent.within[figures], best.figures[figures], rtol=1e-9, atol=0):
            ascent = self._ascents[counts_cost] = Ascent(best, counts_cost=counts_cost)
        return ascent

    def _climb(self, budget: Budget, *, counts_cost: bool) -> None:
        if budget.is_over():
            return
        run, ascent, used_before = self._run, self._ascent(counts_cost=counts_cost), budget.used
        longest = LONGEST_STEP if ascent.bound == -np.inf else np.sqrt(LONGEST_STEP * SHORTEST_STEP)
        for step in range(STEPS):
            progress = max(step / STEPS, (budget.used - used_before) / max(1 - used_before, 1e-9))
            ascent.step(longest * (SHORTEST_STEP / longest) ** progress, budget.is_over)
            budget.spend(MOVES_PER_STEP + ascent.relaxation.steps / LEVELS_PER_MOVE)
            if ascent.bound > 0 and counts_cost:
                raise_cost_bound(run, ascent.bound, ascent.within)
            elif ascent.bound > 0:
                raise_late_bound(run, ascent.bound)
            figure = run.best.figures.cost if counts_cost else run.best.figures.late
            if budget.is_over() or ascent.bound >= figure * (1 - 0.1 * OPTIMAL_GAP):
                return
