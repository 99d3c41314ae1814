"""What a plan still lacks before a solve makes sense."""

from clspo_app.plan import Plan
from clspo_app.plan.errors import quoted
from clspo_app.text import tr


def _any(series: float | tuple[float, ...]) -> bool:
    return any(series) if isinstance(series, tuple) else series > 0


def next_step(plan: Plan) -> str:
    """Empty once the plan has been solved: from then on, the Problems tab speaks."""
    if plan.schedule or not plan.items:
        return ""
    if not any(_any(item.demand) or _any(item.orders) or _any(item.safety_stock) for item in plan.items):
        return tr("Next: under Demand, enter how much of each item is due in each period.")
    if not plan.resources:
        return tr("Next: under Capacity, add the line that makes these items, with its hours.")
    if idle := [line for line in plan.resources if not (_any(line.regular_hours) or _any(line.overtime_limit))]:
        return tr("Next: under Capacity, enter the hours of line {code}.").format(code=quoted(idle[0].code))
    if not any(step.unit_time or step.setup_time for item in plan.items for step in item.routing):
        return tr("Next: under Items, give each item its line and its time per unit.")
    return ""
