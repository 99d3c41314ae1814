"""The selected item's figures by period, as a table."""

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.text import tr
from clspo_app.ui.features.schedule.marks import Mark, look_of
from clspo_app.ui.features.schedule.series import item_series
from clspo_app.ui.widgets.grid import Column, Grid, Look, TableModel, Value, period_columns

BOLD = Look(bold=True)


class ItemFigures(Grid):
    def __init__(self) -> None:
        self._table = TableModel()
        self._table.sortable = False
        super().__init__(self._table, tr("Figures of the selected item by period"))
        self._table.setParent(self)
        self.verticalHeader().hide()

    def show_row(self, plan: Plan, row: int | None) -> None:
        schedule = evaluation_of(plan)
        columns = [
            Column("", numeric=False, width=11),
            *period_columns(plan.calendar, width=7, decimals=3),
            Column(tr("Total")),
        ]
        if schedule is None or row is None:
            self._table.show(columns, [], frozen=1)
            return
        series = item_series(schedule, row)
        rows: list[list[Value]] = []
        for name, values, is_level in series.rows():
            cells = [value if value or values is series.stock else None for value in values.tolist()]
            rows.append([name, *cells, None if is_level else float(values.sum())])
        names = [cells[0] for cells in rows]
        lot, stock = names.index(tr("Lot")), names.index(tr("Stock"))
        looks = {(lot, column): BOLD for column in range(len(columns))}
        for period, (backlog, dip) in enumerate(zip(schedule.backlog[row], schedule.dip[row], strict=True)):
            if look := look_of(Mark.LATE if backlog else Mark.DIP if dip else 0):
                looks[stock, period + 1] = look
        self._table.show(columns, rows, frozen=1, looks=looks)

    def show_period(self, period: int) -> None:
        if self._table.shown and not self.hasFocus():
            self.move_to((self.selection.active[0], period + 1))
