"""The made-up plan, with a schedule, on which the window and the export are timed."""

from datetime import date

import numpy as np

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import inputs_digest, production_of
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.plan import Schedule
from clspo_app.plan.model.records import Item, Resource, Step

WEEKS, LINES = 52, 8


def made_up_plan(items, weeks_per_lot):
    """Every item has a name and a unit, and three in ten pass two lines."""
    demand = np.random.default_rng(0).integers(20, 400, (items, WEEKS)).astype(float)
    lots = np.zeros_like(demand)
    for row in range(items):
        starts = sorted({0, *range(row % weeks_per_lot, WEEKS, weeks_per_lot)})
        lots[row, starts] = np.add.reduceat(demand[row], starts)

    def item(row):
        lines = [row % LINES] + ([(row + 1) % LINES] if row % 10 < 3 else [])
        routing = tuple(Step(resource=f"L{line}", unit_time=0.02, setup_time=0.5) for line in lines)
        code, wanted = f"P{row:05}", tuple(demand[row].tolist())
        return Item(code=code, name=f"Shaft {row}", unit="pcs", demand=wanted, holding_cost=0.2, routing=routing)

    plan = Plan(
        calendar=Calendar(start=date(2027, 1, 4), bucket="week", periods=WEEKS),
        resources=tuple(Resource(code=f"L{n}", regular_hours=0.7 * items, overtime_limit=items) for n in range(LINES)),
        items=tuple(map(item, range(items))),
    )
    return plan.replace(schedule=Schedule(production=production_of(plan, lots), inputs=inputs_digest(plan)))
