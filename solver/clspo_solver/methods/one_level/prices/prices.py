"""Put a price on every resource's hours in every period (Trigeiro, Thomas and McClain 1989).

At any prices, the items' cheapest schedules less the worth of all hours are a proved floor under the objective.
Column generation finds the prices with the highest floor, and a dive turns its mix into one schedule per item.
"""

import math
from collections.abc import Callable

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, load_of
from clspo_solver.methods.one_level.netted.scales import Scales, initial_usage, scales_of
from clspo_solver.methods.one_level.prices.levels import (
    ItemLevels,
    Levels,
    affordable_levels,
    candidate_levels,
    joined,
    with_setups_spread,
)
from clspo_solver.methods.one_level.prices.mixing import add_schedules, choose_heaviest, mix, no_columns
from clspo_solver.methods.one_level.prices.packing import with_packing_limits
from clspo_solver.methods.one_level.prices.pricing import plan_items, scratch_for
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.thread_pool import ThreadPool

STEPS_PER_CALL = 2e7
CELLS_PER_CALL = 1e6
"""Of the dynamic program and of the master problem: about 30 ms, after which the clock is read again."""
MOST_ROUNDS = 120
SETTLED = 5e-5
"""The prices are good enough once four rounds' bounds are within this share of each other."""
PASSES = 20
PRICE_RATE = 0.7
DIVE_STEPS = 24


def levels_within(model: Model, budget: Budget) -> Levels | None:
    items: list[ItemLevels] = []
    affordable = affordable_levels(model)
    batch = max(20_000 // model.cells.shape[1], 1)
    for first in range(0, len(model.items), batch):
        if budget.is_over():
            return None
        items += candidate_levels(model, first, first + batch, affordable)
    return joined(items)


class Prices:
    def __init__(
        self,
        model: Model,
        levels: Levels,
        scales: Scales,
        start: Array,
        pool: ThreadPool,
        first_prices: Array | float = 0.0,
    ) -> None:
        resources = len(model.hours)
        self.model = model = with_setups_spread(with_packing_limits(model), levels)
        if len(model.hours) > resources:
            twins = scales_of(model)
            scales = scales._replace(lot_hours=twins.lot_hours, users=twins.users)
        self.levels = levels
        self.pool = pool
        self.bound = -np.inf
        self.has_risen = False
        """Whether the bound has clearly passed the one at the first prices."""
        self.usage = initial_usage(model, scales, load_of(model, start))
        self.usage["penalty"] = np.maximum(1000 * self.usage["penalty"], scales.dearest_hour)
        self.usage["overload_price"][:resources] = first_prices
        self.usage["price_slope"] *= 0.4
        self._everyone = np.arange(len(model.items), dtype=np.int64)
        self._columns = no_columns(model)
        add_schedules(model, self._columns, self.usage, self._everyone, start)
        self._columns.weights[:, 0] = 1.0
        self._scratch = [scratch_for(model, levels) for _ in range(pool.size)]
        self._lots = start.copy()
        self._values = np.zeros(len(model.items))

    def improve(self, budget: Budget, on_bound: Callable[[float], None] | None) -> None:
        """Generate columns until the bound stops rising."""
        history: list[float] = []
        passes = int(np.clip(2e6 / (self._columns.lots.size + self.usage.size), PASSES, 300))
        iterations = budget.run.settings.iterations
        rounds = MOST_ROUNDS if iterations is None else np.clip(iterations // (30 * self._lots.size), 15, MOST_ROUNDS)
        while len(history) < rounds and self._add_cheapest(self._everyone, budget):
            history.append(self._bound_at_prices())
            self.bound = max(self.bound, history[-1])
            self.has_risen = self.bound > history[0] + 0.02 * abs(history[0])
            if on_bound:
                on_bound(self.bound)
            if len(history) > 4 and np.ptp(history[-4:]) <= SETTLED * abs(self.bound):
                break
            self._mix(self._everyone, passes, budget)

    def dive(self, budget: Budget) -> Array:
        """Settle the items a few at a time, those with the largest lots first, while the rest make up for them."""
        model = self.model
        columns = self._columns
        mixed_lots = np.einsum("is,ist->it", columns.weights, columns.lots)
        unit_time = np.bincount(model.steps["item"], model.steps["unit_time"], len(model.items))
        run_hours = mixed_lots.sum(1) * unit_time
        waiting = self._everyone
        for step in range(DIVE_STEPS):
            if budget.is_over() or not len(waiting):
                break
            # An item whose mix is nearly one schedule already loses little by being settled.
            urgency = run_hours[waiting] * columns.weights[waiting].max(1) ** 2
            order = waiting[np.argsort(-urgency, kind="stable")]
            batches_left = max(int((DIVE_STEPS - step) * 0.6), 1)
            count = math.ceil(len(waiting) / batches_left)
            choose_heaviest(model, columns, self.usage, order[:count])
            waiting = np.sort(order[count:])
            self._mix(waiting, PASSES // 2, budget)
            self._add_cheapest(waiting, budget)
            self._mix(waiting, PASSES // 2, budget)
        return np.asarray(columns.lots[self._everyone, columns.weights.argmax(1)])

    def _hour_prices(self) -> Array:
        usage = self.usage
        return np.asarray(self.model.hours["regular_cost"] + usage["overtime_price"] + usage["overload_price"])

    def _bound_at_prices(self) -> float:
        """The Lagrangian bound: the items' cheapest schedules, less the worth of all hours."""
        hours = self.model.hours
        scarcity_price = self._hour_prices() - hours["regular_cost"]
        overtime_hours = hours["limit"] - hours["regular"]
        overtime_gain = np.maximum(scarcity_price - hours["overtime_premium"], 0)
        worth_of_hours = scarcity_price * hours["regular"] + overtime_gain * overtime_hours
        return float(self.model.constant + self._values.sum() - worth_of_hours.sum())

    def _add_cheapest(self, chosen: Indices, budget: Budget) -> bool:
        """False if the budget ran out first."""
        prices = self._hour_prices()
        pool = self.pool
        steps = np.diff(self.levels.starts)[chosen].sum() * self._lots.shape[1]
        for batch in np.array_split(chosen, int(steps / STEPS_PER_CALL / pool.size) + 1):
            if budget.is_over():
                return False
            shares = [np.ascontiguousarray(batch[thread :: pool.size]) for thread in range(pool.size)]
            jobs = zip(shares, self._scratch, strict=True)
            pool.each(plan_items, [(self.model, self.levels, prices, *job, self._lots, self._values) for job in jobs])
            add_schedules(self.model, self._columns, self.usage, batch, self._lots)
        return True

    def _mix(self, chosen: Indices, passes: int, budget: Budget) -> None:
        periods = self._lots.shape[1]
        at_once = max(int(CELLS_PER_CALL / max(len(chosen) * periods + self.usage.size, 1)), 1)
        for done in range(0, passes, at_once):
            if budget.is_over():
                return
            mix(
                self.model,
                self._columns,
                self.usage,
                chosen,
                min(at_once, passes - done),
                PRICE_RATE,
                np.empty((2, periods)),
            )
