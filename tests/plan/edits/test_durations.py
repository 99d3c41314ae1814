from datetime import date

import pytest

from clspo_app.plan.edits.durations import days_of, last_period_of, lead_time_of, shelf_life_of
from clspo_app.plan.model.calendar import Calendar


def calendar(bucket):
    return Calendar(start=date(2027, 2, 1), bucket=bucket, periods=6)


@pytest.mark.parametrize(
    ("bucket", "days", "lead_time", "shelf_life"),
    [("week", 0, 0, 0), ("week", 10, 2, 1), ("week", 14, 2, 2), ("day", 2.5, 3, 2), ("month", 1, 1, 0),
     ("month", 30, 1, 1), ("month", 31, 1, 1), ("month", 45, 2, 1), ("month", 90, 3, 3)],
)  # fmt: skip
def test_days_are_rounded_to_the_safe_side(bucket, days, lead_time, shelf_life):
    assert (lead_time_of(days, calendar(bucket)), shelf_life_of(days, calendar(bucket))) == (lead_time, shelf_life)


@pytest.mark.parametrize("bucket", ["day", "week", "month"])
def test_periods_shown_as_days_read_back(bucket):
    for periods in range(200):
        days = days_of(periods, calendar(bucket))
        assert lead_time_of(days, calendar(bucket)) == shelf_life_of(days, calendar(bucket)) == periods


def test_stock_is_not_used_in_a_period_during_which_it_expires():
    assert [last_period_of(date(2027, 2, day), calendar("week")) for day in (1, 13, 14, 15)] == [0, 0, 1, 1]
