"""The grid's context menu."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_caption
from clspo_app.ui.widgets.grid.editing_table import EditingTable


def add_command(menu: QMenu, text: str, run: Callable[[], object], keys: str = "", enabled: bool = True) -> None:
    action = menu.addAction(f"{text}\t{keys}" if keys else text)
    action.setEnabled(enabled)
    action.triggered.connect(lambda: run())


def context_menu(grid: EditingTable) -> QMenu:
    menu, model, column = QMenu(grid), grid.source, grid.selection.active[1]
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if grid.is_editable:
        add_command(menu, tr("Cu&t"), grid.cut, tr("Ctrl+X"))
    add_command(menu, tr("&Copy"), grid.copy, tr("Ctrl+C"))
    add_command(menu, tr("Copy with &headings"), lambda: grid.copy(headings=True))
    if grid.is_editable:
        add_command(menu, tr("&Paste"), grid.paste, tr("Ctrl+V"))
        add_command(menu, tr("Clear co&ntents"), grid.clear, tr("Del"))
        menu.addSeparator()
        add_command(menu, tr("Fill &down"), grid.fill_down, tr("Ctrl+D"))
        add_command(menu, tr("Fill &right"), grid.fill_right, tr("Ctrl+R"))
    if model.sortable:
        menu.addSeparator()
        numeric = model.columns[column].numeric
        up = tr("&Sort smallest to largest") if numeric else tr("&Sort A to Z")
        down = tr("S&ort largest to smallest") if numeric else tr("S&ort Z to A")
        add_command(menu, up, lambda: model.sort(column))
        add_command(menu, down, lambda: model.sort(column, Qt.SortOrder.DescendingOrder))
        add_command(menu, tr("Original ord&er"), lambda: model.sort(-1), enabled=model.sorted_by is not None)
    menu.addSeparator()
    return menu


def choices_menu(grid: EditingTable, choices: tuple[str, ...]) -> QMenu:
    menu = QMenu(grid)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for choice in choices:
        menu.addAction(plain_caption(choice)).setData(choice)
    menu.triggered.connect(lambda action: grid.enter(action.data()))
    return menu
