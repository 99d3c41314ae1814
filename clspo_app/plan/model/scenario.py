"""What-if scenarios as the plan file holds them. They hold differences, so they follow later edits of the plan."""

from typing import Annotated, Literal

from pydantic import Field, Strict

from clspo_app.plan.model.calendar import Day
from clspo_app.plan.model.fields import WHOLE, Code, Record, Signed, Text, described
from clspo_app.plan.model.records import Item, Resource
from clspo_app.plan.model.schedule import Schedule

MAX_SCENARIOS = 20
MAX_ADJUSTMENTS = 200

How = Literal["add", "percent", "set"]

ADJUSTABLE: dict[str, type[Item] | type[Resource]] = {
    key: record for record in (Resource, Item) for key, about in described(record).items() if about.shape == "series"
}
"""The fields that a scenario can change, and the kind of record that has each."""


class Adjustment(Record):
    """A change to one field. It is placed by dates, so it stays put when the plan rolls forward."""

    field: Text
    how: How
    value: Signed
    code: Code | None = None
    """The item or resource; None is all of them."""
    first_day: Day | None = None
    last_day: Day | None = None
    weekday: Annotated[int, Strict(), Field(ge=1, le=7), WHOLE] | None = None
    """In a daily plan, only this day of the week. Monday is 1."""


class Scenario(Record):
    name: Code
    adjustments: tuple[Adjustment, ...] = ()
    schedule: Schedule | None = None
