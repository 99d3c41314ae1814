"""The search for one objective: its prices, and the cooling runs that use them."""

import numpy as np

from clspo_solver.methods.one_level.anneal.annealer import Annealer
from clspo_solver.methods.one_level.anneal.cooling import Cooling
from clspo_solver.methods.one_level.anneal.cooling_schedules import (
    POLISH,
    REFINE,
    scaled,
)
from clspo_solver.methods.one_level.netted.netting import Model, Records, load_of
from clspo_solver.methods.one_level.netted.objectives import objective
from clspo_solver.methods.one_level.netted.repair import nearest_legal
from clspo_solver.methods.one_level.netted.scales import initial_usage, scales_of
from clspo_solver.methods.one_level.netted.stage import SERVICE, Stage
from clspo_solver.methods.one_level.prices.prices import Prices, levels_within
from clspo_solver.model.problem import Array
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.thread_pool import ThreadPool

SERVICE_HEAT = 2.5
"""The dive is a poorer guide to lateness than to cost, so less of it is kept."""


class Search:
    def __init__(self, stage: Stage, model: Model, annealer: Annealer, pool: ThreadPool) -> None:
        self.stage = stage
        self.model = model
        self.pool = pool
        self._annealer = annealer
        self.is_steady = bool(model.cells["change_cost"].any())
        self._scales = scales_of(model)
        self._usage: Records = initial_usage(model, self._scales, np.zeros(model.hours.shape))

    def follow_prices(self, budget: Budget) -> Array:
        """Find the prices and their bound. Returns where to start from, which may overload."""
        stage = self.stage
        model = self.model
        best = self.stage.best_packs
        priced = stage.model if self.is_steady and not stage.limits else model
        start = best
        if levels := levels_within(priced, budget):
            prices = Prices(priced, levels, self._scales, best, self.pool)
            prices.improve(budget.part(0.65), stage.raise_bound if priced is stage.model else None)
            for name in ("overtime_price", "overload_price"):
                self._usage[name] = prices.usage[name]
            if not self.is_steady:
                dived = prices.dive(budget)
                if stage.run.must_end():
                    return best
                start = nearest_legal(model, dived)
                stage.offer(start)
        if self.is_steady:
            return nearest_legal(model, model.cells["steady_lot"], keep_lots=True)
        return min(best, start, key=self.worth)

    def overload(self, packs: Array) -> Array:
        past = load_of(self.model, packs) - self.model.hours["limit"]
        return np.where(past > self.model.hours["noise"], past, 0.0)

    def worth(self, packs: Array) -> float:
        """The objective, with a guess at what clearing any overload will add."""
        price = self._usage["hour_value"] + self._usage["overload_price"]
        return objective(self.model, packs) + float((price * self.overload(packs)).sum())

    def cool(
        self, cooling: Cooling, starts: list[Array], budget: Budget, threads: int | None = None, heat: float = 1.0
    ) -> list[Array]:
        replicas = self._annealer.over_lots(self.model, starts, self._usage, threads or self.pool.size)
        cooling = scaled(cooling, self._scales, heat)
        return self._annealer.cool(self.model, replicas, cooling, budget, self.stage.offer)

    def cool_setups(
        self, cooling: Cooling, starts: list[Array], budget: Budget, heat: float, window: tuple[int, int]
    ) -> list[Array]:
        """The network takes packs as any amount, so what it finds is rounded, and may then overload a little."""
        model = self.model
        replicas = self._annealer.over_setups(self.model, starts, self._usage)
        for (network,) in replicas:
            network.window[:] = window
        cooling = scaled(cooling, self._scales, heat)
        ends = self._annealer.cool(
            model, replicas, cooling, budget, lambda lots: self.stage.offer(nearest_legal(model, lots))
        )
        return [nearest_legal(model, lots) for lots in ends]

    def at_length(self, start: Array, budget: Budget) -> None:
        """One long run, and a last look round the best, which also serves if that run ended in overload."""
        ends = self.cool(REFINE, [start], budget.part(0.95), heat=SERVICE_HEAT if self.stage.goal in SERVICE else 1.0)
        if not budget.is_over() and all(self.overload(end).any() for end in ends):
            self.cool(POLISH, ends, budget.part(0.5), threads=1)
        if not budget.is_over():
            self.cool(POLISH, [self.stage.best_packs], budget.part(1.0))
