"""The grid widget. It hands Qt's events to the parts that deal with them."""

from collections.abc import Hashable

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QWidget

from clspo_app.text import tr
from clspo_app.ui.widgets.grid.command_table import CommandTable
from clspo_app.ui.widgets.grid.headers import ColumnHeader, RowHeader
from clspo_app.ui.widgets.grid.keys import ALT, CONTROL, SHIFT, Keys
from clspo_app.ui.widgets.grid.model import GridModel
from clspo_app.ui.widgets.grid.mouse import Mouse
from clspo_app.ui.widgets.grid.painting import CellPainter
from clspo_app.ui.widgets.grid.selection import Selection

WHEEL_NOTCH = 120


class Grid(CommandTable):
    focused = Signal()
    _is_built = False
    """Qt sends events while the grid is still being put together."""

    def __init__(self, model: GridModel, name: str, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.empty_text = ""
        self.keys = Keys(self)
        self._mouse = Mouse(self)
        self._too_narrow: dict[int, int] = {}
        self._before_reset: tuple[Hashable, int, int] = (None, 0, 0)
        self.setHorizontalHeader(ColumnHeader(self))
        self.setVerticalHeader(RowHeader(self))
        self.setModel(model)
        self.setAccessibleName(name)
        for corner in self.findChildren(QAbstractButton):
            corner.setAccessibleName(tr("Select all"))
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setAutoScroll(False)
        self.viewport().setMouseTracking(True)
        model.modelAboutToBeReset.connect(self._remember_place)
        model.modelReset.connect(self._restore_place)
        model.dataChanged.connect(self.sum_up)
        for signal in (model.dataChanged, model.modelReset):
            signal.connect(self.unmark)
        self._is_built = True
        self.lay_out()

    def start_afresh(self) -> None:
        """For another file: widths that fit it, and the cursor at the top."""
        self._chosen_widths.clear()
        self.lay_out()
        self.horizontalScrollBar().setValue(0)
        self.move_to((0, 0))

    def press_key(self, event: QKeyEvent) -> bool:
        return self.keys.press(event)

    def _remember_place(self) -> None:
        cell = self.current()
        key = self.source.keys[cell[0]] if cell else None
        self._before_reset = key, self.verticalScrollBar().value(), self.horizontalScrollBar().value()

    def _restore_place(self) -> None:
        """One selected cell follows its row through a sort. A range stays where it is."""
        model, (key, down, across) = self.source, self._before_reset
        if not self._committing:
            self.editor.finish()
        self._mouse.cancel()
        self.lay_out()
        self.verticalScrollBar().setValue(down)
        self.horizontalScrollBar().setValue(across)
        selection = self.selection
        if selection.is_one_cell:
            found = (position for position, row in enumerate(model.shown) if model.keys[row] == key)
            selection = Selection.of((next(found, selection.active[0]), selection.active[1]))
        self.select(selection)

    def _widen_columns(self) -> None:
        needs, self._too_narrow = self._too_narrow, {}
        active = self.selection.active[1]
        was_in_view = (
            self.frozen_width <= self.column_left(active) <= self.viewport().width() - self.columnWidth(active)
        )
        if [column for column, width in needs.items() if self.widen(column, width)]:
            self.updateGeometries()
            self.bring_into_view(None, active if was_in_view else None)
            self.redraw()

    # Qt's events

    def paintEvent(self, event: QPaintEvent) -> None:
        model, self._unseen = self.source, None
        with QPainter(self.viewport()) as painter:
            cells = CellPainter(self, painter)
            cells.paint_cells(event.rect())
            if model.positions and model.columns:
                cells.paint_selection(self.selection, self.hasFocus(), self.has_fill_handle)
            for area in (*(self.marked.areas if self.marked else ()), self._mouse.target):
                if area:
                    cells.paint_target(area)
            if model.has_totals:
                cells.paint_totals()
            if not model.shown:
                cells.paint_empty_text(self.empty_text)
        if cells.too_narrow:
            self._too_narrow = cells.too_narrow
            QTimer.singleShot(0, self, self._widen_columns)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            # The window's menus show the same keys; with the focus here, they are ours.
            if event.type() == QEvent.Type.ShortcutOverride and self.keys.action_for(event):
                event.accept()
                return True
            is_tab = event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
            if event.type() == QEvent.Type.KeyPress and is_tab and (not self.commit() or self.keys.press(event)):
                return True
        elif event.type() == QEvent.Type.FontChange and self._is_built:
            self.lay_out()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # AltGr, which types @ and €, arrives as Ctrl and Alt together.
        is_command = bool(event.modifiers() & CONTROL) != bool(event.modifiers() & ALT)
        if self.editor.is_open:
            self.editor.keyPressEvent(event)
        elif self.keys.press(event):
            event.accept()
        elif event.key() == Qt.Key.Key_Escape and (self.callout.isVisible() or self._mouse.target or self.marked):
            self.unmark()
            self.callout.hide()
            self._mouse.cancel()
        elif event.text() and event.text().isprintable() and not is_command and self.source.positions:
            self.edit_cell(replace=True)
            if self.editor.is_open:
                self.editor.keyPressEvent(event)
        else:
            event.ignore()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if self.source.positions and (event.commitString() or event.preeditString()):
            self.edit_cell(replace=True)
            if self.editor.is_open:
                self.editor.inputMethodEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, self.is_editable)
        self.redraw()
        self.focused.emit()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._mouse.handle(event)
            return True
        return super().viewportEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self.open_menu(event.globalPos() if by_mouse else self._below_active_cell())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & SHIFT:
            across = self.horizontalScrollBar()
            across.setValue(across.value() - event.angleDelta().y() * across.singleStep() // WHEEL_NOTCH)
        else:
            super().wheelEvent(event)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.callout.hide()
        if self.editor.is_open:
            self.editor.place()
