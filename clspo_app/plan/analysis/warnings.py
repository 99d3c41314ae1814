"""What a plan may say but probably does not mean."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from clspo_app.plan.analysis.arrays import per_plan, to_problem
from clspo_app.plan.analysis.words import listing, sentences
from clspo_app.plan.model.errors import quoted, spelling_hints
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item, Resource, Store
from clspo_app.plan.model.ways import way_label, way_rows, ways_of
from clspo_app.text import number, tr, tr_count
from clspo_solver import Problem
from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.hours import Runs, hours_over, runs_of
from clspo_solver.model.schedule import as_schedule

Kind = Literal[
    "lot too large",
    "fractions",
    "late cost cancelled",
    "no routing",
    "no costs",
    "no hours",
    "unknown code",
    "unknown family",
    "bought with routing",
    "never arrives",
    "cannot be kept",
    "expires more than there is",
    "setup is not kept",
]
ANY_AMOUNT = 1e-9


@dataclass(frozen=True)
class PlanWarning:
    kind: Kind
    text: str
    item: str | None = None
    """The item's code, unless the warning is about a line or the whole plan."""
    field: str | None = None
    line: str | None = None


@per_plan
def warnings_of(plan: Plan) -> tuple[PlanWarning, ...]:
    problem = to_problem(plan)
    return (
        *_no_costs(problem),
        *_lines_without_hours(plan, problem),
        *_lots_that_fit_nowhere(plan, problem),
        *_fractional_demand(plan, problem),
        *_cancelled_late_costs(plan, problem),
        *_odd_ways(plan),
        *_odd_shelf_lives(plan, problem),
        *_odd_lines(plan),
        *_unknown_codes(plan),
        *_unknown_ways(plan),
    )


def _no_costs(problem: Problem) -> Iterator[PlanWarning]:
    """Prices and hourly rates do not count: they give a schedule nothing to weigh."""
    of_items = (problem.holding_cost, problem.late_cost, problem.shortfall_cost, problem.waste_cost)
    of_lines = (problem.setup_cost, problem.changeovers.cost, problem.overtime_cost - problem.regular_cost)
    if not problem.items or any((cost > 0).any() for cost in (*of_items, *of_lines)):
        return
    if problem.unit_cost.any() or problem.regular_cost.any():
        text = tr("Only prices are entered. Stock and setups have no costs, so the schedule cannot weigh them.")
    else:
        text = tr("No costs are entered, so the schedule only keeps overtime, and then stock, as low as it can.")
    yield PlanWarning("no costs", text)


def idle_lines(problem: Problem) -> Mask:
    """The lines that some way takes hours of, and that have none in any period."""
    is_used = (problem.unit_time > 0).any(1) | (problem.setup_time > 0).any(1)
    return np.asarray(is_used & ~problem.hours_limit.any(1))


def ways_on(problem: Problem, lines: Mask) -> Mask:
    return np.asarray(((problem.unit_time[lines] > 0) | (problem.setup_time[lines] > 0)).any(0))


def _lines_without_hours(plan: Plan, problem: Problem) -> Iterator[PlanWarning]:
    for row in np.flatnonzero(idle_lines(problem)).tolist():
        code = plan.resources[row].code
        text = tr("{line} has no hours in any period, so nothing can be made on it.").format(line=code)
        yield PlanWarning("no hours", text, field="regular_hours", line=code)


def _smallest_runs(problem: Problem) -> tuple[Runs, Array]:
    """Each way's smallest lot on each of its lines, and its hours. On a sequenced line it may need no changeover."""
    lots = np.zeros(problem.firm.shape)
    lots[:, 0] = np.maximum(problem.smallest_lot, ANY_AMOUNT)
    runs = runs_of(problem, as_schedule(problem, lots))
    return runs, runs.run_hours + np.where(problem.sequenced[runs.line], 0.0, runs.setup_hours)


def _lots_that_fit_nowhere(plan: Plan, problem: Problem) -> Iterator[PlanWarning]:
    runs, hours = _smallest_runs(problem)
    # A lot needs all of its lines in the same period, so each period is tried for all of them at once.
    fits = np.ones(problem.firm.shape, bool)
    for line, limit in enumerate(problem.hours_limit):
        rows = np.arange(*np.searchsorted(runs.line, [line, line + 1]))
        rows = rows[hours[rows] > 0]
        fits[runs.way[rows]] &= (hours_over(hours[rows, None], limit) == 0) & (limit > 0)
    most = problem.hours_limit.max(1)[runs.line]
    furthest_over = np.argsort(hours - most, kind="stable")
    worst_run = dict(zip(runs.way[furthest_over].tolist(), furthest_over.tolist(), strict=True))
    for row in np.flatnonzero(~fits.any(1) & ~ways_on(problem, idle_lines(problem))).tolist():
        way, lot, run = ways_of(plan)[row], float(problem.smallest_lot[row]), worst_run[row]
        if hours_over(hours[run], most[run]):
            text = tr("{item}: its smallest lot, {lot}, takes {hours} h on {line}, which has at most {most} h.")
        else:
            text = tr("{item}: no period has the hours for its smallest lot on all of its lines at once.")
        text = text.format(
            item=way.label,
            lot=number(lot, 6) if lot else tr("of any size"),
            hours=number(float(hours[run])),
            line=plan.resources[runs.line[run]].code,
            most=number(most[run]),
        )
        field = "min_lot" if way.item.min_lot else "lot_multiple" if way.item.lot_multiple > 1 else "routing"
        yield PlanWarning("lot too large", text, way.item.code, "alternatives" if way.alternative else field)


def _fractional_demand(plan: Plan, problem: Problem) -> Iterator[PlanWarning]:
    whole = (problem.lot_multiple > 0) & (problem.lot_multiple % 1 == 0)
    only_whole = np.bincount(problem.item_of, ~whole, problem.items) == 0
    text = tr("{item}: its demand has fractions, but its lots are multiples of {multiple}. A multiple of 0 allows any.")
    for row in np.flatnonzero(only_whole & (abs(problem.due - problem.due.round()) > 1e-9).any(1)):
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


def _odd_ways(plan: Plan) -> Iterator[PlanWarning]:
    for way in ways_of(plan):
        item, found = way.item, dict[Kind, tuple[str, str]]()
        inherits_routing = way.alternative and item.routing is plan.items[way.item_row].routing
        if not item.routing and not item.bought:
            found["no routing"] = "routing", tr("{item} has no routing, so making it uses no line's hours.")
        if item.routing and item.bought and inherits_routing and not plan.items[way.item_row].bought:
            text = tr("{item} is bought, but still takes hours on the item's lines. Give it an empty routing.")
            found["bought with routing"] = "routing", text
        if item.lead_time >= plan.calendar.periods:
            text = tr("{item}: its lead time is as long as the plan or longer, so no new lot of it can arrive in time.")
            found["never arrives"] = "lead_time", text
        for kind, (field, text) in found.items():
            yield PlanWarning(
                kind, text.format(item=way.label), item.code, "alternatives" if way.alternative else field
            )


def _odd_shelf_lives(plan: Plan, problem: Problem) -> Iterator[PlanWarning]:
    text = tr("{item}: with a shelf life of 0 none of it lasts to a period's end, so its safety stock cannot be kept.")
    for row in np.flatnonzero((problem.shelf_life == 0) & problem.safety_stock.any(1)):
        code = plan.items[row].code
        yield PlanWarning("cannot be kept", text.format(item=code), code, "safety_stock")
    expiring, stock = problem.expiring.sum(1), np.maximum(problem.opening_stock, 0)
    text = tr(
        "{item}: {expiring} of its opening stock are to expire, but it has only {stock}. The later dates are ignored."
    )
    for row in np.flatnonzero(expiring > stock * (1 + 1e-9) + problem.noise):
        code = plan.items[row].code
        said = text.format(item=code, expiring=number(expiring[row], 6), stock=number(stock[row], 6))
        yield PlanWarning("expires more than there is", said, code, "expiring")


def _odd_lines(plan: Plan) -> Iterator[PlanWarning]:
    families = {item.changeover_family for item in plan.items}
    hint = spelling_hints(sorted(families))
    for line in plan.resources:
        listed = dict.fromkeys(name for row in line.changeovers for name in (row.from_family, row.to_family))
        if unknown := [name for name in listed if name not in families]:
            text = tr_count(
                "{line} has changeovers for the family {names}, which no item has.",
                "{line} has changeovers for the families {names}, which no item has.",
                len(unknown),
            )
            said = text.format(line=line.code, names=listing([quoted(name) for name in unknown]))
            said = sentences(said, hint(unknown[0]))
            yield PlanWarning("unknown family", said, field="changeovers", line=line.code)
        if line.set_up_for and not line.carry_over:
            text = tr("{line} does not stay set up between periods, so being set up for {item} saves nothing.")
            said = text.format(line=line.code, item=line.set_up_for)
            yield PlanWarning("setup is not kept", said, field="carry_over", line=line.code)


def _unknown_codes(plan: Plan) -> Iterator[PlanWarning]:
    """Left behind when a file is edited by hand. They do no harm, unless the code is merely mistyped."""
    codes = {
        Item: {item.code for item in plan.items},
        Resource: {line.code for line in plan.resources},
        Store: {store.code for store in plan.stores},
    }
    for code in plan.schedule.production if plan.schedule else ():
        if code not in codes[Item]:
            text = tr("The schedule has lots of {code}, which is not an item of the plan. They are ignored.")
            yield PlanWarning("unknown code", text.format(code=code))
    for scenario in plan.scenarios:
        for change in scenario.adjustments:
            if change.code and change.code not in codes[change.target.kind]:
                text = tr("The scenario {name} changes {code}, which is not in the plan.")
                yield PlanWarning("unknown code", text.format(name=scenario.name, code=change.code))


def _unknown_ways(plan: Plan) -> Iterator[PlanWarning]:
    known = way_rows(plan)
    for code, ways in plan.schedule.alternatives.items() if plan.schedule else ():
        for name in ways:
            if code in known and (code, name) not in known:
                text = tr("The schedule has lots of {way}, which is not an alternative. They count as the item's own.")
                yield PlanWarning("unknown code", text.format(way=way_label((code, name))), code, "alternatives")
    for line in plan.resources:
        for pinned in dict.fromkeys(name for order in line.pinned_order or () for name in order or ()):
            if pinned not in known or line.code not in ways_of(plan)[known[pinned]].lines:
                text = tr("The pinned order of {line} names {way}, which it cannot make. That place is ignored.")
                said = text.format(line=line.code, way=way_label(pinned))
                yield PlanWarning("unknown code", said, field="pinned_order", line=line.code)
