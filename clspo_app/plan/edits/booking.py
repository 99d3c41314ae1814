"""Taking an order, together with the schedule that serves it."""

from clspo_app.plan.analysis.arrays import inputs_digest, named_schedule
from clspo_app.plan.edits.order_lines import with_order_lines
from clspo_app.plan.model import schedule as saved
from clspo_app.plan.model.order_lines import OrderLine
from clspo_app.plan.model.plan import Plan
from clspo_solver import Schedule


def booked(plan: Plan, line: OrderLine, schedule: Schedule | None = None) -> Plan:
    """Without a schedule the saved one stays, and is out of date. No bound is kept: none was proved with this order."""
    plan = with_order_lines(plan, [*plan.order_lines, line])
    if schedule is None:
        return plan
    return plan.replace(schedule=saved.Schedule(**named_schedule(plan, schedule), inputs=inputs_digest(plan)))
