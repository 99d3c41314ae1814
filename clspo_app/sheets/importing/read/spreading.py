"""From days to a plan's periods."""

from datetime import timedelta

from clspo_app.plan.model.calendar import Calendar
from clspo_app.sheets.importing.cells.periods import Span, month_of
from clspo_app.sheets.importing.cells.units import DAYS_IN

WORKING_DAYS = 5


def span_of(calendar: Calendar, period: int) -> Span:
    return Span(calendar.first_day(period), calendar.last_day(period))


def working_days(span: Span) -> int:
    weeks, rest = divmod(span.days, 7)
    return WORKING_DAYS * weeks + sum((span.first.weekday() + day) % 7 < WORKING_DAYS for day in range(rest))


def share_of(per: str, span: Span) -> float:
    """How many working days, weeks or months of hours these days have."""
    if per == "day":
        return working_days(span)
    if per == "week":
        return working_days(span) / WORKING_DAYS
    month = month_of(span.first)
    return span.days / DAYS_IN["month"] if span.days == 7 else working_days(span) / working_days(month)


def days_by_period(calendar: Calendar, span: Span, only_working: bool = False) -> dict[int, int]:
    """The periods that a span lies in, those outside the horizon too, each with its number of days."""
    if span.is_date and calendar.bucket != "day":
        return {calendar.period_of(span.anchor): 1}
    if (first := calendar.period_of(span.first)) == calendar.period_of(span.last):
        return {first: 1}
    days: dict[int, int] = {}
    for day in (span.first + timedelta(days=offset) for offset in range(span.days)):
        period = calendar.period_of(day)
        counts = not only_working or day.weekday() < WORKING_DAYS
        days[period] = days.get(period, 0) + (1 if counts else 0)
    return days


def spread(amount: float, days: dict[int, int]) -> dict[int, float]:
    """In proportion to the days. A whole amount gives whole parts, and the parts add up to it."""
    total = sum(days.values())
    decimals = 0 if amount % 1 == 0 else 6
    parts: dict[int, float] = {}
    passed, given = 0, 0.0
    for period, count in days.items():
        passed += count
        reached = amount if passed == total else round(amount * passed / total, decimals)
        parts[period], given = reached - given, reached
    return parts
