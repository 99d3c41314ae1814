"""Typing in a cell."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QEvent, QStringListModel, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from clspo_app.ui.core.theme import theme
from clspo_app.ui.widgets.grid.columns import Column
from clspo_app.ui.widgets.grid.selecting_table import SelectingTable

Key, Modifier = Qt.Key, Qt.KeyboardModifier
_ENTER = (Key.Key_Return, Key.Key_Enter)
_ALWAYS_LEAVE = (*_ENTER, Key.Key_Tab, Key.Key_Backtab, Key.Key_Up, Key.Key_Down, Key.Key_PageUp, Key.Key_PageDown)
_MODIFIER_KEYS = (Key.Key_Control, Key.Key_Shift, Key.Key_Alt, Key.Key_AltGr, Key.Key_Meta)


class Commit(Protocol):
    def __call__(self, everywhere: bool = False) -> bool: ...


class CellEditor(QLineEdit):
    """Begun by typing, the arrow keys leave the cell. Begun with F2, they move within the text."""

    def __init__(self, grid: SelectingTable, commit: Commit, move_on: Callable[[QKeyEvent], bool]) -> None:
        """`commit` takes the text, for every selected cell or not. `move_on` gets the key that ended the typing."""
        super().__init__(grid.viewport())
        self._grid = grid
        self._commit = commit
        self._move_on = move_on
        self.is_open = False
        self._arrows_leave = True
        self._opened_with: str | None = None
        self._choices = QStringListModel(self)
        self._completer = QCompleter(self._choices, self)
        self._completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        self.setCompleter(self._completer)
        self.textEdited.connect(self.place)
        self.hide()

    def open(self, column: Column, text: str | None) -> None:
        """With None, the cell's content is to be replaced."""
        self.is_open, self._arrows_leave, self._opened_with = True, text is None, text
        self._choices.setStringList(sorted(column.choices, key=len))  # L1 must not be completed to L10
        self.setAccessibleName(column.name)
        self.setAlignment(Qt.AlignmentFlag.AlignRight if column.numeric else Qt.AlignmentFlag.AlignLeft)
        self.setText(text or "")
        self.mark(refused=False)
        self.place()
        self.show()
        self.setFocus()
        self._grid.redraw()

    @property
    def is_untouched(self) -> bool:
        return self.text() == self._opened_with

    def place(self) -> None:
        rect = self._grid.cell_rect(*self._grid.selection.active).adjusted(-1, -1, 0, 0)
        needed = self.fontMetrics().horizontalAdvance(self.text()) + 20
        rect.setWidth(max(rect.width(), min(needed, self._grid.viewport().width() - rect.left())))
        self.setGeometry(rect)

    def mark(self, refused: bool) -> None:
        colours = theme.colours
        border = colours.bad if refused else colours.accent
        self.setStyleSheet(
            f"QLineEdit {{ border: 2px solid {border.name()}; border-radius: 0; padding: 0 2px; min-height: 0;"
            f" background: {colours.base.name()}; color: {colours.text.name()} }}"
        )
        if refused:
            self.selectAll()

    def finish(self) -> None:
        if self.is_open:
            self.is_open = False
            if self.hasFocus():
                self._grid.setFocus()
            self.hide()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.ShortcutOverride:
                self._before_shortcut(event)
                return event.isAccepted()
            if event.type() == QEvent.Type.KeyPress and event.key() in (Key.Key_Tab, Key.Key_Backtab):
                self.keyPressEvent(event)
                return True
        return super().event(event)

    def _before_shortcut(self, event: QKeyEvent) -> None:
        """Save and Solve must see what was just typed, and must wait if it is refused."""
        super().event(event)
        key = event.key()
        if key in (Key.Key_Escape, Key.Key_F2, *_ENTER):
            event.accept()
        elif not event.isAccepted() and key not in _MODIFIER_KEYS:
            with_control = event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
            if with_control == Modifier.ControlModifier or Key.Key_F1 <= key <= Key.Key_F12:
                event.setAccepted(not self._commit())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        grid, key = self._grid, event.key()
        if key == Key.Key_Escape:
            self.finish()
            grid.callout.hide()
        elif key == Key.Key_F2:
            self._arrows_leave = not self._arrows_leave
        elif key in _ENTER and event.modifiers() & Modifier.ControlModifier:
            self._commit(everywhere=True)
        elif key in _ALWAYS_LEAVE or (self._arrows_leave and key in (Key.Key_Left, Key.Key_Right)):
            if self._commit():
                self._move_on(event)
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        for_a_moment = event.reason() in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)
        if self.is_open and not for_a_moment and not self._grid.hasFocus():
            self._commit()
