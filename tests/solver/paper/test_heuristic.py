import itertools
import math
import random
import statistics

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.methods.construct.lot_for_lot import lot_for_lot
from clspo_solver.methods.paper.heuristic import Search
from clspo_solver.methods.paper.shifts import ShiftingSchedule
from clspo_solver.model.hours import hours_over
from clspo_solver.model.legality import broken_lots
from clspo_solver.runtime.paper_settings import AMOUNT_PATTERNS, PaperSettings


def problem_with_every_field(seed, items=5, periods=6, resources=2):
    rng = np.random.default_rng(seed)

    def sometimes(values, otherwise, share=0.4):
        return np.where(rng.random(np.shape(values)) < share, values, otherwise)

    cells, hours = (items, periods), (resources, periods)
    return Problem.create(
        items,
        periods,
        resources,
        demand=rng.integers(0, 40, cells),
        orders=sometimes(rng.integers(0, 50, cells), 0),
        receipts=sometimes(rng.integers(0, 30, cells), 0, 0.1),
        opening_stock=rng.integers(-10, 40, items),
        safety_stock=sometimes(rng.integers(0, 15, (items, 1)), 0),
        unit_cost=rng.uniform(1, 4, cells),
        holding_cost=rng.uniform(0, 1, cells),
        setup_cost=sometimes(rng.uniform(0, 40, cells), 0, 0.7),
        firm=sometimes(rng.choice([0, 7.5, 31], cells), np.nan, 0.1),
        priority=rng.uniform(0.5, 3, items),
        late_cost=sometimes(rng.uniform(0, 2, items), np.nan),
        shortfall_cost=sometimes(rng.uniform(0, 2, items), np.nan),
        min_lot=sometimes(rng.integers(0, 25, items), 0),
        max_lot=sometimes(rng.integers(30, 70, items), np.inf),
        lot_multiple=rng.choice([0, 0.3, 1, 6], items),
        regular_hours=sometimes(rng.uniform(25, 70, hours), 0, 0.9),
        overtime_limit=rng.uniform(0, 15, hours),
        regular_cost=rng.uniform(0, 2, hours),
        overtime_cost=rng.uniform(2, 9, hours),
        unit_time=sometimes(rng.uniform(0.1, 0.5, (resources, items)), 0, 0.7),
        setup_time=sometimes(rng.uniform(0, 3, (resources, items)), 0),
    )


def paper(problem, iterations=None, seed=0, **settings):
    return solve(problem, Settings(method="paper", iterations=iterations, seed=seed, paper=PaperSettings(**settings)))


def one_line(demand, **fields):
    return Problem.create(len(demand), len(demand[0]), 1, demand=demand, **({"unit_time": 1} | fields))


@pytest.mark.parametrize("seed", range(20))
def test_every_shift_keeps_the_rules_and_changes_what_a_recomputation_says(seed):
    problem, rng = problem_with_every_field(seed), random.Random(seed)
    schedule, made = ShiftingSchedule(problem, lot_for_lot(problem)), 0
    before = evaluate(problem, schedule.lots.copy())
    for _ in range(250):
        shift = schedule.shift(rng.randrange(problem.items), *rng.sample(range(problem.periods), 2), rng.random())
        if shift is None:
            continue
        change = schedule.change(shift)
        schedule.apply(shift)
        after, made = evaluate(problem, schedule.lots.copy()), made + 1
        assert change == pytest.approx(np.subtract(after.rank, before.rank), abs=1e-4)
        assert not broken_lots(problem, after.lots).any()
        assert not hours_over(after.load, np.maximum(problem.room, before.load)).any()
        assert max(change[:3]) < 1e-7
        before = after
    assert made >= 5


@pytest.mark.parametrize(("lot", "joined", "room"), list(itertools.product([12, 36], [0, 12, 30], [5, 11, 13, 29, 99])))
def test_the_amounts_offered_are_all_the_legal_ones(lot, joined, room):
    problem = one_line([[joined, lot]], regular_hours=[joined + room, 99], min_lot=10, max_lot=50, lot_multiple=6)
    start = np.array([[joined, lot]], float)
    legal = {
        amount
        for amount in range(1, min(lot, room) + 1)
        if not broken_lots(problem, start + np.array([amount, -amount])).any()
    }
    shifts = [ShiftingSchedule(problem, start).shift(0, 1, 0, share) for share in np.linspace(0, 1, 25)]
    assert {shift.amount for shift in shifts if shift} == legal


def test_a_forward_shift_is_held_to_the_lowest_stock_on_the_way():
    problem = one_line([[0, 25, 15]], regular_hours=99, safety_stock=2)
    assert ShiftingSchedule(problem, np.array([[32.0, 0, 10]])).shift(0, 0, 2, 1).amount == 5


@pytest.mark.parametrize("seed", range(12))
def test_the_result_is_within_the_lot_rules_and_no_worse_than_lot_for_lot(seed):
    problem = problem_with_every_field(seed)
    result = paper(problem, 400, amount_pattern=AMOUNT_PATTERNS[seed % 4])
    schedule = evaluate(problem, result.lots)
    assert not broken_lots(problem, result.lots).any()
    assert result.figures == schedule.figures
    assert not evaluate(problem, lot_for_lot(problem)).beats(schedule)


def test_it_builds_ahead_only_where_that_beats_overtime():
    fields = {"regular_hours": 40, "overtime_limit": 20, "holding_cost": 1}
    assert paper(one_line([[20, 55]], overtime_cost=3, **fields)).lots.tolist() == [[35, 40]]
    assert paper(one_line([[20, 55]], overtime_cost=0.5, **fields)).lots.tolist() == [[20, 55]]


def test_overload_is_removed_at_any_cost():
    problem = one_line([[10, 10, 70]], regular_hours=[40, 0, 50], holding_cost=1e6)
    result = paper(problem, start_temperature=0)
    assert (result.lots.tolist(), result.figures.overload) == ([[40, 0, 50]], 0)


def test_overload_that_cannot_be_removed_is_reported():
    result = paper(one_line([[50, 40]], regular_hours=40))
    assert (result.status, result.figures.overload, result.stop_reason) == ("overloaded", 10, "no move")


def test_what_the_maximum_lot_keeps_out_is_made_ahead():
    result = paper(one_line([[0, 0, 250]], regular_hours=999, max_lot=100, holding_cost=1))
    assert result.lots.tolist() == [[50, 100, 100]]


def test_the_first_shift_takes_the_best_cost_gap_out_of_the_most_loaded_period():
    demand = [[10, 10, 30, 10], [10, 10, 50, 10]]
    problem = one_line(demand, regular_hours=99, unit_cost=[[5, 1, 5, 5], [5, 4, 5, 5]])
    search = Search(problem, lot_for_lot(problem), PaperSettings(earlier_period="previous"), seed=0)
    search.iterate()
    assert np.sign(search.schedule.lots - demand).tolist() == [[0, 1, -1, 0], [0, 0, 0, 0]]


@pytest.mark.parametrize(("pattern", "mean"), [("uniform", 50), ("large", 67), ("small", 33), ("mixed", 67)])
def test_the_pattern_sets_how_much_goes_backward(pattern, mean):
    problem, amounts = one_line([[0, 100]], regular_hours=999, unit_cost=[1, 2]), []
    for seed in range(300):
        search = Search(problem, lot_for_lot(problem), PaperSettings(amount_pattern=pattern), seed)
        search.iterate()
        amounts.append(search.schedule.lots[0, 0])
    assert statistics.mean(amounts) == pytest.approx(mean, abs=5)


def test_a_loss_passes_by_the_metropolis_rule_and_the_temperature_falls_geometrically():
    # The only shift loses 10, and the temperature is the cost per cell, which is 10 too.
    problem = one_line([[0, 1]], regular_hours=9, unit_cost=20, holding_cost=10)
    settings = PaperSettings(start_temperature=1, cooling_rate=0.5)
    searches = [Search(problem, lot_for_lot(problem), settings, seed) for seed in range(400)]
    for search in searches:
        search.iterate()
    assert statistics.mean(search.cost == 30 for search in searches) == pytest.approx(math.exp(-1), abs=0.06)
    searches[0].iterate()
    assert searches[0].temperature == 2.5


def test_a_seed_repeats_and_another_differs():
    problem = problem_with_every_field(3)
    first, again, other = (paper(problem, 350, seed) for seed in (1, 1, 2))
    assert first.stop_reason == "iterations"
    assert np.array_equal(first.lots, again.lots)
    assert not np.array_equal(first.lots, other.lots)


def test_it_streams_progress_and_stops_on_request_and_on_time():
    problem, seen = problem_with_every_field(3), []
    endless = Settings(method="paper", iterations=10**12)
    result = solve(problem, endless, on_progress=seen.append, should_stop=lambda: len(seen) >= 3)
    assert result.stop_reason == "stopped"
    assert seen[-1].best.figures == result.figures
    assert any(progress.current_cost != progress.best.figures.cost for progress in seen)
    assert solve(problem, Settings(method="paper", iterations=10**12, seconds=0.05)).stop_reason == "time"


@pytest.mark.parametrize("shape", [(0, 3, 1), (2, 1, 1), (2, 3, 0), (0, 1, 0)])
def test_plans_without_items_lines_or_a_second_period(shape):
    result = paper(Problem.create(*shape, demand=5, holding_cost=1), 200)
    assert result.lots.tolist() == np.full(shape[:2], 5).tolist()


@pytest.mark.parametrize(
    "bad",
    [
        {"start_temperature": -1},
        {"cooling_rate": 0},
        {"cooling_rate": 1.1},
        {"amount_pattern": ""},
        {"earlier_period": ""},
    ],
)
def test_a_bad_setting_is_refused_by_name(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        PaperSettings(**bad)
