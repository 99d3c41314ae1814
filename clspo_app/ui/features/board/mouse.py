"""The mouse on the board: a click selects, a lot is dragged, and anywhere else the board itself is."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from clspo_app.ui.features.board.moves import RefusedMoveError, move_to, other_lines
from clspo_app.ui.features.board.scene import Drag
from clspo_app.ui.features.board.surface import Surface

SCROLL_MILLISECONDS = 30
EDGE = 12
"""A lot that is held this close to an edge, or past it, scrolls the board."""
LONGEST_STEP = 24
"""In pixels. Any faster, and a pointer that overshoots the edge loses its place."""


class Mouse(QObject):
    aimed = Signal()
    """The drag under way would now do something else, or is over."""

    def __init__(self, surface: Surface) -> None:
        super().__init__(surface)
        self._surface = surface
        self._pressed_at: QPoint | None = None
        self._holds_lot = False
        self._is_panning = False
        self._scroller = QTimer(self, interval=SCROLL_MILLISECONDS)
        self._scroller.timeout.connect(self._scroll)
        surface.layout_changed.connect(self.cancel)

    def handle(self, event: QMouseEvent) -> None:
        point, kind = event.position().toPoint(), event.type()
        is_left = event.button() == Qt.MouseButton.LeftButton
        if kind == QEvent.Type.MouseButtonDblClick and is_left:
            self._double_click(point)
        elif kind == QEvent.Type.MouseButtonPress:
            self._press(point, is_left)
        elif kind == QEvent.Type.MouseButtonRelease and is_left:
            self._release()
        elif self._pressed_at is not None:
            self._follow(self._pressed_at, point)
        else:
            self._show_cursor(
                Qt.CursorShape.ArrowCursor if self._lot_at(point) is None else Qt.CursorShape.OpenHandCursor
            )

    def cancel(self) -> None:
        was_dragging = self._scroller.isActive()
        self._pressed_at = self._surface.drag = None
        self._scroller.stop()
        self._show_cursor(Qt.CursorShape.ArrowCursor)
        if was_dragging:
            self._surface.redraw()
            self.aimed.emit()

    def _show_cursor(self, shape: Qt.CursorShape) -> None:
        self._surface.viewport().setCursor(shape)

    def _lot_at(self, point: QPoint) -> int | None:
        scene = self._surface.scene
        run = scene.run_at(point)
        return None if run is None or scene.layout.runs.made_ready[run] else run

    def _press(self, point: QPoint, is_left: bool) -> None:
        self.cancel()
        run = self._lot_at(point)
        if run is not None:
            self._surface.select(run)
        if is_left:
            self._pressed_at = point
            self._holds_lot = run is not None
            self._is_panning = False

    def _follow(self, pressed_at: QPoint, point: QPoint) -> None:
        surface = self._surface
        if surface.drag is not None:
            surface.drag.point = point
            self._aim(surface.drag)
        elif not self._is_panning and (point - pressed_at).manhattanLength() < QApplication.startDragDistance():
            return
        elif self._holds_lot and surface.selected is not None:
            scene, spot = surface.scene, surface.scene.layout.spot(surface.selected)
            open_lines = {*scene.layout.lines_of(spot.way), *other_lines(scene.layout, spot)}
            grip = max(pressed_at.x() - scene.bar(surface.selected).left(), 0)
            surface.drag = Drag(surface.selected, grip, point, open_lines)
            self._scroller.start()
            self._aim(surface.drag)
        else:
            self._is_panning = True
            self._pressed_at = point
            self._show_cursor(Qt.CursorShape.ClosedHandCursor)
            surface.scroll_by(pressed_at.x() - point.x(), pressed_at.y() - point.y())

    def _aim(self, drag: Drag) -> None:
        scene, before = self._surface.scene, (drag.move, drag.refusal)
        x = min(max(drag.point.x(), scene.area.left()), scene.area.right())
        y = min(max(drag.point.y(), scene.area.top()), scene.area.bottom())
        try:
            drag.move = move_to(scene.layout, scene.layout.spot(drag.run), scene.line_near(y), scene.position(x))
            drag.refusal = ""
        except RefusedMoveError as refusal:
            drag.move = None
            drag.refusal = str(refusal)
        self._show_cursor(Qt.CursorShape.ForbiddenCursor if drag.refusal else Qt.CursorShape.ClosedHandCursor)
        self._surface.redraw()
        if (drag.move, drag.refusal) != before:
            self.aimed.emit()

    def _scroll(self) -> None:
        if (drag := self._surface.drag) is None:
            return
        inner, x, y = self._surface.scene.area.adjusted(EDGE, 0, -EDGE, 0), drag.point.x(), drag.point.y()
        right, down = _scroll_step(x, inner.left(), inner.right()), _scroll_step(y, inner.top(), inner.bottom())
        if right or down:
            self._surface.scroll_by(right, down)
            self._aim(drag)

    def _release(self) -> None:
        surface, drag = self._surface, self._surface.drag
        is_click_on_nothing = self._pressed_at is not None and not (self._holds_lot or self._is_panning)
        self.cancel()
        if is_click_on_nothing:
            surface.select(None)
        elif drag is not None and drag.move is not None:
            surface.move_requested.emit(drag.move)
        elif drag is not None and drag.refusal:
            surface.refused.emit(drag.refusal)

    def _double_click(self, point: QPoint) -> None:
        """On the ruler, it zooms to that period."""
        surface, scene = self._surface, self._surface.scene
        if point.y() < scene.area.top() and point.x() >= scene.area.left():
            surface.zoom_to(1)
            surface.scroll_by(surface.scene.x(int(scene.position(point.x()))) - scene.area.left(), 0)
        elif (run := self._lot_at(point)) is not None:
            surface.select(run)
            surface.activated.emit()


def _scroll_step(pointer: int, first: int, last: int) -> int:
    past_the_edge = min(pointer - first, 0) + max(pointer - last, 0)
    return max(-LONGEST_STEP, min(past_the_edge, LONGEST_STEP))
