"""What a plan may say but probably does not mean."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from clspo_app.plan.analysis.arrays import per_plan, to_problem
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item
from clspo_app.plan.model.scenario import ADJUSTABLE
from clspo_app.text import number, tr
from clspo_solver import Problem
from clspo_solver.model.hours import hours_over

Kind = Literal["lot too large", "fractions", "late cost cancelled", "no routing", "no costs", "unknown code"]


@dataclass(frozen=True)
class PlanWarning:
    kind: Kind
    text: str
    item: str | None = None
    """The item's code, unless the warning is about the whole plan."""
    field: str | None = None


@per_plan
def warnings_of(plan: Plan) -> tuple[PlanWarning, ...]:
    problem = to_problem(plan)
    return (
        *_no_costs(problem),
        *_lots_that_fit_nowhere(plan, problem),
        *_fractional_demand(plan, problem),
        *_cancelled_late_costs(plan, problem),
        *_no_routings(plan),
        *_unknown_codes(plan),
    )


def _no_costs(problem: Problem) -> Iterator[PlanWarning]:
    costs = (problem.unit_cost, problem.holding_cost, problem.setup_cost, problem.late_cost, problem.shortfall_cost)
    if problem.items and not any((cost > 0).any() for cost in (*costs, problem.regular_cost, problem.overtime_cost)):
        text = tr("No costs are entered, so the schedule only keeps overtime, and then stock, as low as it can.")
        yield PlanWarning("no costs", text)


def _lots_that_fit_nowhere(plan: Plan, problem: Problem) -> Iterator[PlanWarning]:
    hours = problem.unit_time * problem.smallest_lot + problem.setup_time
    # A lot needs all of its lines in the same period, so each period is tried for all of them at once.
    fits = np.ones((problem.items, problem.periods), bool)
    for line, limit in enumerate(problem.hours_limit):
        users = np.flatnonzero((problem.unit_time[line] > 0) | (problem.setup_time[line] > 0))
        fits[users] &= (hours_over(hours[line, users, None], limit) == 0) & (limit > 0)
    most = problem.hours_limit.max(1)
    for row in np.flatnonzero(~fits.any(1)):
        item, lot = plan.items[row], float(problem.smallest_lot[row])
        line = int(np.argmax(hours[:, row] - most))
        if hours[line, row] > most[line]:
            text = tr("{item}: its smallest lot, {lot}, takes {hours} h on {line}, which has at most {most} h.")
        else:
            text = tr("{item}: no period has the hours for its smallest lot on all of its lines at once.")
        text = text.format(
            item=item.code,
            lot=number(lot, 6) if lot else tr("of any size"),
            hours=number(hours[line, row]),
            line=plan.resources[line].code,
            most=number(most[line]),
        )
        field = "min_lot" if item.min_lot else "lot_multiple" if item.lot_multiple > 1 else "routing"
        yield PlanWarning("lot too large", text, item.code, field)


def _fractional_demand(plan: Plan, problem: Problem) -> Iterator[PlanWarning]:
    whole = (problem.lot_multiple > 0) & (problem.lot_multiple % 1 == 0)
    text = tr("{item}: its demand has fractions, but its lots are multiples of {multiple}. A multiple of 0 allows any.")
    for row in np.flatnonzero(whole & (abs(problem.due - problem.due.round()) > 1e-9).any(1)):
        item = plan.items[row]
        yield PlanWarning(
            "fractions", text.format(item=item.code, multiple=number(item.lot_multiple)), item.code, "lot_multiple"
        )


def _cancelled_late_costs(plan: Plan, problem: Problem) -> Iterator[PlanWarning]:
    cancelled = ~np.isnan(problem.late_cost) & np.isnan(problem.shortfall_cost) & problem.safety_stock.any(1)
    text = tr(
        "{item}: its late cost permits lateness, but its safety stock has no shortfall cost and so must be kept. "
        "Give it a shortfall cost too."
    )
    for row in np.flatnonzero(cancelled):
        code = plan.items[row].code
        yield PlanWarning("late cost cancelled", text.format(item=code), code, "shortfall_cost")


def _no_routings(plan: Plan) -> Iterator[PlanWarning]:
    text = tr("{item} has no routing, so making it uses no line's hours.")
    return (
        PlanWarning("no routing", text.format(item=item.code), item.code, "routing")
        for item in plan.items
        if not item.routing
    )


def _unknown_codes(plan: Plan) -> Iterator[PlanWarning]:
    """Left behind when a file is edited by hand. They do no harm, unless the code is merely mistyped."""
    items, resources = {item.code for item in plan.items}, {resource.code for resource in plan.resources}
    for code in plan.schedule.production if plan.schedule else ():
        if code not in items:
            text = tr("The schedule has lots of {code}, which is not an item of the plan. They are ignored.")
            yield PlanWarning("unknown code", text.format(code=code))
    for scenario in plan.scenarios:
        for change in scenario.adjustments:
            if change.code and change.code not in (items if ADJUSTABLE[change.field] is Item else resources):
                text = tr("The scenario {name} changes {code}, which is not in the plan.")
                yield PlanWarning("unknown code", text.format(name=scenario.name, code=change.code))
