"""Made-up plans unlike the examples: daily and monthly, with odd codes, fractions and overdue orders, or no lines."""

from datetime import date

from clspo_app.plan import Plan
from clspo_app.plan.model.plan import new_plan

MONDAY = date(2199, 1, 7)
"""Opening a plan that starts then brings no offer to roll forward, whenever the test runs."""


def _plan(start, bucket, periods, resources, items):
    calendar = {"start": start, "bucket": bucket, "periods": periods}
    return Plan.model_validate({"currency": "€", "calendar": calendar, "resources": resources, "items": items})


def _routing(*steps):
    return [{"resource": line, "unit_time": unit, "setup_time": setup} for line, unit, setup in steps]


def daily():
    """A dairy from a Wednesday on, closed at weekends, that starts behind."""
    hours = [8, 8, 8, 0, 0, 8, 8, 8, 0, 8]
    lines = [
        {"code": "<b>Vat & 1", "regular_hours": hours, "overtime_limit": 1.5, "overtime_cost": 41.5},
        {"code": "007", "name": "{0} %s", "regular_hours": 6, "regular_cost": 12},
    ]
    common = {"unit": "t", "holding_cost": 1.25, "setup_cost": 30, "lot_multiple": 0}
    items = [
        {"code": "=A1", "demand": [0.1, 0.2, 0.7, 0, 0, 2.35, 1.1, 0.3, 0.9, 1.7], "opening_stock": -14.45, **common}
        | {"routing": _routing(("<b>Vat & 1", 1.3, 0.5), ("007", 0.4, 0))},
        {"code": "Käse {x}", "name": 'The "old"\tone', "demand": 0.75, "safety_stock": 0.5, **common}
        | {"lot_multiple": 0.25, "routing": _routing(("<b>Vat & 1", 2, 0.25))},
        {"code": "1E5", "orders": [0, 3, 0, 0, 9.5, 0, 0, 4, 0, 0], "late_cost": 2, "min_lot": 2, "max_lot": 5}
        | common
        | {"routing": _routing(("007", 1, 1))},
    ]
    return _plan(date(2199, 1, 9), "day", 10, lines, items)


def monthly():
    """Without lines, over a year's end."""
    items = [
        {"code": "0017", "demand": [300, 0, 1e6, 20], "receipts": [0, 50, 0, 0], "holding_cost": 0.001},
        {"code": "17", "demand": 5, "opening_stock": -7, "max_lot": 6, "setup_cost": [9, 9, 40, 1]},
        {"code": "<i>idle"},
    ]
    return _plan(date(2199, 11, 1), "month", 4, [], items)


def empty():
    return new_plan(MONDAY, weeks=3)
