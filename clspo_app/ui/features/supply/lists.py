"""The lists of purchases and of waste. They touch no widget, so they are worked out off the GUI thread."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from clspo_app.plan import Plan
from clspo_app.plan.analysis.purchases import Purchase, Status, has_purchases, purchases_of
from clspo_app.plan.analysis.waste import waste_of
from clspo_app.plan.analysis.words import Words, sentences
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.ways import ways_of
from clspo_app.text import conventions, number, tr, tr_count
from clspo_app.ui.features.schedule.marks import Mark
from clspo_app.ui.widgets.grid import Column, Value
from clspo_solver import Evaluation

STATUS_MARKS = {Status.OVERDUE: Mark.LATE, Status.OVERDUE_FOR_SAFETY_STOCK: Mark.DIP, Status.PINNED: Mark.PINNED}


@dataclass(frozen=True)
class PeriodColumn(Column):
    """Holds periods' numbers, so that it sorts by time, and shows and copies their names."""

    calendar: Calendar = field(kw_only=True)
    by_last_day: bool = False
    """A week's number is followed by its first day, or by its last."""

    def display(self, value: Value) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        period = int(value)
        if self.calendar.has_iso_weeks:
            day = self.calendar.last_day(period) if self.by_last_day else self.calendar.first_day(period)
            return f"{self.calendar.label(period)}  {conventions.short_day(day)}"
        return self.calendar.label(period)

    def entry(self, value: Value) -> str:
        return self.calendar.label(int(value)) if isinstance(value, int) else super().entry(value)


class MoneyColumn(Column):
    """Always with cents, so that the figures line up."""

    def display(self, value: Value) -> str:
        if value is None or isinstance(value, str) or self.is_blank(value):
            return super().display(value)
        whole, _, cents = number(value).partition(conventions.decimal_mark)
        return f"{whole}{conventions.decimal_mark}{cents:0<2}"


class Entry(NamedTuple):
    cells: Sequence[Value]
    item: int
    period: int
    """Where the schedule shows it."""
    marks: int = 0
    is_pressing: bool = False


class Listing(NamedTuple):
    columns: Sequence[Column]
    entries: Sequence[Entry]
    summary: str
    """Above the entries, or in their place."""


def purchase_listing(plan: Plan, schedule: Evaluation) -> Listing:
    purchases, ways = purchases_of(plan, schedule), ways_of(plan)
    has_suppliers = any(ways[purchase.way].alternative for purchase in purchases)
    columns = [
        Column(tr("Status"), numeric=False, width=12),
        PeriodColumn(tr("Order in"), numeric=False, calendar=plan.calendar),
        *_item_columns(),
        *([Column(tr("Supplier"), numeric=False)] if has_suppliers else []),
        *_quantity_columns(),
        PeriodColumn(tr("Arrives or is needed"), numeric=False, calendar=plan.calendar),
        MoneyColumn(tr("Value"), plan.currency, summed=True, hide_zero=True),
    ]
    entries = []
    for status, way, row, ordered, arrives, quantity, value in purchases:
        item = plan.items[row]
        supplier = [ways[way].alternative] if has_suppliers else []
        cells: list[Value] = [
            status.label,
            ordered,
            item.code,
            item.name,
            *supplier,
            quantity,
            item.unit,
            arrives,
            value,
        ]
        period = arrives if ordered is None or ordered < 0 else ordered
        entries.append(Entry(cells, row, period, STATUS_MARKS.get(status, 0), ordered is not None and ordered <= 0))
    return Listing(columns, entries, _about_purchases(plan, purchases))


def _about_purchases(plan: Plan, purchases: Sequence[Purchase]) -> str:
    if not has_purchases(plan):
        return tr("No item is bought. Mark an item as bought on the Items tab, and its orders are listed here.")
    if not purchases:
        return tr("Nothing needs to be ordered.")
    words = Words(plan)
    overdue = sum(purchase.status.is_overdue for purchase in purchases)
    now = [purchase.value for purchase in purchases if purchase.ordered == 0]
    late = tr_count(
        "One order should have been placed already.", "{count} orders should have been placed already.", overdue
    )
    due = tr_count("One order is to be placed {when}.", "{count} orders are to be placed {when}.", len(now))
    return sentences(
        late.format(count=number(overdue)) if overdue else "",
        (due if now else tr("No order is to be placed {when}.")).format(count=number(len(now)), when=words.when(0)),
        tr("That comes to {value}.").format(value=words.money(sum(now))) if any(now) else "",
    )


def waste_listing(plan: Plan, schedule: Evaluation) -> Listing:
    wastes = waste_of(schedule)
    worth = tr("What it cost to buy or make, components included. That is spent already, and not charged again.")
    columns = [
        PeriodColumn(tr("Expires at the end of"), numeric=False, calendar=plan.calendar, by_last_day=True),
        *_item_columns(),
        *_quantity_columns(),
        MoneyColumn(tr("Value"), plan.currency, worth, summed=True),
        MoneyColumn(tr("Waste cost"), plan.currency, tr("What it adds to the schedule's cost."), summed=True),
    ]
    entries = []
    for row, period, quantity, value, cost in wastes:
        item = plan.items[row]
        entries.append(Entry([period, item.code, item.name, quantity, item.unit, value, cost], row, period))
    if wastes:
        count = len({waste.item for waste in wastes})
        text = tr_count(
            "Stock of one item expires, worth {value}.", "Stock of {count} items expires, worth {value}.", count
        )
        summary = text.format(count=number(count), value=Words(plan).money(sum(waste.value for waste in wastes)))
    elif schedule.problem.perishable.any():
        summary = tr("Nothing expires.")
    else:
        summary = tr("No item has a shelf life. Give one on the Items tab, and what expires is listed here.")
    return Listing(columns, entries, summary)


def _item_columns() -> list[Column]:
    return [Column(tr("Item"), numeric=False, width=6), Column(tr("Name"), numeric=False, width=6)]


def _quantity_columns() -> list[Column]:
    return [Column(tr("Quantity"), decimals=3), Column(tr("Unit"), numeric=False, width=4)]
