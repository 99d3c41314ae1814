"""How `auto` spends a stage's budget: prices and a dive, then annealing, with HiGHS beside it on small plans."""

import numpy as np

from clspo_solver.methods.highs.process import HighsProcess
from clspo_solver.methods.one_level.anneal.annealer import Annealer
from clspo_solver.methods.one_level.anneal.cooling_schedules import (
    DESCEND,
    REFINE,
)
from clspo_solver.methods.one_level.auto.rounds import Rounds
from clspo_solver.methods.one_level.auto.search import Search
from clspo_solver.methods.one_level.mip.prover import WHOLE_UP_TO_CELLS, Prover, prove_ties
from clspo_solver.methods.one_level.netted.netting import has_setup_decisions
from clspo_solver.methods.one_level.netted.objectives import add_objective, with_objective
from clspo_solver.methods.one_level.netted.scales import scales_of
from clspo_solver.methods.one_level.netted.stage import SERVICE, TINY_CELLS, Stage, ties_are_likely
from clspo_solver.methods.one_level.netted.steady import with_change_costs
from clspo_solver.methods.one_level.prices.limited import bound_under_limits
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.thread_pool import ThreadPool

LINEAR_UP_TO_CELLS = 60_000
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
        if stage.goal in SERVICE:
            # Most plans can be on time, and a short run shows it.
            search.cool(REFINE, [stage.best_packs], budget.part(0.03, moves=100 * cells))
        elif stage.limits:
            bound_under_limits(stage, budget.part(0.15), self.pool)
        if budget.is_over():
            return
        is_linear = not has_setup_decisions(search.model) and not stage.limits and cells <= LINEAR_UP_TO_CELLS
        if is_linear:
            self.highs.prepare()
        start = search.follow_prices(budget.part(0.5))
        if budget.is_over():
            return
        if cells <= WHOLE_UP_TO_CELLS or is_linear:
            Rounds(search, Prover(self.highs, stage), self.random, budget).run(start, is_linear)
        else:
            if stage.goal in SERVICE and stage.bound <= stage.unavoidable:
                search.cool(REFINE, [start], budget.part(0.1, moves=1000 * cells))
            search.at_length(start, budget)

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
