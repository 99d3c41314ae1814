import numpy as np
import pytest

from clspo_solver import Problem, evaluate
from clspo_solver.diagnosis.gathering import gathered
from clspo_solver.diagnosis.plant_gathering import gathered_by_trials
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule
from clspo_solver.methods.construct.lot_for_lot import lot_for_lot
from clspo_solver.model.hours import hours_over
from clspo_solver.model.legality import broken_lots, is_legal
from made_up_plants import mixed
from random_plants import whole_plant

LOTS = np.array([[120.0, 102, 103, 100]])


def one_item(**fields):
    return Problem.create(
        1, 4, 1, **{"demand": LOTS, "unit_time": 0.1, "regular_hours": 10, "lot_multiple": 1} | fields
    )


def test_scraps_join_the_period_that_needs_extra_hours_anyway():
    assert gathered(one_item(), LOTS, 0).tolist() == [[125, 100, 100, 100]]


def test_a_pack_that_is_larger_than_the_scrap_moves_only_within_the_allowance():
    lots = np.array([[120.0, 102, 0, 0]])
    problem = one_item(demand=lots, lot_multiple=6)
    assert gathered(problem, lots, 0.39).tolist() == lots.tolist()
    assert gathered(problem, lots, 0.4).tolist() == [[126, 96, 0, 0]]


@pytest.mark.parametrize("fields", [{"firm": [[120, np.nan, np.nan, np.nan]]}, {"regular_hours": [[0, 10, 10, 10]]}])
def test_a_pin_or_a_shutdown_takes_no_more(fields):
    assert gathered(one_item(**fields), LOTS, 9).tolist() == [[120, 105, 100, 100]]


def test_gathering_keeps_every_rule_and_makes_nothing_later():
    gains = 0
    for seed in range(150):
        problem = mixed(seed, items=5, periods=8, size=20, any_amount=True)
        lots = lot_for_lot(problem)
        scraps = np.random.default_rng(seed).uniform(-0.5, 1.5, problem.regular_hours.shape)
        problem = problem.replace(regular_hours=(problem.load(lots) - scraps).clip(0), overtime_limit=0)
        moved = gathered(problem, lots, 0.3)
        before, after = (hours_over(problem.load(each), problem.hours_limit) for each in (lots, moved))
        assert not broken_lots(problem, moved).any()
        assert (evaluate(problem, moved).stock >= evaluate(problem, lots).stock - 1e-9).all()
        assert after.sum() <= before.sum() + 0.3 + 1e-6
        assert np.count_nonzero(after) <= np.count_nonzero(before)
        gains += np.count_nonzero(after) < np.count_nonzero(before)
    assert gains > 50


def test_on_a_whole_plant_gathering_keeps_every_rule_and_makes_nothing_later():
    gains = 0
    for seed in range(25):
        problem = whole_plant(seed, items=5, periods=8, size=20, any_amount=True).replace(overtime_block=0)
        schedule = first_plant_schedule(problem.replace(overtime_limit=1e6))
        bits = np.random.default_rng(seed).uniform(-0.5, 1.5, problem.regular_hours.shape)
        problem = problem.replace(regular_hours=(problem.load(schedule) - bits).clip(0), overtime_limit=1e6)
        before = evaluate(problem, schedule)
        after = evaluate(problem, gathered_by_trials(before, 0.3))
        assert is_legal(problem, after), seed
        assert (np.subtract(after.figures, before.figures)[:3] <= 1e-6).all(), seed
        assert after.overtime.sum() <= before.overtime.sum() + 0.3 + 1e-6, seed
        assert not (after.overtime > 1e-5)[before.overtime <= 1e-6].any(), seed
        gains += (after.overtime > 1e-6).sum() < (before.overtime > 1e-6).sum()
    assert gains >= 5
