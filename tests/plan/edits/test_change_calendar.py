import random
from datetime import date, timedelta

import pytest

from clspo_app.plan import InputError, Plan
from clspo_app.plan.analysis.arrays import is_out_of_date
from clspo_app.plan.edits import change_calendar
from clspo_app.plan.edits.calendar import losses
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import per_period
from clspo_app.plan.model.records import Item, Resource
from clspo_app.plan.model.schedule import Release, Schedule
from clspo_app.plan.model.validation import check_plan

MONDAY = date(2027, 1, 4)


def weeks(start, periods):
    return Calendar(start=MONDAY + timedelta(weeks=start), bucket="week", periods=periods)


@pytest.fixture
def plan():
    item = Item(
        code="A",
        demand=(10, 20, 30, 40),
        orders=5,
        safety_stock=(1, 2, 3, 4),
        holding_cost=0.7,
        late_cost=14,
        setup_cost=90,
        firm=(25, None, 0, None),
        min_lot=25,
        max_lot=70,
        lot_multiple=10,
    )
    lots = {"A": (25, 30, 0, 50)}
    return Plan(
        calendar=weeks(0, 4),
        resources=(Resource(code="L", regular_hours=(35, 35, 35, 0), overtime_limit=7),),
        items=(item,),
        schedule=Schedule(production=lots, lower_bound=5),
        released=Release(on=MONDAY, production=lots),
    )


def test_data_stays_on_its_dates_when_the_horizon_moves(plan):
    moved = change_calendar(plan, weeks(1, 5))
    item, line = moved.items[0], moved.resources[0]
    assert (item.demand, item.orders) == ((20, 30, 40, 0, 0), (5, 5, 5, 0, 0))
    assert (item.safety_stock, item.firm) == ((2, 3, 4, 4, 4), (None, 0, None, None, None))
    assert (line.regular_hours, line.overtime_limit) == ((35, 35, 0, 35, 35), 7)
    assert moved.schedule.production == moved.released.production == {"A": (30, 0, 50, 0, 0)}
    assert is_out_of_date(moved)
    assert moved.schedule.lower_bound is None


def test_losses_are_said_first(plan):
    assert losses(plan, weeks(-1, 9)) == []
    said = " ".join(losses(plan, weeks(1, 5)))
    for loss in ("Demand: 10 units of 1 item", "Orders: 5 units", "1 pinned lot", "schedule's lots", "released lots"):
        assert loss in said


def test_days_rescale_what_is_per_period(plan):
    daily = change_calendar(plan, Calendar(start=MONDAY, bucket="day", periods=28))
    item = daily.items[0]
    assert (item.holding_cost, item.late_cost, item.setup_cost) == (0.1, 2, 90)
    assert item.max_lot == 30, "a seventh would allow no lot"
    assert item.firm == (25, *[0] * 6, *[None] * 7, *[0] * 7, *[None] * 7)
    assert daily.resources[0].regular_hours == (5,) * 21 + (0,) * 7
    assert daily.schedule is None
    assert change_calendar(daily, plan.calendar).items[0].demand == plan.items[0].demand


def test_a_calendar_past_the_limit_is_refused(plan):
    large = plan.replace(items=plan.items * 2000)
    with pytest.raises(InputError, match="2,000,000"):
        change_calendar(large, weeks(0, 1100))


def by_day(values, calendar):
    days = {}
    for period, value in enumerate(per_period(values, calendar.periods)):
        first, end = calendar.first_day(period).toordinal(), calendar.first_day(period + 1).toordinal()
        days |= dict.fromkeys(map(date.fromordinal, range(first, end)), value / (end - first))
    return days


@pytest.mark.parametrize("seed", range(60))
def test_any_change_agrees_with_counting_day_by_day(seed):
    rng = random.Random(seed)

    def calendar():
        bucket, start = rng.choice(["day", "week", "month"]), MONDAY + timedelta(days=rng.randint(-30, 30))
        periods = rng.randint(1, {"day": 90, "week": 14, "month": 4}[bucket])
        return Calendar(start=start.replace(day=1) if bucket == "month" else start, bucket=bucket, periods=periods)

    old, new = calendar(), calendar()
    whole, fractions = ([draw(0, 500) for _ in range(old.periods)] for draw in (rng.randint, rng.uniform))
    item = Item(code="A", demand=whole, receipts=fractions, firm=[rng.choice([None, 0, 5]) for _ in whole])
    plan = Plan(calendar=old, items=(item,), resources=(Resource(code="L", regular_hours=fractions),))
    moved = change_calendar(plan, new)
    check_plan(moved)
    for key, tolerance in (("demand", 1), ("receipts", 1e-6)):
        expected = [0.0] * new.periods
        for day, share in by_day(getattr(item, key), old).items():
            if 0 <= new.period_of(day) < new.periods:
                expected[new.period_of(day)] += share
        assert per_period(getattr(moved.items[0], key), new.periods) == pytest.approx(expected, abs=tolerance)
    demand = per_period(moved.items[0].demand, new.periods)
    assert all(value.is_integer() for value in demand)
    assert sum(demand) == sum(whole) or any("Demand" in loss for loss in losses(plan, new))
