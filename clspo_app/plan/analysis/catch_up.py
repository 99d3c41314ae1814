"""After a roll: where the counted stock and the new orders differ from what the plan expected."""

from collections.abc import Mapping
from typing import NamedTuple

from clspo_app.plan.analysis.arrays import to_problem
from clspo_app.plan.model.fields import per_period
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item


class Difference(NamedTuple):
    """Overdue orders count as orders here, not as negative stock, so the stock compares with a count of the shelf."""

    expected_stock: float
    stock: float
    expected_orders: float
    orders: float

    @property
    def of_stock(self) -> float:
        return round(self.stock - self.expected_stock, 9)

    @property
    def of_orders(self) -> float:
        return round(self.orders - self.expected_orders, 6)


def differences(expected: Plan, plan: Plan) -> list[Difference]:
    """One for each item of `plan`. Of an item that is new, nothing was expected."""
    was = dict(zip((item.code for item in expected.items), _stock_and_orders(expected), strict=True))
    found = []
    for item, (stock, orders) in zip(plan.items, _stock_and_orders(plan), strict=True):
        old_stock, old_orders = was.get(item.code, (0.0, 0.0))
        found.append(Difference(old_stock, stock, old_orders, orders))
    return found


def _stock_and_orders(plan: Plan) -> list[tuple[float, float]]:
    totals = to_problem(plan).orders.sum(1).tolist()
    return [
        (max(item.opening_stock, 0.0), orders + max(-item.opening_stock, 0.0))
        for item, orders in zip(plan.items, totals, strict=True)
    ]


def with_counts(plan: Plan, counts: Mapping[int, float]) -> Plan:
    """The plan with these shelf counts, by item row, as its opening stock."""
    items = list(plan.items)
    for row, count in counts.items():
        items[row] = _counted(items[row], count, plan.calendar.periods)
    return plan.replace(items=tuple(items))


def _counted(item: Item, count: float, periods: int) -> Item:
    """A count says nothing of overdue orders, so they stay: once, as part of what is due in the first period."""
    overdue = -item.opening_stock
    if overdue <= 0:
        return item.replace(opening_stock=count)
    if count == 0:
        return item
    demand, orders = per_period(item.demand, periods), per_period(item.orders, periods)
    return item.replace(
        opening_stock=count, demand=(demand[0] + overdue, *demand[1:]), orders=(orders[0] + overdue, *orders[1:])
    )


def without_carried_backlog(expected: Plan, before: Plan, plan: Plan) -> Plan:
    """`plan` is `before` with orders imported. They say what is overdue, so what a count put in the demand goes."""
    periods, items = plan.calendar.periods, list(plan.items)
    rolled, counted = ({item.code: item for item in each.items} for each in (expected, before))
    for row, item in enumerate(plan.items):
        first, last = rolled.get(item.code), counted.get(item.code)
        if first is None or last is None or first.opening_stock >= 0:
            continue
        forecast, demand = per_period(first.demand, 1)[0], per_period(item.demand, periods)
        has_new_orders = per_period(item.orders, 1)[0] != per_period(last.orders, 1)[0]
        if has_new_orders and demand[0] == forecast - first.opening_stock == per_period(last.demand, 1)[0]:
            items[row] = item.replace(demand=(forecast, *demand[1:]))
    return plan if items == list(plan.items) else plan.replace(items=tuple(items))
