"""What the dialogs share: their margins, and a first size that the screen can hold."""

from PySide6.QtCore import QMargins, QSize
from PySide6.QtWidgets import QDialog, QVBoxLayout

MARGINS = QMargins(18, 16, 18, 14)
WINDOW_FRAME = QSize(16, 48)


def dialog_layout(dialog: QDialog) -> QVBoxLayout:
    layout = QVBoxLayout(dialog)
    layout.setContentsMargins(MARGINS)
    layout.setSpacing(10)
    return layout


def resize_within_screen(dialog: QDialog, width: int, height: int) -> None:
    """Or on a laptop at 150% the buttons would lie below the screen's edge."""
    dialog.resize(QSize(width, height).boundedTo(dialog.screen().availableSize() - WINDOW_FRAME))
