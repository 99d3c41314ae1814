"""The sheet of headline figures."""

from collections.abc import Iterator
from datetime import date

from clspo_app.plan.analysis.headline import (
    COST_LABELS,
    Headline,
    gap_in_words,
    headline_of,
    made_as_needed,
    saving_in_words,
)
from clspo_app.plan.explain import verdict
from clspo_app.sheets.export.tables import SIGNS, Column, Kind, Mark, Row, Table, Value
from clspo_app.sheets.export.workbook.source import Source, line_title
from clspo_app.text import tr


def summary(source: Source, name: str) -> Table:
    headline = headline_of(source.problem, source.schedule)
    rows = [
        *_plan(source, headline),
        *_service(source, headline),
        *_costs(source),
        *_hours(source, headline),
        *_signs(),
    ]
    columns = [
        Column(tr("Figure"), "sentence", 32),
        Column(tr("Value"), "quantity", 22),
        Column(tr("Remark"), "sentence", 42),
    ]
    return Table(name, columns, rows, len(rows), landscape=False)


def _row(label: str, value: Value, kind: Kind = "quantity", remark: str = "", *, bad: bool = False) -> Row:
    return Row([label, value, remark], kind=kind, marks={1: "bad"} if bad else None)


def _plan(source: Source, headline: Headline) -> Iterator[Row]:
    plan, calendar = source.plan, source.calendar
    yield Row([plan.name or tr("Plan")], "group")
    if source.warning:
        remark = tr("The inputs have changed since it was solved. All figures are for the inputs as they are now.")
        yield _row(tr("Schedule"), source.warning, remark=remark, bad=True)
    yield _row(tr("From"), calendar.first_day(0), "date", calendar.label(0))
    yield _row(tr("To"), calendar.last_day(calendar.periods - 1), "date", calendar.label(calendar.periods - 1))
    yield _row(tr("Items"), len(plan.items))
    yield _row(tr("Lots"), headline.lots)
    if plan.released:
        yield _row(tr("Last released"), plan.released.on, "date")
    yield _row(tr("Exported"), date.today(), "date")


def _service(source: Source, headline: Headline) -> Iterator[Row]:
    yield Row([tr("Service")], "group")
    yield _row(tr("Items late"), headline.items_late, remark=verdict(source.plan), bad=headline.items_late > 0)
    yield _row(tr("Units late"), headline.units_late, bad=headline.units_late > 0)
    yield _row(tr("Items below safety stock"), headline.items_below_safety_stock)
    if headline.stock_cover is not None:
        yield _row(
            tr("Stock cover"), round(headline.stock_cover, 1), remark=tr("Periods of demand, for the median item")
        )


def _costs(source: Source) -> Iterator[Row]:
    schedule, currency, saved = source.schedule, source.plan.currency, source.plan.schedule
    yield Row([source.in_money(tr("Cost"))], "group")
    for kind, amount in schedule.costs._asdict().items():
        if amount:
            yield _row(tr(COST_LABELS[kind]), amount, "money")
    saving = saving_in_words(schedule, made_as_needed(source.problem), currency)
    yield Row([tr("Total cost"), schedule.figures.cost, saving], "total", kind="money")
    if saved and saved.lower_bound and not source.warning:
        yield _row(
            tr("Lower bound"), saved.lower_bound, "money", gap_in_words(schedule.figures.cost, saved.lower_bound)
        )


def _signs() -> Iterator[Row]:
    meanings: dict[Mark, str] = {
        "pinned": tr("Pinned by the planner"),
        "bad": tr("Late, or over the limit"),
        "warning": tr("Below safety stock"),
    }
    yield Row([tr("Signs in the sheets")], "group")
    for mark, meaning in meanings.items():
        yield Row([meaning, SIGNS[mark]], marks={1: mark})


def _hours(source: Source, headline: Headline) -> Iterator[Row]:
    if not source.plan.resources:
        return
    yield Row([tr("Hours")], "group")
    yield _row(tr("All hours used"), float(source.schedule.load.sum()), "hours")
    yield _row(tr("Overtime hours"), headline.overtime_hours, "hours")
    yield _row(tr("Over the limit"), headline.overload_hours, "hours", bad=headline.overload_hours > 0)
    yield Row([tr("Load on regular hours")], "group")
    totals = (values.sum(1).tolist() for values in (source.schedule.load, source.problem.regular_hours))
    for line, used, regular in zip(source.plan.resources, *totals, strict=True):
        yield _row(line_title(line), used / regular if regular else tr("No regular hours"), "percent")
