"""The board as a widget. It hands Qt's events to the parts that deal with them."""

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_tooltip
from clspo_app.ui.features.board.keys import Keys
from clspo_app.ui.features.board.mouse import Mouse
from clspo_app.ui.features.board.surface import Surface
from clspo_app.ui.features.board.wording import tip_at

WHEEL_NOTCH = 120
ZOOM_PER_NOTCH = 1.3


class Canvas(Surface):
    menu_requested = Signal(QPoint)
    _is_built = False
    """Qt sends events while the board is still being put together."""

    def __init__(self) -> None:
        super().__init__()
        self.keys = Keys(self)
        self.mouse = Mouse(self)
        self.setAccessibleName(tr("Planning board"))
        self.viewport().setMouseTracking(True)
        self._is_built = True

    def copy(self) -> None:
        """A picture of what is in view, for a slide or an e-mail."""
        QApplication.clipboard().setImage(self.viewport().grab().toImage())

    def event(self, event: QEvent) -> bool:
        # The window's menus show some of the same keys; with the focus here, they are ours.
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and self.keys.action_for(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if action := self.keys.action_for(event):
            self.mouse.cancel()
            action()
        else:
            event.ignore()

    def viewportEvent(self, event: QEvent) -> bool:
        if not self._is_built or self.board is None:
            return super().viewportEvent(event)
        if isinstance(event, QMouseEvent):
            self.mouse.handle(event)
            return True
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), plain_tooltip(tip_at(self.scene, event.pos())), self)
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches, held = event.angleDelta().y() / WHEEL_NOTCH, event.modifiers()
        has_more_lines = self.verticalScrollBar().maximum() > 0
        if held & Qt.KeyboardModifier.ControlModifier:
            self.zoom_to(self.span / ZOOM_PER_NOTCH**notches, event.position().x())
        elif notches and (held & Qt.KeyboardModifier.ShiftModifier or not has_more_lines):
            self.scroll_by(-notches * 3 * self.horizontalScrollBar().singleStep(), 0)
        else:
            super().wheelEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        where = event.globalPos()
        if event.reason() != QContextMenuEvent.Reason.Mouse and self.selected is not None:
            self.bring_into_view(self.selected)
            where = self.viewport().mapToGlobal(self.scene.bar(self.selected).bottomLeft().toPoint())
        if self.board is not None and self.drag is None:
            self.menu_requested.emit(where)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.redraw()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.mouse.cancel()
        self.redraw()
