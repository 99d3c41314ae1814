"""The search for one objective: its prices, and the cooling runs that use them."""

import numpy as np

from clspo_solver.methods.one_level.anneal.annealer import Annealer
from clspo_solver.methods.one_level.anneal.cooling import Cooling
from clspo_solver.methods.one_level.anneal.cooling_schedules import (
    CATCH_UP,
    POLISH,
    REFINE,
    WITHIN_HOURS,
    scaled,
)
from clspo_solver.methods.one_level.auto.blends import SHORTAGE_COSTS, with_ties_broken
from clspo_solver.methods.one_level.auto.greedy import by_urgency, delayed_to_fit, greedy_schedules
from clspo_solver.methods.one_level.netted.netting import Model, Records, load_of
from clspo_solver.methods.one_level.netted.objectives import has_priced_shortage, objective
from clspo_solver.methods.one_level.netted.repair import nearest_legal
from clspo_solver.methods.one_level.netted.scales import initial_usage, scales_of
from clspo_solver.methods.one_level.netted.stage import SERVICE, Stage
from clspo_solver.methods.one_level.prices.cumulative import cumulative_prices
from clspo_solver.methods.one_level.prices.prices import Prices, levels_within
from clspo_solver.model.problem import Array
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.thread_pool import ThreadPool

LATENESS_SHARED_FROM_CELLS = 30_000
"""Lots are long when hours are short, and windows of periods hinder them. Only large plans gain by those."""
LARGE_LOT_SHARE = 0.5
"""Of a resource's longest period."""
MANY_PERIODS = 110
"""More than two years of weeks."""


class Search:
    def __init__(
        self, stage: Stage, model: Model, annealer: Annealer, pool: ThreadPool, *, is_blend: bool = False
    ) -> None:
        """`is_blend` says that the model holds all figures, and so is searched as a cost is."""
        self.stage = stage
        self.model = model
        self.pool = pool
        self.is_steady = bool(model.cells["change_cost"].any())
        self.has_settled_prices = True
        """False if the hours are short and column generation found no better prices than the first."""
        self._annealer = annealer
        self._is_for_service = stage.goal in SERVICE and not is_blend
        self._scales = scales_of(model, stage.best_packs)
        self._usage: Records = initial_usage(model, self._scales, np.zeros(model.hours.shape))
        self._urgency = by_urgency(model, self._usage["overload_price"])

    def dispatch(self, budget: Budget) -> None:
        """Where the hours' totals are short: a bound, first prices, and schedules by priority rules."""
        stage = self.stage
        model = self.model
        if not any(model.cells[name].any() for name in SHORTAGE_COSTS):
            return
        bound, hour_prices = cumulative_prices(model)
        if not stage.limits:
            stage.raise_bound(bound)
        self._usage["overload_price"] = hour_prices
        self._urgency = by_urgency(model, hour_prices)
        if self.is_steady or not (hour_prices.any() or stage.goal == "late"):
            return
        for packs in greedy_schedules(model, self._urgency):
            stage.offer(packs)
            if budget.is_over():
                break
        self._scales = scales_of(model, stage.best_packs)
        self._usage = initial_usage(model, self._scales, np.zeros(model.hours.shape))
        self._usage["overload_price"] = hour_prices

    def follow_prices(self, budget: Budget, *, may_dive: bool = True) -> Array:
        """Find the prices and their bound. Returns where to start from, which may overload."""
        self._follow_floors()
        stage = self.stage
        model = self.model
        best = self.stage.best_packs
        priced = stage.model if self.is_steady and not stage.limits else model
        start = best
        if levels := levels_within(priced, budget):
            first_prices = self._usage["overload_price"]
            prices = Prices(priced, levels, self._scales, best, self.pool, first_prices)
            prices.improve(budget.part(0.65), stage.raise_bound if priced is stage.model else None)
            self.has_settled_prices = prices.has_risen or not first_prices.any()
            if not self.has_settled_prices and not self.is_steady:
                return best
            for name in ("overtime_price", "overload_price"):
                self._usage[name] = prices.usage[name][: len(model.hours)]
            if may_dive and not self.is_steady:
                dived = prices.dive(budget)
                if stage.run.must_end():
                    return best
                start = nearest_legal(model, dived)
                self.offer(start)
        if self.is_steady:
            return nearest_legal(model, model.cells["steady_lot"], keep_lots=True)
        return min(best, start, key=self.worth)

    def offer(self, packs: Array) -> None:
        # A search is in overload for most of its run, and Stop must not lose what it has gained.
        may_fall_behind = self.stage.goal == "late" or self.model.cells["backlog_cost"].any()
        if not self.stage.offer(packs) and may_fall_behind and self.overload(packs).any():
            self.stage.offer(delayed_to_fit(self.model, self._urgency, packs))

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
        self._follow_floors()
        if self.stage.limits:
            starts = [nearest_legal(self.model, start) for start in starts]
        shares_periods = (
            self.stage.goal != "late" or not self._is_for_service or self.model.cells.size > LATENESS_SHARED_FROM_CELLS
        )
        model = self.model
        if self._is_for_service and has_priced_shortage(self.stage.run.problem):
            model = with_ties_broken(self.stage, model, self._scales.small_lot_value)
        replicas = self._annealer.over_lots(model, starts, self._usage, threads or self.pool.size, shares_periods)
        return self._annealer.cool(model, replicas, scaled(cooling, self._scales, heat), budget, self.offer)

    def cool_setups(
        self, cooling: Cooling, starts: list[Array], budget: Budget, heat: float, window: tuple[int, int]
    ) -> list[Array]:
        """The network takes packs as any amount, so what it finds is rounded, and may then overload a little."""
        self._follow_floors()
        model = self.model
        if self.stage.limits:
            starts = [nearest_legal(model, start) for start in starts]
        replicas = self._annealer.over_setups(model, starts, self._usage)
        for (network,) in replicas:
            network.window[:] = window
        cooling = scaled(cooling, self._scales, heat)
        ends = self._annealer.cool(
            model, replicas, cooling, budget, lambda lots: self.stage.offer(nearest_legal(model, lots))
        )
        return [nearest_legal(model, lots) for lots in ends]

    def at_length(self, start: Array, budget: Budget) -> bool:
        """One long run, which may overload on the way, and a last look round the best. False if it never fitted."""
        is_service = self._is_for_service
        ends = self.cool(CATCH_UP if is_service else REFINE, [start], budget.part(0.85 if is_service else 0.95))
        if not budget.is_over() and not self._any_fits(ends):
            ends = self.cool(POLISH, ends, budget.part(0.5), threads=1)
        if is_service or not self._any_fits(ends):
            self.within_hours(budget, heat=0.1)
        elif not budget.is_over():
            self.cool(POLISH, [self.stage.best_packs], budget.part(1.0))
        return self._any_fits(ends)

    def _any_fits(self, schedules: list[Array]) -> bool:
        return not all(self.overload(packs).any() for packs in schedules)

    @property
    def has_large_lots(self) -> bool:
        """Whether items share a resource of whose period a typical lot takes a good part."""
        longest_period = self.model.hours["limit"].max(1, initial=0.0)
        return bool((self._scales.lot_hours > LARGE_LOT_SHARE * longest_period)[self._scales.users > 1].any())

    @property
    def may_not_fit_again(self) -> bool:
        """With large lots or very many periods, some of the overload that a run allows tends to stay for good."""
        return self.has_large_lots or self.model.cells.shape[1] > MANY_PERIODS

    def within_hours(self, budget: Budget, heat: float = 1.0) -> None:
        """Cool the best schedule without ever overloading it."""
        coldest = WITHIN_HOURS.cold / WITHIN_HOURS.hot
        while not budget.is_over() and budget.used < 0.99:
            # A gain in an earlier figure raises the floors. The run then goes on from there, as cool as it had got.
            heat_left = heat * (coldest / heat) ** budget.used
            self.cool(
                WITHIN_HOURS, [self.stage.best_packs], budget.part(1.0, self.stage.has_new_floors), heat=heat_left
            )

    def _follow_floors(self) -> None:
        if self.stage.has_new_floors():
            cells = self.model.cells.copy()
            cells["floor"] = self.stage.renew_floors()
            self.model = self.model._replace(cells=cells)
