"""The annealer keeps totals of its own. They are held against the evaluation, move by move."""

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule
from clspo_solver.methods.plant.anneal.annealer import Annealer
from clspo_solver.methods.plant.anneal.cooling import Cooling
from clspo_solver.methods.plant.anneal.odds import shares_of_kinds
from clspo_solver.methods.plant.anneal.state import State
from clspo_solver.methods.plant.anneal.walk import anneal
from clspo_solver.model.legality import broken_lots, chosen_lots, is_legal, is_well_ordered, lacks_components
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from plant_enumeration import enumerated_plant
from random_plants import whole_plant


def mid_sized(seed):
    return whole_plant(seed, items=7, periods=6, lines=3, alternatives=3, size=4, any_amount=seed % 2 == 1)


def first_of(problem):
    return evaluate(problem, first_plant_schedule(problem))


def annealed(start, moves, cooling):
    budget = Budget.whole(Run(start.problem, Settings(iterations=8 * moves)))
    schedule = Annealer(start, None, np.random.default_rng(0)).cool(start, cooling, budget, print)
    return evaluate(start.problem, schedule)


@pytest.mark.parametrize("seed", range(60))
def test_the_totals_after_any_moves_are_those_of_the_evaluation(seed):
    problem = mid_sized(seed)
    start = first_of(problem)
    assert is_legal(problem, start)
    state = State(problem, np.random.default_rng(seed), shares_of_kinds(problem, is_steady=False))
    state.load(start)
    state.bar_overloaded(start.overload > 0)
    tables, walk = state.tables, state.tables.walk[0]
    tables.lines["stiffness"] = tables.lines["lot_hours"] = 1
    for name, value in {"temperature": 20, "late_weight": 9, "shortfall_weight": 3, "relief_margin": 9}.items():
        walk[name] = value
    walk["late_limit"] = walk["shortfall_limit"] = np.inf
    seen = set()
    for moves in [1] * 10 + [300] * 10:
        anneal(tables, moves)
        now = evaluate(problem, state.schedule())
        lots = now.schedule.lots
        seen.add(lots.tobytes())
        cost_but_for_hours = now.figures.cost - now.costs.regular_hours - now.costs.overtime
        totals = [walk["late"], walk["shortfall"], walk["cost"]]
        assert totals == pytest.approx([now.figures.late, now.figures.shortfall, cost_but_for_hours], abs=1e-3)
        assert tables.slots["load"] == pytest.approx(np.concatenate([now.load, now.fill]), abs=1e-5)
        assert tables.stocks["stock"] == pytest.approx(now.stock, abs=1e-5)
        assert is_well_ordered(problem, now.schedule)
        assert not broken_lots(problem, lots).any()
        assert not (lacks_components(problem, now) & chosen_lots(problem, lots)).any()
    assert len(seen) > 1


@pytest.mark.parametrize("seed", range(30))
def test_a_round_within_the_limits_is_legal_and_no_later_than_its_start(seed):
    start = first_of(mid_sized(seed))
    end = annealed(start, 5000, Cooling(limits_are_hard=True))
    assert is_legal(start.problem, end)
    assert end.figures.late <= start.figures.late + 1e-6
    assert end.figures.shortfall <= start.figures.shortfall + 1e-6


@pytest.mark.parametrize("seed", range(10))
def test_a_round_in_a_window_leaves_the_other_periods_lots_alone(seed):
    start = first_of(mid_sized(seed))
    end = annealed(start, 3000, Cooling(limits_are_hard=True, window=range(2, 5)))
    assert is_legal(start.problem, end)
    assert np.array_equal(end.schedule.lots[:, [0, 1, 5]], start.schedule.lots[:, [0, 1, 5]])


def test_annealing_alone_finds_most_enumerated_optima():
    found = 0
    for seed in range(30):
        problem, best = enumerated_plant(seed)
        end = annealed(first_of(problem), 20_000, Cooling(frees_lateness=True, frees_shortfall=True))
        found += is_legal(problem, end) and end.figures == pytest.approx(best[:4], abs=1e-5)
    assert found >= 24


def test_nothing_is_made_only_to_use_up_components():
    problem = Problem.create(
        2, 8, 0, demand=[[3], [0]], opening_stock=[0, 500], holding_cost=[[0], [1]], min_lot=2, components=[(0, 1, 1)]
    )
    start = evaluate(problem, np.array([[60.0] * 8, [0] * 8]))
    assert annealed(start, 3000, Cooling()).lots.sum(1).tolist() == [24, 0]


def test_a_seed_repeats_on_two_threads():
    problem = whole_plant(3, items=14, periods=8, lines=3, alternatives=3, size=4)
    settings = Settings(iterations=300_000, threads=2, seed=5)
    one, other = solve(problem, settings), solve(problem, settings)
    assert np.array_equal(one.schedule.lots, other.schedule.lots)
    assert np.array_equal(one.schedule.order, other.schedule.order)
    assert one.lower_bound == other.lower_bound
    assert evaluate(problem, one.schedule).beats(first_of(problem))


def test_stop_is_heard_in_mid_search():
    problem = whole_plant(4, items=14, periods=8, lines=3, alternatives=3, size=4)
    asked = iter(range(10**9))
    result = solve(problem, Settings(iterations=10**10, threads=2), should_stop=lambda: next(asked) > 40)
    assert result.stop_reason == "stopped"
    assert is_legal(problem, evaluate(problem, result.schedule))
