"""The figures by period that the charts and tables below the schedule show, read from the evaluation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from clspo_app.plan.analysis.on_its_way import on_its_way
from clspo_app.text import tr
from clspo_solver import Evaluation
from clspo_solver.model.arrays import Array
from clspo_solver.model.hours import hours_over
from clspo_solver.promise.available import available_to_promise


class Row(NamedTuple):
    name: str
    values: Array
    is_level: bool = False
    """It stands at each period's end, and so has no total."""


@dataclass(frozen=True)
class ItemSeries:
    """A figure that is None does not apply to the item."""

    demand: Array
    orders: Array
    due: Array | None
    """Only where it is not simply the larger of demand and orders."""
    taken: Array | None
    receipts: Array
    lot: Array
    on_its_way: Array | None
    arriving: Array | None
    expiring: Array | None
    stock: Array
    safety_stock: Array
    available: Array | None = None

    def rows(self) -> Iterator[Row]:
        for name, values, is_level in (
            (tr("Demand"), self.demand, False),
            (tr("Orders"), self.orders, False),
            (tr("Due"), self.due, False),
            (tr("Parents take"), self.taken, False),
            (tr("Receipts"), self.receipts, False),
            (tr("Lot"), self.lot, False),
            (tr("On its way"), self.on_its_way, True),
            (tr("Arrives"), self.arriving, False),
            (tr("Expires"), self.expiring, False),
            (tr("Stock"), self.stock, True),
            (tr("Safety stock"), self.safety_stock, True),
            (tr("Available to promise"), self.available, True),
        ):
            if values is not None:
                yield Row(name, values, is_level)


@dataclass(frozen=True)
class HoursSeries:
    load: Array
    setups: Array
    overtime: Array
    paid_overtime: Array | None
    """Only where overtime is called in whole shifts."""
    overload: Array
    regular: Array
    overtime_limit: Array

    def rows(self) -> Iterator[Row]:
        for name, values in (
            (tr("Hours used"), self.load),
            (tr("Of these, setups"), self.setups),
            (tr("Overtime"), self.overtime),
            (tr("Overtime paid"), self.paid_overtime),
            (tr("Overload"), self.overload),
            (tr("Regular hours"), self.regular),
            (tr("Overtime limit"), self.overtime_limit),
        ):
            if values is not None:
                yield Row(name, values)


def item_series(schedule: Evaluation, row: int, *, takes_orders: bool = False) -> ItemSeries:
    problem = schedule.problem
    ways = problem.ways_of(np.array([row]))
    has_lead_time = problem.lead_time[ways].any()
    is_due_plain = np.array_equal(problem.due[row], np.maximum(problem.demand[row], problem.orders[row]))
    stock = schedule.stock[row]
    return ItemSeries(
        demand=problem.demand[row],
        orders=problem.orders[row],
        due=None if is_due_plain else problem.due[row],
        taken=schedule.taken[row] if row in problem.components.item else None,
        receipts=problem.receipts[row],
        lot=schedule.lots[row],
        on_its_way=on_its_way(schedule)[row] if has_lead_time else None,
        arriving=schedule.arrivals[row] if has_lead_time or problem.scrap[ways].any() else None,
        expiring=schedule.expired[row] if problem.perishable[row] else None,
        stock=np.where(abs(stock) < problem.noise[row], 0, stock),
        safety_stock=problem.safety_stock[row],
        available=available_to_promise(schedule, [row])[0] if takes_orders else None,
    )


def hours_series(schedule: Evaluation, line: int) -> HoursSeries:
    problem, load, overload = schedule.problem, schedule.load[line], schedule.overload[line]
    return HoursSeries(
        load=load,
        setups=schedule.setup_hours[line],
        overtime=np.maximum(hours_over(load, problem.regular_hours[line]) - overload, 0),
        paid_overtime=schedule.paid_overtime[line] if problem.overtime_block[line].any() else None,
        overload=overload,
        regular=problem.regular_hours[line],
        overtime_limit=problem.overtime_limit[line],
    )
