"""After a roll: putting counted stock in place of the stock that the plan expected."""

from collections.abc import Mapping

import numpy as np

from clspo_app.plan.model.fields import compact, per_period
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item


def with_counts(plan: Plan, counts: Mapping[int, float]) -> Plan:
    """The plan with these shelf counts, by item row, as its opening stock."""
    items = list(plan.items)
    with_overdue_lines = {line.item for line in plan.order_lines if line.date < plan.calendar.start}
    for row, count in counts.items():
        item = items[row]
        if count and item.opening_stock < 0 and item.code in with_overdue_lines:
            item = item.replace(opening_stock=0.0, overdue=item.overdue - item.opening_stock)  # the lines stay overdue
        items[row] = _counted(item, count, plan.calendar.periods)
    return plan.replace(items=tuple(items))


def _counted(item: Item, count: float, periods: int) -> Item:
    """A count says nothing of overdue orders, so they stay: once, as part of what is due in the first period.

    They go into its demand and orders rather than into `overdue`, which would take the plan out of format 1.
    """
    overdue = -item.opening_stock
    if overdue <= 0:
        return item.replace(opening_stock=count, expiring=_still_expiring(item, count, periods))
    if count == 0:
        return item
    demand, orders = per_period(item.demand, periods), per_period(item.orders, periods)
    return item.replace(
        opening_stock=count, demand=(demand[0] + overdue, *demand[1:]), orders=(orders[0] + overdue, *orders[1:])
    )


def _still_expiring(item: Item, count: float, periods: int) -> float | tuple[float, ...]:
    """What expires first is used first, so stock that is missing is taken to have been the oldest."""
    missing = item.opening_stock - count
    if missing <= 0 or not item.expiring:
        return item.expiring
    expired_so_far = np.maximum(np.cumsum(per_period(item.expiring, periods)) - missing, 0)
    return compact(tuple(np.diff(expired_so_far, prepend=0).round(9).tolist()))


def without_carried_backlog(expected: Plan, before: Plan, plan: Plan) -> Plan:
    """`plan` is `before` with orders imported. They say what is overdue, so what a count put in the demand goes."""
    periods, items = plan.calendar.periods, list(plan.items)
    rolled, counted = ({item.code: item for item in each.items} for each in (expected, before))
    for row, item in enumerate(plan.items):
        first, last = rolled.get(item.code), counted.get(item.code)
        if first is None or last is None or first.opening_stock >= 0:
            continue
        forecast, demand = per_period(first.demand, 1)[0], per_period(item.demand, periods)
        has_new_orders = _first_orders(item) != _first_orders(last)
        if has_new_orders and demand[0] == forecast - first.opening_stock == per_period(last.demand, 1)[0]:
            items[row] = item.replace(demand=(forecast, *demand[1:]))
    return plan if items == list(plan.items) else plan.replace(items=tuple(items))


def _first_orders(item: Item) -> tuple[float, float]:
    return item.overdue, per_period(item.orders, 1)[0]
