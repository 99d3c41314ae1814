import numpy as np

from clspo_solver import Problem, Settings, solve
from made_up_plants import plant


def test_new_demand_changes_far_fewer_early_lots_than_a_fresh_solve():
    problem, effort = plant("full", 100, 26, seed=1), 3_000_000
    released = solve(problem, Settings(iterations=effort)).lots
    factor = np.where(np.arange(100) % 10 == 0, np.where(np.arange(100) % 20, 0.8, 1.2), 1.0)
    problem = problem.replace(demand=(problem.demand * factor[:, None]).round())
    fresh = solve(problem, Settings(iterations=effort, seed=1))
    steady = solve(problem, Settings(iterations=effort, steady=True), released)
    assert (steady.lots != released)[:, :8].sum() <= (fresh.lots != released)[:, :8].sum() / 4
    assert steady.figures[:3] == fresh.figures[:3]
    assert steady.lower_bound <= steady.figures.cost <= 1.01 * fresh.figures.cost


def two_weeks(demand, holding_cost):
    return Problem.create(1, 2, 0, demand=[demand], setup_cost=100, holding_cost=holding_cost)


def test_a_trivial_saving_moves_nothing_and_a_large_one_does():
    released = np.array([[10.0, 10.0]])
    for method in ("auto", "exact"):
        settings = Settings(method=method, steady=True)
        assert solve(two_weeks([10, 10], 9.9), settings, released).lots.tolist() == [[10, 10]]
        assert solve(two_weeks([10, 0], 30), settings, released).lots.tolist() == [[10, 0]]


def test_being_on_time_comes_before_being_steady():
    result = solve(two_weeks([10, 15], 20), Settings(steady=True), np.array([[10.0, 10.0]]))
    assert (result.lots.tolist(), result.figures.cost) == ([[10, 15]], 200)
