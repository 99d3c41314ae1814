"""The sheets for the shop floor: each line's hours, its lots period by period, and its overtime."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from clspo_app.plan.analysis.words import listing
from clspo_app.sheets.export.tables import (
    SIGNS,
    Area,
    Chart,
    Kind,
    Mark,
    Row,
    Series,
    Table,
    Tone,
    Value,
    column,
    fitted_columns,
    shown,
)
from clspo_app.sheets.export.workbook.source import Source, line_title, number_column
from clspo_app.text import tr
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Array, Indices

HOURS_SHEET = "Hours"
HOURS_HEADER_ROWS = HOURS_KEY_COLUMNS = 2


class Measure(NamedTuple):
    label: str
    values: Array
    """By line and period."""
    mark: Mark = ""
    """On the cells above zero."""
    tone: Tone | None = None
    """In the chart, if it is drawn."""
    look: Literal["bars", "line", "dashes"] = "bars"


def _measures(source: Source) -> list[Measure]:
    problem, schedule = source.problem, source.schedule
    overtime = hours_over(schedule.load, problem.regular_hours) - schedule.overload
    measures = [
        Measure(tr("Regular hours available"), problem.regular_hours, tone="pale", look="dashes"),
        Measure(tr("Available with overtime"), problem.hours_limit, tone="dark", look="line"),
        Measure(tr("Regular hours used"), schedule.load - schedule.overtime, tone="regular"),
        Measure(tr("Overtime"), overtime, tone="overtime"),
        *([Measure(tr("Over the limit"), schedule.overload, "bad", "bad")] if schedule.figures.overload else []),
        Measure(tr("All hours used"), schedule.load),
        Measure(tr("Of which setups"), problem.setup_time @ (schedule.lots > 0)),
    ]
    return [measure._replace(values=source.cut(measure.values)) for measure in measures]


def _rows_per_line(measures: list[Measure]) -> int:
    """A heading, the measures, and the load as a percentage."""
    return len(measures) + 2


def hours(source: Source, name: str) -> Table:
    measures, rows = _measures(source), []
    used, available = source.cut(source.schedule.load), source.cut(source.problem.regular_hours)
    for index, line in enumerate(source.plan.resources):
        rows.append(Row([line_title(line)], "group", starts_page=index % 3 == 0))
        for measure in measures:
            values = measure.values[index].tolist()
            marks = {at: measure.mark for at, value in enumerate(values, HOURS_KEY_COLUMNS) if value}
            rows.append(Row([line.code, measure.label, *values, sum(values)], marks=marks))
        pairs = [*zip(used[index], available[index], strict=True), (used[index].sum(), available[index].sum())]
        shares = [float(load / regular) if regular else None for load, regular in pairs]
        rows.append(Row([line.code, tr("Load on regular hours"), *shares], kind="percent"))
    every = np.concatenate([measure.values for measure in measures])
    columns = [
        source.line_column,
        column(tr("Hours"), "text", [measure.label for measure in measures]),
        *(replace(period, width=max(period.width, 8.5)) for period in source.period_columns("hours", every)),
        number_column(tr("Total"), "hours", every.sum(1)),
    ]
    legend = tr("{bad} more hours than the line has, even with overtime").format(bad=SIGNS["bad"])
    return Table(
        name, columns, rows, len(rows), HOURS_KEY_COLUMNS, legend=legend if source.schedule.overload.any() else ""
    )


def load_charts(source: Source, name: str) -> Table:
    """The charts read the Hours sheet, so they follow what is typed there."""
    measures, periods = _measures(source), source.period_columns("hours", np.zeros(0))
    by_week = source.calendar.has_iso_weeks
    categories: list[str | date] = [period.band if by_week else period.title for period in periods]

    def across(row: int) -> Area:
        return Area(HOURS_SHEET, row, HOURS_KEY_COLUMNS, row, HOURS_KEY_COLUMNS + source.periods - 1)

    charts = []
    for index, line in enumerate(source.plan.resources):
        first_row = HOURS_HEADER_ROWS + index * _rows_per_line(measures) + 1
        series = [
            Series(measure.label, measure.values[index].tolist(), across(row), measure.tone, measure.look)
            for row, measure in enumerate(measures, first_row)
            if measure.tone
        ]
        title = tr("Load of {line}").format(line=line_title(line))
        kind = "text" if by_week else periods[0].title_kind
        charts.append(Chart(title, tr("Hours"), categories, across(0 if by_week else 1), series, kind, stacked=True))
    return Table(name, charts=charts)


def run_list(source: Source, name: str) -> Table:
    """A heading for each line and period, with its lots below. Each line starts a page."""
    problem, lots = source.problem, source.cut(source.schedule.lots)
    notes = [item.note for item in source.plan.items]
    first = len(source.item_columns)
    lines = list(_lines_with_items(source))

    def rows() -> Iterator[Row]:
        for line, title, items in lines:
            starts_page = True
            for period in range(source.periods):
                made = items[lots[items, period] > 0]
                if not len(made):
                    continue
                yield Row([_run_heading(source, line, title, period)], "group", starts_page=starts_page)
                starts_page, quantity = False, lots[made, period]
                setup, unit = (np.zeros(len(made)),) * 2
                if line is not None:
                    setup, unit = problem.setup_time[line, made], problem.unit_time[line, made]
                figures = np.column_stack([quantity, setup, setup + unit * quantity]).tolist()
                for item, row, free in zip(made.tolist(), figures, problem.free[made, period].tolist(), strict=True):
                    cells = (*source.item_cells[item], *row, notes[item] or None)
                    yield Row(cells[: len(columns)], marks=None if free else {first: "pinned"})
        if not lots.any():
            yield Row([tr("Nothing is to be made.")], "group")

    hours_taken = np.array([0.011, source.schedule.load.max(initial=0)])
    columns = [
        *source.item_columns.values(),
        number_column(tr("Quantity"), "quantity", lots),
        number_column(tr("Setup hours"), "hours", hours_taken),
        number_column(tr("Hours with setup"), "hours", hours_taken),
    ]
    # The last column leaves room for the supervisor's pen, and for the headings that run across the row.
    room = max(20, 90 - sum(entry.width for entry in columns))
    columns.append(replace(column(tr("Note"), "sentence"), width=max(room, 32) if any(notes) else room))
    count = sum(int(np.count_nonzero(lots[items])) for _, _, items in lines)
    legend = tr("{pinned} pinned by the planner. A period's lots may be run in any order.")
    return Table(name, columns, rows(), count, landscape=False, legend=legend.format(pinned=SIGNS["pinned"]))


def _lines_with_items(source: Source) -> Iterator[tuple[int | None, str, Indices]]:
    routed: dict[str, list[int]] = {line.code: [] for line in source.plan.resources}
    for row, item in enumerate(source.plan.items):
        for step in item.routing:
            routed[step.resource].append(row)
    for index, line in enumerate(source.plan.resources):
        yield index, line_title(line), np.array(routed[line.code], int)
    yield None, tr("No line"), np.flatnonzero([not item.routing for item in source.plan.items])


def _run_heading(source: Source, line: int | None, title: str, period: int) -> str:
    calendar, schedule = source.calendar, source.schedule
    parts = [title, calendar.label(period)]
    if calendar.has_iso_weeks:
        parts[1] += f" ({shown(calendar.first_day(period), 'day')})"
    if line is not None:
        parts.append(tr("{hours} hours").format(hours=shown(schedule.load[line, period], "hours")))
        if schedule.overload[line, period]:
            parts.append(tr("{hours} over the limit").format(hours=shown(schedule.overload[line, period], "hours")))
        elif schedule.overtime[line, period] >= 1e-6:
            parts.append(tr("{hours} of them overtime").format(hours=shown(schedule.overtime[line, period], "hours")))
    return "  ·  ".join(parts)


def overtime(source: Source, name: str) -> Table:
    """Each period that needs overtime, with room to sign it off."""
    problem, schedule, calendar = source.problem, source.schedule, source.calendar
    needed = source.cut(hours_over(schedule.load, problem.regular_hours))
    cost, rows = source.cut(schedule.overtime * problem.overtime_cost), []
    for index, line in enumerate(source.plan.resources):
        periods = np.flatnonzero(needed[index]).tolist()
        if not periods:
            continue
        rows.append(Row([line_title(line)], "group"))
        for period in periods:
            when: list[Value] = [calendar.label(period), calendar.first_day(period), calendar.last_day(period)]
            figures = [float(values[index, period]) for values in (needed, problem.overtime_limit, cost)]
            cells = [line.code, *when, *figures, _largest_lots(source, index, period)]
            rows.append(Row(cells, marks={4: "bad"} if schedule.overload[index, period] else None))
        total = [float(needed[index].sum()), None, float(cost[index].sum())]
        rows.append(Row([line.code, tr("Total"), None, None, *total], "total"))
    headings: list[tuple[str, Kind]] = [
        (tr("Line"), "code"),
        (tr("Period"), "text"),
        (tr("From"), "date"),
        (tr("To"), "date"),
        (tr("Overtime hours"), "hours"),
        (tr("Overtime limit"), "hours"),
        (source.in_money(tr("Cost")), "money"),
        (tr("Items that take most hours"), "text"),
    ]
    columns = [*fitted_columns(headings, rows), column(tr("Approved by"), "text", least=20)]
    legend = tr("{bad} more than the overtime limit").format(bad=SIGNS["bad"]) if schedule.overload.any() else ""
    return Table(name, columns, rows or [Row([tr("No overtime is needed.")], "group")], len(rows), legend=legend)


def _largest_lots(source: Source, line: int, period: int) -> str:
    problem, lots = source.problem, source.schedule.lots[:, period]
    taken = problem.unit_time[line] * lots + problem.setup_time[line] * (lots > 0)
    order = np.argsort(-taken, kind="stable")[: min(np.count_nonzero(taken), 3)]
    return listing([source.plan.items[row].code for row in order.tolist()])
