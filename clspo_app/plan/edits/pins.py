"""The planner overrules the schedule: pinned lots, frozen periods and notes."""

from collections.abc import Mapping

import numpy as np

from clspo_app.plan.analysis.arrays import evaluation_of, inputs_digest, is_out_of_date, per_plan, to_problem
from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.fields import MAX_NUMBER
from clspo_app.plan.model.plan import Plan
from clspo_app.text import number, tr
from clspo_solver.model.legality import is_legal

Cell = tuple[int, int]
"""An item's place in the plan, and a period."""


def change_pins(plan: Plan, pins: Mapping[Cell, float | None]) -> Plan:
    """Pin these lots and put them in the schedule. None unpins, and leaves the lot there until the next solve."""
    if not all(pin is None or 0 <= pin <= MAX_NUMBER for pin in pins.values()):
        raise InputError(tr("A lot is a number from 0 to {most}.").format(most=number(MAX_NUMBER)))
    by_row: dict[int, dict[int, float | None]] = {}
    for (row, period), pin in pins.items():
        by_row.setdefault(row, {})[period] = None if pin is None else float(pin)
    items, production, none = list(plan.items), {}, (None,) * plan.calendar.periods
    for row, changes in by_row.items():
        item, old_lots = items[row], lots_of_item(plan, row)
        firm = tuple(changes.get(period, pin) for period, pin in enumerate(item.firm or none))
        lots = tuple(lot if (pin := changes.get(period)) is None else pin for period, lot in enumerate(old_lots))
        if firm != (item.firm or none) or lots != old_lots:
            items[row] = item.model_copy(update={"firm": None if firm == none else firm})
            production[item.code] = lots
    return _hand_edited(plan, plan.replace(items=tuple(items)), production) if production else plan


def move_lot(plan: Plan, row: int, source: int, target: int) -> Plan:
    """Add a lot to that of another period. Both are pinned, so that a solve does not move it back."""
    lots = lots_of_item(plan, row)
    if source == target or not lots[source]:
        return plan
    return change_pins(plan, {(row, source): 0.0, (row, target): round(lots[source] + lots[target], 9)})


def unpin_all(plan: Plan) -> Plan:
    items = tuple(item if item.firm is None else item.model_copy(update={"firm": None}) for item in plan.items)
    return plan if pin_count(plan) == 0 else _hand_edited(plan, plan.replace(items=items), {})


def freeze(plan: Plan, periods: int) -> Plan:
    """Pin every lot of the first periods, zeros too. Periods that were frozen beyond them thaw."""
    schedule = evaluation_of(plan)
    if schedule is None:
        raise InputError(tr("There is no schedule to freeze. Solve first."))
    if not 0 <= periods <= plan.calendar.periods:
        raise InputError(tr("Freeze from 0 to {count} periods.").format(count=plan.calendar.periods))
    problem, before = to_problem(plan), frozen_periods(plan)
    if periods == before:
        return plan
    lots = np.where(problem.free, schedule.lots, problem.firm_lots)[:, :periods]
    if lots.max(initial=0) > MAX_NUMBER:
        raise InputError(tr("A lot is a number from 0 to {most}.").format(most=number(MAX_NUMBER)))
    thawed, none = (None,) * max(before - periods, 0), (None,) * plan.calendar.periods
    items = []
    for item, head in zip(plan.items, lots.tolist(), strict=True):
        firm = (*head, *thawed, *(item.firm or none)[max(periods, before) :])
        items.append(item.model_copy(update={"firm": None if firm == none else firm}))
    # Freezing legal lots only takes choices away, so what was proved of the rest still holds.
    narrows = periods > before and is_legal(problem, schedule)
    return _hand_edited(plan, plan.replace(items=tuple(items)), {}, keep_bounds=narrows)


@per_plan
def frozen_periods(plan: Plan) -> int:
    """How many periods, from the first, have every item's lot pinned."""
    return int(np.logical_and.accumulate(~to_problem(plan).free.any(0)).sum()) if plan.items else 0


def pin_count(plan: Plan) -> int:
    return int((~to_problem(plan).free).sum())


def set_notes(plan: Plan, notes: Mapping[int, str]) -> Plan:
    items = list(plan.items)
    changed = [row for row, note in notes.items() if note != items[row].note]
    for row in changed:
        items[row] = items[row].model_copy(update={"note": notes[row]})
    return plan.replace(items=tuple(items)) if changed else plan


def lots_of_item(plan: Plan, row: int) -> tuple[float, ...]:
    """As scheduled; before the first solve, as pinned."""
    item, none = plan.items[row], (0.0,) * plan.calendar.periods
    if plan.schedule is not None:
        return plan.schedule.production.get(item.code, none)
    return tuple(pin or 0.0 for pin in item.firm or none)


def _hand_edited(
    before: Plan, after: Plan, production: dict[str, tuple[float, ...]], *, keep_bounds: bool = False
) -> Plan:
    """A schedule that follows its pins is no more out of date than it was, but its bounds were for other pins."""
    if before.schedule is None:
        return after
    changes: dict[str, object] = {"production": before.schedule.production | production}
    if not keep_bounds or is_out_of_date(before):
        changes |= {"lower_bound": None, "late_bound": None}
    if not is_out_of_date(before):
        changes["inputs"] = inputs_digest(after)
    # Validating would copy every row, and the undo stack would keep each copy.
    return after.replace(schedule=before.schedule.model_copy(update=changes))
