"""Neighbourhoods of a schedule, each as a program of its own."""

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.methods.highs.messages import Caller, Effort
from clspo_solver.methods.plant.engine import begin_plant
from clspo_solver.methods.plant.mip.exact import solve_exactly
from clspo_solver.methods.plant.mip.fix_and_optimise import FixAndOptimise
from clspo_solver.methods.plant.mip.solving import Approach, Solving
from clspo_solver.methods.plant.mip.task import Goal, Scope, Task
from clspo_solver.model.legality import is_legal
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from random_plants import whole_plant


def begun(problem, iterations=1_000_000):
    run = Run(problem, Settings(iterations=iterations))
    begin_plant(run, None)
    return run


@pytest.mark.parametrize("seed", range(25))
def test_a_neighbourhood_changes_only_what_is_free_and_costs_no_more_than_its_program_says(seed):
    problem = whole_plant(seed, items=4, periods=5, alternatives=2, size=3)
    base, random = begun(problem).best, np.random.default_rng(seed)
    setups, amounts = (random.random(problem.firm.shape) < share for share in (0.4, 0.6))
    task = Task(base, Goal.COST, Scope.around(problem, setups, amounts))
    every_way = np.ones(problem.ways, bool)
    found = Solving(task, Approach(every_way), Effort(0, np.inf, 100, 0), Caller(lambda _: None)).search()
    best = found.schedule or base
    assert is_legal(problem, best)
    assert not task.prefers(base, best)
    if found.is_complete:
        # It is less if a setup that had to stay was left without a lot.
        assert best.figures.cost <= found.bound + 1e-6
    assert (best.schedule.lots == base.schedule.lots)[~task.scope.amounts].all()


def test_it_improves_a_first_schedule_and_repeats_with_iterations():
    problem = Problem.create(
        2, 8, 0, demand=[[10], [0]], components=[(0, 1, 1)], holding_cost=[[2], [1]], setup_cost=50
    )
    runs = [Run(problem, Settings(iterations=300_000)) for _ in range(2)]
    first = evaluate(problem, np.full((2, 8), 10.0))
    for run in runs:
        run.offer(first.schedule)
        FixAndOptimise(run).improve(Budget.whole(run))
    assert runs[0].best.beats(first)
    assert np.array_equal(runs[0].best.schedule.lots, runs[1].best.schedule.lots)


def test_a_priced_backlog_does_not_stand_in_for_safety_stock():
    problem = Problem.create(
        1, 2, 0, demand=5, safety_stock=[[2, 0]], late_cost=0, setup_cost=[[100, 1]], holding_cost=1
    )
    run = begun(problem)
    assert solve_exactly(run, Budget.whole(run))
    assert run.best.figures == pytest.approx((0, 0, 0, 103))


def test_polishing_keeps_the_setups_and_finds_their_best_amounts():
    problem = Problem.create(2, 3, 0, demand=[[10], [0]], components=[(0, 1, 1)], holding_cost=[[2], [1]], setup_cost=5)
    run = Run(problem, Settings(iterations=1000))
    run.offer(np.array([[25.0, 0, 5], [30, 0, 0]]))
    FixAndOptimise(run).polish(Budget.whole(run))
    assert run.best.lots.tolist() == [[20, 0, 10], [30, 0, 0]]


def test_the_process_that_ran_neighbourhoods_still_proves_a_plan(monkeypatch):
    monkeypatch.setattr("clspo_solver.methods.highs.process._idle", idle := [])
    run = begun(whole_plant(3), iterations=100_000)
    FixAndOptimise(run).improve(Budget.whole(run))
    is_proved = solve_exactly(run, Budget.whole(run))
    idle.pop().end()
    assert is_proved


def test_millions_of_single_units_come_out_whole_and_in_full():
    problem = Problem.create(
        2,
        3,
        1,
        demand=[[40_000_001], [0]],
        components=[(0, 1, 3)],
        holding_cost=[[4e-6], [1e-6]],
        setup_cost=100,
        unit_time=1e-6,
        regular_hours=300,
    )
    result = solve(problem, Settings(method="exact", iterations=1000))
    assert result.status == "optimal"
    assert result.lots.sum(1).tolist() == [120_000_003, 360_000_009]
    assert evaluate(problem, result.schedule).stock.min() >= 0


def test_a_parent_finishes_a_batch_but_does_not_use_up_stock():
    fields = {"demand": [[7, 0], [0, 0]], "components": [(0, 1, 1)], "holding_cost": [[0], [1]]}
    in_batches = Problem.create(2, 2, 0, **fields, lot_multiple=[1, 10])
    in_stock = Problem.create(2, 2, 0, **fields, opening_stock=[0, 50], min_lot=[5, 0], firm=[[np.nan, 0], [0, 0]])
    assert solve(in_batches, Settings(method="exact")).lots.sum(1).tolist() == [10, 10]
    assert solve(in_stock, Settings(method="exact")).lots.sum(1).tolist() == [7, 0]
