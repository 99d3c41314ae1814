"""Whatever has the keyboard: the Edit menu acts on it, and other commands first take what is being typed there."""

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


def edit(window: QWidget, page: QWidget | None, command: str) -> None:
    """Run a grid's method of this name, or its like in the text field that has the focus."""
    field = window.focusWidget()
    if isinstance(field, QLineEdit) and field.isVisible():
        text_commands = {
            "cut": field.cut,
            "copy": field.copy,
            "paste": field.paste,
            "clear": field.del_,
            "select_all": field.selectAll,
        }
        if command in text_commands:
            text_commands[command]()
            return
    if command == "copy" and focused_grid(window) is None and hasattr(field, "copy"):
        field.copy()
        return
    grid = focused_grid(window) or (first_grid(page) if page else None)
    if grid and grid.source.positions and grid.commit():
        grid.setFocus()
        getattr(grid, command)()


def first_grid(page: QWidget) -> Grid | None:
    return next((grid for grid in page.findChildren(Grid) if grid.isVisibleTo(page)), None)
