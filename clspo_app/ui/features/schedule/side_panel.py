"""Beside the charts: why the selected lot and its line's hours are as they are, and which items fill those hours."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.explain import why_hours, why_lot
from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_caption, plain_label
from clspo_app.ui.widgets.grid import Column, Grid, TableModel


class SidePanel(QTabWidget):
    item_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Reasons and load"))
        self.tabBar().setAccessibleName(tr("Reasons or load"))
        self.setUsesScrollButtons(False)
        self.setElideMode(Qt.TextElideMode.ElideRight)
        self.why_lot, self.why_hours = _paragraph(), _paragraph()
        self._rows: list[int] = []
        self._table = TableModel(self)
        self.load = Grid(self._table, tr("Items that fill the line in this period"))
        self.load.verticalHeader().hide()
        self.load.empty_text = tr("Nothing is made on this line then.")
        self.load.cell_activated.connect(self._choose_item)

        page = QWidget()
        text = QVBoxLayout(page)
        text.setContentsMargins(2, 8, 4, 4)
        text.setSpacing(10)
        text.addWidget(self.why_lot)
        text.addWidget(self.why_hours)
        text.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setAccessibleName(tr("Why"))
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setWidget(page)
        self.addTab(scroller, tr("Why"))
        self.addTab(self.load, tr("Load"))

    def show_cell(self, plan: Plan, row: int | None, line: int | None, period: int) -> None:
        """Only the page in view is worked out."""
        self.setTabVisible(1, line is not None)
        if line is not None:
            caption = tr("What fills {line} {when}")
            names = {"line": plan.resources[line].code, "when": plan.calendar.when(period)}
            self.setTabText(1, plain_caption(caption.format(**names)))
        if self.currentWidget() is self.load and line is not None:
            self._show_load(plan, line, period)
        else:
            self.why_lot.setText("" if row is None else " ".join(why_lot(plan, row, period)))
            self.why_hours.setText("" if line is None else " ".join(why_hours(plan, line, period)))

    def _show_load(self, plan: Plan, line: int, period: int) -> None:
        schedule = evaluation_of(plan)
        if schedule is None:
            return
        runs = schedule.runs
        listed = np.arange(len(runs.way))[runs.span(line, period)]
        if not schedule.problem.sequenced[line]:  # where the order matters, it is kept
            listed = listed[np.argsort(-(runs.run_hours + runs.setup_hours)[listed], kind="stable")]
        self._rows = schedule.problem.item_of[runs.way[listed]].tolist()
        figures = np.column_stack([runs.quantity[listed], runs.run_hours[listed], runs.setup_hours[listed]]).tolist()
        columns = [
            Column(tr("Item"), numeric=False, width=6, stretch=True),
            Column(tr("Lot"), width=6),
            Column(tr("Running h"), width=6, summed=True),
            Column(tr("Setup h"), width=6, summed=True),
        ]
        rows = [[plan.items[row].code, *cells] for row, cells in zip(self._rows, figures, strict=True)]
        self._table.show(columns, rows, tips={(at, 0): plan.items[row].name for at, row in enumerate(self._rows)})

    def _choose_item(self, position: int) -> None:
        self.item_chosen.emit(self._rows[position])


def _paragraph() -> QLabel:
    label = plain_label(wrap=True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label
