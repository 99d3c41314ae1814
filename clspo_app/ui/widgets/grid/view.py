"""The grid widget. It hands Qt's events to the parts that deal with them."""

from collections.abc import Hashable

from PySide6.QtCore import QEvent, QMetaMethod, QPoint, Qt, QTimer, Signal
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
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QMenu, QWidget

from clspo_app.text import tr
from clspo_app.ui.widgets.grid.editing_table import EditingTable
from clspo_app.ui.widgets.grid.editor import CellEditor
from clspo_app.ui.widgets.grid.finding import FindBox
from clspo_app.ui.widgets.grid.headers import ColumnHeader, RowHeader
from clspo_app.ui.widgets.grid.keys import ALT, CONTROL, SHIFT, Keys
from clspo_app.ui.widgets.grid.menu import choices_menu, context_menu
from clspo_app.ui.widgets.grid.model import GridModel
from clspo_app.ui.widgets.grid.mouse import Mouse
from clspo_app.ui.widgets.grid.painting import CellPainter
from clspo_app.ui.widgets.grid.selection import Selection

WHEEL_NOTCH = 120


class Grid(EditingTable):
    cell_activated = Signal(int, int)
    """A double click on a read-only cell, or Enter in a read-only table: the model's row, and the column."""
    menu_opening = Signal(QMenu)
    focused = Signal()

    def __init__(self, model: GridModel, name: str, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.empty_text = ""
        self.find_box: FindBox | None = None
        self.keys, self._mouse, self.editor = Keys(self), Mouse(self), CellEditor(self)
        self._too_narrow: dict[int, int] = {}
        self._before_reset: tuple[Hashable, int, int] = (None, 0, 0)
        self._committing = False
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
        self.lay_out()

    @property
    def has_fill_handle(self) -> bool:
        area, columns = self.selection.area, self.source.columns
        editable = any(column.editable for column in columns[area.left : area.right + 1])
        return editable and len(self.selection.areas) == 1 and not self.editor.is_open

    def start_afresh(self) -> None:
        """For another file: widths that fit it, and the cursor at the top."""
        self._chosen_widths.clear()
        self.lay_out()
        self.horizontalScrollBar().setValue(0)
        self.move_to((0, 0))

    def edit_cell(self, replace: bool = False) -> None:
        position, column = self.selection.active
        kind = self.source.columns[column]
        if kind.editable:
            self.callout.hide()
            self.bring_into_view(position, column)
            self.editor.open(kind, None if replace else kind.entry(self.source.cells_at(position)[column]))
        elif self.is_editable:
            self.refuse(tr("The column “{name}” cannot be typed in.").format(name=kind.title))

    def commit(self, everywhere: bool = False) -> bool:
        """Take what is being typed. False if it is refused, and the cell stays open."""
        if not self.editor.is_open or self._committing:
            return True
        self._committing = True
        try:
            taken = (self.editor.is_untouched and not everywhere) or self.enter(self.editor.text(), everywhere)
        finally:
            self._committing = False
        if taken:
            self.editor.finish()
        else:
            self.editor.mark(refused=True)
        return taken

    def activate(self) -> bool:
        cell = None if self.is_editable else self.current()
        if cell:
            self.cell_activated.emit(*cell)
        return cell is not None and self.isSignalConnected(QMetaMethod.fromSignal(self.cell_activated))

    def offer_choices(self) -> None:
        if choices := self.source.columns[self.selection.active[1]].choices:
            choices_menu(self, choices).popup(self._below_active_cell())

    def start_find(self) -> None:
        box = self.find_box or FindBox(self)
        if box.parent() in (None, self):
            box.setParent(self)
            box.resize(box.maximumWidth(), box.sizeHint().height())
            box.move(self.viewport().geometry().right() - box.width() - 4, 4)
            box.show()
        box.setFocus()
        box.selectAll()

    def find_next(self, step: int = 1) -> None:
        if self.find_box and self.find_box.text():
            self.find_box.find_next(step)
        else:
            self.start_find()

    def open_menu(self, where: QPoint) -> None:
        if self.source.positions and self.source.columns and self.commit():
            menu = context_menu(self)
            self.menu_opening.emit(menu)
            menu.popup(where)

    def _below_active_cell(self) -> QPoint:
        return self.viewport().mapToGlobal(self.cell_rect(*self.selection.active).bottomLeft())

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
        elif event.type() == QEvent.Type.FontChange and hasattr(self, "editor"):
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
