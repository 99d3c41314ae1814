"""The annealing over setups, and the simplex method under it."""

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.methods.plant.routes.annealer import SetupAnnealer
from clspo_solver.methods.plant.routes.network import suits
from clspo_solver.model.legality import is_legal
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run


def busy_plant(seed, periods=5):
    """Two products of one family, each of a part and a material, on three lines that are nearly full."""
    random = np.random.default_rng(seed)
    demand = np.zeros((6, periods))
    demand[:2, 1:] = random.uniform(5, 15, (2, periods - 1))
    line_of = np.array([0, 0, 1, 1, 2, 2])
    on_line = np.arange(3)[:, None] == line_of
    return Problem.create(
        6,
        periods,
        3,
        demand=demand,
        components=[(0, 2, 1), (1, 3, 2), (2, 4, 1), (3, 5, 0.5), (3, 4, 0.2)],
        family=[0, 0, 2, 3, 4, 5],
        changeovers=[(0, 0, 0, 0, 0)],
        holding_cost=np.array([3, 3, 1, 0.5, 0.3, 0.2])[:, None],
        setup_cost=np.r_[30, 30, random.uniform(5, 40, 4)][:, None],
        late_cost=[6, np.nan, *[np.nan] * 4],
        opening_stock=[2, 0, 0, 0, 4, 0],
        lead_time=[0, 0, 0, 0, 0, 1],
        scrap=[0, 0.1, 0, 0, 0, 0],
        lot_multiple=0,
        unit_time=on_line * random.uniform(0.8, 1.2, 6),
        setup_time=on_line * 2,
        regular_hours=[[26], [36], [32]],
        regular_cost=0.5,
        overtime_limit=[[6], [30], [30]],
        overtime_cost=4,
    )


@pytest.mark.parametrize("seed", range(4))
def test_it_reaches_the_proved_optimum_at_the_cost_that_it_counts(seed):
    problem = busy_plant(seed)
    assert suits(problem)
    run = Run(problem, Settings(iterations=3_000_000))
    run.offer(problem.pinned_lots)
    annealer = SetupAnnealer(problem, np.random.default_rng(seed))
    annealer.begin_at(problem.choosable * 1.0)
    reached = evaluate(problem, annealer.cool(Budget.whole(run)))
    best = solve(problem, Settings(method="exact", iterations=10_000)).figures
    idle_stock_cost = evaluate(problem, problem.pinned_lots).costs.holding
    assert is_legal(problem, reached)
    assert reached.figures.cost == pytest.approx(annealer.cost + idle_stock_cost)
    assert reached.figures == pytest.approx(best, rel=0.01)


@pytest.mark.parametrize(
    "change", [{"carry_over": True}, {"shelf_life": 2}, {"min_lot": 5}, {"max_lot": 50}, {"lot_multiple": 5}]
)
def test_it_declines_a_plant_that_its_routes_cannot_stand_for(change):
    assert not suits(busy_plant(0).replace(**change))
