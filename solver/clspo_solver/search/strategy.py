"""How `auto` spends a stage's budget: prices and a dive, then annealing, with HiGHS beside it on small plans."""

from typing import Self

import numpy as np

from clspo_solver.bound.limited import bound_under_limits
from clspo_solver.bound.prices import Prices, levels_within
from clspo_solver.budget import Budget
from clspo_solver.crew import Crew
from clspo_solver.exact.highs import Highs
from clspo_solver.exact.job import TINY_CELLS
from clspo_solver.exact.prover import WHOLE_UP_TO_CELLS, Prover, prove_ties
from clspo_solver.netting import Model, Records, aim, blend, has_setup_decisions, load_of, nearest_legal, objective
from clspo_solver.problem import Array
from clspo_solver.run import Run
from clspo_solver.search.annealer import Annealer
from clspo_solver.search.recipes import Purpose, recipe_for
from clspo_solver.search.scales import open_markets, scales_of
from clspo_solver.stage import SERVICE, Stage
from clspo_solver.tune import P

LINEAR_UP_TO_CELLS = 60_000


class Strategy:
    def __init__(self, run: Run, highs: Highs) -> None:
        self.highs, self.crew = highs, Crew(run.settings.threads)
        self.random = np.random.default_rng(run.settings.seed)
        self.annealer = Annealer(self.crew, self.random)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.crew.dismiss()

    def improve(self, stage: Stage, budget: Budget) -> None:
        search = _Search(self, stage, stage.search_model)
        cells = search.model.cells.size
        if stage.goal in SERVICE:
            # Most plans can be on time, and a short run shows it.
            search.cool("refine", [stage.best_packs], budget.part(0.03, moves=100 * cells))
        elif stage.limits:
            stage.raise_bound(0.0)
            bound_under_limits(stage, budget.part(0.15), self.crew)
        if budget.is_over():
            return
        is_linear = not has_setup_decisions(search.model) and not stage.limits and cells <= LINEAR_UP_TO_CELLS
        if is_linear:
            self.highs.prepare()
        start = search.follow_prices(budget.part(0.5))
        if cells <= WHOLE_UP_TO_CELLS or is_linear:
            search.beside_highs(start, budget, is_linear)
        else:
            if stage.goal in SERVICE and stage.bound <= stage.unavoidable:
                search.cool("refine", [start], budget.part(0.1, moves=1000 * cells))
            search.at_length(start, budget)

    def break_ties(self, stage: Stage, budget: Budget) -> None:
        model, problem = stage.search_model, stage.run.problem
        if stage.is_done() and model.cells.size <= TINY_CELLS:
            prove_ties(self.highs, stage, budget)
            return
        overtime, stock = aim(problem, stage.rules, "overtime"), aim(problem, stage.rules, "stock")
        ties = blend(overtime, stock, 1e-3 * scales_of(overtime).lot_value / scales_of(stock).lot_value)
        worth = scales_of(model).lot_value
        search = _Search(self, stage, blend(model, ties, 1e-7 * worth / scales_of(ties).lot_value))
        search.cool(
            "descend", [stage.best_packs], budget.part(1.0, moves=(20 if stage.value else 500) * model.cells.size)
        )


class _Search:
    """The search for one objective."""

    def __init__(self, strategy: Strategy, stage: Stage, model: Model) -> None:
        self._strategy, self._stage, self.model = strategy, stage, model
        self._scales = scales_of(model)
        self._markets: Records = open_markets(model, self._scales, np.zeros(model.hours.shape))

    def follow_prices(self, budget: Budget) -> Array:
        """Find the prices and their bound. Returns where to start from, which may overload."""
        stage, model, best = self._stage, self.model, self._stage.best_packs
        is_steady = bool(model.cells["change_cost"].any())
        priced = stage.model if is_steady and not stage.limits else model
        start = best
        if levels := levels_within(priced, budget):
            prices = Prices(priced, levels, self._scales, best, self._strategy.crew)
            prices.improve(
                budget.part(0.3 if is_steady else 0.65), stage.raise_bound if priced is stage.model else None
            )
            for name in ("overtime_price", "overload_price"):
                self._markets[name] = prices.markets[name]
            if not is_steady:
                start = nearest_legal(model, prices.dive(budget))
                stage.offer(start)
        if is_steady:
            return nearest_legal(model, model.cells["anchor"], keep_lots=True)
        overload = np.maximum(load_of(model, start) - model.hours["room"], 0)
        to_clear = (overload * (self._markets["hour_value"] + self._markets["overload_price"])).sum()
        return start if objective(model, start) + to_clear < objective(model, best) or P("dive", 0) else best

    def cool(self, purpose: Purpose, starts: list[Array], budget: Budget, hands: int | None = None) -> list[Array]:
        annealer, hands = self._strategy.annealer, hands or self._strategy.crew.size
        windows = annealer.windows(self.model, hands)
        chains = [starts[chain % len(starts)] for chain in range(hands // windows)]
        recipe = recipe_for(purpose, self.model, self._scales)
        return annealer.run(self.model, chains, self._markets, recipe, budget, windows, self._stage.offer)

    def at_length(self, start: Array, budget: Budget) -> None:
        """One long run, and a last look round the best, which also serves if that run ended in overload."""
        self.cool("refine", [start], budget.part(0.97))
        self.cool("polish", [self._stage.best_packs], budget.part(1.0))

    def beside_highs(self, start: Array, budget: Budget, is_linear: bool) -> None:
        stage, crew, cells = self._stage, self._strategy.crew, self.model.cells.size
        prover = Prover(self._strategy.highs, stage)
        self.cool("polish" if is_linear else "refine", [start], budget.part(0.05, moves=min(cells, 1000) * cells))
        if budget.is_over():
            return
        turn = budget.part(1.0 if cells <= TINY_CELLS else P("highs", 0.3))
        prover.start(turn)
        if crew.size == 1 or not budget.has_clock or stage.run.settings.iterations or is_linear:
            prover.wait(turn)

        def listen() -> bool:
            prover.listen()
            if turn.used >= 1:
                prover.finish()
            return False

        while not budget.is_over():
            if prover.unrounded is not None and not prover.highs.is_busy:
                found, prover.unrounded = prover.unrounded, None
                if not stage.limits:
                    self.cool("polish", [found], budget.part(0.1, moves=200 * cells))
            hands = crew.size - prover.highs.is_busy
            round_ = budget.part(1.0, listen, moves=P("round", 5000) * cells * hands)
            if is_linear:
                self.cool("polish", [stage.best_packs], round_, hands)
            else:
                ends = self.cool("explore", [stage.best_packs], round_, hands)
                if P("trace", 0):
                    print(
                        round(stage.run.seconds, 2),
                        [round(objective(self.model, e), 1) for e in ends],
                        stage.value,
                        stage.bound,
                    )
        prover.finish()
