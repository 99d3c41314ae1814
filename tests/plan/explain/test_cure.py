from dataclasses import replace

import pytest

from clspo_app.plan import InputError
from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date
from clspo_app.plan.explain import apply_cure, find_cure, needs_cure, problems_of
from clspo_solver import Settings
from tiny_plans import W1, W2, five_hours_short, item, plan_of, scheduled

QUICK = Settings(iterations=2000, threads=1)


def test_five_hours_cure_a_plan_that_is_five_hours_short():
    plan = five_hours_short()
    cure = find_cure(plan, QUICK)
    assert cure.extras == (("L1", 0, 5),)
    assert cure.details == (f"L1: 5 hours in {W1}",)
    assert cure.sentence == (
        f"With 5 hours more overtime on L1 in {W1}, everything is on time. It is proved that no fewer hours will do. "
        "The cost goes from 10 EUR to 20 EUR."
    )
    cured = apply_cure(plan, cure)
    assert cured.resources[0].overtime_limit == (10, 5)
    assert cured.schedule.production == {"A": (50, 0)}
    assert not problems_of(cured)
    assert not needs_cure(cured)
    assert not is_out_of_date(cured)


def test_a_cure_on_two_lines_is_summed_by_line():
    lines = [{"code": "L1", "regular_hours": 40}, {"code": "L2", "regular_hours": 40}]
    plan = plan_of(item("A", [41, 0]), item("B", [43, 42], line="L2", max_lot=43), lines=lines)
    cure = find_cure(scheduled(plan, [40, 1], [40, 40]), QUICK)
    assert cure.sentence.startswith("With 6 hours more overtime (5 on L2 and 1 on L1), everything is on time.")
    assert cure.details[1] == f"L2, 5 hours in all: 3 hours in {W1} and 2 hours in {W2}"


def test_a_steady_cure_leaves_the_other_lots_alone():
    lines = [{"code": "L1", "regular_hours": 40}, {"code": "L2", "regular_hours": 40}]
    plan = plan_of(item("A", [45, 0], setup_cost=900), item("B", [10, 1], line="L2", holding_cost=0.01), lines=lines)
    plan = scheduled(plan, [40, 5], [11, 0])
    assert apply_cure(plan, find_cure(plan, QUICK)).schedule.production == {"A": (45, 0), "B": (10, 1)}
    steady = find_cure(plan, replace(QUICK, steady=True))
    assert apply_cure(plan, steady).schedule.production == {"A": (45, 0), "B": (11, 0)}


def test_a_cure_that_opens_a_shutdown_says_so():
    plan = scheduled(plan_of(item("A", [5, 0]), regular_hours=[0, 40]), [0, 5])
    assert f"It means working in {W1}, when there are no hours on L1 now." in find_cure(plan, QUICK).sentence


def test_a_cure_that_was_stopped_says_so_and_still_cures():
    plan = scheduled(plan_of(item("A", [50, 30], setup_time=3), item("B", [10, 30], setup_time=3)), [37, 37], [0, 0])
    cure = find_cure(plan, QUICK, should_stop=lambda: True)
    assert "The search was stopped" in cure.sentence
    assert not needs_cure(apply_cure(plan, cure))


def test_a_minimum_lot_gets_the_hours_to_fit_one_week():
    plan = scheduled(plan_of(item("A", [0, 0, 60], min_lot=60)), [0, 0, 0])
    cure = find_cure(plan, QUICK)
    assert cure.total_hours == 20
    assert not problems_of(apply_cure(plan, cure))


def test_the_cure_covers_what_pins_overload():
    plan = scheduled(plan_of(item("A", [50, 0], firm=[50, None]), item("B", [5, 5])), [50, 0], [0, 10])
    cure = find_cure(plan, QUICK)
    assert cure.extras == (("L1", 0, 15),)
    assert evaluation_of(apply_cure(plan, cure)).figures[:3] == (0, 0, 0)


def test_what_hours_cannot_cure_is_named_and_the_rest_is_cured():
    stuck = item("A", [5, 0], firm=[0, None])
    alone = find_cure(scheduled(plan_of(stuck), [0, 5]), QUICK)
    assert not alone.helps
    assert alone.sentence == "Hours alone cannot put A right: change the pins or the maximum lot."
    plan = scheduled(plan_of(stuck, item("B", [42, 0])), [0, 5], [40, 2])
    cure = find_cure(plan, QUICK)
    assert cure.sentence.startswith(
        f"{alone.sentence} With 2 hours more overtime on L1 in {W1}, everything else is on time."
    )
    assert [finding.item for finding in problems_of(apply_cure(plan, cure))] == ["A"]


def test_a_poor_schedule_is_cured_without_hours():
    plan = scheduled(plan_of(item("A", [10, 0])), [0, 10])
    cure = find_cure(plan, QUICK)
    assert cure.sentence == "With a new schedule and no extra hours, everything is on time."
    assert apply_cure(plan, cure).resources == plan.resources


def test_orders_are_cured_first_and_safety_stock_after():
    plan = scheduled(plan_of(item("A", [43], safety_stock=10)), [40])
    on_time = apply_cure(plan, first := find_cure(plan, QUICK))
    assert first.total_hours == 3
    assert first.sentence.endswith("Safety stock is still short in places.")
    second = find_cure(on_time, QUICK)
    assert second.sentence.startswith(f"With 10 hours more overtime on L1 in {W1}, all safety stock is held.")
    assert not needs_cure(apply_cure(on_time, second))


def test_a_cure_for_other_inputs_is_refused():
    plan = five_hours_short()
    edited = plan.replace(items=(plan.items[0].replace(demand=(60.0, 0.0)),))
    with pytest.raises(InputError, match="has changed"):
        apply_cure(edited, find_cure(plan, QUICK))
