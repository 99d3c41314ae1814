"""Made-up whole plants as plan files hold them, in which any key may turn up beside any other."""

import random

import numpy as np

from clspo_app.plan import Plan, to_problem
from clspo_app.plan.analysis.arrays import inputs_digest, named_schedule
from clspo_app.plan.model.plan import Schedule
from clspo_solver import evaluate
from clspo_solver.methods.construct.first_plant_schedule import made_legal
from clspo_solver.model.legality import is_legal
from clspo_solver.model.schedule import ordered_like
from clspo_solver.model.structures import Order

LINES = ("L1", "L2", "L3")
FAMILIES = ("Light", "Dark")


def random_plan(seed, items=5, periods=7):
    """Components follow their parents."""
    chance = random.Random(seed)
    codes = [f"P{row}" for row in range(items)]

    def some(share, **fields):
        return {key: value for key, value in fields.items() if chance.random() < share}

    def series(*values):
        return [chance.choice(values) for _ in range(periods)]

    def way(row):
        routing = [
            {"resource": line, "unit_time": chance.choice([0, 0.1, 0.5]), "setup_time": chance.choice([0, 1, 2])}
            for line in chance.sample(LINES, chance.randint(0, 2))
        ]
        parts = [{"item": code, "quantity": chance.choice([0.3, 1, 2])} for code in codes[row + 1 :]]
        return (
            some(0.8, routing=routing, components=[part for part in parts if chance.random() < 0.3])
            | some(0.4, lead_time=chance.randint(0, 3), scrap=chance.choice([0.04, 0.25]), setup_cost=series(5, 20))
            | some(0.3, min_lot=12, lot_multiple=chance.choice([0, 4]), unit_cost=chance.randint(1, 3))
            | some(0.15, firm=series(None, None, None, 0, 9), at_least=series(0, 0, 0, 7), bought=True, max_lot=40)
        )

    def item(row):
        return (
            {"code": codes[row], "holding_cost": 0.5, "opening_stock": chance.choice([-5, 0, 30, 80.5])}
            | way(row)
            | some(0.7, demand=series(0, 5, 10, 20), orders=series(0, 0, 8, 35), family=chance.choice(FAMILIES))
            | some(0.4, shelf_life=chance.randint(0, periods), expiring=series(0, 0, 10), waste_cost=2, store="Cold")
            | some(0.3, receipts=series(0, 0, 25), overdue=6, safety_stock=3)
            | some(0.4, alternatives=[{"name": name} | way(row) for name in ("A", "B")[: chance.randint(1, 2)]])
        )

    def line(code):
        table = [
            {"from": before, "to": after} | some(0.8, time=chance.choice([0, 1, 4]), cost=chance.choice([0, 9]))
            for before in FAMILIES
            for after in FAMILIES
        ]
        hours = {"code": code, "regular_hours": series(0, 20, 20, 30), "overtime_limit": 8, "overtime_cost": 3}
        return hours | some(0.5, carry_over=True, changeovers=table, overtime_block=series(4, 8))

    return Plan(
        calendar={"start": "2027-01-04", "bucket": "week", "periods": periods},
        forecast=some(0.6, back=chance.randint(1, 3), ahead=chance.randint(1, 3)) | some(0.2, fence=2),
        stores=[{"code": "Cold", "space": series(150, 400)}],
        resources=[line(code) for code in LINES],
        items=[item(row) for row in range(items)],
    )


def randomly_scheduled(plan, seed):
    """A legal schedule with lots that nobody needs, in any order, and with lines made ready ahead of time."""
    generator, problem = np.random.default_rng(seed), to_problem(plan)
    ways = np.arange(problem.ways)
    cells = [(line, period) for line in range(problem.resources) for period in range(problem.periods)]
    shuffled = Order.from_lists({cell: generator.permutation(ways).tolist() for cell in cells})
    schedule = made_legal(problem, generator.choice([0.0, 0.0, 12.0, 36.0], problem.firm.shape), shuffled)
    for line, period in cells:
        lists = schedule.order.as_lists()
        following = next((order for cell, order in lists.items() if cell[0] == line and cell[1] > period), None)
        if following and generator.random() < 0.3:
            lists[line, period] = [*lists.get((line, period), []), following[0]]
            ready = ordered_like(problem, schedule.lots, Order.from_lists(lists))
            schedule = ready if is_legal(problem, evaluate(problem, ready)) else schedule
    return plan.replace(schedule=Schedule(**named_schedule(plan, schedule), inputs=inputs_digest(plan)))
