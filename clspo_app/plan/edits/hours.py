"""A line's hours from its shift pattern, less holidays and shutdowns."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from clspo_app.plan.edits.records import edited, with_records
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.fields import compact, per_period
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Resource
from clspo_app.text import tr


@dataclass(frozen=True)
class Shifts:
    shifts: int = 1
    hours: float = 8.0
    """Of one shift."""
    weekdays: tuple[int, ...] = (0, 1, 2, 3, 4)
    """Monday is 0."""
    efficiency: float = 1.0
    overtime: float | None = None
    """Clock hours for each working day. None keeps the line's present limits."""
    closed: tuple[tuple[date, date], ...] = ()
    """The first and last day of each holiday or shutdown."""

    @property
    def hours_a_day(self) -> float:
        return self.shifts * self.hours * self.efficiency

    def is_closed(self, day: date) -> bool:
        return any(first <= day <= last for first, last in self.closed)

    def working_days(self, calendar: Calendar, period: int) -> int:
        return sum(day.weekday() in self.weekdays and not self.is_closed(day) for day in _days(calendar, period))

    def is_shut_down(self, calendar: Calendar, period: int) -> bool:
        return not self.working_days(calendar, period) and any(map(self.is_closed, _days(calendar, period)))


def _days(calendar: Calendar, period: int) -> list[date]:
    first, end = calendar.first_day(period), calendar.first_day(period + 1)
    return [date.fromordinal(day) for day in range(first.toordinal(), end.toordinal())]


def with_shifts(plan: Plan, codes: Collection[str], periods: range, pattern: Shifts) -> Plan:
    """These lines work this pattern in these periods. A period that is shut down has no overtime either."""
    if pattern.shifts * pattern.hours > 24:
        raise InputError(tr("These shifts add up to more than 24 hours a day."))
    calendar, changed = plan.calendar, {}
    days = {period: pattern.working_days(calendar, period) for period in periods}
    shut_down = {period for period in periods if pattern.is_shut_down(calendar, period)}
    for row, line in enumerate(plan.resources):
        if line.code not in codes:
            continue
        regular = list(per_period(line.regular_hours, calendar.periods))
        overtime = list(per_period(line.overtime_limit, calendar.periods))
        for period, count in days.items():
            regular[period] = round(count * pattern.hours_a_day, 6)
            if pattern.overtime is not None or period in shut_down:
                overtime[period] = round(count * (pattern.overtime or 0.0) * pattern.efficiency, 6)
        changed[row] = edited(
            plan, line, regular_hours=compact(tuple(regular)), overtime_limit=compact(tuple(overtime))
        )
    return with_records(plan, Resource, changed)
