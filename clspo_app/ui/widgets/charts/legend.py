"""A chart's key, as a row of its own, so that it never covers the data."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from clspo_app.ui.core.theme import Ink, theme

MARK_WIDTH = 14
GAP = 5


class Key(NamedTuple):
    label: str
    ink: Ink
    mark: Literal["bar", "line", "dashes"] = "bar"


class Legend(QWidget):
    def __init__(self, keys: Sequence[Key], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.set_keys(keys)

    def set_keys(self, keys: Sequence[Key]) -> None:
        self._keys = tuple(keys)
        self.setAccessibleName(", ".join(key.label for key in keys))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(sum(map(self._width_of, self._keys)), self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        left, middle = 0, self.height() // 2
        # Short of room, the keys close up before the last are left out.
        closer = GAP if self.width() < self.sizeHint().width() else 0
        with QPainter(self) as painter:
            for key in self._keys:
                if left + self._width_of(key) - 2 * GAP > self.width():
                    break
                colour = key.ink.now
                if key.mark == "bar":
                    painter.fillRect(left + 3, middle - 5, MARK_WIDTH - 4, 10, colour)
                else:
                    painter.setPen(
                        QPen(colour, 2, Qt.PenStyle.DotLine if key.mark == "dashes" else Qt.PenStyle.SolidLine)
                    )
                    painter.drawLine(left + 1, middle, left + MARK_WIDTH, middle)
                painter.setPen(theme.colours.muted)
                area = QRectF(left + MARK_WIDTH + GAP, 0, self._width_of(key), self.height())
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, key.label)
                left += self._width_of(key) - closer

    def _width_of(self, key: Key) -> int:
        return MARK_WIDTH + 3 * GAP + self.fontMetrics().horizontalAdvance(key.label)
