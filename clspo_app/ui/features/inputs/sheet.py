"""A grid of items or lines, with the commands that work on its rows."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QVBoxLayout, QWidget

from clspo_app.plan.edits.records import Entry
from clspo_app.plan.model.records import Item
from clspo_app.text import tr
from clspo_app.ui.features.inputs import naming
from clspo_app.ui.features.inputs.record_model import RecordModel
from clspo_app.ui.widgets.grid import Grid, LineFilter
from clspo_app.ui.widgets.grid.menu import add_command
from clspo_app.ui.widgets.grid.selection import Selection


class Sheet(QWidget):
    """While hidden it does no work, and catches up when it is shown."""

    def __init__(self, model: RecordModel, name: str, after_reload: Callable[[], None]) -> None:
        super().__init__()
        self.model, self._document, self._after_reload = model, model.document, after_reload
        model.setParent(self)
        model.reload()
        self.grid = Grid(model, name, self)
        self.line_filter = LineFilter(self) if model.kind is Item else None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.grid)
        self.setFocusProxy(self.grid)
        self._is_another_file = False
        self.grid.menu_opening.connect(self._add_commands)
        self._document.changed.connect(self._plan_changed)
        self._document.replaced.connect(self._file_changed)
        if self.line_filter:
            self.line_filter.show_lines(model.plan)
            self.line_filter.changed.connect(self._filter)

    def catch_up(self) -> None:
        model = self.model
        if model.plan is not self._document.plan:
            model.reload()
        if self._is_another_file:
            self._is_another_file = False
            self._show_all_lines()
            model.reset_view()
            self.grid.start_afresh()
        if self.line_filter:
            self.line_filter.show_lines(model.plan)
        self._after_reload()

    def _plan_changed(self) -> None:
        if self.isVisible():
            before, calendar = () if self._is_another_file else self.model.records, self.model.plan.calendar
            self.catch_up()
            if self.grid.hasFocus() and not self.model.is_writing and calendar == self.model.plan.calendar:
                self._show_change(before)

    def _show_change(self, before: Sequence[Entry]) -> None:
        """As in Excel, undo and redo go to the cell that they change."""
        model, grid = self.model, self.grid
        if len(before) != len(model.records):
            return
        for position, row in enumerate(model.shown):
            if before[row] is not model.records[row]:
                pairs = enumerate(zip(model.values_of(before[row]), model.cells(row), strict=False))
                column = next((column for column, (old, new) in pairs if old != new), None)
                if column is not None:
                    if (position, column) not in grid.selection.area:
                        grid.select(Selection.of((position, column)))
                    grid.bring_into_view(position, column)
                    return

    def _file_changed(self) -> None:
        self._is_another_file = True
        self.grid.editor.finish()

    def _filter(self) -> None:
        assert self.line_filter
        self.model.set_filter(self.line_filter.test(self.model.plan))

    def _show_all_lines(self) -> None:
        if self.line_filter:
            self.line_filter.setCurrentIndex(0)

    def go_to(self, code: str | None, column: int) -> None:
        self.catch_up()
        if code in self.model.keys:
            row = self.model.keys.index(code)
            if row not in self.model.shown:
                self._show_all_lines()
            self.grid.go_to(row, column)
        self.grid.setFocus()

    def selected_codes(self) -> list[str]:
        return [self.model.records[row].code for row in self.grid.selected_rows()]

    def add(self) -> None:
        if self.grid.commit() and naming.add(self._document, self.model.kind, self):
            self.catch_up()
            self.go_to(self.model.records[-1].code, self.model.frozen)

    def rename(self) -> None:
        if self.grid.commit() and (cell := self.grid.current()):
            naming.NamingDialog(self._document, self.model.kind, cell[0], self).run()

    def remove(self) -> None:
        if self.grid.commit() and (codes := self.selected_codes()):
            before = self._document.plan
            naming.remove(self._document, self.model.kind, codes, self)
            if self._document.plan is not before:
                self.grid.move_to((self.grid.selection.area.top, self.grid.selection.active[1]))

    def _add_commands(self, menu: QMenu) -> None:
        is_item, on_a_row = self.model.kind is Item, self.grid.current() is not None
        add_command(menu, tr("&Add item…") if is_item else tr("&Add line…"), self.add, tr("Ctrl++"))
        add_command(menu, tr("Rena&me…"), self.rename, enabled=on_a_row)
        add_command(menu, tr("Remo&ve…"), self.remove, tr("Ctrl+-"), on_a_row)

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        commands: dict[int, Callable[[], None]] = {Qt.Key.Key_Plus: self.add, Qt.Key.Key_Minus: self.remove}
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.key() in commands:
            commands[event.key()]()
        else:
            super().keyPressEvent(event)
