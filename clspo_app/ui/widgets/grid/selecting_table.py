"""The part of the grid that knows what is selected."""

from collections.abc import Hashable

from PySide6.QtCore import QEvent, QItemSelectionModel, QTimer, Signal
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QLineEdit, QToolTip, QWidget

from clspo_app.ui.core.messages import plain_tooltip
from clspo_app.ui.widgets.grid import blocks
from clspo_app.ui.widgets.grid.callout import Callout
from clspo_app.ui.widgets.grid.frozen_table import PADDING, FrozenTable
from clspo_app.ui.widgets.grid.model import GridModel
from clspo_app.ui.widgets.grid.selection import Area, Cell, Selection

QUICK_TO_SUM = 5000
"""Cells. A larger selection is summed when it has stopped growing."""


class SelectingTable(FrozenTable):
    current_changed = Signal(int, int)
    """The model's row and the column of the active cell."""
    summary_changed = Signal(str)

    def __init__(self, model: GridModel, parent: QWidget | None) -> None:
        super().__init__(model, parent)
        self.selection = Selection()
        self.callout = Callout(self)
        self.find_box: QLineEdit | None = None
        self._announced: tuple[Hashable, int, int] | None = None
        self._summing = QTimer(self, singleShot=True, interval=120)
        self._summing.timeout.connect(self._send_summary)

    def select(self, selection: Selection) -> None:
        model = self.source
        self.selection = selection.within(model.positions, len(model.columns))
        self.callout.hide()
        self._tell_screen_readers()
        self.redraw()
        self.sum_up()
        if (cell := self.current()) and (announcement := (model.keys[cell[0]], *cell)) != self._announced:
            self._announced = announcement
            self.current_changed.emit(*cell)

    def move_to(self, cell: Cell) -> None:
        self.select(Selection.of(cell))
        self.bring_into_view(*self.selection.active)

    def go_to(self, row: int, column: int) -> None:
        self.source.reveal(row)
        self.move_to((self.source.shown.index(row), column))

    def select_all(self) -> None:
        whole = Area(0, 0, max(0, len(self.source.shown) - 1), max(0, len(self.source.columns) - 1))
        self.select(Selection.of(self.selection.active).with_area(whole))

    def selectAll(self) -> None:
        self.select_all()

    def current(self) -> tuple[int, int] | None:
        position, column = self.selection.active
        return (self.source.shown[position], column) if position < len(self.source.shown) else None

    def selected_rows(self) -> list[int]:
        shown = self.source.shown
        return [shown[position] for position, _ in self.selection.by_position() if position < len(shown)]

    def summary(self) -> str:
        return blocks.summary(self.source, self.selection)

    def sum_up(self) -> None:
        if sum(area.size for area in self.selection.areas) <= QUICK_TO_SUM:
            self._send_summary()
        else:
            self._summing.start()

    def _send_summary(self) -> None:
        self._summing.stop()
        self.summary_changed.emit(self.summary())

    def _tell_screen_readers(self) -> None:
        """Only of the active cell: Qt walks every cell of a range that it is given."""
        index = self.source.index(*self.selection.active)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def show_tip(self, event: QHelpEvent, text: str) -> None:
        QToolTip.showText(event.globalPos(), plain_tooltip(text), self)

    def tip_at(self, cell: Cell) -> str:
        """The model's tip, or else a text that is cut short."""
        model, (position, column) = self.source, cell
        if position >= len(model.shown):
            return ""
        text = model.text_at(position, column)
        cut_short = self.fontMetrics().horizontalAdvance(text) > self.columnWidth(column) - 2 * PADDING
        return model.tip(model.shown[position], column) or (text if cut_short else "")

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            cell = self.cell_under(event.pos())
            self.show_tip(event, self.tip_at(cell) if cell else "")
            return True
        return super().viewportEvent(event)
