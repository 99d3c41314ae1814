"""A row per lot and nothing else, for an ERP or a pivot table. The CSV file holds the same."""

from collections.abc import Iterator

import numpy as np

from clspo_app.plan import Plan
from clspo_app.plan.model.ways import ways_by_item, ways_of
from clspo_app.sheets.export.tables import Row, Table, column
from clspo_app.sheets.export.workbook.source import Source, date_column, number_column
from clspo_app.text import tr


def names_ways(plan: Plan) -> bool:
    """Other plans keep to the four columns that their ERP already reads."""
    return any(way.alternative or way.item.lead_time or way.item.bought for way in ways_of(plan))


def lots(source: Source, name: str) -> Table:
    started, calendar = source.cut(source.evaluation.schedule.lots), source.calendar
    days = [(calendar.first_day(period), calendar.last_day(period)) for period in range(source.periods)]
    is_long = names_ways(source.plan)

    def rows_of(row: int) -> Iterator[Row]:
        way = source.ways[row]
        periods = np.flatnonzero(started[row])
        where = (way.alternative or None, ", ".join(way.lines) or None)
        # A delivery has to be there as its period begins, and a line has until its period ends.
        day_of = calendar.first_day if way.item.bought else calendar.last_day
        for period, quantity in zip(periods.tolist(), started[row, periods].tolist(), strict=True):
            cells = (way.item.code, *days[period], quantity)
            yield Row((*cells, *where, day_of(period + way.item.lead_time)) if is_long else cells)

    columns = [
        source.item_columns["code"],
        date_column(tr("Start date")),
        date_column(tr("Due date")),
        number_column(tr("Quantity"), "quantity", started),
    ]
    if is_long:
        columns += [
            column(tr("Way"), "text", {way.alternative for way in source.ways}),
            column(tr("Line"), "code", {", ".join(way.lines) for way in source.ways}),
            date_column(tr("Arrival date")),
        ]
    rows = (row for of_item in ways_by_item(source.plan) for way in of_item for row in rows_of(way))
    return Table(name, columns, rows, int(np.count_nonzero(started)), landscape=False, filtered=True)
