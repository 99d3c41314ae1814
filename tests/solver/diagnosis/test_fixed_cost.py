import numpy as np
import pytest

from clspo_solver import Problem, evaluate
from clspo_solver.diagnosis.fixed_cost import fixed_cost
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule
from random_plants import whole_plant


def test_it_is_the_net_requirements_at_their_prices_however_the_lots_fall():
    given = {"demand": [[10, 10], [0, 0]], "opening_stock": [4, 12], "unit_cost": [[1], [5]], "components": [(0, 1, 2)]}
    problem = Problem.create(2, 2, 1, **given, regular_hours=99, regular_cost=3, unit_time=[[1, 0]])
    for lots in ([[6, 10], [0, 20]], [[30, 0], [48, 0]]):
        assert fixed_cost(evaluate(problem, np.array(lots, float))) == 16 * (1 + 3) + 20 * 5
    assert fixed_cost(evaluate(problem, np.array([[6.0, 0], [0, 0]]))) == 6 * (1 + 3)


def test_an_item_counts_at_its_cheapest_way_with_the_components_of_that():
    given = {"demand": [[10], [0]], "unit_cost": [[1], [5], [8]], "components": [(0, 1, 1)], "alternative_of": [0]}
    problem = Problem.create(2, 1, 0, **given)
    assert fixed_cost(evaluate(problem, np.array([[0.0], [0], [10]]))) == 60


@pytest.mark.parametrize("seed", range(20))
def test_no_schedule_pays_less_for_material_and_hours(seed):
    problem = whole_plant(seed, items=5, periods=4, alternatives=2)
    schedule = evaluate(problem, first_plant_schedule(problem))
    costs = schedule.costs
    assert fixed_cost(schedule) <= costs.making + costs.regular_hours + costs.overtime + 1e-6
