"""A file's dated inputs as rows of the plan's periods."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from clspo_app.plan.model.calendar import Calendar
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.cells.periods import Span
from clspo_app.sheets.importing.read.dated_inputs import DatedInputs
from clspo_app.sheets.importing.read.spreading import days_by_period, spread
from clspo_app.sheets.importing.recognise.roles import FLOWS, ROLES, SNAPSHOTS


class PeriodRows(NamedTuple):
    rows: dict[str, dict[int, float]]
    """By code and period."""
    spanned: range
    before: float
    after: float
    """Totals outside the horizon, which are skipped."""
    overdue: dict[str, float]
    """By code: what was moved into the first period."""
    returned: dict[str, float]
    """By code: returns beyond what their period had."""


def in_periods(inputs: DatedInputs, field: str, calendar: Calendar, is_exact: bool) -> PeriodRows:
    is_hours = ROLES[field].owner == "resource"
    days_of = cache(lambda span: days_by_period(calendar, span, only_working=is_hours and span.days > 2))
    catches_up = field in inputs.snapshots or (field in SNAPSHOTS and not is_exact)
    rows: dict[str, dict[int, float]] = {}
    overdue: dict[str, float] = defaultdict(float)
    returned: dict[str, float] = defaultdict(float)
    before = after = 0.0
    for code, amounts in inputs.series.get(field, {}).items():
        row = rows[code] = {}
        if field not in FLOWS:
            row.update(_levels(amounts, calendar))
            continue
        for span, amount in amounts.items():
            days = days_of(span)
            for period, part in spread(amount, days).items() if len(days) > 1 else [(min(days), amount)]:
                if period < 0 and catches_up:
                    overdue[code] += part
                    period = 0
                if period < 0:
                    before += part
                elif period >= calendar.periods:
                    after += part
                else:
                    row[period] = row.get(period, 0.0) + part
        for period, total in row.items():
            if total < -1e-9:
                returned[code] -= total
            if total < 0 or (total % 1 and not is_exact):
                row[period] = max(denoised(total), 0.0)
    return PeriodRows(
        rows, _spanned(inputs, field, calendar), before, after, {c: v for c, v in overdue.items() if v > 0}, returned
    )


def _levels(values: dict[Span, float], calendar: Calendar) -> dict[int, float]:
    found: dict[int, list[float]] = defaultdict(list)
    for span, value in values.items():
        first, last = calendar.period_of(span.first), calendar.period_of(span.last)
        last = first if span.is_date and calendar.bucket != "day" else last
        for period in range(max(first, 0), min(last + 1, calendar.periods)):
            found[period].append(value)
    return {period: many[0] if len(set(many)) == 1 else sum(many) / len(many) for period, many in found.items()}


def _spanned(inputs: DatedInputs, field: str, calendar: Calendar) -> range:
    if field in inputs.open_ended:
        return range(calendar.periods)
    if field not in inputs.covers:
        return range(0)
    first, last = (days_by_period(calendar, span) for span in inputs.covers[field])
    return range(max(min(first), 0), min(max(last) + 1, calendar.periods))


def partly_covered(inputs: DatedInputs, field: str, calendar: Calendar) -> list[int]:
    """The first and the last period, if the file's months or weeks begin or end within them."""
    if field not in FLOWS or field not in inputs.covers:
        return []
    first, last = inputs.covers[field]
    ends = [(first, first.first, calendar.first_day), (last, last.last, calendar.last_day)]
    periods = [(calendar.period_of(day), day, edge) for span, day, edge in ends if span.days > 1 and not span.is_date]
    return sorted({period for period, day, edge in periods if 0 <= period < calendar.periods and edge(period) != day})
