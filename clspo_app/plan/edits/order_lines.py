"""Changing the order lines, so that each item's `orders` and `overdue` stay their total."""

from collections.abc import Callable, Collection, Iterable, Sequence

from pydantic import ValidationError

from clspo_app.plan.analysis.orders import open_orders
from clspo_app.plan.analysis.words import figure
from clspo_app.plan.model.errors import InputError, quoted
from clspo_app.plan.model.limits import limit_faults
from clspo_app.plan.model.order_lines import OrderLine
from clspo_app.plan.model.order_totals import (
    PAST,
    Totals,
    exceeds,
    ordered,
    totals_of,
    with_lines_fitted,
    with_totals_changed,
)
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item
from clspo_app.plan.model.validation import faults_in
from clspo_app.text import tr
from clspo_solver import Evaluation


def with_order_lines(plan: Plan, lines: Sequence[OrderLine]) -> Plan:
    """These lines in place of the plan's. Raises InputError for an unknown item, or past a limit."""
    if unknown := {line.item for line in lines} - {item.code for item in plan.items}:
        raise InputError(tr("There is no item {code}.").format(code=quoted(min(unknown))))
    removed = totals_of(plan.order_lines, plan.calendar)
    return _retotalled(_holding(plan, lines), removed, totals_of(lines, plan.calendar))


def with_imported_lines(plan: Plan, lines: Sequence[OrderLine], replaced: Collection[str]) -> Plan:
    """For a plan whose totals an import has just set. The items in `replaced` lose the lines that they had.

    A list that names no order and no customer says nothing that the totals do not, so its lines are not kept.
    """
    codes, replaced = {item.code for item in plan.items}, set(replaced)
    kept = [line for line in plan.order_lines if line.item not in replaced]
    if any(line.number or line.customer for line in lines):
        kept += [line for line in lines if line.item in codes]
    return with_lines_fitted(_holding(plan, kept)) if kept or plan.order_lines else plan


def with_lines_heeded(plan: Plan, edits: Iterable[tuple[Item, Item]]) -> Plan:
    """After items were edited, each given as before and after. Typing a lower total must not delete an order."""
    lowered = {new.code: (old, new) for old, new in edits if _totals(old) != _totals(new)}
    if not plan.order_lines or not lowered:
        return plan
    theirs = (line for line in plan.order_lines if line.item in lowered)
    for (code, period), total in totals_of(theirs, plan.calendar).items():
        old, new = lowered[code]
        is_a_count = period == PAST and new.overdue >= old.overdue
        if exceeds(total, ordered(new, period)) and not is_a_count:
            if period == PAST:
                text = tr("{item} has overdue order lines for {total}. Change those in the Orders tab.")
            else:
                text = tr("{item} has order lines for {total} {when}. Change those in the Orders tab.")
            raise InputError(text.format(item=code, total=figure(total), when=plan.calendar.when(period)))
    return with_lines_fitted(plan)


def keeping_line_dates(plan: Plan, change_calendar: Callable[[Plan], Plan]) -> Plan:
    """Only the orders without a line are shared out or cut off. A line stays on its date, and so may become overdue."""
    if not plan.order_lines:
        return change_calendar(plan)
    moved = change_calendar(without_dated_lines(plan))
    overdue = {cell: total for cell, total in totals_of(plan.order_lines, plan.calendar).items() if cell[1] == PAST}
    return _retotalled(_holding(moved, plan.order_lines), overdue, totals_of(plan.order_lines, moved.calendar))


def without_dated_lines(plan: Plan) -> Plan:
    """With the overdue lines alone, and totals to match."""
    overdue = [line for line in plan.order_lines if line.date < plan.calendar.start]
    return plan if len(overdue) == len(plan.order_lines) else with_order_lines(plan, overdue)


def with_lines_rolled(before: Plan, made: Evaluation, rolled: Plan) -> Plan:
    """What was delivered leaves the lines, and those that the new periods reach join the totals."""
    if not before.order_lines:
        return rolled
    periods = before.calendar.period_of(rolled.calendar.start)
    lines = dict(enumerate(before.order_lines))
    for order in open_orders(before, made):
        if order.row is not None and order.period < periods:
            if still_open := order.open_after(periods - 1):
                lines[order.row] = order.line.replace(quantity=still_open)
            else:
                del lines[order.row]
    last_day = before.calendar.last_day(before.calendar.periods - 1)
    reached = totals_of((line for line in lines.values() if line.date > last_day), rolled.calendar)
    return with_lines_fitted(_retotalled(_holding(rolled, list(lines.values())), {}, reached))


def _totals(item: Item) -> object:
    return item.orders, item.overdue, min(item.opening_stock, 0.0)


def _holding(plan: Plan, lines: Sequence[OrderLine]) -> Plan:
    if len(lines) > len(plan.order_lines) and (faults := list(limit_faults({"order_lines": lines}))):
        raise InputError(faults)
    return plan.replace(order_lines=tuple(lines))


def _retotalled(plan: Plan, removed: Totals, added: Totals) -> Plan:
    try:
        return with_totals_changed(plan, removed, added)
    except ValidationError as error:
        raise InputError(faults_in(error)) from None
