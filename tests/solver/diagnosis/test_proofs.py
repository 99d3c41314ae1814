"""Every proof, and the cure, against all the schedules of plans small enough to list them."""

import itertools

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate
from clspo_solver.diagnosis.extra_hours import find_extra_hours
from clspo_solver.diagnosis.proofs import obstacles, shortages
from clspo_solver.diagnosis.proofs.obstacles import Cause
from clspo_solver.diagnosis.proofs.shortages import hours_needed
from clspo_solver.model.legality import is_legal

LARGEST_LOT = 10


def tiny(seed):
    rng = np.random.default_rng(seed)
    return Problem.create(
        2,
        3,
        2,
        demand=rng.integers(0, 3, (2, 3)),
        receipts=rng.random((2, 3)) < 0.15,
        opening_stock=rng.integers(-1, 2, 2),
        safety_stock=rng.integers(0, 2, (2, 1)),
        holding_cost=1,
        setup_cost=rng.integers(0, 4, (2, 1)),
        late_cost=rng.choice([np.nan, np.nan, 2], 2),
        shortfall_cost=rng.choice([np.nan, np.nan, 1], 2),
        min_lot=rng.choice([0, 0, 3], 2),
        max_lot=rng.choice([np.inf, np.inf, 4], 2),
        lot_multiple=rng.choice([1, 1, 2], 2),
        firm=np.where(rng.random((2, 3)) < 0.15, rng.integers(0, 4, (2, 3)), np.nan),
        regular_hours=rng.integers(0, 9, (2, 3)),
        overtime_limit=rng.integers(0, 2, (2, 3)),
        overtime_cost=2,
        unit_time=rng.choice([0, 0.5, 1, 1], (2, 2)),
        setup_time=rng.choice([0, 0, 1], (2, 2)),
    )


def punctual_rows(problem, item, safety):
    """Every row of legal lots that has the item on time, whatever the hours."""
    least, most, multiple = problem.min_lot[item], problem.max_lot[item], problem.lot_multiple[item]
    sizes = [0, *(lot for lot in range(1, LARGEST_LOT + 1) if least <= lot <= most and lot % multiple == 0)]
    rows = np.array(list(itertools.product(*(sizes if np.isnan(pin) else [pin] for pin in problem.firm[item]))), float)
    stock = problem.opening_stock[item] + (rows + problem.receipts[item] - problem.demand[item]).cumsum(1)
    good = (stock >= 0).all(1) if np.isnan(problem.late_cost[item]) else stock[:, -1] >= 0
    if safety and np.isnan(problem.shortfall_cost[item]) and problem.safety_stock[item].any():
        good &= (stock >= problem.safety_stock[item]).all(1)
    return rows[good & (stock[:, -1] <= stock[good, -1].min(initial=99) + 3)]


def row_loads(problem, item, rows):
    return problem.unit_time[:, item, None] * rows[:, None] + problem.setup_time[:, item, None] * (rows[:, None] > 0)


def punctual_loads(problem, safety):
    first, second = (row_loads(problem, item, punctual_rows(problem, item, safety)) for item in range(2))
    return (first[:, None] + second).reshape(-1, 2, 3)


@pytest.mark.parametrize("safety", [False, True])
def test_what_is_proved_holds_for_every_schedule(safety):
    causes, proved_shortages = set(), 0
    for seed in range(150):
        problem = tiny(seed)
        loads, found = punctual_loads(problem, safety), obstacles(problem, safety=safety)
        chosen = (loads - problem.load(problem.firm_lots)).cumsum(2)
        assert (chosen >= hours_needed(problem, safety=safety) - 1e-9).all(), seed
        for shortage in shortages(problem, safety=safety):
            proved_shortages += 1
            past = np.maximum(loads - problem.room, 0)[:, shortage.lines[0], : shortage.period + 1].sum(1)
            assert (past >= shortage.hours - 1e-9).all(), seed
        for item in range(2):
            rows = punctual_rows(problem, item, safety)
            pinned = row_loads(problem, 1 - item, problem.firm_lots[1 - item, None])
            fits_alone = (row_loads(problem, item, rows) + pinned <= problem.room).all((1, 2)).any()
            assert (item in found) == (not fits_alone), seed
            assert (item in found and found[item].is_beyond_hours) == (not len(rows)), seed
        causes |= {obstacle.cause for obstacle in found.values()}
    assert causes >= {Cause.PINS, Cause.SMALLEST_LOT, Cause.HOURS}
    assert proved_shortages > 20


@pytest.mark.parametrize("safety", [False, True])
def test_the_cure_has_the_fewest_hours_and_is_on_time(safety):
    cured = 0
    for seed in range(16):
        problem = tiny(seed)
        if not len(loads := punctual_loads(problem, safety)):
            continue
        fewest = np.maximum(loads - problem.hours_limit, 0).sum((1, 2)).min()
        found = find_extra_hours(problem, Settings(iterations=2000, threads=1), safety=safety)
        after = problem.replace(overtime_limit=problem.overtime_limit + found.hours)
        schedule = evaluate(after, found.result.lots)
        assert is_legal(after, schedule)
        assert not any(schedule.figures[: 2 + safety]), seed
        assert found.floor <= fewest + 1e-9
        assert found.hours.sum() == pytest.approx(fewest), seed
        cured += fewest > 0
    assert cured >= 3


def test_a_cure_that_is_stopped_at_once_is_still_on_time():
    problem = Problem.create(3, 4, 1, demand=20, regular_hours=30, unit_time=1, setup_time=2, min_lot=25)
    found = find_extra_hours(problem, Settings(), should_stop=lambda: True)
    after = problem.replace(overtime_limit=found.hours)
    assert evaluate(after, found.result.lots).figures[:2] == (0, 0)


def test_between_equal_cures_a_shutdown_stays_closed():
    problem = Problem.create(1, 2, 1, demand=[0, 50], regular_hours=[40, 0], unit_time=1, holding_cost=1)
    assert find_extra_hours(problem, Settings(iterations=2000, threads=1)).hours.tolist() == [[10, 0]]


def test_rounding_noise_is_no_shortage():
    problem = Problem.create(3, 3, 1, demand=0.1, regular_hours=0.3, unit_time=1, lot_multiple=0)
    assert not shortages(problem)
    assert not obstacles(problem)
