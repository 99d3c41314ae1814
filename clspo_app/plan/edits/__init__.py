"""Edits that keep the whole plan consistent: routings, schedule, release and scenarios."""

from clspo_app.plan.edits.calendar import change_calendar
from clspo_app.plan.edits.records import edited, free_code, records_of, with_records, without_records

__all__ = ["change_calendar", "edited", "free_code", "records_of", "with_records", "without_records"]
