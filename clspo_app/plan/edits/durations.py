"""Days as whole periods. Each is rounded to the safe side: nothing is planned to arrive too early or keep too long."""

import math
from datetime import date, timedelta

from clspo_app.plan.model.calendar import Bucket, Calendar

DAYS_IN: dict[Bucket, float] = {"day": 1, "week": 7, "month": 365.25 / 12}
SLACK_IN_DAYS: dict[Bucket, float] = {"day": 1e-9, "week": 1e-9, "month": 1.5}
"""30 days and 31 days both mean a month."""


def lead_time_of(days: float, calendar: Calendar) -> int:
    """Rounded up."""
    periods = math.ceil((days - SLACK_IN_DAYS[calendar.bucket]) / DAYS_IN[calendar.bucket])
    return max(periods, 1) if days > 0 else 0


def shelf_life_of(days: float, calendar: Calendar) -> int:
    """Rounded down."""
    return math.floor((days + SLACK_IN_DAYS[calendar.bucket]) / DAYS_IN[calendar.bucket])


def days_of(periods: int, calendar: Calendar) -> int:
    return round(periods * DAYS_IN[calendar.bucket])


def last_period_of(expiry: date, calendar: Calendar) -> int:
    """The last period through all of which stock is good, though never before the first. It may be past the horizon."""
    return max(calendar.period_of(expiry + timedelta(days=1)) - 1, 0)
