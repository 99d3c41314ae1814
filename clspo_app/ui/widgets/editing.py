"""Whatever has the keyboard: the Edit menu acts on it, and other commands first take what is being typed there."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from clspo_app.ui.core.background import is_waiting_for_work
from clspo_app.ui.widgets.grid import Grid

RETRY_MS = 100
"""How often a result that has to wait looks again."""


def focused_grid(window: QWidget) -> Grid | None:
    """Also while its cell editor has the focus, or a menu is open."""
    widget: QWidget | None = window.focusWidget()
    while widget is not None and not isinstance(widget, Grid):
        widget = widget.parentWidget()
    return widget


def is_in_mid_edit() -> bool:
    """A dialog, a long edit or a cell editor works on the plan as it was when it began, so results must wait."""
    if QApplication.activeModalWidget() is not None or is_waiting_for_work():
        return True
    grids = map(focused_grid, QApplication.topLevelWidgets())
    return any(grid.editor.is_open for grid in grids if grid)


def commit_typing(window: QWidget) -> bool:
    """False if the entry is refused, and the cell stays open with the reason."""
    grid = focused_grid(window)
    return grid is None or grid.commit()


def edit(
    window: QWidget,
    page: QWidget,
    on_grid: Callable[[Grid], object],
    on_text: Callable[[QLineEdit], None] | None = None,
) -> None:
    """A command of the Edit menu: for the text field that has the focus, or else for the grid in use."""
    field = window.focusWidget()
    if on_text and isinstance(field, QLineEdit) and field.isVisible():
        on_text(field)
        return
    grid = focused_grid(window) or first_grid(page)
    if grid and grid.source.positions and grid.commit():
        grid.setFocus()
        on_grid(grid)


@runtime_checkable
class Copyable(Protocol):
    def copy(self) -> object: ...


def copy(window: QWidget, page: QWidget) -> None:
    """Lists and texts can be copied from too."""
    field = window.focusWidget()
    if focused_grid(window) is None and isinstance(field, Copyable):
        field.copy()
    else:
        edit(window, page, Grid.copy, QLineEdit.copy)


@runtime_checkable
class Searchable(Protocol):
    def start_find(self) -> object: ...


def find(window: QWidget, page: QWidget) -> None:
    """A page may have a finder of its own."""
    if focused_grid(window) is None and isinstance(page, Searchable):
        page.start_find()
    else:
        edit(window, page, Grid.start_find)


def first_grid(page: QWidget) -> Grid | None:
    return next((grid for grid in page.findChildren(Grid) if grid.isVisibleTo(page)), None)
