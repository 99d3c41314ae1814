import os
import subprocess
import sys

import numpy as np
import pytest

import highs_jobs
from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.methods.construct.first_schedule import first_schedule
from clspo_solver.methods.highs.process import ENDED_UNEXPECTEDLY, HighsProcess
from clspo_solver.model.legality import broken_lots, is_legal
from enumeration import best_rank
from made_up_plants import KINDS, mixed, plant


def checked(problem, result):
    schedule = evaluate(problem, result.lots)
    assert is_legal(problem, schedule)
    assert schedule.figures == result.figures
    return schedule


@pytest.mark.parametrize("seed", range(100))
def test_the_enumerated_optimum_is_reached_ties_included(seed):
    problem = mixed(seed)
    result = solve(problem, Settings(method=("auto", "exact")[seed % 2], iterations=20_000))
    assert checked(problem, result).rank == pytest.approx(best_rank(problem), abs=1e-6)
    assert result.late_bound == pytest.approx(result.figures.late, abs=1e-6)
    assert result.lower_bound == pytest.approx(result.figures.cost, abs=1e-4)
    assert result.stop_reason == "finished"


@pytest.mark.parametrize("seed", range(60))
def test_the_search_reaches_the_enumerated_optimum_without_highs(seed, monkeypatch):
    monkeypatch.setattr(HighsProcess, "start", lambda *job, is_large: None)
    problem = mixed(seed)
    result, best = solve(problem, Settings(iterations=60_000, threads=1)), best_rank(problem)
    assert checked(problem, result).figures[:2] == pytest.approx(best[:2], abs=1e-6)
    # Once a plan is late, the search keeps each cell as it is, and trading one for another is left to HiGHS.
    if best[1:3] == (0, 0):
        assert result.figures == pytest.approx(best[:4], abs=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_auto_and_exact_agree_on_larger_amounts(seed):
    problem = mixed(seed, items=7, periods=5, lines=1 + seed % 2, size=40, any_amount=True)
    auto, exact = (solve(problem, Settings(method=method, iterations=200_000)) for method in ("auto", "exact"))
    assert checked(problem, auto).figures == pytest.approx(checked(problem, exact).figures, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_a_plan_too_large_for_highs_is_legal_and_better_than_the_first_schedule(seed):
    problem = mixed(seed, items=70, periods=20, lines=1 + seed % 3, size=10, any_amount=True)
    result = solve(problem, Settings(iterations=300_000))
    assert checked(problem, result).beats(evaluate(problem, first_schedule(problem)))


@pytest.mark.parametrize("seed", range(150))
def test_the_first_schedule_and_lot_for_lot_obey_the_rules(seed):
    problem = mixed(seed, items=6, periods=7, size=1 + seed % 9, any_amount=True)
    assert is_legal(problem, evaluate(problem, first_schedule(problem)))
    assert not broken_lots(problem, solve(problem, Settings(method="lot-for-lot")).lots).any()


def test_lot_for_lot_ignores_the_hours_and_says_so():
    problem = Problem.create(1, 3, 1, demand=[[0, 50, 7]], lot_multiple=5, regular_hours=40, unit_time=1)
    result = solve(problem, Settings(method="lot-for-lot"))
    assert (result.lots.tolist(), result.figures.overload, result.status) == ([[0, 50, 10]], 10, "overloaded")


@pytest.mark.parametrize(("kind", "gap"), [("linear", 1e-4), ("setups", 0.01), ("full", 0.04)])
def test_a_plant_is_on_time_and_close_to_its_bound(kind, gap):
    problem = plant(kind, 80, 20, seed=1)
    result = solve(problem, Settings(iterations=1_500_000))
    assert checked(problem, result).figures.late == 0
    assert result.lower_bound <= result.figures.cost <= result.lower_bound * (1 + gap)


def test_a_plant_that_is_short_of_hours_gets_a_proof_of_it():
    problem = plant("short", 70, 20, seed=2)
    result = solve(problem, Settings(iterations=2_000_000))
    first = evaluate(problem, first_schedule(problem)).figures
    assert 0 < result.late_bound <= checked(problem, result).figures.late < first.late / 4


def test_stopping_early_on_a_plant_that_is_short_of_hours_keeps_most_of_the_gain():
    problem, seen = plant("short", 70, 20, seed=2), []
    first = evaluate(problem, first_schedule(problem)).figures.late
    result = solve(
        problem,
        Settings(iterations=10**12),
        None,
        seen.append,
        lambda: seen[-1].best.figures.late < first / 3 or len(seen) > 600,
    )
    assert checked(problem, result).figures.late < first / 3


def test_a_dip_that_a_firm_lot_forces_leaves_the_bound_close():
    problem = plant("full", 80, 20, seed=1)
    firm, item = problem.firm.copy(), problem.safety_stock[:, 0].argmax()
    firm[item, :2] = 0
    opening = np.where(np.arange(problem.items) == item, problem.due[item, :2].sum(), problem.opening_stock)
    result = solve(problem.replace(firm=firm, opening_stock=opening), Settings(iterations=1_500_000))
    assert (result.figures.late, result.status) == (0, "short")
    assert result.figures.cost <= 1.04 * result.lower_bound


def test_with_no_costs_a_large_plan_avoids_overtime_and_then_stock():
    demand = np.tile([10.0, 10, 10, 30], (100, 5))
    problem = Problem.create(100, 20, 1, demand=demand, unit_time=0.1, regular_hours=200, overtime_limit=100)
    result = solve(problem, Settings(iterations=3_000_000))
    assert checked(problem, result).rank[3:] == pytest.approx((0, 0, 5 * 1000), abs=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_with_iterations_repeats(kind):
    problem = plant(kind, 80, 20, seed=3)
    once, again = (solve(problem, Settings(iterations=200_000, seed=5, threads=2)) for _ in range(2))
    assert np.array_equal(once.lots, again.lots)
    assert (once.lower_bound, once.late_bound) == (again.lower_bound, again.late_bound)


def test_a_small_plan_repeats_too_and_another_seed_differs():
    problem = plant("full", 12, 10, seed=3)
    once, again = (solve(problem, Settings(iterations=100_000, seed=5, threads=2)) for _ in range(2))
    assert np.array_equal(once.lots, again.lots)
    large = plant("full", 80, 20, seed=3)
    assert not np.array_equal(*(solve(large, Settings(iterations=100_000, seed=seed)).lots for seed in (1, 2)))


@pytest.mark.parametrize("kind", ["full", "short"])
def test_a_start_is_never_made_worse(kind):
    problem = plant(kind, 70, 20, seed=4)
    start = solve(problem, Settings(iterations=1_000_000))
    result = solve(problem, Settings(iterations=1000, seed=1), start.lots)
    assert not evaluate(problem, start.lots).beats(checked(problem, result))


def test_a_start_that_breaks_the_rules_is_not_returned():
    problem = Problem.create(1, 2, 1, demand=[[3, 3]], lot_multiple=5, holding_cost=1, regular_hours=9, unit_time=1)
    assert solve(problem, start=np.array([[3.0, 3.0]])).lots.tolist() == [[5, 5]]


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_progress_only_improves_and_stop_keeps_the_best(method):
    problem, seen = plant("setups", 30, 20, seed=1), []
    result = solve(problem, Settings(method=method, seconds=600), None, seen.append, lambda: len(seen) > 6)
    costs = [progress.best.figures[1:] for progress in seen]
    assert costs == sorted(costs, reverse=True)
    assert (result.stop_reason, checked(problem, result).figures) == ("stopped", seen[-1].best.figures)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_the_death_of_highs_leaves_the_best_schedule_and_is_told(method, monkeypatch):
    start = HighsProcess.start

    def start_a_crash(self, *job, is_large):
        start(self, highs_jobs.crash, None)

    monkeypatch.setattr(HighsProcess, "start", start_a_crash)
    problem = plant("setups", 8, 10, seed=1)
    result = solve(problem, Settings(method=method, iterations=1_000_000))
    assert checked(problem, result).beats(evaluate(problem, first_schedule(problem))) == (method == "auto")
    assert (result.status, result.notes) == ("feasible", (ENDED_UNEXPECTEDLY,))


@pytest.mark.parametrize("method", ["auto", "exact", "paper", "lot-for-lot"])
@pytest.mark.parametrize(("items", "resources"), [(0, 0), (0, 1), (1, 0)])
def test_either_list_may_be_empty(method, items, resources):
    problem = Problem.create(items, 2, resources, demand=3, holding_cost=1)
    assert solve(problem, Settings(method=method, iterations=100)).lots.tolist() == [[3, 3]] * items


@pytest.mark.parametrize(
    "wrong", [{"method": "best"}, {"seconds": 0}, {"seconds": np.nan}, {"threads": 0}, {"seed": -1}]
)
def test_settings_refuse_what_makes_no_sense(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        Settings(**wrong)


def test_a_first_run_answers_and_exits_cleanly_while_the_kernels_still_compile(tmp_path):
    script = (
        "from clspo_solver import *; from clspo_solver.methods.one_level.loading import KERNELS;"
        "result = solve(Problem.create(4, 10, 0, demand=5, holding_cost=1, setup_cost=8));"
        "print(result.status, result.figures.cost, KERNELS.are_ready())"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["optimal", "260.0", "False"]
