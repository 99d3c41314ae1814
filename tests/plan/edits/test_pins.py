import pytest

from clspo_app.plan import InputError, load_plan, save_plan, to_problem, with_result
from clspo_app.plan.analysis.arrays import is_out_of_date
from clspo_app.plan.edits.pins import change_pins, freeze, frozen_periods, move_lot, pin_count, set_notes, unpin_all
from clspo_solver import Settings, solve
from tiny_plans import item, plan_of, scheduled


@pytest.fixture
def plan():
    inputs = plan_of(item("A", [10, 10, 10]), item("B", [0, 5, 5]))
    return scheduled(inputs, [10, 10, 10], [0, 5, 5], lower_bound=0.0, late_bound=0.0)


def test_a_pin_changes_one_lot_and_drops_the_bounds(plan):
    pinned = change_pins(plan, {(0, 1): 25})
    assert pinned.items[0].firm == (None, 25, None)
    assert pinned.schedule.production == {"A": (10, 25, 10), "B": (0, 5, 5)}
    assert (pinned.schedule.lower_bound, pinned.schedule.late_bound) == (None, None)
    assert not is_out_of_date(pinned)
    assert pinned.items[1] is plan.items[1]
    assert pinned.schedule.production["B"] is plan.schedule.production["B"]
    assert change_pins(pinned, {(0, 1): 25}) is pinned


def test_a_pin_does_not_hide_that_the_inputs_changed(plan):
    edited = plan.replace(items=(plan.items[0].replace(demand=11.0), plan.items[1]))
    assert is_out_of_date(change_pins(edited, {(1, 0): 1}))
    assert is_out_of_date(freeze(edited, 1))


def test_a_solve_plans_around_a_moved_lot(plan):
    moved = move_lot(plan, 0, 2, 0)
    assert moved.items[0].firm == (20, None, 0)
    solved = with_result(moved, solve(to_problem(moved), Settings(iterations=100, threads=1)))
    assert solved.schedule.production["A"] == (20, 10, 0)


def test_unpinning_leaves_the_lot(plan):
    pinned = change_pins(plan, {(0, 1): 25, (1, 0): 0})
    one = change_pins(pinned, {(0, 1): None})
    assert (one.items[0].firm, one.schedule.production["A"], pin_count(one)) == (None, (10, 25, 10), 1)
    assert unpin_all(pinned).items == plan.items
    assert unpin_all(plan) is plan


def test_freezing_pins_zeros_too_and_keeps_the_bounds(plan):
    frozen = freeze(plan, 2)
    assert [entry.firm for entry in frozen.items] == [(10, 10, None), (0, 5, None)]
    assert (frozen_periods(frozen), frozen.schedule.lower_bound) == (2, 0)


def test_freezing_fewer_periods_thaws_the_rest_but_keeps_later_pins(plan):
    thawed = freeze(freeze(change_pins(plan, {(0, 2): 12}), 2), 1)
    assert [entry.firm for entry in thawed.items] == [(10, None, 12), (0, None, None)]
    assert freeze(freeze(plan, 2), 0).schedule.lower_bound is None


def test_freezing_lots_that_break_a_rule_drops_the_bounds(plan):
    assert freeze(scheduled(plan, [99, 0, 0], [0, 5, 5], lower_bound=0.0), 1).schedule.lower_bound is None


@pytest.mark.parametrize("lot", [-1, 1e13, float("nan")])
def test_a_lot_out_of_range_is_refused(plan, lot):
    with pytest.raises(InputError, match="from 0 to"):
        change_pins(plan, {(0, 0): lot})


def test_freezing_needs_a_schedule_and_enough_periods(plan):
    with pytest.raises(InputError, match="Solve first"):
        freeze(plan.replace(schedule=None), 1)
    with pytest.raises(InputError, match="0 to 3"):
        freeze(plan, 4)


def test_pins_and_notes_survive_a_save(plan, tmp_path):
    edited = set_notes(freeze(move_lot(plan, 1, 2, 1), 1), {0: "=ask Ana\nfirst"})
    save_plan(edited, tmp_path / "plan.clspo")
    assert load_plan(tmp_path / "plan.clspo") == edited
