"""A row of filters and buttons above a view of the schedule."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QSplitter, QTabBar, QWidget

from clspo_app.ui.widgets.grid import Grid

SPACING = 6


class ToolRow(QWidget):
    """In a narrow window the last buttons give way. Their commands are in the menus too."""

    def __init__(self, filters: Sequence[QWidget], buttons: Sequence[QWidget]) -> None:
        super().__init__()
        self._filters, self._buttons = filters, buttons
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(SPACING)
        for tool in filters:
            row.addWidget(tool)
        row.addStretch()
        for button in buttons:
            row.addWidget(button)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def fit_buttons(self) -> None:
        shown = (tool for tool in self._filters if tool.isVisibleTo(self))
        room = self.width() - sum(tool.sizeHint().width() + SPACING for tool in shown)
        for button in self._buttons:
            room -= button.sizeHint().width() + SPACING
            button.setVisible(room >= 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_buttons()


def tool_button(text: str, tip: str) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(tip)
    # A click leaves the focus in the view, where the work goes on.
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


def fit_to_rows(splitter: QSplitter, grid: Grid, other_lines: int, most: float) -> None:
    """The first part gets the height of its grid's rows and some other lines, up to this share of the whole."""
    total, others = splitter.window().height() * 4 // 5, splitter.count() - 1
    first = min((grid.source.rowCount() + other_lines) * grid.row_height, round(most * total))
    for part in range(splitter.count()):
        splitter.setStretchFactor(part, int(part > 0))
    splitter.setSizes([first, *[(total - first) // others] * others])


def view_bar(name: str, titles: Sequence[str]) -> QTabBar:
    bar = QTabBar(drawBase=False, expanding=False)
    bar.setAccessibleName(name)
    for title in titles:
        bar.addTab(title)
    return bar
