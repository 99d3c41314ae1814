"""The periods that a file needs."""

from collections.abc import Sequence
from datetime import date, timedelta

from clspo_app.plan.model.calendar import Bucket, Calendar
from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.fields import MAX_PERIODS, keys_by_period
from clspo_app.plan.model.plan import Plan
from clspo_app.sheets.importing.cells.periods import Span
from clspo_app.sheets.importing.read.dated_inputs import DatedInputs
from clspo_app.sheets.importing.recognise.roles import FLOWS, ITEM_FLOWS
from clspo_app.text import number, tr

NEVER = date(2099, 1, 1)
"""ERP systems write such dates for "some day"."""


def keeps_its_calendar(plan: Plan, other: Calendar) -> bool:
    """A plan in which nothing has a date may as well take a file's periods, if it is empty or the file misses it."""
    own, records = plan.calendar, (*plan.items, *plan.resources)
    overlaps = own.period_of(other.start) < own.periods and own.period_of(other.last_day(other.periods - 1)) >= 0
    return (
        plan.schedule is not None
        or (overlaps and bool(plan.items))
        or any(
            isinstance(value, tuple) and key in keys_by_period(type(record))
            for record in records
            for key, value in record.__dict__.items()
        )
    )


def _days(inputs: DatedInputs, fields: Sequence[str], bucket: Bucket | None) -> list[date]:
    spans = {span for field in fields for amounts in inputs.series.get(field, {}).values() for span in amounts}
    days = [day for span in spans if span.first < NEVER for day in _ends(span, bucket)]
    return days + [day for field in fields for hours in inputs.single_days.get(field, {}).values() for day in hours]


def _ends(span: Span, bucket: Bucket | None) -> tuple[date, date]:
    return (span.anchor, span.anchor) if span.is_date and bucket != "day" else (span.first, span.last)


def calendar_for(tables: Sequence[DatedInputs], bucket: Bucket | None) -> Calendar | None:
    """From the first forecast, or else the first order, to the last of either. None if there are no dates."""
    groups = (["demand"], ["orders"], FLOWS, sorted({field for inputs in tables for field in inputs.series}))
    fields = next((fields for fields in groups if any(_days(inputs, fields, bucket) for inputs in tables)), None)
    if fields is None:
        return None
    leading = [inputs for inputs in tables if _days(inputs, fields, bucket)]
    first = min(min(_days(inputs, fields, bucket)) for inputs in leading)
    last = max(day for inputs in tables for day in _days(inputs, [*fields, "orders"], bucket))
    grids = {inputs.grid for inputs in leading}
    if bucket is None:
        is_daily = grids == {"day"} and (last - first).days < MAX_PERIODS
        bucket = "day" if is_daily else "week"
        bucket = "month" if grids == {"month"} else bucket
    weekday = next((inputs.week_start.weekday() for inputs in leading if inputs.week_start), 0)
    starts = {
        "day": first,
        "week": first - timedelta(days=(first.weekday() - weekday) % 7),
        "month": first.replace(day=1),
    }
    calendar = Calendar(start=starts[bucket], bucket=bucket, periods=1)
    if (periods := calendar.period_of(last) + 1) > MAX_PERIODS:
        cause = tr(
            "The dates run from {first} to {last}: {periods} periods, and the limit is {limit}. Check these dates."
        )
        raise InputError(cause.format(first=first, last=last, periods=number(periods), limit=number(MAX_PERIODS)))
    return calendar.replace(periods=periods)


def lengthened(calendar: Calendar, inputs: DatedInputs) -> Calendar | None:
    """Long enough for the file's quantities, if it is not yet and the limit allows."""
    by_code = (amounts for field in ITEM_FLOWS for amounts in inputs.series.get(field, {}).values())
    spans = {span for amounts in by_code for span, amount in amounts.items() if amount and span.first < NEVER}
    ends = (calendar.period_of(_ends(span, calendar.bucket)[1]) + 1 for span in spans)
    periods = max((end for end in ends if end <= MAX_PERIODS), default=0)
    return calendar.replace(periods=periods) if periods > calendar.periods else None
