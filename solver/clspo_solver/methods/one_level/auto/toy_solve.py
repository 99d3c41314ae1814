"""Call every kernel once on a toy problem, so that all are compiled on the first run and none in mid-solve."""

import numpy as np

from clspo_solver.methods.one_level.anneal.annealer import Annealer
from clspo_solver.methods.one_level.anneal.cooling_schedules import (
    POLISH,
    scaled,
)
from clspo_solver.methods.one_level.auto.greedy import by_urgency, delayed_to_fit
from clspo_solver.methods.one_level.netted.netting import net
from clspo_solver.methods.one_level.netted.objectives import with_objective
from clspo_solver.methods.one_level.netted.scales import scales_of
from clspo_solver.methods.one_level.prices.prices import Prices, levels_within
from clspo_solver.model.problem import Problem
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.settings import Settings
from clspo_solver.runtime.thread_pool import ThreadPool


def solve_toy_plan() -> None:
    problem = Problem.create(2, 2, 1, demand=1, regular_hours=1, unit_time=1)
    model = with_objective(problem, net(problem), "late")
    pool = ThreadPool(1)
    lots = np.zeros((2, 2))
    budget = Budget.whole(Run(problem, Settings(iterations=10)))
    scales = scales_of(model)
    levels = levels_within(model, budget)
    assert levels is not None
    prices = Prices(model, levels, scales, lots, pool)
    prices.dive(budget)
    delayed_to_fit(model, by_urgency(model, prices.usage["overload_price"]), lots)
    cooling = scaled(POLISH, scales)
    annealer = Annealer(pool, np.random.default_rng(0))
    for replicas in (
        annealer.over_lots(model, [lots], prices.usage, 1),
        annealer.over_setups(model, [lots], prices.usage),
    ):
        annealer.cool(model, replicas, cooling, budget.part(0.5), lambda _: None)
