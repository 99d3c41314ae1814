"""A line's hours from a week of weekdays, and from days that are named one by one."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.plan import Plan
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.memory import SINGLE_DAYS, entries
from clspo_app.sheets.importing.read.spreading import WORKING_DAYS, span_of

LEAST_LISTED_DAYS = 3
"""A line that has hours on so many days of a week, in several weeks, has all its working days listed."""
ROUND_THE_CLOCK = 5 * 24
"""A line with more hours a week works at weekends."""


def hours_of_week(week: Sequence[float], calendar: Calendar) -> tuple[float, ...]:
    return tuple(denoised(sum(week[day.weekday()] for day in _days_of(calendar, at))) for at in range(calendar.periods))


def _days_of(calendar: Calendar, period: int) -> list[date]:
    span = span_of(calendar, period)
    return [span.first + timedelta(days=offset) for offset in range(span.days)]


class SingleDays:
    """Changes a line's hours on some days. The other days of their periods keep their share.

    The plan holds hours by period, so it remembers which days were changed and what came of it. Otherwise the same day
    off would be taken again at each import.
    """

    def __init__(self, plan: Plan, key: str, line: str, week: Sequence[float] | None) -> None:
        self._calendar = plan.calendar
        self._week = week
        self._source = f"{key}/{line}"
        entry = next((entry for entry in entries(plan, SINGLE_DAYS) if entry.source == self._source), ImportMapping())
        self._earlier_days = _by_day(entry.labels)
        self._earlier_results = _by_day(entry.columns)
        self.shared_periods: list[int] = []
        """Those in which a day's share of the hours had to be guessed."""

    def applied(self, hours: Sequence[float], given: dict[date, float]) -> tuple[float, ...]:
        calendar, result = self._calendar, list(hours)
        by_period: dict[int, dict[date, float]] = defaultdict(dict)
        for day, amount in given.items():
            if 0 <= (period := calendar.period_of(day)) < calendar.periods:
                by_period[period][day] = amount
        worked_days = Counter(day.isocalendar()[:2] for day, amount in given.items() if amount)
        lists_every_day = sum(count >= LEAST_LISTED_DAYS for count in worked_days.values()) > 1
        for period, days in by_period.items():
            result[period] = denoised(
                sum(days.values()) if lists_every_day else self._of_period(period, hours[period], days)
            )
        return tuple(result)

    def _of_period(self, period: int, total: float, given: dict[date, float]) -> float:
        days = _days_of(self._calendar, period)
        weights = {day: self._weight(day, total, len(days)) for day in days}
        is_as_we_left_it = self._earlier_results.get(days[0]) == total
        earlier = {day: self._earlier_days[day] for day in days if day in self._earlier_days and is_as_we_left_it}
        usual_days = sum(weight for day, weight in weights.items() if day not in earlier)
        hours_a_day = (total - sum(earlier.values())) / usual_days if usual_days else 0.0
        is_whole_period = list(given) == days[:1] and given[days[0]] > max(2 * hours_a_day * weights[days[0]], 16)
        named = earlier | given
        other_days = sum(weight for day, weight in weights.items() if day not in named)
        if is_whole_period or not other_days or not total:
            return sum((given if is_whole_period else named).values())
        result = denoised(hours_a_day * other_days + sum(named.values()))
        self._earlier_days = {day: amount for day, amount in self._earlier_days.items() if day not in weights} | named
        self._earlier_results[days[0]] = result
        self.shared_periods.append(period)
        return result

    def _weight(self, day: date, total: float, days_in_period: int) -> float:
        if self._week:
            return self._week[day.weekday()]
        return 1.0 if day.weekday() < WORKING_DAYS or total * 7 / days_in_period > ROUND_THE_CLOCK else 0.0

    def remembered(self) -> ImportMapping:
        def written(amounts: dict[date, float]) -> dict[str, str]:
            return {day.isoformat(): repr(amounts[day]) for day in sorted(amounts) if day >= self._calendar.start}

        labels, columns = written(self._earlier_days), written(self._earlier_results)
        return ImportMapping(headers=SINGLE_DAYS, source=self._source, labels=labels, columns=columns)


def _by_day(written: dict[str, str]) -> dict[date, float]:
    try:
        return {date.fromisoformat(day): float(amount) for day, amount in written.items()}
    except ValueError:  # the plan file was edited by hand
        return {}
