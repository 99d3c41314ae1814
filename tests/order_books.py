"""Made-up plans with order lines. The plans of `tiny_plans` start on Monday 4 January 2027."""

from datetime import date

from clspo_app.plan.edits.order_lines import with_order_lines
from clspo_app.plan.model.order_lines import OrderLine
from tiny_plans import item, plan_of, scheduled


def line(number, day, quantity, code="A", customer="Bakery"):
    """`day` is one of January 2027, or a date."""
    day = date(2027, 1, day) if isinstance(day, int) else day
    return OrderLine(number=number, customer=customer, item=code, date=day, quantity=quantity)


def three_orders(lots=(30, 20, 10)):
    """Orders 1 and 2 take 30 in the first week, and order 3 takes 20 in the second. The third has a forecast of 10."""
    lines = [line("2", 7, 20, customer="Canteen"), line("1", 5, 10), line("3", 12, 20)]
    plan = with_order_lines(plan_of(item("A", [0, 0, 10]), item("B", [0, 0, 0])), lines)
    return scheduled(plan, lots, [0, 0, 0])
