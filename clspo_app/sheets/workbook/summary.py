"""The sheet of headline figures."""

import math
from collections.abc import Iterator
from datetime import date

import numpy as np

from clspo_app.plan.explain import verdict
from clspo_app.sheets.tables import Column, Kind, Row, Table, Value
from clspo_app.sheets.workbook.source import Source, line_title
from clspo_app.text import tr
from clspo_solver.result import status_of

COST_LABELS = {
    "making": "Making",
    "holding": "Holding stock",
    "setups": "Setups",
    "lateness": "Priced lateness",
    "dips": "Priced dips into safety stock",
    "regular_hours": "Regular hours",
    "overtime": "Overtime",
}


def summary(source: Source, name: str) -> Table:
    rows = [*_plan(source), *_service(source), *_costs(source), *_hours(source)]
    columns = [Column(name, "sentence", 34), Column(tr("Value"), "quantity", 24), Column(tr("Remark"), "sentence", 40)]
    return Table(name, columns, rows, len(rows), landscape=False)


def _row(label: str, value: Value, kind: Kind = "quantity", remark: str = "", *, bad: bool = False) -> Row:
    return Row([label, value, remark], kind=kind, marks={1: "bad"} if bad else None)


def _plan(source: Source) -> Iterator[Row]:
    plan, calendar = source.plan, source.calendar
    yield Row([plan.name or tr("Plan")], "group")
    if source.warning:
        remark = tr("The inputs have changed since it was solved. All figures are for the inputs as they are now.")
        yield _row(tr("Schedule"), source.warning, remark=remark, bad=True)
    yield _row(tr("From"), calendar.first_day(0), "date", calendar.label(0))
    yield _row(tr("To"), calendar.last_day(calendar.periods - 1), "date", calendar.label(calendar.periods - 1))
    yield _row(tr("Items"), len(plan.items))
    yield _row(tr("Lots"), int(np.count_nonzero(source.schedule.lots)))
    if plan.released:
        yield _row(tr("Last released"), plan.released.on, "date")
    yield _row(tr("Exported"), date.today(), "date")


def _service(source: Source) -> Iterator[Row]:
    schedule = source.schedule
    late, dipping = int(schedule.backlog.any(1).sum()), int(schedule.dip.any(1).sum())
    yield Row([tr("Service")], "group")
    yield _row(tr("Items late"), late, remark=verdict(source.plan), bad=late > 0)
    yield _row(tr("Items below safety stock"), dipping)


def _costs(source: Source) -> Iterator[Row]:
    figures, currency, saved = source.schedule.figures, source.plan.currency, source.plan.schedule
    yield Row([tr("Cost")], "group")
    for kind, amount in source.schedule.costs._asdict().items():
        if amount:
            yield _row(tr(COST_LABELS[kind]), amount, "money", currency)
    yield Row([tr("Total cost"), figures.cost, currency], "total", kind="money")
    bound = saved.lower_bound if saved and not source.warning else None
    if bound is not None and 0 < bound <= figures.cost:
        yield _row(tr("No schedule as good costs less than"), bound, "money", currency)
        optimal = status_of(figures, bound) == "optimal"
        # Rounded up, since it is a promise.
        gap = 0.0 if optimal else math.ceil(1000 * (figures.cost - bound) / bound) / 1000
        yield _row(tr("At most above the best possible"), gap, "percent", tr("Proved the best") if optimal else "")


def _hours(source: Source) -> Iterator[Row]:
    schedule = source.schedule
    if not source.plan.resources:
        return
    yield Row([tr("Hours")], "group")
    yield _row(tr("All hours used"), float(schedule.load.sum()), "hours")
    yield _row(tr("Overtime hours"), float(schedule.overtime.sum()), "hours")
    overload = schedule.figures.overload
    yield _row(tr("Of which over the limit"), overload, "hours", bad=overload > 0)
    yield Row([tr("Load on regular hours")], "group")
    totals = (values.sum(1).tolist() for values in (schedule.load, source.problem.regular_hours))
    for line, used, regular in zip(source.plan.resources, *totals, strict=True):
        yield _row(line_title(line), used / regular if regular else tr("No regular hours"), "percent")
