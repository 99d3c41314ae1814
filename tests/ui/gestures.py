"""A user's keys and mouse on a grid."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def shown(qtbot, widget, width=1000, height=500):
    qtbot.addWidget(widget)
    widget.resize(width, height)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    widget.setFocus()
    return widget


def focused():
    """QTest would abort the whole run on a key for no widget."""
    assert QApplication.focusWidget(), "nothing has the keyboard"
    return QApplication.focusWidget()


def press(*keys):
    """Such as "Ctrl+Shift+Down", sent to whatever has the focus."""
    for name in keys:
        key = QKeySequence(name)[0]
        QTest.keyClick(focused(), key.key(), key.keyboardModifiers())


def type_in(text):
    """A tab is the Tab key, and a line break is Enter."""
    for letter in text:
        QTest.keyClick(focused(), {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(letter, letter))


def paste(text):
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def click(grid, position, column, held=NO_KEY):
    QTest.mouseClick(grid.viewport(), LEFT, held, grid.cell_rect(position, column).center())


def drag(widget, start, end, held=NO_KEY):
    QTest.mousePress(widget, LEFT, held, start)
    QTest.mouseMove(widget, end)
    QTest.mouseRelease(widget, LEFT, held, end)


def refusal(grid):
    return grid.callout.text() if grid.callout.isVisible() else ""


def selected(grid):
    area = grid.selection.area
    return (area.top, area.left), (area.bottom, area.right)


def views_shown(tab):
    return [tab.views.tabText(place) for place in range(tab.views.count()) if tab.views.isTabVisible(place)]


def open_view(tab, title):
    """One of an input tab's views, after asking for more if it is not among those shown. Returns its grid."""
    if title not in views_shown(tab):
        QTest.mouseClick(tab.view_bar.more, LEFT)
        QApplication.processEvents()
    place = [view.title for view in tab.view_bar.views].index(title)
    QTest.mouseClick(tab.views, LEFT, pos=tab.views.tabRect(place).center())
    QApplication.processEvents()
    assert tab.views.currentIndex() == place
    return tab.pane.sheets[0].grid


def column(grid, name):
    """By its title, or by its title and unit as in "Lead time (days)"."""
    return next(place for place, each in enumerate(grid.source.columns) if name in (each.title, each.name))


def enter(grid, position, name, text):
    grid.bring_into_view(position, column(grid, name))
    grid.move_to((position, column(grid, name)))
    grid.setFocus()
    type_in(text + "\n")
