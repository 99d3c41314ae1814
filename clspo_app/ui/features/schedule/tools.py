"""The row of filters and buttons above the schedule."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QPushButton, QSizePolicy, QWidget

from clspo_app.text import tr
from clspo_app.ui.widgets.grid import FindBox, Grid, LineFilter

SPACING = 6


class Tools(QWidget):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.line_filter = LineFilter()
        self.trouble_only = QCheckBox(tr("Only with problems"))
        self.trouble_only.setToolTip(tr("Show only items that are late, below safety stock or on an overloaded line"))
        self.pin_button = _button(tr("Pin"), tr("Keep the selected lots as they are when solving"))
        self.unpin_button = _button(tr("Unpin"), tr("Let the next solve change the selected lots"))
        self.freeze_button = _button(tr("Freeze…"), tr("Keep the first periods as they are"))
        self.unpin_all_button = _button(tr("Unpin all…"), tr("Let the next solve change every lot"))
        self.note_button = _button(tr("Note"), tr("Write a note on the selected item"))
        self._filters: tuple[QWidget, ...] = (FindBox(grid), self.line_filter, self.trouble_only)
        self._buttons = (
            self.pin_button,
            self.unpin_button,
            self.unpin_all_button,
            self.freeze_button,
            self.note_button,
        )
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(SPACING)
        for tool in self._filters:
            row.addWidget(tool)
        row.addStretch()
        for button in self._buttons:
            row.addWidget(button)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the last buttons give way. Their commands are in the menus too."""
        room = self.width() - sum(tool.sizeHint().width() + SPACING for tool in self._filters)
        for button in self._buttons:
            room -= button.sizeHint().width() + SPACING
            button.setVisible(room >= 0)


def _button(text: str, tip: str) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(tip)
    # A click leaves the focus in the grid, where the work goes on.
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button
