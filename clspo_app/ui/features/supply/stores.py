"""Each store's fill against its limit, and what fills the selected one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSplitter, QVBoxLayout

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.analysis.stores import StoreFill, contents_of, fill_of
from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.core.theme import Colours
from clspo_app.ui.features.schedule import heat
from clspo_app.ui.features.schedule.charts import RowChart
from clspo_app.ui.features.schedule.series import Row
from clspo_app.ui.features.schedule.tool_row import fit_to_rows
from clspo_app.ui.widgets.charts.legend import Key
from clspo_app.ui.widgets.grid import Column, Grid, GridModel, Look, TableModel, Value, period_columns
from clspo_solver import Evaluation
from clspo_solver.model.arrays import Array

FIRST_PERIOD_COLUMN = 2


class StoreSeries(NamedTuple):
    fill: Array
    limit: Array
    over: Array

    def rows(self) -> Iterator[Row]:
        yield Row(tr("Fill"), self.fill)
        yield Row(tr("Limit"), self.limit)
        yield Row(tr("Over the limit"), self.over)


def store_series(schedule: Evaluation, store: int) -> StoreSeries:
    stores = fill_of(schedule)
    return StoreSeries(stores.fill[store], stores.limit[store], stores.over[store])


class StoreChart(RowChart[StoreSeries]):
    def __init__(self) -> None:
        super().__init__(tr("Fill of the selected store against its limit"), store_series)

    def draw(self, store: StoreSeries) -> tuple[float, float]:
        within = store.fill - store.over
        self.bars(Key(tr("Fill"), Colours.regular), np.zeros_like(within), within, -0.36, 0.36)
        self.bars(Key(tr("Over the limit"), Colours.bad), within, store.fill, -0.36, 0.36, hatched=True)
        self.steps(Key(tr("Limit"), Colours.limit, "dashes"), store.limit)
        return 0, max(store.fill.max(), store.limit.max())


class _Shares(GridModel):
    plan: Plan
    _stores: StoreFill

    def show_plan(self, plan: Plan, schedule: Evaluation | None) -> None:
        self.plan = plan
        if schedule is not None:
            self._stores = fill_of(schedule)
        names = Column(tr("Store"), tr("% full"), numeric=False, width=7), Column(tr("Name"), numeric=False, width=10)
        codes = [store.code for store in plan.stores] if schedule else []
        columns = [*names, *period_columns(plan.calendar, width=6, decimals=0)] if codes else []
        self.refresh(columns, codes, FIRST_PERIOD_COLUMN)

    def values(self, row: int) -> Sequence[Value]:
        store, shares = self.plan.stores[row], (100 * self._stores.share[row]).tolist()
        return [store.code, store.name, *("–" if np.isnan(share) else share for share in shares)]

    def look(self, row: int, column: int) -> Look | None:
        if (period := column - FIRST_PERIOD_COLUMN) < 0:
            return None
        if self._stores.over[row, period]:
            return heat.over_the_limit()
        return heat.filled(self._stores.share[row, period]) if self._stores.limit[row, period] else heat.closed()


class StoresView(QSplitter):
    lot_chosen = Signal(str, int)
    """An item's code and a period."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=6, childrenCollapsible=False)
        self._period = 0
        self._contents_for: tuple[Plan, int] | None = None
        self.shares = _Shares(self)
        self.grid = Grid(self.shares, tr("Fill by store and period, in per cent of the limit"))
        self.grid.empty_text = tr("The plan has no stores. Add one on the Capacity tab, and its fill is shown here.")
        self.chart = StoreChart()
        self.title = plain_label(role="heading")
        self.contents = TableModel(self)
        self.contents_grid = Grid(self.contents, tr("The room that each item takes in the selected store"))
        self.contents_grid.empty_text = tr("Nothing lies in this store.")
        heading = QHBoxLayout()
        heading.addWidget(self.title, 1)
        heading.addWidget(self.chart.legend)
        self._card = QFrame()
        self._card.setProperty("role", "card")
        inside = QVBoxLayout(self._card)
        inside.setContentsMargins(8, 4, 6, 4)
        inside.setSpacing(0)
        inside.addLayout(heading)
        inside.addWidget(self.chart, 1)
        for part in (self.grid, self._card, self.contents_grid):
            self.addWidget(part)
        self.grid.current_changed.connect(self._follow_cursor)
        self.chart.period_clicked.connect(self._go_to_period)
        self.contents_grid.cell_activated.connect(self._choose)

    def show_plan(self, plan: Plan, is_new: bool) -> None:
        self.shares.show_plan(plan, evaluation_of(plan))
        for part in (self._card, self.contents_grid):
            part.setVisible(bool(self.shares.keys))
        if is_new and self.shares.keys:
            fit_to_rows(self, self.grid, other_lines=3, most=0.33)
            self.grid.go_to(0, FIRST_PERIOD_COLUMN)
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        plan, cell = self.shares.plan, self.grid.current()
        schedule = evaluation_of(plan)
        if cell is None or schedule is None:
            return
        store, self._period = cell[0], max(cell[1] - FIRST_PERIOD_COLUMN, 0)
        self.chart.show_row(plan, store)
        self.chart.show_period(self._period)
        if self._contents_for is None or self._contents_for[0] is not plan or self._contents_for[1] != store:
            self._contents_for = plan, store
            self.title.setText(tr("{store}, at each period's end").format(store=plan.stores[store].code[:60]))
            self._show_contents(plan, contents_of(schedule, store))

    def _show_contents(self, plan: Plan, contents: dict[int, Array]) -> None:
        names = (
            Column(tr("Item"), tr("room taken"), numeric=False, width=7),
            Column(tr("Name"), numeric=False, width=10),
        )
        columns = [*names, *period_columns(plan.calendar, width=6, decimals=1, summed=True, hide_zero=True)]
        rows = [[plan.items[item].code, plan.items[item].name, *room.tolist()] for item, room in contents.items()]
        self.contents.show(columns, rows, FIRST_PERIOD_COLUMN)

    def _go_to_period(self, period: int) -> None:
        if cell := self.grid.current():
            self.grid.go_to(cell[0], FIRST_PERIOD_COLUMN + period)

    def _choose(self, row: int, column: int) -> None:
        period = column - FIRST_PERIOD_COLUMN
        self.lot_chosen.emit(self.contents.cells(row)[0], period if period >= 0 else self._period)
