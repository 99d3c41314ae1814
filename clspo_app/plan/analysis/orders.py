"""Each open order, and when a schedule serves it: the oldest first, and all of them ahead of the forecast."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.order_lines import OrderLine
from clspo_app.plan.model.order_totals import PAST, exceeds, ordered, period_of
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.remembering import Remembered
from clspo_solver import Evaluation
from clspo_solver.promise.available import delivered_so_far


class Deliveries(NamedTuple):
    """Of one item."""

    so_far: Sequence[float]
    """What its customers' orders have got up to each period."""
    noise: float


class OpenOrder(NamedTuple):
    line: OrderLine
    row: int | None
    """Among the plan's lines. None for the part of a period's total that has no line; it is dated to its last day."""
    item: int
    period: int
    """That of its date, which may be PAST or beyond the horizon."""
    up_to: float
    """Its quantity and that of all the item's orders before it."""
    deliveries: Deliveries | None
    """None without a schedule, and beyond the horizon."""

    @property
    def served(self) -> int | None:
        """The period in which it is complete, if there is one."""
        if self.deliveries is None:
            return None
        so_far, noise = self.deliveries
        period = bisect_left(so_far, self.up_to - noise, max(self.period, 0))
        return period if period < len(so_far) else None

    @property
    def is_late(self) -> bool:
        """An overdue order that is served in the first period could be no sooner, so it does not count."""
        return self.deliveries is not None and self.served != max(self.period, 0)

    @property
    def misses_its_date(self) -> bool:
        return self.is_late or self.period == PAST

    @property
    def short(self) -> float:
        """What is missing when it is due."""
        return self.open_after(max(self.period, 0)) if self.is_late else 0.0

    def open_after(self, period: int) -> float:
        assert self.deliveries is not None
        missing = round(self.up_to - self.deliveries.so_far[period], 9)
        return min(missing, self.line.quantity) if missing > self.deliveries.noise else 0.0

    def served_on(self, calendar: Calendar) -> date | None:
        served = self.served
        return None if served is None else delivery_day(calendar, served, self.line.date)


def delivery_day(calendar: Calendar, period: int, wished: date) -> date:
    """A plan is no finer than its periods: what misses its own period is only sure by another's last day."""
    return wished if calendar.period_of(wished) == period else calendar.last_day(period)


def open_orders(plan: Plan, schedule: Evaluation | None, items: Iterable[int] | None = None) -> list[OpenOrder]:
    """Item by item, in the order in which they are served. Without `items`, those of all."""
    rows = range(len(plan.items)) if items is None else items
    by_item = _lines_by_item(plan)
    rows = [row for row in rows if plan.items[row].code in by_item or _has_totals(plan, row)]
    deliveries: list[Deliveries | None] = [None] * len(rows)
    if schedule is not None and rows:
        noise = schedule.problem.noise[rows].tolist()
        deliveries = list(map(Deliveries, delivered_so_far(schedule, rows).tolist(), noise))
    return [order for row, served in zip(rows, deliveries, strict=True) for order in _orders_of(plan, row, served)]


def _has_totals(plan: Plan, row: int) -> bool:
    item = plan.items[row]
    return bool(ordered(item, PAST) or (any(item.orders) if isinstance(item.orders, tuple) else item.orders))


def _orders_of(plan: Plan, item_row: int, deliveries: Deliveries | None) -> Iterator[OpenOrder]:
    item, calendar = plan.items[item_row], plan.calendar
    by_period = _lines_by_item(plan).get(item.code, {})
    up_to = 0.0
    for period in sorted({*range(PAST, calendar.periods), *by_period}):
        is_planned = period < calendar.periods
        total, in_lines = ordered(item, period) if is_planned else 0.0, 0.0
        for row in by_period.get(period, ()):
            line = plan.order_lines[row]
            in_lines += line.quantity
            yield OpenOrder(line, row, item_row, period, up_to + in_lines, deliveries if is_planned else None)
        if exceeds(total, in_lines):
            rest = OrderLine.model_construct(
                item=item.code, date=calendar.last_day(period), quantity=round(total - in_lines, 9)
            )
            yield OpenOrder(rest, None, item_row, period, up_to + total, deliveries)
        up_to += total


def _grouped(plan: Plan) -> dict[str, dict[int, list[int]]]:
    """The lines' rows by item code and period, by date and then as they were entered."""
    lines, groups = plan.order_lines, dict[str, dict[int, list[int]]]()
    for row in sorted(range(len(lines)), key=lambda row: lines[row].date):
        groups.setdefault(lines[row].item, {}).setdefault(period_of(lines[row], plan.calendar), []).append(row)
    return groups


_lines_by_item = Remembered(
    _grouped,
    lambda plan: (plan.order_lines, plan.calendar),
    lambda known, plan: known == (plan.order_lines, plan.calendar),
)
