from datetime import date

import numpy as np
import pytest

from clspo_app.plan import InputError, Plan, to_problem, with_result
from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date
from clspo_app.plan.analysis.catch_up import differences
from clspo_app.plan.edits.counts import with_counts
from clspo_app.plan.edits.release import release
from clspo_app.plan.edits.roll import past_notice, periods_past, roll
from clspo_app.plan.model.validation import check_plan
from clspo_app.plan.storage.examples import load_example
from clspo_solver import Settings, solve


def planned(lots=(30, 0, 10, 10), hours=40, bucket="week", start="2027-01-04", **item):
    return Plan(
        calendar={"start": start, "bucket": bucket, "periods": len(lots)},
        resources=[{"code": "L1", "regular_hours": hours, "overtime_limit": hours}],
        items=[{"code": "A", "demand": 10} | item],
        schedule={"production": {"A": lots}, "lower_bound": 1},
    )


def test_the_first_period_is_taken_as_made_and_sold():
    plan = planned(
        opening_stock=5,
        orders=(12, 3, 0, 0),
        receipts=1,
        safety_stock=(1, 2, 3, 4),
        holding_cost=2,
        firm=(30, None, 10, 10),
        imported_firm=(30, None, None, None),
    )
    rolled = roll(release(plan, date(2027, 1, 1)))
    item = rolled.items[0]
    assert (rolled.calendar.start, rolled.calendar.periods) == (date(2027, 1, 11), 4)
    assert item.opening_stock == 5 + 30 + 1 - 12
    assert (item.demand, item.orders, item.receipts) == ((10, 10, 10, 0), (3, 0, 0, 0), (1, 1, 1, 0))
    assert (item.safety_stock, item.holding_cost) == ((2, 3, 4, 4), 2)
    assert (item.firm, item.imported_firm) == ((None, 10, 10, None), None)
    assert rolled.schedule.production == rolled.released.production == {"A": (0, 10, 10, 0)}
    assert rolled.schedule.lower_bound is None
    assert is_out_of_date(rolled)


@pytest.mark.parametrize("periods", [1, 3, 25])
def test_the_stock_that_was_planned_stays_planned(periods):
    plan = load_example("sauces")
    plan = with_result(plan, solve(to_problem(plan), Settings(method="lot-for-lot")))
    rolled = roll(plan, periods)
    check_plan(rolled)
    assert np.allclose(evaluation_of(rolled).stock[:, :-periods], evaluation_of(plan).stock[:, periods:])


def test_a_scenario_keeps_its_changes_and_loses_its_schedule():
    plan, more = planned(), {"field": "demand", "how": "percent", "value": 10}
    plan = plan.replace(scenarios=[{"name": "More", "adjustments": [more], "schedule": plan.schedule}])
    assert roll(plan).scenarios == (plan.scenarios[0].replace(schedule=None),)


def test_months_roll_over_the_year():
    assert roll(planned(bucket="month", start="2027-11-01"), 2).calendar.start == date(2028, 1, 1)


@pytest.mark.parametrize(
    ("hours", "after"), [((40, 40, 48, 0), (48, 0, 40, 40)), ((40, 0, 40, 0), (40, 0, 40, 40))], ids=["most", "tie"]
)
def test_a_shutdown_is_not_copied(hours, after):
    line = roll(planned(hours=hours), 2).resources[0]
    assert line.regular_hours == line.overtime_limit == after


def test_new_days_get_the_hours_of_their_weekday():
    week = (8, 8, 8, 8, 6, 0, 0)
    hours = (0, *(week * 4)[1:24])
    assert roll(planned((0,) * 24, hours, "day"), 10).resources[0].regular_hours == (week * 5)[10:34]


def test_a_weekday_that_the_horizon_lacks_gets_the_most_common_hours():
    assert roll(planned(hours=(8, 8, 0, 6), bucket="day")).resources[0].regular_hours == (8, 0, 6, 8)


def test_freezing_pins_zeros_too():
    assert roll(planned(), 1, 2).items[0].firm == (0, 10, None, None)


def test_freezing_fewer_periods_thaws_nothing():
    assert roll(planned(firm=(30, 0, 10, 10)), 1, 1).items[0].firm == (0, 10, 10, None)


def test_rounding_dust_is_not_an_overdue_order():
    assert roll(planned((0.3, 0, 0, 0), demand=(0.1, 0.2, 0, 0)), 2).items[0].opening_stock == 0


@pytest.mark.parametrize(
    ("plan", "periods", "frozen", "words"),
    [
        (planned().replace(schedule=None), 1, 0, "no schedule"),
        (planned(), 4, 0, "1 to 3"),
        (planned(), 1, 4, "0 to 3"),
        (planned((1,)), 1, 0, "one period"),
        (planned((1e12, 1e12, 0), demand=0), 2, 0, "Opening stock: must be at most"),
    ],
)
def test_what_cannot_roll(plan, periods, frozen, words):
    with pytest.raises(InputError, match=words):
        roll(plan, periods, frozen)


def test_a_period_is_past_only_after_its_last_day():
    days = [date(2026, 1, 1), date(2027, 1, 10), date(2027, 1, 11), date(2030, 1, 1)]
    assert [periods_past(planned(), day) for day in days] == [0, 0, 1, 4]
    assert past_notice(planned(), days[1]) == ""
    assert past_notice(planned(), days[2]) == "The plan's first period, 2027-W01, is past."


@pytest.mark.parametrize("count", [0, 3])
def test_a_count_neither_loses_nor_doubles_what_is_overdue(count):
    rolled = roll(planned((4, 0, 0, 0), orders=(10, 2, 0, 0)))
    assert rolled.items[0].opening_stock == -6
    counted = with_counts(rolled, {0: count})
    assert np.array_equal(evaluation_of(counted).stock, evaluation_of(rolled).stock + count)
    (difference,) = differences(rolled, counted)
    assert (difference.of_stock, difference.orders, difference.of_orders) == (count, 8, 0)


@pytest.mark.parametrize(("count", "expiring"), [(50, (10, 20, 0, 0)), (25, (0, 15, 0, 0)), (5, 0)])
def test_stock_that_a_count_misses_was_the_oldest(count, expiring):
    plan = planned(opening_stock=40, expiring=(10, 20, 0, 0))
    assert with_counts(plan, {0: count}).items[0].expiring == expiring


def test_overdue_orders_count_among_the_orders_of_the_catch_up():
    (difference,) = differences(planned(opening_stock=-6), planned(overdue=6))
    assert (difference.orders, difference.of_orders) == (6, 0)
