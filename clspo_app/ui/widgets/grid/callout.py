"""The note that says why an entry was refused."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QWidget

from clspo_app.ui.core.theme import theme
from clspo_app.ui.widgets.grid.painting import mix

CALLOUT_WIDTH = 380


class Callout(QLabel):
    """A note beside a cell. It goes with the next move."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.hide()

    def say(self, text: str, beside: QRect, within: QRect, refusal: bool = True) -> None:
        colours = theme.colours
        border = colours.bad if refusal else colours.accent
        self.setStyleSheet(
            f"QLabel {{ border: 1px solid {border.name()}; border-radius: 4px; padding: 6px;"
            f" background: {mix(colours.base, border, 0.12).name()}; color: {colours.text.name()} }}"
        )
        self.setText(text)
        self.ensurePolished()
        width = min(CALLOUT_WIDTH, within.width(), self.fontMetrics().horizontalAdvance(text) + 32)
        height = self.heightForWidth(width)
        top = beside.bottom() + 4 if beside.bottom() + 4 + height <= within.bottom() else beside.top() - 4 - height
        self.setGeometry(max(0, min(beside.left(), within.right() - width)), max(0, top), width, height)
        self.show()
        self.raise_()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hide()
