"""A customer's open order for one item on one date."""

from clspo_app.plan.model.calendar import Day
from clspo_app.plan.model.fields import Code, Positive, Record, Text

MAX_ORDER_LINES = 200_000


class OrderLine(Record):
    """It is a part of its item's `orders`, or of what is overdue. A line dated past the horizon waits for its turn."""

    number: Text = ""
    customer: Text = ""
    item: Code
    date: Day
    quantity: Positive
    """What is still to be delivered."""
