"""The timeline, the pick list, stores and waste."""

import numpy as np
import pytest

from clspo_app.plan.analysis.picks import picks_of
from clspo_app.plan.analysis.stores import contents_of, fill_of
from clspo_app.plan.analysis.timeline import timeline_of
from clspo_app.plan.analysis.waste import Waste, waste_of
from clspo_solver import Problem, evaluate
from clspo_solver.model.schedule import Schedule
from clspo_solver.model.structures import Order

MILD, HOT, SAUCE, GLASS = range(4)
FILLER, MIXER = range(2)


@pytest.fixture
def sauces():
    """The filler runs Hot, is washed for Mild, and is then made ready for Hot again."""
    problem = Problem.create(
        4,
        2,
        2,
        stores=1,
        demand=[[60, 0], [20, 30], [0, 0], [0, 0]],
        regular_hours=[[10], [40]],
        overtime_limit=[[6], [0]],
        unit_time=[[0.1, 0.1, 0, 0], [0, 0, 0.05, 0]],
        setup_time=[[1, 2, 0, 0], [0, 0, 0.5, 0]],
        carry_over=[True, False],
        changeovers=[(FILLER, HOT, MILD, 3, np.nan)],
        components=[(MILD, SAUCE, 0.5), (MILD, GLASS, 1), (HOT, GLASS, 1), (SAUCE, GLASS, 0)],
        opening_stock=[0, 0, 0, 130],
        unit_cost=[[0.1], [0], [1.6], [0.2]],
        scrap=[0, 0, 0.2, 0],
        shelf_life=[1, np.inf, 0, np.inf],
        waste_cost=[0.5, 0, 0, 0],
        store=[0, -1, -1, 0],
        space=[0.1, 1, 1, 0.5],
        store_space=[[8, 0]],
    )
    lots = np.array([[100, 0], [20, 30], [75, 0], [0, 0]], float)
    order = Order.from_lists({(FILLER, 0): [HOT, MILD, HOT], (FILLER, 1): [HOT]})
    return evaluate(problem, Schedule(lots, order))


def test_each_run_starts_where_the_one_before_ends_and_each_period_at_zero(sauces):
    line = timeline_of(sauces)
    rows = np.column_stack([line.runs.way, line.changeover_start, line.start, line.end, line.overtime, line.overload])
    assert rows.tolist() == [
        [HOT, 0, 2, 4, 0, 0],
        [MILD, 4, 7, 17, 7, 1],
        [HOT, 17, 19, 19, 2, 2],
        [HOT, 0, 0, 3, 0, 0],
        [SAUCE, 0, 0.5, 4.25, 0, 0],
    ]
    assert (sauces.load[FILLER, 0], sauces.overtime[FILLER, 0], sauces.overload[FILLER, 0]) == (19, 9, 3)


def test_the_picks_follow_the_order_of_the_lots_and_add_up_to_what_parents_take(sauces):
    picks = picks_of(sauces)
    assert np.column_stack(picks).tolist() == [
        [FILLER, 0, HOT, GLASS, 20, 0],
        [FILLER, 0, MILD, SAUCE, 50, 0],
        [FILLER, 0, MILD, GLASS, 100, 0],
        [FILLER, 1, HOT, GLASS, 30, 20],
    ]
    taken = np.zeros_like(sauces.taken)
    np.add.at(taken, (picks.item, picks.period), picks.quantity)
    assert taken.tolist() == sauces.taken.tolist()


def test_a_store_is_filled_by_its_own_items_and_not_by_backlog(sauces):
    store = fill_of(sauces)
    assert (store.fill.tolist(), store.over.tolist()) == ([[9, 0]], [[1, 0]])
    np.testing.assert_equal(store.share, [[9 / 8, np.nan]])
    assert [(item, room.tolist()) for item, room in contents_of(sauces, 0).items()] == [(GLASS, [5, 0]), (MILD, [4, 0])]


def test_waste_is_worth_its_components_and_their_scrap(sauces):
    assert waste_of(sauces) == [
        pytest.approx(Waste(SAUCE, 0, 10, value=10 * 2, cost=0)),
        pytest.approx(Waste(MILD, 1, 40, value=40 * (0.1 + 0.5 * 2 + 0.2), cost=20)),
    ]
    assert sauces.cost_of_waste == 20


@pytest.mark.parametrize(("items", "lines"), [(0, 0), (2, 0), (2, 1)])
def test_a_schedule_without_lots_has_empty_views(items, lines):
    nothing = evaluate(Problem.create(items, 3, lines), np.zeros((items, 3)))
    assert len(timeline_of(nothing).end) == len(picks_of(nothing).way) == len(fill_of(nothing).fill) == 0
    assert waste_of(nothing) == []
