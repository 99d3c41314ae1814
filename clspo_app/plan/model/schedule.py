"""Tables of lots that a plan keeps: its schedule, and the one released to the shop floor."""

from typing import Annotated

from pydantic import Field, Strict

from clspo_app.plan.model.calendar import Day
from clspo_app.plan.model.fields import Code, Record, Text

Figure = Annotated[float, Strict(), Field(ge=0, le=1e100, allow_inf_nan=False)]
"""Computed from the inputs, so it may pass their limit, though never so far that a sum of them overflows."""

Production = dict[Code, Annotated[tuple[Figure, ...], Field(fail_fast=True)]]
"""A lot per period, by item code. An item that is missing has no lots."""


class Schedule(Record):
    production: Production
    inputs: Text = ""
    """A digest of the inputs that it was made for."""
    lower_bound: Figure | None = None
    late_bound: Figure | None = None


class Release(Record):
    """The schedule that the shop floor was given. It moves with the calendar, as the schedule does."""

    on: Day
    production: Production
