"""Excel's keys."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from clspo_app.ui.widgets.grid.command_table import CommandTable
from clspo_app.ui.widgets.grid.selection import Area, Cell, Selection, edge_of_data

Key = Qt.Key
Modifier = Qt.KeyboardModifier
Standard = QKeySequence.StandardKey
NONE, CONTROL, SHIFT, ALT = Modifier.NoModifier, Modifier.ControlModifier, Modifier.ShiftModifier, Modifier.AltModifier
_ARROWS: dict[int, Cell] = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}
_PAGES: dict[int, int] = {Key.Key_PageUp: -1, Key.Key_PageDown: 1}


class Keys:
    def __init__(self, grid: CommandTable) -> None:
        self._grid = grid
        self._tabbed: tuple[int, Cell] | None = None
        """The column where a run of Tabs began, to which Enter returns, and the cell that it has reached."""

    def press(self, event: QKeyEvent) -> bool:
        action = self.action_for(event)
        if action:
            action()
        return action is not None

    def action_for(self, event: QKeyEvent) -> Callable[[], object] | None:
        grid, key = self._grid, event.key()
        held = event.modifiers() & (CONTROL | SHIFT | ALT)
        if not (grid.source.positions and grid.source.columns):
            return None
        for standard, command in (
            (Standard.Copy, grid.copy),
            (Standard.Cut, grid.cut),
            (Standard.Paste, grid.paste),
            (Standard.SelectAll, grid.select_all),
            (Standard.Find, grid.start_find),
        ):
            if event.matches(standard):
                return command
        commands: dict[tuple[Modifier, int], Callable[[], object]] = {
            (NONE, Key.Key_Delete): grid.clear,
            (NONE, Key.Key_F2): grid.edit_cell,
            (NONE, Key.Key_Backspace): lambda: grid.edit_cell(replace=True),
            (NONE, Key.Key_F3): grid.find_next,
            (SHIFT, Key.Key_F3): lambda: grid.find_next(-1),
            (CONTROL, Key.Key_D): grid.fill_down,
            (CONTROL, Key.Key_R): grid.fill_right,
            (CONTROL, Key.Key_Space): lambda: self._widen(down=True),
            (SHIFT, Key.Key_Space): lambda: self._widen(down=False),
            (CONTROL | SHIFT, Key.Key_Space): grid.select_all,
            (SHIFT, Key.Key_Backspace): lambda: grid.move_to(grid.selection.active),
            (CONTROL, Key.Key_Backspace): lambda: grid.bring_into_view(*grid.selection.active),
            (ALT, Key.Key_Down): grid.offer_choices,
            (ALT, Key.Key_Left): lambda: self._sideways(-1),
            (ALT, Key.Key_Right): lambda: self._sideways(1),
        }
        return commands.get((held, key)) or self._movement(key, held)

    def _sideways(self, step: int) -> None:
        """Moves a cell that can be dragged. Anywhere else in a tree's row, it opens or closes the row."""
        grid, cell = self._grid, self._grid.current()
        if cell and not grid.source.can_drag(*cell) and grid.source.is_open(cell[0]) is not None:
            grid.source.set_open(cell[0], step > 0)
        else:
            grid.drag_to(grid.selection.active[1] + step)

    def _movement(self, key: int, held: Modifier) -> Callable[[], object] | None:
        control, shift, alt = bool(held & CONTROL), bool(held & SHIFT), bool(held & ALT)
        if key in _PAGES and not control:
            return lambda: self._page(_PAGES[key], shift, across=alt)
        if alt:
            return None
        if key in _ARROWS:
            return lambda: self._arrow(_ARROWS[key], control, shift)
        if key in (Key.Key_Home, Key.Key_End):
            return lambda: self._home_or_end(key == Key.Key_End, control, shift)
        if key in (Key.Key_Return, Key.Key_Enter) and not control:
            return lambda: self._enter(-1 if shift else 1)
        if key in (Key.Key_Tab, Key.Key_Backtab) and not control:
            step = -1 if shift or key == Key.Key_Backtab else 1
            return (lambda: self._tab(step)) if self._can_tab(step) else None
        return None

    def _from(self, extend: bool) -> Cell:
        return self._grid.selection.far_corner if extend else self._grid.selection.active

    def _go(self, cell: Cell, extend: bool, vertical: bool) -> None:
        grid = self._grid
        cell = Selection.of(cell).within(grid.source.positions, len(grid.source.columns)).active
        if extend:
            grid.select(grid.selection.extended_along(cell, vertical))
            grid.bring_into_view(cell[0] if vertical else None, None if vertical else cell[1])
        else:
            grid.move_to(cell)

    def _arrow(self, step: Cell, to_edge: bool, extend: bool) -> None:
        model, (position, column) = self._grid.source, self._from(extend)

        def is_filled(position: int, column: int) -> bool:
            return not model.columns[column].is_blank(model.cells_at(position)[column])

        if not to_edge:
            position, column = position + step[0], column + step[1]
        elif step[0]:
            count = max(len(model.shown), position + 1)
            position = edge_of_data(position, step[0], count, lambda at: is_filled(at, column))
        else:
            column = edge_of_data(column, step[1], len(model.columns), lambda at: is_filled(position, at))
        self._go((position, column), extend, vertical=bool(step[0]))

    def _page(self, step: int, extend: bool, across: bool) -> None:
        grid, (position, column) = self._grid, self._from(extend)
        if across:
            column += step * max(1, len(grid.columns_in_view()[0]) - 1)
        else:
            position += step * grid.page
            grid.verticalScrollBar().setValue(grid.verticalScrollBar().value() + step * grid.page)
        self._go((position, column), extend, vertical=not across)

    def _home_or_end(self, end: bool, of_table: bool, extend: bool) -> None:
        grid, model = self._grid, self._grid.source
        position = (max(0, len(model.shown) - 1) if end else 0) if of_table else self._from(extend)[0]
        cell = position, len(model.columns) - 1 if end else 0
        grid.select(grid.selection.extended_to(cell) if extend else Selection.of(cell))
        grid.bring_into_view(position, max(cell[1], min(grid.frozen, len(model.columns) - 1)))

    def _widen(self, down: bool) -> None:
        grid, area = self._grid, self._grid.selection.area
        if down:
            area = Area(0, area.left, max(area.bottom, len(grid.source.shown) - 1), area.right)
        else:
            area = Area(area.top, 0, area.bottom, len(grid.source.columns) - 1)
        grid.select(grid.selection.with_area(area))

    def _cycle(self, step: int, down_first: bool) -> bool:
        grid = self._grid
        if grid.selection.area.size > 1:
            grid.select(grid.selection.cycled(step, down_first))
            grid.bring_into_view(*grid.selection.active)
        return grid.selection.area.size > 1

    def _tab_start(self) -> int:
        active = self._grid.selection.active
        return self._tabbed[0] if self._tabbed and self._tabbed[1] == active else active[1]

    def _enter(self, step: int) -> None:
        grid = self._grid
        if not grid.activate() and not self._cycle(step, down_first=True):
            self._go((grid.selection.active[0] + step, self._tab_start()), extend=False, vertical=True)

    def _can_tab(self, step: int) -> bool:
        """Past either end, and in a table that is only read, Tab goes on to the next control."""
        grid, (position, column) = self._grid, self._grid.selection.active
        width = len(grid.source.columns)
        inside = 0 <= position * width + column + step < grid.source.positions * width
        return grid.is_editable and (inside or grid.selection.area.size > 1)

    def _tab(self, step: int) -> None:
        grid, (position, column) = self._grid, self._grid.selection.active
        if not self._cycle(step, down_first=False):
            width = len(grid.source.columns)
            cell = divmod(position * width + column + step, width)
            self._tabbed = (self._tab_start(), cell) if cell[0] == position else None
            grid.move_to(cell)
