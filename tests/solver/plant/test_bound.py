"""The Lagrangian bound itself, before a run caps it at its schedule's figures."""

from dataclasses import replace

import numpy as np
import pytest

from clspo_solver import Figures, Problem, Settings, evaluate, solve
from clspo_solver.methods.plant.bound.ascent import Ascent
from clspo_solver.methods.plant.bound.multipliers import Prices
from clspo_solver.methods.plant.bound.prices import PlantPrices
from clspo_solver.methods.plant.bound.relaxation import Relaxation
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from plant_enumeration import enumerated_plant


def climbed(schedule, counts_cost, steps=60):
    ascent = Ascent(schedule, counts_cost=counts_cost)
    for step in range(steps):
        ascent.step(0.8 * 0.94**step, lambda: False)
    return ascent


def run_at(problem, lots):
    run = Run(problem, Settings(iterations=10**7))
    assert run.offer(lots)
    return run


def bounds_of(problem):
    best = solve(problem, Settings(method="exact", iterations=1000))
    run = run_at(problem, best.schedule)
    PlantPrices(run).improve(Budget.whole(run))
    return best.figures, run


@pytest.mark.parametrize("seed", range(30))
def test_no_prices_pass_the_enumerated_optimum(seed):
    problem, best = enumerated_plant(seed)
    schedule = replace(evaluate(problem, problem.pinned_lots), figures=Figures(*best[:4]))
    random = np.random.default_rng(seed)
    for counts_cost, least in ((True, best[3]), (False, best[1])):
        ascent = climbed(schedule, counts_cost)
        assert ascent.bound <= least + 1e-6
        relaxation = Relaxation(problem, Figures(*best[:4]), counts_cost=counts_cost)
        raised = Prices._make(table + random.exponential(0.5, table.shape) for table in ascent.best)
        shares = {name: random.uniform(0.01, 1, problem.due.shape) for name in ("holding_share", "shortage_share")}
        if not counts_cost:
            raised = raised._replace(service=ascent.best.service)
        assert relaxation.at(raised._replace(**shares), lambda: False).bound <= least + 1e-6


def test_two_levels_with_hours_to_spare_are_proved_within_a_per_cent():
    problem = Problem.create(
        2, 6, 0, demand=[[10], [0]], components=[(0, 1, 2)], holding_cost=[[3], [1]], setup_cost=[[20], [90]]
    )
    best, run = bounds_of(problem)
    assert run.lower_bound == pytest.approx(best.cost, rel=0.01)


def test_a_family_changeover_is_counted_once_a_period():
    within = [(0, family, family, 0, 0) for family in (0, 1)]
    problem = Problem.create(
        4,
        3,
        1,
        demand=5,
        holding_cost=50,
        setup_cost=30,
        family=[0, 0, 1, 1],
        changeovers=within,
        unit_time=0.1,
        regular_hours=40,
    )
    best, run = bounds_of(problem)
    assert best.cost == 180
    assert run.lower_bound == pytest.approx(180, rel=0.01)


def test_a_short_component_line_bounds_its_parents_lateness():
    problem = Problem.create(
        2, 4, 1, demand=[[10], [0]], components=[(0, 1, 1)], unit_time=[[0, 1]], regular_hours=8, holding_cost=1
    )
    best, run = bounds_of(problem)
    assert 0.9 * best.late < run.late_bound <= best.late


def test_scarce_hours_get_the_price_of_overtime():
    problem = Problem.create(
        1, 3, 1, demand=10, unit_time=1, regular_hours=8, overtime_limit=5, overtime_cost=7, holding_cost=1
    )
    run = run_at(problem, problem.demand)
    prices = PlantPrices(run)
    prices.improve(Budget.whole(run))
    assert prices.hour_prices[0] == pytest.approx([7, 7, 7], rel=0.01)
    assert run.lower_bound == pytest.approx(42, rel=1e-3)
    assert prices.setup_shares.min() > 0.5
