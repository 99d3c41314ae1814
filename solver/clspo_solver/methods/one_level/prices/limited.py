"""A cost bound for a plan that cannot avoid lateness or dips.

Add each earlier figure to the cost at any price, and take off that price times the figure reached: no schedule that
is as good on those figures can cost less than the floor under that sum.
"""

from clspo_solver.methods.one_level.netted.objectives import add_objective
from clspo_solver.methods.one_level.netted.scales import scales_of
from clspo_solver.methods.one_level.netted.stage import Stage
from clspo_solver.methods.one_level.prices.prices import Prices, levels_within
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.thread_pool import ThreadPool

PRICE_FACTORS = (0.0, 10.0, 1.0, 100.0)
"""The first is weak but settles quickly, so that there is a bound even when time is short."""


def bound_under_limits(stage: Stage, budget: Budget, pool: ThreadPool) -> None:
    lot_value = scales_of(stage.model).lot_value
    for tried, factor in enumerate(PRICE_FACTORS):
        model = stage.model
        for earlier, reached in stage.limits:
            price = factor * lot_value / scales_of(earlier).lot_value
            model = add_objective(model, earlier._replace(constant=-reached), price)
        share = budget.part(1.0 if tried == len(PRICE_FACTORS) - 1 else 0.6)
        if levels := levels_within(model, share):
            Prices(model, levels, scales_of(model), stage.best_packs, pool).improve(share, stage.raise_bound)
