"""An item's `orders`, and what is overdue, hold its order lines. They may hold more: orders that have no line."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import compact, per_period
from clspo_app.plan.model.order_lines import OrderLine
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item

PAST = -1
"""Stands for all the periods before the first."""

Totals = Mapping[tuple[str, int], float]
"""By item code and period."""


def period_of(line: OrderLine, calendar: Calendar) -> int:
    return max(calendar.period_of(line.date), PAST)


def totals_of(lines: Iterable[OrderLine], calendar: Calendar) -> dict[tuple[str, int], float]:
    """Without the lines past the horizon."""
    totals: dict[tuple[str, int], float] = defaultdict(float)
    for line in lines:
        if (period := period_of(line, calendar)) < calendar.periods:
            totals[line.item, period] += line.quantity
    return dict(totals)


def ordered(item: Item, period: int) -> float:
    """A roll leaves what is overdue in a negative opening stock."""
    if period == PAST:
        return item.overdue + max(-item.opening_stock, 0.0)
    return item.orders[period] if isinstance(item.orders, tuple) else item.orders


def exceeds(quantity: float, total: float) -> bool:
    """By more than the rounding of a sum."""
    return quantity - total > 1e-6 + 1e-12 * total


def uncovered(plan: Plan) -> dict[tuple[str, int], float]:
    """How much more the lines hold than their items' totals."""
    items = {item.code: item for item in plan.items}
    return {
        (code, period): total - ordered(items[code], period)
        for (code, period), total in totals_of(plan.order_lines, plan.calendar).items()
        if exceeds(total, ordered(items[code], period))
    }


def with_totals_changed(plan: Plan, removed: Totals, added: Totals) -> Plan:
    """The lines stay as they are. Raises pydantic's ValidationError if a total would pass the limit."""
    changes: dict[str, dict[int, float]] = defaultdict(dict)
    for code, period in removed.keys() | added.keys():
        if change := added.get((code, period), 0.0) - removed.get((code, period), 0.0):
            changes[code][period] = change
    if not changes:
        return plan
    periods = plan.calendar.periods
    return plan.replace(
        items=tuple(
            _changed(item, changes[item.code], periods) if item.code in changes else item for item in plan.items
        )
    )


def _changed(item: Item, changes: Mapping[int, float], periods: int) -> Item:
    orders = enumerate(per_period(item.orders, periods))
    overdue = item.overdue + changes.get(PAST, 0.0)
    fields = {
        "orders": compact(tuple(_tidy(total + changes[at]) if at in changes else total for at, total in orders)),
        "overdue": _tidy(overdue),
    }
    if overdue < 0 and item.opening_stock < 0:
        fields["opening_stock"] = 0.0 - _tidy(overdue - item.opening_stock)
    item.replace(**fields)  # only to check them: the copy that it makes would share nothing with the undo history
    return item.model_copy(update=fields)


def _tidy(total: float) -> float:
    return max(round(total, 9), 0.0) + 0.0


def with_totals_covering(plan: Plan) -> Plan:
    """Each total is raised to that of its lines, so a file may give the lines alone."""
    return with_totals_changed(plan, {}, uncovered(plan)) if plan.order_lines else plan


def with_lines_fitted(plan: Plan) -> Plan:
    """Where a total has fallen below its lines, the oldest of them are taken as delivered."""
    if not plan.order_lines or not (excess := uncovered(plan)):
        return plan
    lines = dict(enumerate(plan.order_lines))
    for row, line in sorted(lines.items(), key=lambda entry: entry[1].date):
        cell = line.item, period_of(line, plan.calendar)
        if exceeds(delivered := min(excess.get(cell, 0.0), line.quantity), 0.0):
            excess[cell] -= delivered
            if exceeds(line.quantity, delivered):
                lines[row] = line.replace(quantity=_tidy(line.quantity - delivered))
            else:
                del lines[row]
    return plan.replace(order_lines=tuple(lines.values()))
