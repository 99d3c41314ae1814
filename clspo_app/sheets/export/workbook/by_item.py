"""The sheets with a row per item and a column per period."""

from collections.abc import Iterator

import numpy as np

from clspo_app.sheets.export.tables import SIGNS, Mark, Row, Table
from clspo_app.sheets.export.workbook.source import Source, number_column
from clspo_app.text import tr
from clspo_solver.model.problem import Array, Mask


def schedule(source: Source, name: str) -> Table:
    lots = source.cut(source.schedule.lots)
    pinned = abs(lots - source.problem.firm[:, : source.periods]) <= 1e-6
    late = source.cut(source.schedule.backlog) > 0
    marked: dict[Mark, Mask] = {"pinned": pinned, "bad": late, "pinned bad": pinned & late}
    legend = tr("Units to make. {pinned} pinned by the planner   {bad} orders are late at the period's end")
    return _by_item(source, name, lots, marked, legend, totals=lots.sum(1, keepdims=True))


def stock(source: Source, name: str) -> Table:
    level, schedule = source.schedule.stock, source.schedule
    level = source.cut(np.where(abs(level) < source.problem.noise[:, None], 0, level))
    marked: dict[Mark, Mask] = {"warning": source.cut(schedule.dip) > 0, "bad": source.cut(schedule.backlog) > 0}
    legend = tr("Stock at the period's end. {bad} orders are late   {warning} below safety stock")
    return _by_item(source, name, level, marked, legend)


def _by_item(
    source: Source, name: str, values: Array, marked: dict[Mark, Mask], legend: str, totals: Array | None = None
) -> Table:
    """Of two marks on a cell, the later counts."""
    columns = [*source.item_columns.values(), *source.period_columns("quantity", values)]
    if totals is not None:
        columns.append(number_column(tr("Total"), "quantity", totals))
        values = np.hstack([values, totals])
    keys = len(source.item_columns)

    def rows() -> Iterator[Row]:
        for row, cells in enumerate(source.item_cells):
            marks = {keys + period: mark for mark, at in marked.items() for period in np.flatnonzero(at[row]).tolist()}
            yield Row([*cells, *values[row].tolist()], marks=marks)

    return Table(
        name,
        columns,
        rows(),
        len(values),
        key_columns=keys,
        hides_zeros=totals is not None,
        legend=legend.format(pinned=SIGNS["pinned"], bad=SIGNS["bad"], warning=SIGNS["warning"]),
    )
