from collections import Counter

import numpy as np
import pytest

from clspo_solver import Problem, evaluate
from clspo_solver.diagnosis.early_starts import EarlyStart, early_starts
from clspo_solver.diagnosis.pegging import Demand, Leftover, Lot, Missing, OpeningStock, Peg, Pegging, Receipt, Waste
from random_plants import whole_plant

JAR, SAUCE, TOMATO = range(3)


def any_lots(seed):
    problem = whole_plant(seed, items=5, periods=5, alternatives=2, size=3)
    random = np.random.default_rng(seed)
    return evaluate(problem, random.integers(0, 9, problem.firm.shape) * (random.random(problem.firm.shape) < 0.6))


def available_from(problem, source):
    return source.period + problem.lead_time[source.way] if isinstance(source, Lot) else getattr(source, "period", 0)


def test_the_pegs_add_up_to_the_evaluation_and_use_nothing_past_its_date():
    seen = Counter()
    for seed in range(150):
        now = any_lots(seed)
        problem, pegging = now.problem, Pegging(now)
        for item in range(problem.items):
            totals = {kind: np.zeros(problem.periods) for kind in (Lot, Demand, Waste, "arrived", "backlog")}
            pegs = pegging.of_item(item)
            for peg in pegs:
                arrival = problem.periods if peg.source == Missing() else available_from(problem, peg.source)
                if isinstance(peg.source, Lot):
                    totals["arrived"][arrival] += peg.quantity
                if peg.use != Leftover():
                    totals[type(peg.use)][peg.use.period] += peg.quantity
                    totals["backlog"][peg.use.period : arrival] += peg.quantity
                    assert peg.is_late == (arrival > peg.use.period), (seed, peg)
                    assert peg.use.period <= arrival + problem.shelf_life[item], (seed, peg)
                if isinstance(peg.use, Waste) and peg.source != OpeningStock():
                    assert peg.use.period == arrival + problem.shelf_life[item], (seed, peg)
                seen.update([type(peg.source), type(peg.use)])
            totals[Demand][0] -= max(-problem.opening_stock[item], 0)
            expected = (now.taken, problem.due, now.expired, now.arrivals, now.backlog)
            for found, table in zip(totals.values(), expected, strict=True):
                assert found == pytest.approx(table[item], abs=1e-5), seed
            left = sum(peg.quantity for peg in pegs if peg.use == Leftover())
            assert left == pytest.approx(max(now.stock[item, -1], 0), abs=1e-5), seed
    assert all(seen[kind] > 20 for kind in (Lot, OpeningStock, Receipt, Missing, Demand, Waste, Leftover))


def test_a_chain_runs_from_purchases_to_customers():
    problem = Problem.create(
        3,
        3,
        0,
        demand=[[0, 6, 4], [0, 0, 0], [0, 0, 0]],
        opening_stock=[0, 0, 5],
        lead_time=[0, 0, 1],
        components=[(JAR, SAUCE, 2), (SAUCE, TOMATO, 1)],
    )
    pegging = Pegging(evaluate(problem, np.array([[0.0, 10, 0], [0, 20, 0], [15, 0, 0]])))
    jars, sauce, order = Lot(JAR, 1), Lot(SAUCE, 1), Lot(TOMATO, 0)
    assert pegging.chain(jars).needs == (
        Peg(SAUCE, sauce, jars, 20),
        Peg(TOMATO, OpeningStock(), sauce, 5),
        Peg(TOMATO, order, sauce, 15),
    )
    assert pegging.chain(order).serves[-2:] == (Peg(JAR, jars, Demand(1), 6), Peg(JAR, jars, Demand(2), 4))
    assert (pegging.chain(sauce).lots_needed, pegging.chain(sauce).lots_served) == ({order}, {jars})


def test_a_chosen_lot_is_served_before_a_pinned_one():
    problem = Problem.create(
        3, 1, 0, opening_stock=[0, 0, 4], firm=[[4], [np.nan], [0]], components=[(0, 2, 1), (1, 2, 1)]
    )
    pegging = Pegging(evaluate(problem, np.array([[4.0], [4], [0]])))
    assert [peg.source for way in (0, 1) for peg in pegging.needs(Lot(way, 0))] == [Missing(), OpeningStock()]


@pytest.mark.parametrize(
    ("stock", "sauce_ends", "early"),
    [(0, 8, [0, 1]), (5, 8, [1]), (10, 8, []), (0, 5, [0]), (0, 0, [])],
)
def test_a_lot_starts_early_only_if_stock_does_not_cover_it(stock, sauce_ends, early):
    problem = Problem.create(
        3, 1, 2, opening_stock=[0, 0, stock], unit_time=[[1, 1, 0], [0, 0, 1]], components=[(0, 2, 1), (1, 2, 1)]
    )
    now = evaluate(problem, np.array([[5.0], [5], [10]]))
    found = early_starts(now, start=np.array([0.0, 5, 0]), end=np.array([5.0, 10, sauce_ends]))
    assert found == [EarlyStart(way, 0, 5 * way, 2, 2, sauce_ends) for way in early]
