"""What the shell may ask of a tab, and what a tab may ask of the shell."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget


class Tab(QWidget):
    solve_requested = Signal()
    import_requested = Signal()
    lot_requested = Signal(object, object, object)
    """An item's code, a period and a line's code, each of which may be None: for `LotTab.go_to`."""
    input_requested = Signal(str, str, object)
    """The code of an item, line or store, a field, and a period or None: for `EntryTab.go_to`."""
    grid_added = Signal(QWidget)
    """For a grid that is made after the tab itself, so that the status bar sums its selection too."""

    def take_keyboard(self) -> None:
        """So that typing works at once. A tab without a table leaves the keyboard where it is."""
        tables = (table for table in self.findChildren(QAbstractItemView) if table.isVisibleTo(self))
        if first := self.focusProxy() or next(tables, None):
            first.setFocus()

    def set_solving(self, is_solving: bool) -> None:
        """Told when a solve of the plan starts or ends."""


class EntryTab(Tab):
    """Inputs are entered here, so Rename and Remove work on its selection."""

    @property
    def has_rows(self) -> bool:
        raise NotImplementedError

    def shows(self, field: str) -> bool:
        raise NotImplementedError

    def go_to(self, code: str | None, field: str | None = None, period: int | None = None) -> None:
        raise NotImplementedError

    def rename(self) -> None:
        raise NotImplementedError

    def remove(self) -> None:
        raise NotImplementedError


class LotTab(Tab):
    """It shows lots, so Pin, Unpin and Write a note work on its selection."""

    def go_to(self, code: str | None, period: int | None, line: str | None = None) -> None:
        raise NotImplementedError

    def pin(self) -> None:
        raise NotImplementedError

    def unpin(self) -> None:
        raise NotImplementedError

    def edit_note(self) -> None:
        raise NotImplementedError
