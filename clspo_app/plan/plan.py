"""The whole document, as the plan file holds it."""

from datetime import date, timedelta
from typing import Annotated, Literal

from pydantic import Field, Strict

from clspo_app.plan.calendar import Calendar
from clspo_app.plan.fields import Code, Record, Text
from clspo_app.plan.import_mapping import ImportMapping
from clspo_app.plan.records import Item, Resource

FORMAT_VERSION = 1

Figure = Annotated[float, Strict(), Field(ge=0, allow_inf_nan=False)]
"""Computed from the inputs, so it may pass their limit."""


class Schedule(Record):
    production: dict[Code, tuple[Figure, ...]]
    """An item that is missing here has no lots."""
    inputs: Text = ""
    """A digest of the inputs that it was made for."""
    lower_bound: Figure | None = None
    late_bound: Figure | None = None


class Plan(Record):
    format: Literal["clspo-plan"] = "clspo-plan"
    version: Literal[1] = 1
    name: Text = ""
    currency: Text = ""
    calendar: Calendar
    resources: tuple[Resource, ...] = ()
    items: tuple[Item, ...] = ()
    schedule: Schedule | None = None
    import_mappings: tuple[ImportMapping, ...] = ()


def new_plan(today: date, weeks: int = 13) -> Plan:
    """An empty plan that starts on this week's Monday."""
    return Plan(calendar=Calendar(start=today - timedelta(days=today.weekday()), bucket="week", periods=weeks))
