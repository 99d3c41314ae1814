"""What a planner does in the main window, with real keys and clicks."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from clspo_app.plan import to_problem, with_result
from clspo_solver import Settings, solve

SOLVER_MS = 300_000
"""A first run compiles the search."""


def press(window, keys):
    """Send keys such as "Ctrl+S" to whatever has the focus."""
    if not window.isActiveWindow():
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)
    QTest.keySequence(QApplication.focusWidget() or window, QKeySequence(keys))
    QApplication.processEvents()


def click(window, name):
    """Click the visible button with this accessible name or caption."""
    shown = [button for button in window.findChildren(QAbstractButton) if button.isVisible()]
    button = next(button for button in shown if name in (button.accessibleName(), button.text().strip()))
    assert button.isEnabled(), f"{name} is disabled"
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    QApplication.processEvents()


def type_in(grid, row, column, text, enter=True):
    QApplication.processEvents()
    grid.bring_into_view(row, column)
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.cell_rect(row, column).center())
    QTest.keyClicks(grid, text)
    if enter:
        QTest.keyClick(grid, Qt.Key.Key_Return)


def type_demand(window, row, period, text, enter=True):
    press(window, "Ctrl+1")
    type_in(window.workspace.tab("demand").grid, row, 2 + period, text, enter)


def with_schedule(plan):
    return with_result(plan, solve(to_problem(plan), Settings(method="lot-for-lot")))
