"""The first schedule and the MRP run of a whole plant."""

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule, made_legal
from clspo_solver.model.legality import broken_lots, chosen_lots, is_legal, is_well_ordered, lacks_components
from random_plants import whole_plant


def plant(seed):
    return whole_plant(seed, items=8, periods=7, lines=3, alternatives=3, size=1 + seed % 5, any_amount=seed % 3 == 0)


@pytest.mark.parametrize("seed", range(120))
def test_the_first_schedule_is_legal_and_so_is_any_table_once_mended(seed):
    problem = plant(seed)
    assert is_legal(problem, evaluate(problem, first_plant_schedule(problem)))
    any_lots = np.random.default_rng(seed).integers(0, 9, problem.firm.shape).astype(float)
    assert is_legal(problem, evaluate(problem, made_legal(problem, any_lots)))


@pytest.mark.parametrize("seed", range(60))
def test_mrp_obeys_all_but_the_hours_and_the_stores_and_uses_first_ways_only(seed):
    problem = plant(seed)
    schedule = solve(problem, Settings(method="lot-for-lot")).schedule
    chosen = chosen_lots(problem, schedule.lots)
    assert not broken_lots(problem, schedule.lots).any()
    assert not (lacks_components(problem, evaluate(problem, schedule)) & chosen).any()
    assert is_well_ordered(problem, schedule)
    assert not chosen[problem.items :].any()


def test_mrp_offsets_lead_times_and_delays_a_lot_until_its_components_are_there():
    problem = Problem.create(
        2, 4, 0, demand=[[10, 0, 0, 8], [0, 0, 0, 0]], lead_time=[0, 2], scrap=[0, 0.5], components=[(0, 1, 3)]
    )
    assert solve(problem, Settings(method="lot-for-lot")).lots.tolist() == [[0, 0, 10, 8], [60, 48, 0, 0]]


def test_the_first_schedule_builds_ahead_and_uses_the_second_line():
    problem = Problem.create(
        1, 2, 2, demand=[[0, 30]], alternative_of=[0], unit_time=np.eye(2), regular_hours=[[10], [5]]
    )
    assert first_plant_schedule(problem).lots.tolist() == [[10, 10], [5, 5]]
