"""Put a price on every resource's hours in every period (Trigeiro, Thomas and McClain 1989).

At any prices, the items' cheapest schedules less the worth of all hours are a proved floor under the objective.
Column generation finds the prices with the highest floor, and a dive turns its mix into one schedule per item.
"""

from collections.abc import Callable

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, load_of
from clspo_solver.methods.one_level.netted.scales import Scales, open_markets
from clspo_solver.methods.one_level.prices.levels import Levels, affordable_levels, candidate_levels, joined
from clspo_solver.methods.one_level.prices.mixing import add_schedules, choose_heaviest, empty_pool, mix
from clspo_solver.methods.one_level.prices.pricing import plan_items, scratch_for
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.thread_pool import ThreadPool

STEPS_PER_CALL = 2e7
CELLS_PER_CALL = 1e6
MOST_ROUNDS = 120
SETTLED = 5e-5
"""The prices are good enough once four rounds' bounds are within this share of each other."""
PASSES = 20
PRICE_RATE = 0.7
DIVE_STEPS = 24


def levels_within(model: Model, budget: Budget) -> Levels | None:
    parts, affordable = [], affordable_levels(model)
    batch = max(20_000 // model.cells.shape[1], 1)
    for first in range(0, len(model.items), batch):
        if budget.is_over():
            return None
        parts.append(candidate_levels(model, first, first + batch, affordable))
    return joined(parts)


class Prices:
    def __init__(self, model: Model, levels: Levels, scales: Scales, start: Array, pool: ThreadPool) -> None:
        self.model, self.levels, self.pool = model, levels, pool
        self.bound = -np.inf
        self.markets = open_markets(model, scales, load_of(model, start))
        self.markets["penalty"] *= 1000
        self.markets["stiffness"] *= 0.4
        self._everyone = np.arange(len(model.items), dtype=np.int64)
        self._pool = empty_pool(model)
        add_schedules(model, self._pool, self.markets, self._everyone, start)
        self._pool.weights[:, 0] = 1.0
        self._scratch = [scratch_for(model, levels) for _ in range(pool.size)]
        self._lots, self._values = start.copy(), np.zeros(len(model.items))

    def improve(self, budget: Budget, on_bound: Callable[[float], None] | None) -> None:
        """Generate columns until the bound stops rising."""
        history: list[float] = []
        passes = int(np.clip(2e6 / (self._pool.lots.size + self.markets.size), PASSES, 300))
        iterations = budget.run.settings.iterations
        rounds = MOST_ROUNDS if iterations is None else np.clip(iterations // (30 * self._lots.size), 15, MOST_ROUNDS)
        while len(history) < rounds and self._add_cheapest(self._everyone, budget):
            history.append(self._bound_at_prices())
            self.bound = max(self.bound, history[-1])
            if on_bound:
                on_bound(self.bound)
            if len(history) > 4 and np.ptp(history[-4:]) <= SETTLED * abs(self.bound):
                break
            self._mix(self._everyone, passes, budget)

    def dive(self, budget: Budget) -> Array:
        """Settle the items a few at a time, those with the largest lots first, while the rest make up for them."""
        model, pool = self.model, self._pool
        made = np.einsum("is,ist->it", pool.weights, pool.lots)
        unit_time = np.bincount(model.steps["item"], model.steps["unit_time"], len(model.items))
        size = made.sum(1) * unit_time
        waiting = self._everyone
        for step in range(DIVE_STEPS):
            if budget.is_over() or not len(waiting):
                break
            order = waiting[np.argsort(-size[waiting] * pool.weights[waiting].max(1) ** 2, kind="stable")]
            count = -(-len(waiting) // max(int((DIVE_STEPS - step) * 0.6), 1))
            choose_heaviest(model, pool, self.markets, order[:count])
            waiting = np.sort(order[count:])
            self._mix(waiting, PASSES // 2, budget)
            self._add_cheapest(waiting, budget)
            self._mix(waiting, PASSES // 2, budget)
        return np.asarray(pool.lots[self._everyone, pool.weights.argmax(1)])

    def _hour_prices(self) -> Array:
        markets = self.markets
        return np.asarray(self.model.hours["regular_cost"] + markets["overtime_price"] + markets["overload_price"])

    def _bound_at_prices(self) -> float:
        hours = self.model.hours
        above = self._hour_prices() - hours["regular_cost"]
        worth = above * hours["regular"] + np.maximum(above - hours["premium"], 0) * (hours["room"] - hours["regular"])
        return float(self.model.constant + self._values.sum() - worth.sum())

    def _add_cheapest(self, chosen: Indices, budget: Budget) -> bool:
        """False if the budget ran out first."""
        prices, pool = self._hour_prices(), self.pool
        steps = np.diff(self.levels.starts)[chosen].sum() * self._lots.shape[1]
        for batch in np.array_split(chosen, int(steps / STEPS_PER_CALL / pool.size) + 1):
            if budget.is_over():
                return False
            shares = [np.ascontiguousarray(batch[hand :: pool.size]) for hand in range(pool.size)]
            jobs = zip(shares, self._scratch, strict=True)
            pool.each(plan_items, [(self.model, self.levels, prices, *job, self._lots, self._values) for job in jobs])
            add_schedules(self.model, self._pool, self.markets, batch, self._lots)
        return True

    def _mix(self, chosen: Indices, passes: int, budget: Budget) -> None:
        periods = self._lots.shape[1]
        at_once = max(int(CELLS_PER_CALL / max(len(chosen) * periods + self.markets.size, 1)), 1)
        for done in range(0, passes, at_once):
            if budget.is_over():
                return
            mix(
                self.model,
                self._pool,
                self.markets,
                chosen,
                min(at_once, passes - done),
                PRICE_RATE,
                np.empty((2, periods)),
            )
