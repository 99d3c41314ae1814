"""The keyboard on the board: everything that the mouse does."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent

from clspo_app.ui.features.board.layout import Layout
from clspo_app.ui.features.board.moves import Move, RefusedMoveError, move_by_line, move_by_period, move_in_order
from clspo_app.ui.features.board.surface import Surface

Key = Qt.Key
NONE, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
CONTROL, ALT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.AltModifier
Action = Callable[[], object]
Mover = Callable[[Layout, int, int], Move | None]


class Keys(QObject):
    drop_requested = Signal()
    find_requested = Signal()

    def __init__(self, surface: Surface) -> None:
        super().__init__(surface)
        self._surface = surface
        self._zooms: dict[int, Action] = {
            Key.Key_Plus: partial(surface.zoom_step, 1),
            Key.Key_Equal: partial(surface.zoom_step, 1),
            Key.Key_Minus: partial(surface.zoom_step, -1),
            Key.Key_0: partial(surface.zoom_to, np.inf),
        }
        self._actions: dict[tuple[int, Qt.KeyboardModifier], Action] = {
            (Key.Key_Return, NONE): surface.activated.emit,
            (Key.Key_Enter, NONE): surface.activated.emit,
            (Key.Key_F2, NONE): surface.activated.emit,
            (Key.Key_Delete, NONE): self.drop_requested.emit,
            (Key.Key_F, CONTROL): self.find_requested.emit,
            (Key.Key_Home, NONE): partial(self._go, self._to_end, -1),
            (Key.Key_End, NONE): partial(self._go, self._to_end, 1),
            (Key.Key_PageUp, NONE): partial(self._go, self._by_page, -1),
            (Key.Key_PageDown, NONE): partial(self._go, self._by_page, 1),
        }
        for step, across, down in ((-1, Key.Key_Left, Key.Key_Up), (1, Key.Key_Right, Key.Key_Down)):
            self._actions |= {
                (across, NONE): partial(self._go, self._by_lot, step),
                (across, CONTROL): partial(self._go, self._by_period, step),
                (down, NONE): partial(self._go, self._by_line, step),
                (across, SHIFT): partial(self.move, move_in_order, step),
                (across, ALT): partial(self.move, move_by_period, step),
                (down, ALT): partial(self.move, move_by_line, step),
            }

    def action_for(self, event: QKeyEvent) -> Action | None:
        surface, held = self._surface, event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if surface.board is None:
            return None
        if event.key() == Key.Key_Escape:
            if surface.drag is not None:
                return surface.redraw  # any key ends a drag
            # During a solve, Esc is the window's, and stops it.
            return None if surface.is_solving else partial(surface.select, None)
        if event.key() in self._zooms and held in (NONE, SHIFT):  # some keyboards need Shift for these
            return self._zooms[event.key()]
        return self._actions.get((event.key(), held))

    def move(self, mover: Mover, step: int) -> None:
        surface = self._surface
        if surface.board is None or surface.selected is None:
            return
        try:
            move = mover(surface.board, surface.selected, step)
        except RefusedMoveError as refusal:
            surface.refused.emit(str(refusal))
        else:
            if move is not None:
                surface.move_requested.emit(move)

    def _go(self, neighbour: Callable[[Layout, int, int], int | None], step: int) -> None:
        """With nothing selected, any of these keys selects the first lot in view."""
        surface = self._surface
        scene = surface.scene
        if surface.selected is not None:
            run = neighbour(scene.layout, surface.selected, step)
            surface.go_to(surface.selected if run is None else run)
            return
        left = scene.position(scene.area.left())
        lines = [*(line for line, _ in scene.lanes_in_view()), *scene.lines]
        surface.go_to(next((run for line in lines if (run := scene.layout.lot_near(line, left)) is not None), None))

    def _by_lot(self, layout: Layout, run: int, step: int) -> int | None:
        lots = layout.lots_on(layout.spot(run).line)
        return next(iter(lots[(lots - run) * step > 0][::step].tolist()), None)

    def _by_period(self, layout: Layout, run: int, step: int) -> int | None:
        """To the first lot of the nearest period that has any."""
        line, period, _ = layout.spot(run)
        periods = layout.runs.period[layout.lots_on(line)]
        ahead = periods[(periods - period) * step > 0][::step]
        return int(layout.lots_on(line, int(ahead[0]))[0]) if len(ahead) else None

    def _to_end(self, layout: Layout, run: int, step: int) -> int | None:
        return int(layout.lots_on(layout.spot(run).line)[::step][-1])

    def _by_line(self, layout: Layout, run: int, step: int, lanes: int = 1) -> int | None:
        here = layout.spot(run).line
        ahead = [line for line in self._surface.lines[::step] if (line - here) * step > 0 and len(layout.lots_on(line))]
        return layout.lot_near(ahead[:lanes][-1], layout.middle(run)) if ahead else None

    def _by_page(self, layout: Layout, run: int, step: int) -> int | None:
        scene = self._surface.scene
        return self._by_line(layout, run, step, max(scene.area.height() // scene.lane_height, 1))
