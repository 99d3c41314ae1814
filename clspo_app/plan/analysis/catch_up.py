"""After a roll: where the counted stock and the new orders differ from what the plan expected."""

from typing import NamedTuple

from clspo_app.plan.analysis.arrays import to_problem
from clspo_app.plan.model.plan import Plan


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
        (max(item.opening_stock, 0.0), orders + item.overdue + max(-item.opening_stock, 0.0))
        for item, orders in zip(plan.items, totals, strict=True)
    ]
