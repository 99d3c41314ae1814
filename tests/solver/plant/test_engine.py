"""What the whole-plant engine promises on awkward plans, and of its threads."""

import tracemalloc
from queue import Queue
from time import sleep

import numpy as np
import pytest

from clspo_solver import Problem, Settings, solve
from clspo_solver.methods.plant.anneal import annealer
from clspo_solver.methods.plant.anneal.loading import KERNELS
from clspo_solver.methods.plant.engine import TOO_MANY_FAMILIES
from clspo_solver.methods.plant.rounds import Rounds
from clspo_solver.methods.plant.side_by_side import side_by_side
from clspo_solver.methods.plant.strategy import ACROSS_LIMITS, WITHIN_LIMITS
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.thread_pool import ThreadPool


def begun(problem, lots, should_stop=None, **settings):
    run = Run(problem, Settings(**settings), should_stop=should_stop)
    assert run.offer(np.array(lots, dtype=float))
    return run


def late_or_short():
    """The hours are enough for one item's demand or for the other's safety stock. It starts with the safety stock."""
    fields = {"demand": [[5], [0]], "safety_stock": [[0], [5]], "unit_cost": [[1], [100]], "carry_over": True}
    return Problem.create(2, 1, 1, unit_time=1, regular_hours=5, **fields), [[0], [5]]


def fresh_assembly(parts):
    """Its parts do not keep, so each has to follow the parent in the same move."""
    is_parent = np.arange(parts + 1) == 0
    problem = Problem.create(
        parts + 1,
        2,
        0,
        demand=10 * is_parent[:, None],
        holding_cost=1,
        setup_cost=1000 * is_parent[:, None],
        shelf_life=np.where(is_parent, np.inf, 0),
        components=[(0, part, 1) for part in range(1, parts + 1)],
    )
    return problem, np.full((parts + 1, 2), 10)


def families_on_one_line(count, periods):
    table = [(0, family, (family + 1) % count, 0.5, 1) for family in range(count)]
    demand = np.arange(periods) == np.arange(count)[:, None]
    return Problem.create(count, periods, 1, demand=demand, unit_time=1, regular_hours=count, changeovers=table)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_bound_on_cost_goes_when_less_lateness_brings_more_shortfall(threads):
    run = begun(*late_or_short(), iterations=40_000)
    run.lower_bound = 500.0
    cooling = ACROSS_LIMITS._replace(frees_lateness=True, frees_shortfall=True)
    searches = [lambda _: None, lambda budget: Rounds(budget.run, 1).one(cooling, budget)]
    side_by_side(ThreadPool(threads), searches, Budget.whole(run))
    assert run.best.lots.tolist() == [[5], [0]]
    assert run.lower_bound is None


def test_an_item_with_hundreds_of_components_can_move():
    run = begun(*fresh_assembly(400), iterations=200_000)
    Rounds(run, 0).one(WITHIN_LIMITS, Budget.whole(run))
    assert run.best.lots[0].tolist() == [20, 0]


def test_stop_is_heard_within_a_slice_of_slow_moves(monkeypatch):
    made = []
    run = begun(*late_or_short(), should_stop=lambda: bool(made), iterations=10**9)
    monkeypatch.setattr(annealer, "anneal", lambda _, moves: made.append(moves))
    Rounds(run, 0).one(WITHIN_LIMITS, Budget.whole(run))
    assert made == [annealer.FIRST_MOVES_PER_LOOK]


def test_every_core_gets_the_same_time_and_bounds_when_iterations_are_given_too():
    run = begun(*late_or_short(), iterations=1000, seconds=2000)
    run._started -= 1000
    run.lower_bound = 3.0
    seen = []

    def look(budget):
        seen.append((round(budget.seconds_left, -2), budget.run.lower_bound))

    side_by_side(ThreadPool(2), [look, look], Budget.whole(run))
    assert seen == [(1000, 3.0)] * 2


@pytest.mark.parametrize("failing", [0, 1])
def test_an_error_on_one_core_ends_the_others(failing):
    run = begun(*late_or_short(), iterations=1000)
    ended = Queue()

    def fail(_):
        raise MemoryError

    def search(budget):
        for _ in range(2000):
            if budget.is_over():
                ended.put("told to")
                return
            sleep(0.01)
        ended.put("by itself")

    with pytest.raises(MemoryError):
        side_by_side(ThreadPool(2), [search, fail] if failing else [fail, search], Budget.whole(run))
    assert ended.get() == "told to"


@pytest.mark.parametrize(("count", "periods", "notes"), [(1000, 52, ()), (5001, 1, (TOO_MANY_FAMILIES,))])
def test_thousands_of_families_on_a_line_take_little_memory(count, periods, notes):
    KERNELS.load().result()
    problem = families_on_one_line(count, periods)
    tracemalloc.start()
    try:
        result = solve(problem, Settings(iterations=1000, threads=1))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.figures.late == 0
    assert result.notes == notes
    assert peak < 300e6
