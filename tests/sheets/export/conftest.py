from datetime import date

import openpyxl
import pytest

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import inputs_digest
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.plan import Schedule
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.sheets.export.workbook import write_workbook


@pytest.fixture
def scheduled():
    """Gives a plan these lots as its up-to-date schedule."""

    def with_lots(plan, production, **more):
        return plan.replace(schedule=Schedule(production=production, inputs=inputs_digest(plan), **more))

    return with_lots


@pytest.fixture
def plan(scheduled):
    """The lathe works 3 hours of overtime in the first week. Yokes are 5 late in the second, and grease has no line."""
    lathe, weld = Step(resource="L1", unit_time=0.1, setup_time=1), Step(resource="W", unit_time=0.5)
    inputs = Plan(
        name="Shafts & yokes",
        currency="EUR",
        calendar=Calendar(start=date(2026, 12, 21), bucket="week", periods=3),
        resources=(
            Resource(code="L1", name="Lathe", regular_hours=(20, 20, 0), overtime_limit=8, overtime_cost=60),
            Resource(code="W", regular_hours=40),
        ),
        items=(
            Item(code="0017", name="Shaft", demand=(120, 80, 50), holding_cost=0.5, setup_cost=90, routing=(lathe,)),
            Item(code="=A1", name="Yoke", demand=(10, 5, 0), firm=(10, None, None), routing=(lathe, weld)),
            Item(code="G", unit="kg", demand=0.25, safety_stock=0.5, lot_multiple=0, note="Keep cool"),
        ),
    )
    return scheduled(inputs, {"0017": (200, 50, 0), "=A1": (10, 0, 0), "G": (1.125, 0, 0)}, lower_bound=390)


@pytest.fixture
def exported(tmp_path):
    def read_back(plan):
        write_workbook(plan, tmp_path / "out.xlsx")
        return openpyxl.load_workbook(tmp_path / "out.xlsx")

    return read_back
