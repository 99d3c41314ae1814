"""How `auto` spends a stage's budget: prices and a dive, then annealing, with HiGHS beside it on small plans."""

import numpy as np

from clspo_solver.methods.highs.process import HighsProcess
from clspo_solver.methods.one_level.anneal.annealer import Annealer
from clspo_solver.methods.one_level.anneal.cooling_schedules import (
    DESCEND,
    REFINE,
)
from clspo_solver.methods.one_level.auto.blends import all_figures
from clspo_solver.methods.one_level.auto.rounds import Rounds
from clspo_solver.methods.one_level.auto.search import Search
from clspo_solver.methods.one_level.mip.prover import WHOLE_UP_TO_CELLS, Prover, prove_ties
from clspo_solver.methods.one_level.netted.netting import has_setup_decisions
from clspo_solver.methods.one_level.netted.objectives import add_objective, has_priced_shortage, with_objective
from clspo_solver.methods.one_level.netted.scales import scales_of
from clspo_solver.methods.one_level.netted.stage import SERVICE, TINY_CELLS, Stage, ties_are_likely
from clspo_solver.methods.one_level.netted.steady import with_change_costs
from clspo_solver.methods.one_level.prices.limited import bound_under_limits
from clspo_solver.model.problem import Array
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.thread_pool import ThreadPool

LINEAR_UP_TO_CELLS = 60_000
LARGE_LOT_HEAT = 12.0
"""Large lots that may not overload need much more heat to get past each other."""
STEADY_SERVICE_SHARE = 0.1
"""When hours are short, a change to the next lots must save this share of one period's demand being late."""


class Strategy:
    def __init__(self, run: Run, highs: HighsProcess) -> None:
        self.highs = highs
        self.pool = ThreadPool(run.settings.threads)
        self.random = np.random.default_rng(run.settings.seed)
        self.annealer = Annealer(self.pool, self.random)

    def improve(self, stage: Stage, budget: Budget) -> None:
        if stage.goal in SERVICE and stage.run.surcharge and self._serve_steadily(stage, budget):
            return
        search = Search(stage, stage.search_model, self.annealer, self.pool)
        cells = search.model.cells.size
        if stage.limits:
            self._improve_late_plan(search, budget)
            return
        search.dispatch(budget.part(0.1))
        may_fit = stage.goal in SERVICE and stage.bound <= stage.unavoidable
        if may_fit:
            # Most plans can be on time, and a short run shows it.
            search.cool(REFINE, [stage.best_packs], budget.part(0.03, moves=100 * cells))
        is_blended = may_fit and cells > WHOLE_UP_TO_CELLS and has_priced_shortage(stage.run.problem)
        if is_blended and not budget.is_over():
            self._improve_all_figures(stage, budget.part(0.45))
            search = Search(stage, stage.search_model, self.annealer, self.pool)
            search.within_hours(budget.part(0.15, moves=300 * cells), heat=0.1)
        if budget.is_over():
            return
        is_linear = not has_setup_decisions(search.model) and cells <= LINEAR_UP_TO_CELLS
        if is_linear:
            self.highs.prepare()
        start = search.follow_prices(budget.part(0.35 if stage.goal in SERVICE else 0.5), may_dive=not is_blended)
        if budget.is_over():
            return
        if cells <= WHOLE_UP_TO_CELLS or is_linear:
            Rounds(search, Prover(self.highs, stage), self.random, budget).run(start, is_linear)
        else:
            self._anneal_large_plan(search, start, budget)

    @staticmethod
    def _anneal_large_plan(search: Search, start: Array, budget: Budget) -> None:
        stage = search.stage
        if not search.has_settled_prices:
            search.within_hours(budget)
            return
        # A short trial shows whether this plan comes out of overload again.
        if search.may_not_fit_again and not search.at_length(start, budget.part(0.15)):
            search.within_hours(budget, LARGE_LOT_HEAT)
            return
        if stage.goal in SERVICE and stage.bound <= stage.unavoidable:
            search.cool(REFINE, [start], budget.part(0.1, moves=1000 * search.model.cells.size))
        search.at_length(start, budget)

    def _improve_all_figures(self, stage: Stage, budget: Budget) -> None:
        """A plan that nearly fits gets there best with the costs as a guide, and then owes less to chance."""
        search = Search(stage, all_figures(stage), self.annealer, self.pool, is_blend=True)
        search.at_length(search.follow_prices(budget.part(0.3)), budget)

    def _improve_late_plan(self, search: Search, budget: Budget) -> None:
        """The service reached so far may have taken every hour, so most of the search keeps to schedules that fit."""
        stage = search.stage
        cells = search.model.cells.size
        if stage.goal == "cost":
            bound_under_limits(stage, budget.part(0.15), self.pool)
        search.within_hours(budget.part(0.2, moves=1000 * cells))
        if budget.is_over():
            return
        if cells <= WHOLE_UP_TO_CELLS:
            Rounds(search, Prover(self.highs, stage), self.random, budget).run(stage.best_packs, is_linear=False)
            return
        if not search.may_not_fit_again:
            search.at_length(search.follow_prices(budget.part(0.2)), budget.part(0.7))
        search.within_hours(budget)

    def _serve_steadily(self, stage: Stage, budget: Budget) -> bool:
        """Catch up with few changes. False if a freer search might yet avoid all that can be avoided."""
        model = stage.search_model
        if model.cells.size <= TINY_CELLS:
            return False
        model = with_change_costs(stage.run, model, STEADY_SERVICE_SHARE * scales_of(model).lot_value)
        search = Search(stage, model, self.annealer, self.pool)
        search.at_length(search.follow_prices(budget.part(0.25)), budget.part(0.5))
        return bool(stage.limits) or stage.bound > stage.unavoidable * (1 + 1e-6) + 1e-9

    def break_ties(self, stage: Stage, budget: Budget) -> None:
        model = stage.search_model
        problem = stage.run.problem
        if stage.is_done() and model.cells.size <= TINY_CELLS:
            prove_ties(self.highs, stage, budget)
            return
        if model.cells.size > WHOLE_UP_TO_CELLS and not ties_are_likely(problem):
            return
        overtime = with_objective(problem, stage.rules, "overtime")
        stock = with_objective(problem, stage.rules, "stock")
        ties = add_objective(overtime, stock, 1e-3 * scales_of(overtime).lot_value / scales_of(stock).lot_value)
        worth = scales_of(model).lot_value
        search = Search(
            stage, add_objective(model, ties, 1e-7 * worth / scales_of(ties).lot_value), self.annealer, self.pool
        )
        search.cool(
            DESCEND, [stage.best_packs], budget.part(1.0, moves=(20 if stage.value else 500) * model.cells.size)
        )
